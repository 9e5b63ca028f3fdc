//! The history `H`. The paper allows two executions of a transition; this allows any number.

use std::sync::Arc;

use crate::net::{Histories, HistoryId, Step, TransitionId};

#[derive(Clone, Debug)]
pub struct History {
    /// The transition that fired each execution; index `k` is at position `k - 1`.
    order: Vec<TransitionId>,
    /// The indices in each history, ascending.
    indices: Vec<Vec<usize>>,
    /// The history of each transition, if some share one.
    shared: Option<Arc<[HistoryId]>>,
}

/// Which of the bindings that share a history has fired is no part of a state.
impl PartialEq for History {
    fn eq(&self, other: &Self) -> bool {
        self.indices == other.indices
    }
}

impl Eq for History {}

impl History {
    pub(super) fn empty(histories: Histories) -> Self {
        let of_each = || histories.net.transitions.ids().map(|t| histories.of(t)).collect();
        Self {
            order: Vec::new(),
            indices: vec![Vec::new(); histories.count()],
            shared: histories.are_shared().then(of_each),
        }
    }

    /// The history that `t` adds to.
    #[inline]
    pub fn id(&self, t: TransitionId) -> HistoryId {
        match &self.shared {
            Some(shared) => shared[t.index()],
            None => HistoryId::new(t.index()),
        }
    }

    /// The indices in one history, ascending.
    #[inline]
    pub fn indices(&self, history: HistoryId) -> &[usize] {
        &self.indices[history.index()]
    }

    /// `H(t)`, ascending.
    #[inline]
    pub fn of(&self, t: TransitionId) -> &[usize] {
        self.indices(self.id(t))
    }

    /// `max H(t)`.
    #[inline]
    pub fn latest(&self, t: TransitionId) -> Option<usize> {
        self.of(t).last().copied()
    }

    /// The transitions that fired the executions that stand, oldest first. Equal states may differ
    /// in this where histories are shared, so a key is made of [`History::ids`].
    pub fn order(&self) -> &[TransitionId] {
        &self.order
    }

    /// The history of each execution that stands, oldest first.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = HistoryId> + Clone {
        self.order.iter().map(|&t| self.id(t))
    }

    /// The histories that are not empty, in the order of their latest executions. No rule reads more
    /// than this.
    pub fn latest_order(&self) -> impl Iterator<Item = HistoryId> {
        let is_latest = |&(id, k): &(HistoryId, usize)| self.indices(id).last() == Some(&k);
        self.ids().zip(1..).filter(is_latest).map(|(id, _)| id)
    }

    /// Gives `t` the next index.
    pub(super) fn push(&mut self, t: TransitionId) -> Execution {
        self.order.push(t);
        let index = self.order.len();
        self.indices_mut(t).push(index);
        Execution { index, fired: t }
    }

    /// Removes the latest execution in `H(t)`, and lowers every index above it.
    pub(super) fn remove_latest(&mut self, t: TransitionId) -> Execution {
        let index = self.indices_mut(t).pop().expect("only an executed transition is reversed");
        let fired = self.order.remove(index - 1);
        self.shift_above(index, -1);
        Execution { index, fired }
    }

    /// The inverse of `remove_latest`.
    pub(super) fn restore(&mut self, Execution { index, fired }: Execution) {
        self.shift_above(index - 1, 1);
        self.order.insert(index - 1, fired);
        self.indices_mut(fired).push(index);
    }

    fn indices_mut(&mut self, t: TransitionId) -> &mut Vec<usize> {
        let id = self.id(t);
        &mut self.indices[id.index()]
    }

    /// Adds `by` to every index above `k`.
    fn shift_above(&mut self, k: usize, by: isize) {
        for indices in &mut self.indices {
            for index in indices.iter_mut().rev().take_while(|index| **index > k) {
                *index = index.wrapping_add_signed(by);
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Execution {
    pub index: usize,
    pub fired: TransitionId,
}

/// The history of each execution that `steps` leave standing, oldest first. `None` if they reverse
/// one that is not their own.
pub fn standing_after(
    histories: Histories,
    steps: impl Iterator<Item = Step>,
) -> Option<Vec<HistoryId>> {
    let mut standing = Vec::new();
    for step in steps {
        let id = histories.of(step.transition);
        if step.is_forward() {
            standing.push(id);
        } else {
            standing.remove(standing.iter().rposition(|&other| other == id)?);
        }
    }
    Some(standing)
}

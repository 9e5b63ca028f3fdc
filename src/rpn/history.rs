//! The history `H`. The paper allows two executions of a transition; this allows any number.

use crate::net::{Net, Step, TransitionId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct History {
    /// The transition of each execution; index `k` is at position `k - 1`.
    order: Vec<TransitionId>,
    /// `H(t)` for each transition.
    indices: Vec<Vec<usize>>,
}

impl History {
    pub(super) fn empty(net: &Net) -> Self {
        Self { order: Vec::new(), indices: vec![Vec::new(); net.transitions.len()] }
    }

    /// `H(t)`, ascending.
    pub fn of(&self, t: TransitionId) -> &[usize] {
        &self.indices[t.index()]
    }

    /// `max H(t)`.
    pub fn latest(&self, t: TransitionId) -> Option<usize> {
        self.of(t).last().copied()
    }

    /// The executions that stand, oldest first.
    pub fn order(&self) -> &[TransitionId] {
        &self.order
    }

    /// The transitions that stand, in the order of their latest executions. No rule reads more of
    /// a history than this.
    pub fn latest_order(&self) -> impl Iterator<Item = TransitionId> {
        let numbered = self.order.iter().copied().zip(1..);
        numbered.filter(|&(t, k)| self.latest(t) == Some(k)).map(|(t, _)| t)
    }

    /// Gives `t` the next index, and returns it.
    pub(super) fn push(&mut self, t: TransitionId) -> usize {
        self.order.push(t);
        self.indices[t.index()].push(self.order.len());
        self.order.len()
    }

    /// Removes the latest execution `k` of `t`, lowers every index above it, and returns `k`.
    pub(super) fn remove_latest(&mut self, t: TransitionId) -> usize {
        let k = self.indices[t.index()].pop().expect("only an executed transition is reversed");
        self.order.remove(k - 1);
        self.shift_above(k, -1);
        k
    }

    /// The inverse of `remove_latest`.
    pub(super) fn restore(&mut self, t: TransitionId, k: usize) {
        self.shift_above(k - 1, 1);
        self.order.insert(k - 1, t);
        self.indices[t.index()].push(k);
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

/// The executions that `steps` leave standing, oldest first. `None` if they reverse one that is not
/// their own.
pub fn standing_after(steps: impl Iterator<Item = Step>) -> Option<Vec<TransitionId>> {
    let mut standing = Vec::new();
    for step in steps {
        if step.is_forward() {
            standing.push(step.transition);
        } else {
            standing.remove(standing.iter().rposition(|&t| t == step.transition)?);
        }
    }
    Some(standing)
}

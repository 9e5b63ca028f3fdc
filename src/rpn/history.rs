//! The history `H`. The paper allows two executions of a transition; this allows any number.

use crate::net::{Net, TransitionId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct History {
    /// The transition of each execution; index `k` is at position `k - 1`.
    order: Vec<TransitionId>,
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
        self.above(k).for_each(|index| *index -= 1);
        k
    }

    /// The inverse of `remove_latest`.
    pub(super) fn restore(&mut self, t: TransitionId, k: usize) {
        self.above(k - 1).for_each(|index| *index += 1);
        self.order.insert(k - 1, t);
        self.indices[t.index()].push(k);
    }

    fn above(&mut self, k: usize) -> impl Iterator<Item = &mut usize> {
        self.indices.iter_mut().flat_map(move |of| of.iter_mut().rev().take_while(move |i| **i > k))
    }
}

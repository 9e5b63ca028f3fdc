//! The steps that a search has fired.

use fixedbitset::FixedBitSet;

use crate::net::{Net, Step};

#[derive(Clone, Default)]
pub(super) struct Tried(FixedBitSet);

impl Tried {
    pub fn none(net: &Net) -> Self {
        Self(FixedBitSet::with_capacity(2 * net.transitions.len()))
    }

    pub fn add(&mut self, step: Step) {
        self.0.insert(step_index(step));
    }

    pub fn add_all(&mut self, other: &Tried) {
        self.0.union_with(&other.0);
    }

    pub fn has(&self, step: Step) -> bool {
        self.0.contains(step_index(step))
    }
}

/// Numbers the steps of a net, two for each transition.
pub(super) fn step_index(step: Step) -> usize {
    2 * step.transition.index() + usize::from(step.is_forward())
}

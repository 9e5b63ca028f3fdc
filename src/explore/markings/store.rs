//! The markings that a search has met, each as its key and the step that reached it.

use crate::explore::interner::Interner;
use crate::explore::origins::{Origin, Origins};

/// Markings are numbered as they arrive.
pub type MarkingId = u32;

/// `S` is how the search names a step.
pub(in crate::explore) struct MarkingStore<S> {
    keys: Interner,
    origins: Origins<S>,
}

impl<S: Copy> MarkingStore<S> {
    pub const START: MarkingId = 0;

    pub fn starting_at(key: &[u8]) -> Self {
        let mut keys = Interner::default();
        keys.add(key);
        Self { keys, origins: Origins::default() }
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn key(&self, marking: MarkingId) -> &[u8] {
        self.keys.get(marking)
    }

    pub fn find(&self, key: &[u8]) -> Option<MarkingId> {
        self.keys.find(key)
    }

    /// Adds a marking that is not there yet.
    pub fn add(&mut self, key: &[u8], origin: Origin<S>) -> MarkingId {
        self.origins.push(origin);
        self.keys.add(key)
    }

    /// Records a better way to a marking other than the start.
    pub fn reroute(&mut self, marking: MarkingId, origin: Origin<S>) {
        self.origins.replace(marking, origin);
    }

    /// The steps from the start to `marking`.
    pub fn trace(&self, marking: MarkingId) -> Vec<S> {
        self.origins.trace(marking)
    }

    pub fn into_parts(self) -> (Interner, Origins<S>) {
        (self.keys, self.origins)
    }
}

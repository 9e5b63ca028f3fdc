//! The one exhaustive forward search. It goes breadth-first, a marking at a time, and leaves it to
//! its caller to keep the edges, to report progress and to stop.

use std::collections::VecDeque;

use super::store::{MarkingId, MarkingStore};
use super::system::{System, TransitionIndex};
use crate::explore::origins::Origin;

#[derive(Clone, Copy)]
pub struct Edge {
    pub transition: TransitionIndex,
    pub to: MarkingId,
}

/// Markings are followed in the order of their ids, so the trace to each is a shortest one.
pub(in crate::explore) struct ForwardSearch<'a, S: System> {
    system: &'a S,
    most_markings: usize,
    markings: MarkingStore<TransitionIndex>,
    /// The contexts of the markings that have yet to be followed, which are the last in the store.
    open: VecDeque<S::Context>,
    is_cut: bool,
    /// The edges from the marking that was followed last.
    edges: Vec<Edge>,
    /// A copy of that marking's key, since the store grows while the key is read.
    key: Vec<u8>,
    buffer: Vec<u8>,
}

impl<'a, S: System> ForwardSearch<'a, S> {
    /// The initial marking is stored even if `most_markings` is zero.
    pub fn new(system: &'a S, most_markings: usize) -> Self {
        let mut key = Vec::new();
        let context = system.initial(&mut key);
        Self {
            system,
            most_markings,
            markings: MarkingStore::starting_at(&key),
            open: VecDeque::from([context]),
            is_cut: false,
            edges: Vec::new(),
            key,
            buffer: Vec::new(),
        }
    }

    /// Follows the next marking and returns its edges, or `None` if the search is over.
    pub fn follow_next(&mut self) -> Result<Option<&[Edge]>, S::FiringError> {
        if self.is_cut {
            return Ok(None);
        }
        let parent = (self.markings.len() - self.open.len()) as MarkingId;
        let Some(context) = self.open.pop_front() else { return Ok(None) };
        self.key.clear();
        self.key.extend_from_slice(self.markings.key(parent));
        self.edges.clear();
        self.system.follow(&self.key, context, &mut self.buffer, |transition, key, context| {
            match self.markings.find(key) {
                Some(to) => self.edges.push(Edge { transition, to }),
                None if self.markings.len() >= self.most_markings => self.is_cut = true,
                None => {
                    let to = self.markings.add(key, Origin { parent, step: transition });
                    self.edges.push(Edge { transition, to });
                    self.open.push_back(context);
                }
            }
        })?;
        Ok(Some(&self.edges))
    }

    /// Whether the limit has kept a marking out. That ends the search, and the edges that were
    /// returned last lack those to such markings.
    pub fn is_cut(&self) -> bool {
        self.is_cut
    }

    pub fn markings(&self) -> &MarkingStore<TransitionIndex> {
        &self.markings
    }

    pub fn into_markings(self) -> MarkingStore<TransitionIndex> {
        self.markings
    }
}

//! The forward marking graph of one part of a net, with its deadlocks and conflicts.

use hashbrown::HashMap;

use super::{Conflict, Fired};
use crate::explore::Progress;
use crate::explore::markings::{Edge, ForwardSearch, MarkingId, System, TransitionIndex};
use crate::explore::origins::{Origin, Origins};
use crate::net::OutcomeNumber;

/// Its markings are numbered breadth-first, so the first with some property is a nearest one.
pub(super) struct Graph {
    states: usize,
    origins: Origins<TransitionIndex>,
    edges: Vec<Edge>,
    /// Where the edges of each marking end, for as many as were followed in full.
    ends: Vec<usize>,
}

impl Graph {
    pub fn of<S: System>(
        system: &S,
        most: usize,
        progress: &Progress,
    ) -> Result<Self, S::FiringError> {
        let mut search = ForwardSearch::new(system, most);
        let mut edges = Vec::new();
        let mut ends = Vec::new();
        while !progress.is_stopped() {
            let found = match search.follow_next() {
                Ok(Some(found)) => found,
                Ok(None) => break,
                // The error is then that the evaluation was cancelled.
                Err(_) if progress.is_overdue() => break,
                Err(error) => return Err(error),
            };
            edges.extend_from_slice(found);
            if !search.is_cut() {
                ends.push(edges.len());
            }
            progress.report(search.markings().len());
        }
        let (keys, origins) = search.into_markings().into_parts();
        Ok(Self { states: keys.len(), origins, edges, ends })
    }

    pub fn states(&self) -> usize {
        self.states
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn is_complete(&self) -> bool {
        self.ends.len() == self.states
    }

    /// The edges in the order of their transitions, or `None` if `marking` was not followed.
    pub fn edges_from(&self, marking: MarkingId) -> Option<&[Edge]> {
        let end = *self.ends.get(marking as usize)?;
        let start = marking.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        Some(&self.edges[start..end])
    }

    /// Each marking that was followed, with its edges.
    pub fn followed(&self) -> impl Iterator<Item = (MarkingId, &[Edge])> {
        (0..).map_while(|marking| Some((marking, self.edges_from(marking)?)))
    }

    /// The markings that are known to enable nothing.
    pub fn deadlocks(&self) -> impl Iterator<Item = MarkingId> {
        self.followed().filter(|(_, edges)| edges.is_empty()).map(|(marking, _)| marking)
    }

    pub fn trace_to_nearest_deadlock(&self) -> Option<Vec<Fired>> {
        self.deadlocks().next().map(|marking| self.trace(marking))
    }

    /// `marking` must have been followed, and so have those before it.
    fn trace(&self, mut marking: MarkingId) -> Vec<Fired> {
        let mut trace = Vec::new();
        while let Some(Origin { parent, step }) = self.origins.get(marking) {
            trace.push(self.fired(parent, &Edge { transition: step, to: marking }));
            marking = parent;
        }
        trace.reverse();
        trace
    }

    /// The outcomes of a transition are the markings that it leads to, in the order of its edges.
    fn fired(&self, from: MarkingId, taken: &Edge) -> Fired {
        let mut outcomes = HashMap::new();
        for edge in self.edges_from(from).unwrap_or_default() {
            if edge.transition == taken.transition {
                let next = OutcomeNumber::from_index(outcomes.len());
                outcomes.entry(edge.to).or_insert(next);
            }
        }
        let outcome = if outcomes.len() > 1 { outcomes.remove(&taken.to) } else { None };
        Fired { transition: taken.transition, outcome, choice: Vec::new() }
    }

    /// `None` proves nothing if the search is overdue.
    pub fn nearest_conflict(&self, progress: &Progress) -> Option<Conflict> {
        for (marking, edges) in self.followed().take_while(|_| !progress.is_overdue()) {
            for edge in edges {
                if let Some(disabled) = self.disabled_by(edge, edges) {
                    let trace = self.trace(marking);
                    return Some(Conflict { trace, fired: self.fired(marking, edge), disabled });
                }
            }
        }
        None
    }

    /// The first other transition among `siblings` that is known to be disabled after `taken`.
    fn disabled_by(&self, taken: &Edge, siblings: &[Edge]) -> Option<TransitionIndex> {
        let after = self.edges_from(taken.to)?;
        let stays_enabled = |u| after.binary_search_by_key(&u, |edge| edge.transition).is_ok();
        let mut enabled = siblings.iter().map(|edge| edge.transition);
        enabled.find(|&u| u != taken.transition && !stays_enabled(u))
    }
}

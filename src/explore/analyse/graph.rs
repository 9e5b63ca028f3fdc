//! The forward marking graph of one part of a net, with its deadlocks and conflicts.

use super::Conflict;
use crate::explore::Progress;
use crate::explore::markings::{Edge, ForwardSearch, MarkingId, System, TransitionIndex};
use crate::explore::origins::Origins;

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
        while !progress.is_cancelled()
            && let Some(found) = search.follow_next()?
        {
            edges.extend_from_slice(found);
            if !search.is_cut() {
                ends.push(edges.len());
            }
            progress.report(search.markings().len());
        }
        let markings = search.into_markings();
        Ok(Self { states: markings.len(), origins: markings.into_origins(), edges, ends })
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

    pub fn trace_to_nearest_deadlock(&self) -> Option<Vec<TransitionIndex>> {
        self.deadlocks().next().map(|marking| self.origins.trace(marking))
    }

    pub fn nearest_conflict(&self) -> Option<Conflict> {
        for (marking, edges) in self.followed() {
            for edge in edges {
                if let Some(disabled) = self.disabled_by(edge, edges) {
                    let trace = self.origins.trace(marking);
                    return Some(Conflict { trace, fired: edge.transition, disabled });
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

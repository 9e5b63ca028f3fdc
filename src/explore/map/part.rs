//! The map of one independent part of a net.

use crate::explore::Progress;
use crate::explore::interner::Interner;
use crate::explore::markings::{Folding, TransitionIndex};
use crate::explore::origins::Origins;
use crate::explore::space::{MarkingEdge, Space};
use crate::net::{Net, Step, TransitionId};

/// Its markings are those of the whole net, in which the other parts have not moved.
#[derive(Default)]
pub(super) struct PartMap {
    /// They are packed. The initial one is first, and those of forward runs come before the others.
    pub markings: Interner,
    /// How many of them forward runs reach.
    pub forward: usize,
    pub traces: Traces,
    /// They are sorted once the part is finished.
    pub edges: Vec<MarkingEdge>,
    pub bound: Bound,
}

/// What is known of the markings that were not found.
#[derive(Default)]
pub(super) enum Bound {
    /// There are none.
    Met,
    /// They are among these packed ones, and so are those that were found.
    Above(Interner),
    #[default]
    Unknown,
}

/// A trace to each marking, by its id.
#[derive(Default)]
pub(super) struct Traces {
    /// The first ids are the nodes of a forward search, whose tree this is.
    pub tree: Origins<TransitionIndex>,
    pub in_tree: usize,
    pub others: Vec<Vec<Step>>,
}

impl Traces {
    /// How many markings have a trace. A new marking gets this as its id.
    fn len(&self) -> usize {
        self.in_tree + self.others.len()
    }

    pub fn to(&self, marking: usize) -> Vec<Step> {
        if let Some(other) = marking.checked_sub(self.in_tree) {
            return self.others[other].clone();
        }
        let fired = self.tree.trace(marking as u32).into_iter();
        fired.map(|t| Step::forward(TransitionId::new(t.index()))).collect()
    }
}

impl PartMap {
    /// Every marking that there may be.
    pub fn above(&self) -> Option<&Interner> {
        match &self.bound {
            Bound::Met => Some(&self.markings),
            Bound::Above(above) => Some(above),
            Bound::Unknown => None,
        }
    }

    pub fn is_complete(&self) -> bool {
        self.above().is_some_and(|above| above.len() == self.markings.len())
    }

    /// Adds the markings and the edges that a search of real states has seen. If there is no time
    /// for them all, what is added is still true.
    pub fn add_seen(&mut self, space: &Space, progress: &Progress) {
        let mut ids = Vec::new();
        for (state, packed) in space.first_with_each_marking() {
            if progress.is_overdue() {
                return;
            }
            let id = self.markings.intern(packed);
            if id as usize == self.traces.len() {
                let trace = space.trace(state).iter().map(|chosen| chosen.step).collect();
                self.traces.others.push(trace);
            }
            ids.push(id);
        }
        for &MarkingEdge { from, step, to } in space.marking_edges.iter().flatten() {
            self.edges.push(MarkingEdge { from: ids[from as usize], step, to: ids[to as usize] });
        }
    }

    /// Keeps the first of the markings that are alike, and of the edges between two that are
    /// bindings of one written step.
    pub fn folded(self, net: &Net, folding: &Folding, progress: &Progress) -> Self {
        let mut folded = PartMap::default();
        let mut ids = Vec::new();
        for (id, packed) in self.markings.keys().enumerate() {
            if id > 0 && progress.is_overdue() {
                return folded;
            }
            let first = folding.first_alike(net, packed);
            if first == packed {
                folded.markings.add(packed);
                folded.traces.others.push(self.traces.to(id));
                folded.forward += usize::from(id < self.forward);
            }
            ids.push(folded.markings.intern(&first));
        }
        let renamed = |edge: &MarkingEdge| MarkingEdge {
            from: ids[edge.from as usize],
            to: ids[edge.to as usize],
            ..*edge
        };
        let as_written = |edge: &MarkingEdge| {
            (edge.from, edge.step.direction, net.written_as(edge.step.transition), edge.to)
        };
        folded.edges = self.edges.iter().map(renamed).collect();
        // The edges come in no fixed order, and the binding that is kept must not depend on it.
        folded.edges.sort_by_key(|edge| (as_written(edge), edge.step));
        folded.edges.dedup_by_key(|edge| as_written(edge));
        folded.bound = self.bound.folded(net, folding, progress);
        folded
    }
}

impl Bound {
    fn folded(self, net: &Net, folding: &Folding, progress: &Progress) -> Self {
        let Bound::Above(above) = self else { return self };
        let mut folded = Interner::default();
        for packed in above.keys() {
            if progress.is_overdue() {
                return Bound::Unknown;
            }
            folded.intern(&folding.first_alike(net, packed));
        }
        Bound::Above(folded)
    }
}

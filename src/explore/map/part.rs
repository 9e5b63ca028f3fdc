//! The map of one independent part of a net.

use super::below::Seen;
use crate::explore::Progress;
use crate::explore::interner::Interner;
use crate::explore::markings::{Folding, TransitionIndex};
use crate::explore::origins::Origins;
use crate::explore::space::MarkingEdge;
use crate::net::{Net, Step, TransitionId};
use crate::rpn::Marking;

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
    /// It is shown only markings that have a trace, so the first of each kind has one.
    pub folding: Option<Folding>,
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
    /// A limit came before even those of forward runs were all found.
    CutShort,
}

/// A trace to each marking, by its id.
#[derive(Default)]
pub(super) struct Traces {
    /// The first ids are the nodes of a forward search, whose tree this is.
    pub tree: Origins<TransitionIndex>,
    pub others: Vec<Vec<Step>>,
}

impl PartMap {
    pub fn empty(folding: Option<Folding>) -> Self {
        Self { folding, ..Self::default() }
    }

    pub fn trace_to(&self, marking: usize) -> Vec<Step> {
        if let Some(other) = marking.checked_sub(self.forward) {
            return self.traces.others[other].clone();
        }
        let fired = self.traces.tree.trace(marking as u32).into_iter();
        fired.map(|t| Step::forward(TransitionId::new(t.index()))).collect()
    }

    /// Every marking that there may be.
    pub fn above(&self) -> Option<&Interner> {
        match &self.bound {
            Bound::Met => Some(&self.markings),
            Bound::Above(above) => Some(above),
            Bound::Unknown | Bound::CutShort => None,
        }
    }

    pub fn is_complete(&self) -> bool {
        self.above().is_some_and(|above| above.len() == self.markings.len())
    }

    /// Adds the markings and the edges that a search of real states has seen. If there is no time
    /// for them all, what is added is still true.
    pub fn add_seen(&mut self, net: &Net, seen: &Seen, progress: &Progress) {
        let mut ids = Vec::new();
        for (state, _) in seen.space.first_with_each_marking() {
            if progress.is_overdue() {
                return;
            }
            let mut packed = seen.marking(state);
            if let Some(folding) = &self.folding {
                packed = folding.first_alike(net, &Marking::unpack(net, &packed));
            }
            let known = self.markings.find(&packed);
            if known.is_none() {
                self.traces.others.push(seen.trace(state));
            }
            ids.push(known.unwrap_or_else(|| self.markings.add(&packed)));
        }
        for &MarkingEdge { from, step, to } in seen.space.marking_edges.iter().flatten() {
            self.edges.push(MarkingEdge { from: ids[from as usize], step, to: ids[to as usize] });
        }
    }
}

//! The forward markings of one part with their edges, worked out as far as they are asked for.
//! Every watch of that part reads the same ones.

use std::collections::BTreeMap;

use crate::explore::markings::{ForwardSearch, MarkingId, ReversingPart, TransitionIndex};
use crate::net::{Net, Step, TransitionId};
use crate::rpn::Marking;

#[derive(Clone, Copy)]
pub(super) struct Firing {
    pub transition: TransitionId,
    pub to: MarkingId,
}

pub(super) struct Graph<'a> {
    pub net: &'a Net,
    search: ForwardSearch<'a, ReversingPart<'a>>,
    firings: Vec<Firing>,
    /// Where each followed marking's entries in `firings` end.
    ends: Vec<usize>,
    /// The nearest marking that enables each transition, among those that were followed.
    first_enabled: BTreeMap<TransitionId, MarkingId>,
}

impl<'a> Graph<'a> {
    pub fn new(net: &'a Net, part: &'a ReversingPart<'a>, most_markings: usize) -> Self {
        let search = ForwardSearch::new(part, most_markings);
        Self { net, search, firings: Vec::new(), ends: Vec::new(), first_enabled: BTreeMap::new() }
    }

    /// From now on a marking may lack some of its firings.
    pub fn is_cut(&self) -> bool {
        self.search.is_cut()
    }

    pub fn marking(&self, id: MarkingId) -> Marking {
        Marking::unpack(self.net, self.search.markings().key(id))
    }

    pub fn firings(&mut self, from: MarkingId) -> &[Firing] {
        let from = from as usize;
        while self.ends.len() <= from {
            self.follow_next();
        }
        let start = from.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.firings[start..self.ends[from]]
    }

    fn follow_next(&mut self) {
        let from = self.ends.len() as MarkingId;
        let Ok(edges) = self.search.follow_next();
        for edge in edges.unwrap_or_default() {
            let transition = id(edge.transition);
            self.firings.push(Firing { transition, to: edge.to });
            self.first_enabled.entry(transition).or_insert(from);
        }
        self.ends.push(self.firings.len());
    }

    /// For each transition that it has seen fire, a shortest run that ends with it.
    pub fn first_runs(&self) -> impl Iterator<Item = (TransitionId, Vec<Step>)> {
        self.first_enabled.iter().map(|(&t, &from)| {
            let before = self.search.markings().trace(from).into_iter().map(id);
            (t, before.chain([t]).map(Step::forward).collect())
        })
    }
}

fn id(index: TransitionIndex) -> TransitionId {
    TransitionId::new(index.index())
}

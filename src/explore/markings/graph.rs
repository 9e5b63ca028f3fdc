//! The forward markings of a reversing net with their edges, worked out as far as they are asked for.

use std::collections::BTreeMap;
use std::ops::Range;

use super::reversing::ReversingPart;
use super::search::ForwardSearch;
use super::store::MarkingId;
use super::system::TransitionIndex;
use crate::net::{Net, Step, TransitionId};
use crate::rpn::Marking;

#[derive(Clone, Copy)]
pub(in crate::explore) struct Firing {
    pub transition: TransitionId,
    pub to: MarkingId,
}

pub(in crate::explore) struct Graph<'a> {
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

    pub fn follow_all(&mut self) {
        while self.ends.len() < self.search.markings().len() {
            self.follow_next();
        }
    }

    /// The markings so far, the nearest first.
    pub fn ids(&self) -> Range<MarkingId> {
        0..self.search.markings().len() as MarkingId
    }

    /// A shortest one.
    pub fn run_to(&self, marking: MarkingId) -> Vec<Step> {
        self.search.markings().trace(marking).into_iter().map(id).map(Step::forward).collect()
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
            let mut run = self.run_to(from);
            run.push(Step::forward(t));
            (t, run)
        })
    }
}

fn id(index: TransitionIndex) -> TransitionId {
    TransitionId::new(index.index())
}

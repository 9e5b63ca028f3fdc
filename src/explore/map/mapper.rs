//! The searches that map one part, from the cheapest on, until the two bounds meet.

use rayon::slice::ParallelSliceMut;

use super::part::{Bound, PartMap, Traces};
use crate::explore::Progress;
use crate::explore::above::Above;
use crate::explore::alone::Alone;
use crate::explore::bounds::Bounds;
use crate::explore::breadth_first::{BreadthFirst, End};
use crate::explore::history_key::Detail;
use crate::explore::markings::{Folding, ForwardSearch, ReversingPart};
use crate::explore::proper::stays_proper;
use crate::explore::space::{MarkingEdge, Space};
use crate::net::{Mode, Net, Step, TransitionId};
use crate::rpn::{Marking, State};

/// A part with at most this many states is simply exhausted. Any search goes on for as long, though
/// it has every marking, so that it sees more edges.
const SMALL: usize = 5_000;
/// The last search, of whole states, seldom ends. It gets one part in this many of the limit.
const LAST_SHARE: usize = 10;

pub(super) struct Mapper<'a> {
    pub net: &'a Net,
    pub mode: Mode,
    pub transitions: &'a [TransitionId],
    pub folding: Option<&'a Folding>,
    /// The most states, markings or outlines that each search may store.
    pub most: usize,
    pub progress: &'a Progress,
}

/// What one search of real states saw.
struct Below {
    space: Space,
    /// Whether that is every state there is.
    is_exact: bool,
}

impl Mapper<'_> {
    pub fn map(&self) -> PartMap {
        let small = self.below(Detail::Whole, self.most.min(SMALL), None);
        let is_proper = stays_proper(self.net, self.mode, self.transitions);
        // Where forward steps reach every marking, one of those that are alike can stand for all.
        let folding = self.folding.filter(|_| is_proper && !small.is_exact);
        let (mut part, has_every_forward) = self.forward(folding);

        // Until forward runs are known in full, no marking could be told to need reversing.
        if has_every_forward {
            if folding.is_none() {
                part.add_seen(&small.space, self.progress);
            }
            let has_all_seen = small.is_exact && part.markings.len() == small.space.markings.len();
            if is_proper || has_all_seen || self.is_closed(&part) {
                part.bound = Bound::Met;
            } else {
                self.narrow(&mut part);
            }
            self.add_edges_of_new_markings(&mut part);
        } else if folding.is_none() && self.folding.is_some() && !self.progress.is_stopped() {
            // The same limit goes much further among markings that stand for several.
            (part, _) = self.forward(self.folding);
        }
        if let Some(folding) = self.folding {
            part = part.folded(self.net, folding, self.progress);
        }
        part.edges.par_sort_unstable();
        part.edges.dedup();
        part
    }

    /// A forward step can be reversed at once, and that restores the marking.
    fn there_and_back(
        &self,
        from: u32,
        t: TransitionId,
        to: u32,
    ) -> impl Iterator<Item = MarkingEdge> + use<> {
        let back = MarkingEdge { from: to, step: Step::reverse(t), to: from };
        let is_reversible = !self.net.transition(t).irreversible;
        std::iter::once(MarkingEdge { from, step: Step::forward(t), to })
            .chain(is_reversible.then_some(back))
    }

    /// A search may have ended before it followed these, but forward steps need no history.
    fn add_edges_of_new_markings(&self, part: &mut PartMap) {
        let mut key = Vec::new();
        for from in (part.forward as u32..part.markings.len() as u32)
            .take_while(|_| !self.progress.is_overdue())
        {
            let mut marking = Marking::unpack(self.net, part.markings.get(from));
            for &t in self.transitions {
                if marking.enables(self.net, t).is_ok() {
                    marking.pack_after(self.net, t, &mut key);
                    let Some(to) = part.markings.find(&key) else { continue };
                    part.edges.extend(self.there_and_back(from, t, to));
                }
            }
        }
    }

    /// The markings of forward runs, and whether those are all.
    fn forward(&self, folding: Option<&Folding>) -> (PartMap, bool) {
        let mut system = ReversingPart::new(self.net, self.transitions.to_vec());
        if let Some(folding) = folding {
            system = system.folded(folding);
        }
        let mut search = ForwardSearch::new(&system, self.most);
        let mut edges = Vec::new();
        let mut from = 0;
        while !self.progress.is_stopped()
            && let Ok(Some(found)) = search.follow_next()
        {
            for edge in found {
                let t = TransitionId::new(edge.transition.index());
                edges.extend(self.there_and_back(from, t, edge.to));
            }
            from += 1;
            self.progress.report(search.markings().len());
        }
        let is_whole = !search.is_cut() && from as usize == search.markings().len();
        let (markings, tree) = search.into_markings().into_parts();
        let forward = markings.len();
        let traces = Traces { tree, in_tree: forward, others: Vec::new() };
        (PartMap { markings, forward, traces, edges, bound: Bound::Unknown }, is_whole)
    }

    fn above(&self, most: usize) -> Above<'_> {
        Above {
            net: self.net,
            mode: self.mode,
            transitions: self.transitions,
            goal: None,
            most,
            progress: self.progress,
        }
    }

    /// Whether there would be no more markings than were found even if the history held nothing back.
    fn is_closed(&self, part: &PartMap) -> bool {
        self.above(part.markings.len())
            .markings_without_history(&Marking::initial(self.net))
            .is_some()
    }

    /// Finds a bound from above, and then searches in ever more detail until it is met.
    fn narrow(&self, part: &mut PartMap) {
        let above = self.above(self.most);
        let start = State::initial(self.net, self.mode);
        let markings =
            above.markings(&start).or_else(|| above.markings_without_history(&start.marking));
        part.bound = markings.map_or(Bound::Unknown, Bound::Above);
        let searches = [
            (Detail::Standing, self.most),
            (Detail::Order, self.most),
            (Detail::Whole, self.most / LAST_SHARE),
        ];
        for (detail, states) in searches {
            if part.is_complete() || self.progress.is_stopped() {
                return;
            }
            let below = self.below(detail, states, part.above().map(|above| above.len()));
            part.add_seen(&below.space, self.progress);
            if (below.is_exact && !self.progress.is_overdue()) || self.is_closed(part) {
                part.bound = Bound::Met;
            }
        }
    }

    /// It ends early once it has as many markings as are `enough`.
    fn below(&self, detail: Detail, states: usize, enough: Option<usize>) -> Below {
        let model = Alone::new(self.net, self.mode, self.transitions);
        let bounds = Bounds { states, ..Bounds::NONE };
        let space = Space::for_map(self.net, detail);
        let mut search = BreadthFirst::filling(space, self.net, model, bounds, self.progress);
        while !search.has_ended()
            && (Some(search.markings_stored()) != enough || search.states_stored() < SMALL)
        {
            search.advance();
        }
        let (space, end) = search.into_result();
        Below { space, is_exact: detail == Detail::Whole && end == End::Exhausted }
    }
}

//! The phases that map one part, from the cheapest on, until the two bounds meet.

use rayon::slice::ParallelSliceMut;

use super::below::{Below, SMALL};
use super::part::{Bound, PartMap, Traces};
use super::product::Tokens;
use crate::explore::Progress;
use crate::explore::above::Above;
use crate::explore::alone::Alone;
use crate::explore::breadth_first::End;
use crate::explore::history_key::Detail;
use crate::explore::interner::Interner;
use crate::explore::markings::{ForwardSearch, ReversingPart, reversals_are_alike, with_swaps};
use crate::explore::proper::stays_proper;
use crate::explore::space::MarkingEdge;
use crate::net::{Mode, Net, Step, TransitionId};
use crate::rpn::{Marking, State};

/// The last search, of whole states, seldom ends. It gets one part in this many of the limit.
const LAST_SHARE: usize = 10;

/// The costly phases go round with this limit first, and then with ten times as much each time. So a
/// larger limit does all that a smaller one would, before any phase can use up the time.
const FIRST_ROUND: usize = 10_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    /// The markings of forward runs. Where every state is proper, there are no others.
    Forward,
    /// The first states, which in a small part are all.
    Small,
    /// Whether no reversal leaves the markings that were found, even if no history holds it back.
    Closure,
    /// The looser bound from above.
    WithoutHistory,
    /// The tighter one.
    Outlines,
    /// Real states, told apart by this much of their histories.
    Below(Detail),
    /// Real states, told apart by all that the rules read.
    Exact,
}

const OPENING: [Phase; 3] = [Phase::Forward, Phase::Small, Phase::Closure];

const ROUND: [Phase; 8] = [
    Phase::WithoutHistory,
    Phase::Outlines,
    Phase::Below(Detail::Standing),
    Phase::Closure,
    Phase::Below(Detail::Order),
    Phase::Closure,
    Phase::Exact,
    Phase::Closure,
];

pub(super) struct Turn {
    pub phase: Phase,
    /// The most states, markings or outlines that it may store.
    pub limit: usize,
}

pub(super) fn plan(most: usize) -> Vec<Turn> {
    let mut plan = Vec::from(OPENING.map(|phase| Turn { phase, limit: most }));
    let mut limit = FIRST_ROUND;
    while limit < most {
        plan.extend(ROUND.map(|phase| Turn { phase, limit }));
        limit = limit.saturating_mul(10);
    }
    plan.extend(ROUND.map(|phase| Turn { phase, limit: most }));
    plan
}

pub(super) struct Mapper<'a> {
    net: &'a Net,
    mode: Mode,
    transitions: &'a [TransitionId],
    progress: &'a Progress,
    part: PartMap,
    /// Whether the map has one marking for all that are alike.
    tokens: Tokens,
    /// The same for the searches that keep a history, which must then name no token.
    tokens_in_states: Tokens,
    /// The markings in the bound from above, counted as those searches count them.
    enough: Option<usize>,
    /// The phases that have come to their own end, so that no larger limit would add to them.
    finished: Vec<Phase>,
}

impl<'a> Mapper<'a> {
    pub fn new(
        net: &'a Net,
        mode: Mode,
        transitions: &'a [TransitionId],
        tokens: Tokens,
        progress: &'a Progress,
    ) -> Self {
        let tokens_in_states = if mode.shares_histories() { tokens } else { Tokens::Apart };
        let part = PartMap::empty(tokens.folding());
        Self {
            net,
            mode,
            transitions,
            progress,
            part,
            tokens,
            tokens_in_states,
            enough: None,
            finished: Vec::new(),
        }
    }

    pub fn markings_found(&self) -> usize {
        self.part.markings.len()
    }

    /// Each search stores at most `most` states, markings or outlines.
    pub fn run(&mut self, phase: Phase, most: usize) {
        if !self.could_add(phase) {
            return;
        }
        let tokens = self.tokens_in_states;
        match phase {
            Phase::Forward => self.search_forward(most),
            Phase::Small => _ = self.search_states(Tokens::Apart, Detail::Whole, most.min(SMALL)),
            Phase::Closure => {
                if self.without_history(self.tokens, self.markings_found()).is_some() {
                    self.part.bound = Bound::Met;
                }
            }
            Phase::WithoutHistory => self.bound_without_history(most),
            Phase::Outlines => {
                let start = State::initial(self.net, self.mode);
                if let Some(above) = self.above(tokens, most, |above| above.markings(&start)) {
                    self.tighten(tokens, above);
                    self.finished.extend([Phase::WithoutHistory, phase]);
                }
            }
            Phase::Below(detail) => {
                if self.search_states(tokens, detail, most) == End::Exhausted {
                    self.finished.push(phase);
                }
            }
            Phase::Exact => {
                let detail = if tokens == Tokens::Alike { Detail::Counts } else { Detail::Whole };
                self.search_states(tokens, detail, most / LAST_SHARE);
            }
        }
    }

    /// Whether `phase` could add to what the earlier ones have shown.
    fn could_add(&self, phase: Phase) -> bool {
        match phase {
            // Even a search that is stopped has the initial marking.
            Phase::Forward => true,
            _ if self.progress.is_stopped() => false,
            // Until forward runs are known in full, no marking could be told to need reversing.
            _ if matches!(self.part.bound, Bound::CutShort) => false,
            // It sees the reversals from which no forward step leads back.
            Phase::Small => true,
            _ => !self.part.is_complete() && !self.finished.contains(&phase),
        }
    }

    pub fn finish(mut self) -> PartMap {
        self.add_edges_of_new_markings();
        let net = self.net;
        let edges = &mut self.part.edges;
        if self.tokens == Tokens::Alike {
            // Between markings that stand for several, the first binding stands for its transition.
            let as_written = |edge: &MarkingEdge| {
                (edge.from, edge.step.direction, net.written_as(edge.step.transition), edge.to)
            };
            edges.par_sort_unstable_by_key(|edge| (as_written(edge), edge.step));
            edges.dedup_by_key(|edge| as_written(edge));
        }
        edges.par_sort_unstable();
        edges.dedup();
        self.part
    }

    fn search_forward(&mut self, most: usize) {
        let mut system = ReversingPart::new(self.net, self.transitions.to_vec());
        if let Some(folding) = &self.part.folding {
            system = system.folded(folding);
        }
        let mut search = ForwardSearch::new(&system, most);
        let mut from = 0;
        while !self.progress.is_stopped()
            && let Ok(Some(found)) = search.follow_next()
        {
            for edge in found {
                let t = TransitionId::new(edge.transition.index());
                self.part.edges.extend(there_and_back(self.net, from, t, edge.to));
            }
            from += 1;
            self.progress.report(search.markings().len());
        }
        self.part.bound = if search.is_cut() || (from as usize) < search.markings().len() {
            Bound::CutShort
        } else if stays_proper(self.net, self.mode, self.transitions) {
            Bound::Met
        } else {
            Bound::Unknown
        };
        let (markings, tree) = search.into_markings().into_parts();
        self.part.forward = markings.len();
        self.part.traces = Traces { tree, others: Vec::new() };
        self.part.markings = markings;
    }

    fn search_states(&mut self, tokens: Tokens, detail: Detail, states: usize) -> End {
        let folding = tokens.folding();
        let alone = Alone::new(self.net, self.mode, self.transitions);
        let below = Below { alone, folding: folding.as_ref() };
        let seen = below.search(detail, states, self.enough, self.progress);
        self.part.add_seen(self.net, &seen, self.progress);
        let is_exact = matches!(detail, Detail::Whole | Detail::Counts);
        if is_exact && seen.end == End::Exhausted && !self.progress.is_overdue() {
            self.part.bound = Bound::Met;
        }
        seen.end
    }

    fn bound_without_history(&mut self, most: usize) {
        if let Some(above) = self.without_history(self.tokens, most) {
            self.tighten(self.tokens, above);
        }
        // The searches of real states can end early only by a bound that counts as they do.
        if self.tokens_in_states != self.tokens
            && let Some(above) = self.without_history(self.tokens_in_states, most)
        {
            self.tighten(self.tokens_in_states, above);
        }
        if self.enough.is_some() {
            self.finished.push(Phase::WithoutHistory);
        }
    }

    /// Takes a bound that was found with these `tokens`, unless the one so far is tighter.
    fn tighten(&mut self, tokens: Tokens, above: Interner) {
        if tokens == self.tokens_in_states {
            self.enough = Some(above.len().min(self.enough.unwrap_or(usize::MAX)));
        }
        let Some(above) = self.as_in_map(above) else { return };
        if self.part.above().is_none_or(|known| above.len() < known.len()) {
            self.part.bound = Bound::Above(above);
        }
    }

    fn without_history(&self, tokens: Tokens, most: usize) -> Option<Interner> {
        let start = Marking::initial(self.net);
        self.above(tokens, most, |above| above.markings_without_history(&start))
    }

    /// `None` if `bound` gives up, or cannot take tokens for alike in this net.
    fn above(
        &self,
        tokens: Tokens,
        most: usize,
        bound: impl FnOnce(Above) -> Option<Interner>,
    ) -> Option<Interner> {
        let Self { net, mode, progress, .. } = *self;
        let transitions = match tokens {
            Tokens::Apart => self.transitions.to_vec(),
            Tokens::Alike if reversals_are_alike(net, mode) => with_swaps(net, self.transitions),
            Tokens::Alike => return None,
        };
        let folding = tokens.folding();
        let folding = folding.as_ref();
        bound(Above { net, mode, transitions: &transitions, folding, goal: None, most, progress })
    }

    /// The markings as the map counts them. `None` if there is no time left for that.
    fn as_in_map(&self, markings: Interner) -> Option<Interner> {
        let Some(folding) = self.tokens.folding() else { return Some(markings) };
        let mut folded = Interner::default();
        for packed in markings.keys() {
            if self.progress.is_overdue() {
                return None;
            }
            folded.intern(&folding.first_alike(self.net, &Marking::unpack(self.net, packed)));
        }
        Some(folded)
    }

    /// A search may have ended before it followed these, but forward steps need no history.
    fn add_edges_of_new_markings(&mut self) {
        let part = &mut self.part;
        let mut system = ReversingPart::new(self.net, self.transitions.to_vec());
        if let Some(folding) = &part.folding {
            system = system.folded(folding);
        }
        let mut key = Vec::new();
        for from in part.forward as u32..part.markings.len() as u32 {
            if self.progress.is_overdue() {
                return;
            }
            system.each_step(part.markings.get(from), &mut key, |t, packed| {
                if let Some(to) = part.markings.find(packed) {
                    part.edges.extend(there_and_back(self.net, from, t, to));
                }
            });
        }
    }
}

/// A forward step can be reversed at once, and that restores the marking.
fn there_and_back(
    net: &Net,
    from: u32,
    t: TransitionId,
    to: u32,
) -> impl Iterator<Item = MarkingEdge> + use<> {
    let back = MarkingEdge { from: to, step: Step::reverse(t), to: from };
    let is_reversible = !net.transition(t).irreversible;
    std::iter::once(MarkingEdge { from, step: Step::forward(t), to })
        .chain(is_reversible.then_some(back))
}

//! The correspondence, checked in every reachable state and on every edge, or else as far as the
//! limits allow.

mod both_nets;
mod new_marking;
mod report;
mod scope;
mod stuck;
mod witnesses;

pub use report::{AllMarkings, Bounded, Question, Report};
pub use scope::{Order, Scope};

use super::alone::Alone;
use super::bounds::Bounds;
use super::breadth_first::{BreadthFirst, End};
use super::loops::loops;
use super::probe::{Planner, play_loops, probe};
use super::{Progress, Tokens, Tried, map};
use crate::lockstep::{Divergence, Extent, Limit, Lockstep, Reservation, Verdict};
use crate::net::Move;
use both_nets::BothNets;

/// A search is not about to finish once one level has this many states times transitions.
const WIDE: usize = 8_000;
/// Nor is it once it has stored this many states.
const LONG: usize = 20_000;
/// Where the states never end and no limit is given, these are the limits. The paper's theorems
/// cover two executions.
const ENDLESS_EXECUTIONS: usize = 3;
const ENDLESS_STATES: usize = 100_000;
/// A bound that has more states than that gives way to a plain search of this many.
const STATES_PAST_THE_BOUNDS: usize = 20_000;
/// A partial answer gets a map of at most this size, to say whether it has met every marking.
const MAP_STATES: usize = 50_000;
/// The advice for a search that met its limit on states is one with this many times more.
const WIDER: usize = 10;

/// Explores from `start`, which is in its initial state, until the nets diverge.
pub fn verify(start: &Lockstep, scope: Scope, progress: &Progress) -> Report {
    let mut report = Report::of(Verdict::of_search(start.subject(), Extent::FirstStates, None));
    report.loops = loops(start.net(), start.mode(), progress);
    let mut verification = Verification {
        start,
        scope,
        progress,
        planner: Planner::new(start.net(), start.mode(), scope.most_states(), progress),
        tried: Tried::none(start.net()),
        may_probe: scope.order == Order::Probing,
        diverging: None,
        report,
    };
    progress.watching(|| verification.explore());
    verification.into_report()
}

struct Verification<'a> {
    start: &'a Lockstep,
    scope: Scope,
    progress: &'a Progress,
    planner: Planner<'a>,
    tried: Tried,
    /// It is cleared by the one probe.
    may_probe: bool,
    /// A trace after which the nets differ.
    diverging: Option<Vec<Move>>,
    /// What the searches so far have shown.
    report: Report,
}

impl Verification<'_> {
    /// Whether the states never end, and the user has left it to us how far to go.
    fn is_endless_by_default(&self) -> bool {
        self.scope == Scope::default() && !self.report.loops.is_empty()
    }

    fn most_executions(&self) -> Option<usize> {
        if self.is_endless_by_default() { Some(ENDLESS_EXECUTIONS) } else { self.scope.executions }
    }

    fn explore(&mut self) {
        let states =
            if self.is_endless_by_default() { ENDLESS_STATES } else { self.scope.most_states() };
        let bounds = Bounds { states, ..Bounds::NONE };
        let Some(most) = self.most_executions() else {
            self.search(bounds);
            return;
        };
        for executions in rising_to(most) {
            let bounded = Bounds { executions, ..bounds };
            if self.is_endless_by_default() && !self.can_finish(bounded) {
                // Half of a bound proves little. Without one, the same states hold longer runs.
                self.search(Bounds { states: STATES_PAST_THE_BOUNDS, ..bounds });
                break;
            }
            let is_finished = self.search(bounded);
            if !is_finished {
                break;
            }
            // A bound that holds nothing back stands for every larger one.
            let executions = if self.report.is_complete() { most } else { executions };
            self.report.bounded = Some(Bounded { executions, states: self.report.states });
            if self.report.is_complete() {
                return;
            }
        }
        if self.diverging.is_none() && self.is_endless_by_default() {
            self.probe();
        }
        if let Some(trace) = &self.diverging {
            // A bound may have hidden a shorter trace.
            self.search(Bounds { depth: trace.len() + 1, ..bounds });
        }
    }

    /// Whether the states of the reversing net are within the bounds. It alone is much the quicker.
    fn can_finish(&self, bounds: Bounds) -> bool {
        let net = self.start.net();
        let transitions: Vec<_> = net.transitions.ids().collect();
        let model = Alone::new(net, self.start.mode(), &transitions);
        let aside = self.progress.aside();
        let mut search = BreadthFirst::new(net, model, bounds, &aside);
        search.run_to_end();
        search.has_answer()
    }

    /// Returns whether it has seen every state within the bounds. If a divergence is known by the
    /// time that the search is not about to finish, it ends there.
    fn search(&mut self, bounds: Bounds) -> bool {
        let net = self.start.net();
        let mut search =
            BreadthFirst::new(net, BothNets::new(self.start.clone()), bounds, self.progress);
        while !search.has_ended() && is_about_to_finish(net.transitions.len(), &search) {
            search.advance();
        }
        if !search.has_answer() && self.diverging.is_none() {
            self.probe();
        }
        if self.diverging.is_none() || self.scope.order == Order::BreadthFirst {
            search.run_to_end();
        }

        let (space, end) = search.into_result();
        let is_finished = end == End::Exhausted && self.diverging.is_none();
        if is_finished && !space.has_held_back {
            self.report.verdict.extent = Extent::EveryState;
        }
        let is_stopped = end == End::Cut && self.progress.is_stopped();
        let states = if is_stopped { space.looked_at } else { space.states.len() };
        if states >= self.report.states || matches!(end, End::Found(_)) {
            self.report.states = states;
            self.report.edges = space.edges;
            self.report.markings = space.markings.len();
        }
        if let End::Found(trace) = end {
            self.diverging = Some(trace);
        }
        self.report.depth = self.report.depth.max(space.depth);
        self.tried.add_all(&space.tried);
        self.report.add_witnesses(&space, self.scope.most_states(), self.progress);
        is_finished
    }

    /// Goes after what a breadth-first search would come to last, unless that has been done.
    fn probe(&mut self) {
        if !self.may_probe || self.progress.is_stopped() {
            return;
        }
        self.may_probe = false;
        let executions = self.scope.executions.unwrap_or(usize::MAX);
        let bounds = Bounds { states: self.scope.most_states(), executions, ..Bounds::NONE };
        self.diverging =
            probe(self.start, bounds, &mut self.planner, &mut self.tried, self.progress);
        if self.diverging.is_none() && self.is_endless_by_default() {
            let Report { loops, played, .. } = &mut self.report;
            self.diverging = play_loops(self.start, loops, played, &mut self.tried, self.progress);
        }
    }

    fn into_report(mut self) -> Report {
        let is_complete = self.report.is_complete();
        let is_partial = !is_complete && self.diverging.is_none();
        let untried: Vec<_> =
            self.start.net().steps().filter(|&step| !self.tried.has(step)).collect();
        if is_complete {
            self.report.depth = None;
            self.report.impossible.clone_from(&untried);
        } else if is_partial {
            self.report.impossible = self.planner.never_enabled(&untried);
        }
        self.report.untried = untried;
        self.report.add_dead();
        self.report.decide_by_mode();

        if let Some(trace) = self.diverging.take() {
            let shortest = self.report.is_shortest(&trace);
            self.report.divergence = Some(Divergence::at(self.start, trace, shortest));
        }
        let extent =
            if self.report.states == 0 { Extent::Nowhere } else { self.report.verdict.extent };
        let mut verdict =
            Verdict::of_search(self.start.subject(), extent, self.report.divergence.as_ref());
        if is_partial {
            let limit = self.limit();
            verdict.reserve(Reservation::Cut(limit));
            if !self.report.loops.is_empty() {
                verdict.reserve(Reservation::Endless);
            }
            self.report.wider = Some(self.wider(limit));
            let most = self.scope.most_states().min(MAP_STATES);
            let aside = self.progress.aside();
            self.report.add_map(&map(
                self.start.net(),
                self.start.mode(),
                Tokens::Apart,
                most,
                &aside,
            ));
        }
        Report { verdict, ..self.report }
    }

    fn finished_executions(&self) -> usize {
        self.report.bounded.map_or(0, |bounded| bounded.executions)
    }

    /// What left the answer partial.
    fn limit(&self) -> Limit {
        if !self.progress.is_stopped() && self.most_executions() == Some(self.finished_executions())
        {
            return Limit::Executions;
        }
        self.progress.limit()
    }

    fn wider(&self, limit: Limit) -> Scope {
        let next_bound = Scope { executions: Some(self.finished_executions() + 1), ..self.scope };
        match limit {
            Limit::Executions => next_bound,
            Limit::States if self.is_endless_by_default() && self.report.bounded.is_some() => {
                next_bound
            }
            Limit::States if self.is_endless_by_default() => {
                Scope::states(self.scope.most_states())
            }
            Limit::States => {
                Scope { max_states: Some(self.scope.most_states() * WIDER), ..self.scope }
            }
            Limit::Choices | Limit::Time | Limit::Interruption => self.scope,
        }
    }
}

/// The bounds to search in turn, so that a limit leaves the largest that it can finished. Past the
/// first few they grow by a quarter, since each search starts afresh.
fn rising_to(most: usize) -> Vec<usize> {
    let mut bounds = Vec::new();
    let mut bound = 1;
    while bound < most {
        bounds.push(bound);
        bound += (bound / 4).max(1);
    }
    bounds.push(most);
    bounds
}

fn is_about_to_finish(transitions: usize, search: &BreadthFirst<BothNets>) -> bool {
    search.states_in_next_level() * transitions < WIDE && search.states_stored() < LONG
}

//! The correspondence, checked in every reachable state and on every edge, or else as far as the
//! limits allow.

mod both_nets;
mod new_marking;
mod plan;
mod report;
mod scope;
mod stuck;
mod witnesses;

pub use report::{AllMarkings, Bounded, Question, Report};
pub use scope::{Order, Scope};

use std::collections::VecDeque;

use super::alone::Alone;
use super::bounds::Bounds;
use super::breadth_first::{BreadthFirst, End};
use super::loops::loops;
use super::probe::{Planner, play_loops, probe};
use super::{Map, Progress, Tokens, Tried, map};
use crate::lockstep::{Divergence, Extent, Lockstep, Reservation, Verdict};
use crate::net::Move;
pub(super) use both_nets::BothNets;
pub(super) use plan::{Phase, Plan};
pub(super) use stuck::first_stuck;

/// A search is not about to finish once one level has this many states times transitions.
const WIDE: usize = 8_000;
/// Nor is it once it has stored this many states.
const LONG: usize = 20_000;

/// Explores from `start`, which is in its initial state, until the nets diverge.
pub fn verify(start: &Lockstep, scope: Scope, progress: &Progress) -> Report {
    let mut report = Report::of(Verdict::of_search(start.subject(), Extent::FirstStates, None));
    report.loops = loops(start.net(), start.mode(), progress);
    let plan = Plan::new(scope, &report.loops);
    let mut verification = Verification {
        start,
        scope,
        plan,
        waiting: plan.phases().into(),
        progress,
        planner: Planner::new(start.net(), start.mode(), scope.most_states(), progress),
        tried: Tried::none(start.net()),
        diverging: None,
        map: None,
        report,
    };
    progress.watching(|| {
        while let Some(phase) = verification.waiting.pop_front() {
            verification.run(phase);
        }
    });
    verification.into_report()
}

struct Verification<'a> {
    start: &'a Lockstep,
    scope: Scope,
    plan: Plan,
    /// The phases that have not begun.
    waiting: VecDeque<Phase>,
    progress: &'a Progress,
    planner: Planner<'a>,
    tried: Tried,
    /// A trace after which the nets differ.
    diverging: Option<Vec<Move>>,
    map: Option<Map>,
    /// What the phases so far have shown.
    report: Report,
}

/// How much of its bounds a breadth-first phase has covered.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Covered {
    /// The nets agree in every state within them.
    All,
    Part,
}

impl Verification<'_> {
    fn run(&mut self, phase: Phase) {
        if !self.could_add(phase) {
            return;
        }
        let start = self.start;
        match phase {
            Phase::Nearest(bounds) => {
                self.search(bounds);
            }
            Phase::Runs(bounds) => self.search_runs(bounds),
            Phase::RunsOrNearest { runs, .. } if self.can_finish(runs) => self.search_runs(runs),
            Phase::RunsOrNearest { nearest, .. } => {
                self.drop_larger_bounds();
                self.search(nearest);
            }
            Phase::Probe(bounds) => {
                self.diverging =
                    probe(start, bounds, &mut self.planner, &mut self.tried, self.progress);
            }
            Phase::Loops => {
                let Report { loops, played, .. } = &mut self.report;
                self.diverging = play_loops(start, loops, played, &mut self.tried, self.progress);
            }
            Phase::Shorter(bounds) => {
                let depth = self.diverging.as_ref().map_or(0, Vec::len) + 1;
                self.search(Bounds { depth, ..bounds });
            }
            Phase::Map(most) => {
                let aside = self.progress.aside();
                self.map = Some(map(start.net(), start.mode(), Tokens::Apart, most, &aside));
            }
        }
    }

    /// Whether `phase` could add to what the earlier ones have shown.
    fn could_add(&self, phase: Phase) -> bool {
        match phase {
            Phase::Shorter(_) => self.diverging.is_some(),
            _ if !self.is_partial() => false,
            Phase::Probe(bounds) if self.finished_executions() >= Some(bounds.executions) => false,
            Phase::Probe(_) => !self.progress.is_stopped(),
            Phase::Loops => !self.progress.is_stopped() && !self.report.loops.is_empty(),
            Phase::Nearest(_) | Phase::Runs(_) | Phase::RunsOrNearest { .. } | Phase::Map(_) => {
                true
            }
        }
    }

    fn is_partial(&self) -> bool {
        !self.report.is_complete() && self.diverging.is_none()
    }

    /// Runs the waiting phases whose cost is bounded, so that a long search does not starve them.
    fn let_quick_phases_pass(&mut self) {
        // Only where the states never end is it known by now that the map will be wanted.
        let is_endless = !self.report.loops.is_empty();
        let is_quick =
            |phase: &Phase| phase.goes_far() || (is_endless && matches!(phase, Phase::Map(_)));
        let (quick, others): (VecDeque<_>, _) = self.waiting.drain(..).partition(is_quick);
        self.waiting = others;
        for phase in quick {
            self.run(phase);
        }
    }

    fn search_runs(&mut self, bounds: Bounds) {
        if self.search(bounds) == Covered::Part {
            return self.drop_larger_bounds();
        }
        let executions = match self.plan.most_executions() {
            // A bound that holds nothing back stands for every larger one.
            Some(most) if self.report.is_complete() => most,
            _ => bounds.executions,
        };
        self.report.bounded = Some(Bounded { executions, states: self.report.states });
    }

    fn drop_larger_bounds(&mut self) {
        self.waiting.retain(|phase| !phase.bounds_executions());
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

    /// If a divergence is known by the time that the search is not about to finish, it ends there.
    fn search(&mut self, bounds: Bounds) -> Covered {
        let net = self.start.net();
        let mut search =
            BreadthFirst::new(net, BothNets::new(self.start.clone()), bounds, self.progress);
        while !search.has_ended() && is_about_to_finish(net.transitions.len(), &search) {
            search.advance();
        }
        if !search.has_answer() {
            self.let_quick_phases_pass();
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
        if is_finished { Covered::All } else { Covered::Part }
    }

    fn into_report(mut self) -> Report {
        let is_complete = self.report.is_complete();
        let is_partial = self.is_partial();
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
            let limit = self.plan.limit(self.finished_executions(), self.progress);
            verdict.reserve(Reservation::Cut(limit));
            if !self.report.loops.is_empty() {
                verdict.reserve(Reservation::Endless);
            }
            self.report.wider = Some(self.plan.wider(limit, self.finished_executions()));
            if let Some(map) = &self.map {
                self.report.add_map(map);
            }
        }
        Report { verdict, ..self.report }
    }

    fn finished_executions(&self) -> Option<usize> {
        self.report.bounded.map(|bounded| bounded.executions)
    }
}

fn is_about_to_finish(transitions: usize, search: &BreadthFirst<BothNets>) -> bool {
    search.states_in_next_level() * transitions < WIDE && search.states_stored() < LONG
}

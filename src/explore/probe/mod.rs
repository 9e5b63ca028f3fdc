//! Going after what a breadth-first search would come to last. Traces are planned on the reversing
//! net, and both nets are compared along them. From each state on the way, every step is tried
//! whose situation is new. It runs on one thread with one seed, so its result never varies.

mod coverage;
mod pace;
mod planner;
mod shrink;

use std::ops::ControlFlow;

pub(super) use planner::Planner;

use super::{Progress, Tried};
use crate::lockstep::{Enabled, JointChange, Lockstep};
use crate::net::{Move, Net, Step, TransitionId};
use crate::rpn::State;
use coverage::Coverage;
use pace::Pace;
use planner::Route;

/// A step costs about as much as the net has transitions, so this is shared out by their number.
const MOST_WORK: usize = 3_000_000;
/// This many walks come before the plans that take longer to make.
const EARLY_WALKS: usize = 8;
/// This many walks in a row that meet nothing new end the search.
const MOST_IDLE_WALKS: usize = 60;
const SEED: u64 = 2021;

enum Stop {
    Diverged(Vec<Move>),
    Spent,
}

type Going = ControlFlow<Stop>;

/// A trace to a divergence from which no step can be dropped, if one is found within `most_steps`.
pub(super) fn probe(
    start: &Lockstep,
    most_steps: usize,
    planner: &mut Planner,
    tried: &mut Tried,
    progress: &Progress,
) -> Option<Vec<Move>> {
    let net = start.net();
    let mut probe = Probe {
        net,
        pair: start.clone(),
        enabled: Enabled::default(),
        trail: Vec::new(),
        coverage: Coverage::new(net),
        met_new: false,
        steps_left: most_steps.min(MOST_WORK / net.transitions.len().max(1)),
        random: fastrand::Rng::with_seed(SEED),
        tried,
        progress,
    };
    match probe.run(planner) {
        ControlFlow::Break(Stop::Diverged(trace)) => Some(shrink::shrink(start, trace, progress)),
        _ => None,
    }
}

struct Probe<'a> {
    net: &'a Net,
    pair: Lockstep,
    /// The steps that were enabled when they were last listed.
    enabled: Enabled,
    trail: Vec<(Move, JointChange)>,
    coverage: Coverage,
    /// Whether a new situation has come up since this was last cleared.
    met_new: bool,
    steps_left: usize,
    random: fastrand::Rng,
    tried: &'a mut Tried,
    progress: &'a Progress,
}

impl Probe<'_> {
    fn run(&mut self, planner: &mut Planner) -> Going {
        self.sweep()?;
        self.fire_the_untried(planner)?;
        for _ in 0..EARLY_WALKS {
            self.walk()?;
        }
        self.visit_near_misses(planner)?;
        self.fire_in_pairs(planner)?;
        self.walk_until_idle()
    }

    /// Fires each transition that it can once, then reverses all it can, and tries no other step.
    /// In a large net this is all that there is time for.
    fn sweep(&mut self) -> Going {
        self.go_back_to(0);
        loop {
            self.list()?;
            let history = &self.pair.rpn().history;
            let is_first_firing =
                |step: &&Step| step.is_forward() && history.of(step.transition).is_empty();
            let Some(&next) = self.enabled.rpn.iter().find(is_first_firing) else { break };
            self.fire(next.into())?;
        }
        while let Some(&last) = self.enabled.rpn.last().filter(|step| !step.is_forward()) {
            self.fire(last.into())?;
            self.list()?;
        }
        Going::Continue(())
    }

    fn fire_the_untried(&mut self, planner: &mut Planner) -> Going {
        for t in self.net.transitions.ids().rev() {
            if !self.tried.has(Step::forward(t))
                && let Route::Found(route) = planner.route_to(t)
            {
                let mut plan = route.to_vec();
                plan.push(Step::forward(t));
                self.play(&plan)?;
            }
        }
        Going::Continue(())
    }

    fn visit_near_misses(&mut self, planner: &mut Planner) -> Going {
        for t in self.net.transitions.ids() {
            for plan in planner.near_misses(t) {
                self.play(&plan)?;
            }
        }
        Going::Continue(())
    }

    /// Tries to fire each transition right after each other one, where that has not happened yet.
    fn fire_in_pairs(&mut self, planner: &mut Planner) -> Going {
        for (t, u) in self.net.pairs().flat_map(|(t, u)| [(t, u), (u, t)]) {
            if self.coverage.has_followed(t, u) {
                continue;
            }
            if let (Route::Found(first), Route::Found(second)) =
                (planner.route_to(t), planner.route_to(u))
            {
                self.one_after_the_other(&first, &second, [t, u])?;
            }
        }
        Going::Continue(())
    }

    /// Gets both transitions enabled and fires them in turn, if the reversing net allows that.
    fn one_after_the_other(
        &mut self,
        first: &[Step],
        second: &[Step],
        transitions: [TransitionId; 2],
    ) -> Going {
        let ending = transitions.map(Step::forward);
        let rest_of_second =
            second.iter().filter(|&step| !first.contains(step) && *step != ending[0]);
        let mut state = State::initial(self.net);
        let mut plan = Vec::new();
        for &step in first.iter().chain(rest_of_second).chain(&ending) {
            if state.fire(self.net, self.pair.mode(), step).is_ok() {
                plan.push(step);
            }
        }
        // A plan that fails costs a step too, so that the budget bounds the planning.
        if plan.ends_with(&ending) { self.play(&plan) } else { self.spend() }
    }

    fn walk_until_idle(&mut self) -> Going {
        let mut idle_walks = 0;
        while idle_walks < MOST_IDLE_WALKS {
            self.walk()?;
            idle_walks = if self.met_new { 0 } else { idle_walks + 1 };
            self.met_new = false;
        }
        Going::Continue(())
    }

    fn walk(&mut self) -> Going {
        let transitions = self.net.transitions.len();
        let pace = Pace::random(&mut self.random, transitions);
        self.go_back_to(0);
        for _ in 0..4 * transitions + 8 {
            let moves = self.look_around()?;
            let Some(chosen) = pace.choose(&mut self.random, &moves) else { break };
            self.fire(chosen)?;
        }
        self.look_around()?;
        Going::Continue(())
    }

    /// Plays `plan` from the start, as far as its steps are enabled. What it shares with the last
    /// trace is not played again.
    fn play(&mut self, plan: &[Step]) -> Going {
        let played = self.trail.iter().map(|(played, _)| &played.step);
        let shared = played.zip(plan).take_while(|(played, planned)| played == planned).count();
        self.go_back_to(shared);
        for &step in &plan[shared..] {
            let moves = self.look_around()?;
            if !moves.contains(&step.into()) {
                break;
            }
            self.fire(step.into())?;
        }
        self.look_around()?;
        Going::Continue(())
    }

    /// Checks this state, tries each move whose situation is new, and returns all the moves.
    fn look_around(&mut self) -> ControlFlow<Stop, Vec<Move>> {
        self.list()?;
        let moves: Vec<_> = self.pair.moves(&self.enabled).collect();
        for &next in &moves {
            if self.coverage.add(&self.pair.rpn().history, next.step) {
                self.met_new = true;
                self.fire(next)?;
                self.list()?;
                self.go_back_to(self.trail.len() - 1);
            }
        }
        ControlFlow::Continue(moves)
    }

    /// Lists the enabled steps, and stops the probe if the nets differ.
    fn list(&mut self) -> Going {
        self.pair.fill_enabled(&mut self.enabled);
        if self.pair.corresponds(&self.enabled) {
            return Going::Continue(());
        }
        if self.progress.is_overdue() {
            return Going::Break(Stop::Spent);
        }
        Going::Break(Stop::Diverged(self.trail.iter().map(|&(played, _)| played).collect()))
    }

    fn spend(&mut self) -> Going {
        if self.steps_left == 0 || self.progress.is_stopped() {
            return Going::Break(Stop::Spent);
        }
        self.steps_left -= 1;
        Going::Continue(())
    }

    fn fire(&mut self, next: Move) -> Going {
        self.spend()?;
        self.tried.add(next.step);
        self.trail.push((next, self.pair.fire_enabled(next)));
        Going::Continue(())
    }

    fn go_back_to(&mut self, length: usize) {
        for (_, change) in self.trail.drain(length..).rev() {
            self.pair.undo(change);
        }
    }
}

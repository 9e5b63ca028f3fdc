//! Going after what a breadth-first search would come to last. Traces are planned on the reversing
//! net, and both nets are compared along them. From each state on the way, every step is tried
//! whose situation is new. It runs on one thread with one seed, so its result never varies.

mod coverage;
mod planner;
mod rounds;
mod run;
mod shrink;

use std::ops::ControlFlow;

pub(super) use planner::Planner;
pub use rounds::Played;
pub(super) use rounds::play_loops;

use super::bounds::Bounds;
use super::pace::Pace;
use super::{Progress, Tried};
use crate::lockstep::Lockstep;
use crate::net::{Move, Net, Step, TransitionId};
use crate::rpn::State;
use coverage::Coverage;
use planner::Route;
use run::{Going, Run, Stop};

/// A probe stores no state, but a small limit asks for a short search.
const STEPS_PER_STATE: usize = 5;
/// This many walks come before the plans that take longer to make.
const EARLY_WALKS: usize = 8;
/// This many walks in a row that meet nothing new end the search.
const MOST_IDLE_WALKS: usize = 60;
const SEED: u64 = 2021;

/// A trace to a divergence from which no step can be dropped, if one is found within five steps
/// for each state of the bounds. It keeps to their number of executions.
pub(super) fn probe(
    start: &Lockstep,
    bounds: Bounds,
    planner: &mut Planner,
    tried: &mut Tried,
    progress: &Progress,
) -> Option<Vec<Move>> {
    let net = start.net();
    let most_steps = bounds.states.saturating_mul(STEPS_PER_STATE);
    let mut probe = Probe {
        net,
        bounds,
        run: Run::new(start, most_steps, tried, progress),
        coverage: Coverage::new(net),
        met_new: false,
        random: fastrand::Rng::with_seed(SEED),
    };
    match probe.go(planner) {
        ControlFlow::Break(Stop::Diverged(trace)) => Some(shrink::shrink(start, trace, progress)),
        _ => None,
    }
}

struct Probe<'a> {
    net: &'a Net,
    bounds: Bounds,
    run: Run<'a>,
    coverage: Coverage,
    /// Whether a new situation has come up since this was last cleared.
    met_new: bool,
    random: fastrand::Rng,
}

impl Probe<'_> {
    fn go(&mut self, planner: &mut Planner) -> Going {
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
        self.run.go_back_to(0);
        loop {
            self.run.check()?;
            let is_first_firing = |step: &&Step| {
                step.is_forward() && self.run.history().of(step.transition).is_empty()
            };
            let Some(&next) = self.run.enabled().iter().find(is_first_firing) else { break };
            self.run.fire(next.into())?;
        }
        while let Some(&last) = self.run.enabled().last().filter(|step| !step.is_forward()) {
            self.run.fire(last.into())?;
            self.run.check()?;
        }
        Going::Continue(())
    }

    fn fire_the_untried(&mut self, planner: &mut Planner) -> Going {
        for t in self.net.transitions.ids().rev() {
            if !self.run.tried.has(Step::forward(t))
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
        let mut state = State::initial(self.net, self.run.mode());
        let mut plan = Vec::new();
        for &step in first.iter().chain(rest_of_second).chain(&ending) {
            if state.fire(self.net, self.run.mode(), step).is_ok() {
                plan.push(step);
            }
        }
        // A plan that fails costs a step too, so that the budget bounds the planning.
        if plan.ends_with(&ending) { self.play(&plan) } else { self.run.spend() }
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
        self.run.go_back_to(0);
        for _ in 0..4 * transitions + 8 {
            let moves = self.look_around()?;
            let Some(chosen) = pace.choose(&mut self.random, &moves) else { break };
            self.run.fire(chosen)?;
        }
        self.look_around()?;
        Going::Continue(())
    }

    /// Plays `plan` from the start, as far as its steps are enabled. What it shares with the last
    /// trace is not played again.
    fn play(&mut self, plan: &[Step]) -> Going {
        let played = self.run.trace().map(|played| played.step);
        let shared = played.zip(plan).take_while(|&(played, &planned)| played == planned).count();
        self.run.go_back_to(shared);
        for &step in &plan[shared..] {
            let moves = self.look_around()?;
            if !moves.contains(&step.into()) {
                break;
            }
            self.run.fire(step.into())?;
        }
        self.look_around()?;
        Going::Continue(())
    }

    /// Checks this state, tries each move whose situation is new, and returns all the moves that
    /// are not held back.
    fn look_around(&mut self) -> ControlFlow<Stop, Vec<Move>> {
        let mut moves = self.run.moves()?;
        moves.retain(|next| !self.bounds.holds_back(self.run.history(), next.step));
        for &next in &moves {
            if self.coverage.add(self.run.history(), next.step) {
                self.met_new = true;
                self.run.try_out(next)?;
            }
        }
        ControlFlow::Continue(moves)
    }
}

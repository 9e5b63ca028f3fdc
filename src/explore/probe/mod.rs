//! Going after what a breadth-first search would come to last. Traces are planned on the reversing
//! net, and both nets are compared along them. From each state on the way, every step is tried
//! whose situation is new. It runs on one thread with one seed, so its result never varies.

mod coverage;
mod planner;
mod shrink;

use std::ops::ControlFlow;

pub(super) use planner::Planner;

use super::{Progress, Tried};
use crate::lockstep::{Enabled, JointChange, Lockstep};
use crate::net::{Move, Net, Step, TransitionId};
use coverage::Coverage;
use planner::Way;

/// A step costs about as much as the net has transitions, so this is shared out by their number.
const MOST_WORK: usize = 3_000_000;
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
    /// As last listed.
    enabled: Enabled,
    trail: Vec<(Move, JointChange)>,
    coverage: Coverage,
    met_new: bool,
    steps_left: usize,
    random: fastrand::Rng,
    tried: &'a mut Tried,
    progress: &'a Progress,
}

impl Probe<'_> {
    fn run(&mut self, planner: &mut Planner) -> Going {
        let transitions = self.net.transitions.ids();
        self.sweep()?;
        for t in transitions.clone().rev() {
            if !self.tried.has(Step::forward(t))
                && let Way::Found(way) = planner.way_to(t)
            {
                self.play(way.iter().copied().chain([Step::forward(t)]))?;
            }
        }
        (0..8).try_for_each(|_| self.walk())?;
        for t in transitions.clone() {
            planner.near_misses(t).iter().try_for_each(|way| self.play(way.iter().copied()))?;
        }
        for (t, u) in self.net.pairs().flat_map(|(t, u)| [(t, u), (u, t)]) {
            if !self.coverage.has_followed(t, u)
                && let (Way::Found(first), Way::Found(second)) =
                    (planner.way_to(t), planner.way_to(u))
            {
                self.one_after_the_other(&first, &second, [t, u])?;
            }
        }
        let mut idle = 0;
        while idle < MOST_IDLE_WALKS {
            self.walk()?;
            idle = if std::mem::take(&mut self.met_new) { 0 } else { idle + 1 };
        }
        Going::Continue(())
    }

    /// Fires each transition that it can once, and tries no other step. In a large net this is all
    /// that there is time for.
    fn sweep(&mut self) -> Going {
        self.go_back_to(0);
        loop {
            self.list()?;
            let history = &self.pair.rpn().history;
            let next = self
                .enabled
                .rpn
                .iter()
                .find(|step| step.is_forward() && history.of(step.transition).is_empty());
            let Some(&next) = next else { break };
            self.fire(next.into())?;
        }
        while let Some(&last) = self.enabled.rpn.last().filter(|step| !step.is_forward()) {
            self.fire(last.into())?;
            self.list()?;
        }
        Going::Continue(())
    }

    /// Gets both transitions enabled and fires them in turn, if the reversing net allows that.
    fn one_after_the_other(
        &mut self,
        first: &[Step],
        second: &[Step],
        pair: [TransitionId; 2],
    ) -> Going {
        let (net, mode, last) = (self.net, self.pair.mode(), pair.map(Step::forward));
        let own = second.iter().filter(|step| !first.contains(step) && **step != last[0]);
        let mut state = crate::rpn::State::initial(net);
        let plan: Vec<_> = first
            .iter()
            .chain(own)
            .chain(&last)
            .copied()
            .filter(|&step| state.fire(net, mode, step).is_ok())
            .collect();
        if plan.ends_with(&last) { self.play(plan) } else { self.spend() }
    }

    /// Each walk has its own pace for each transition, so that some parts run far ahead of others.
    fn walk(&mut self) -> Going {
        let (count, spread) = (self.net.transitions.len(), self.random.f64() * 12.0);
        let pace: Vec<f64> = (0..count).map(|_| (self.random.f64() * spread).exp2()).collect();
        let backwards = [0.0, 0.1, 0.3][self.random.usize(..3)];
        self.go_back_to(0);
        for _ in 0..4 * count + 8 {
            let moves = self.look_around()?;
            let (forward, reverse) =
                moves.split_at(moves.partition_point(|next| next.step.is_forward()));
            let choices =
                if forward.is_empty() || (self.random.f64() < backwards && !reverse.is_empty()) {
                    reverse
                } else {
                    forward
                };
            let weight = |next: &Move| pace[next.step.transition.index()];
            let mut left = self.random.f64() * choices.iter().map(weight).sum::<f64>();
            let chosen = choices.iter().find(|next| {
                left -= weight(next);
                left <= 0.0
            });
            let Some(&chosen) = chosen.or(choices.last()) else { break };
            self.fire(chosen)?;
        }
        self.look_around().map_continue(drop)
    }

    /// From the start, as far as the steps are enabled. What it shares with the last trace stays.
    fn play(&mut self, plan: impl IntoIterator<Item = Step>) -> Going {
        let plan: Vec<_> = plan.into_iter().collect();
        let shared = self
            .trail
            .iter()
            .zip(&plan)
            .take_while(|((played, _), step)| played.step == **step)
            .count();
        self.go_back_to(shared);
        for &step in &plan[shared..] {
            if !self.look_around()?.contains(&step.into()) {
                break;
            }
            self.fire(step.into())?;
        }
        self.look_around().map_continue(drop)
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

    fn list(&mut self) -> Going {
        self.pair.fill_enabled(&mut self.enabled);
        if self.pair.corresponds(&self.enabled) {
            return Going::Continue(());
        }
        Going::Break(Stop::Diverged(self.trail.iter().map(|&(played, _)| played).collect()))
    }

    fn spend(&mut self) -> Going {
        if self.steps_left == 0 || self.progress.is_cancelled() {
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
        self.trail.drain(length..).rev().for_each(|(_, change)| self.pair.undo(change));
    }
}

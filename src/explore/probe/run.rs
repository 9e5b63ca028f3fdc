//! One run of both nets, which can go back, within a budget of steps.

use std::ops::ControlFlow;

use crate::explore::{Progress, Tried};
use crate::lockstep::{Enabled, JointChange, Lockstep};
use crate::net::{Mode, Move, Step};
use crate::rpn::History;

/// A step costs about as much as the net has transitions, so this is shared out by their number.
const MOST_WORK: usize = 3_000_000;

pub(super) enum Stop {
    Diverged(Vec<Move>),
    Spent,
}

pub(super) type Going = ControlFlow<Stop>;

pub(super) struct Run<'a> {
    pair: Lockstep,
    enabled: Enabled,
    trail: Vec<(Move, JointChange)>,
    pub steps_left: usize,
    pub tried: &'a mut Tried,
    progress: &'a Progress,
}

impl<'a> Run<'a> {
    pub fn new(
        start: &Lockstep,
        most_steps: usize,
        tried: &'a mut Tried,
        progress: &'a Progress,
    ) -> Self {
        Self {
            pair: start.clone(),
            enabled: Enabled::default(),
            trail: Vec::new(),
            steps_left: most_steps.min(MOST_WORK / start.net().transitions.len().max(1)),
            tried,
            progress,
        }
    }

    pub fn mode(&self) -> Mode {
        self.pair.mode()
    }

    pub fn history(&self) -> &History {
        &self.pair.rpn().history
    }

    pub fn trace(&self) -> impl Iterator<Item = Move> {
        self.trail.iter().map(|&(played, _)| played)
    }

    /// The steps that were enabled at the last check.
    pub fn enabled(&self) -> &[Step] {
        &self.enabled.rpn
    }

    /// Lists the enabled steps, and stops the run if the nets differ.
    pub fn check(&mut self) -> Going {
        self.pair.fill_enabled(&mut self.enabled);
        if self.pair.corresponds(&self.enabled) {
            return Going::Continue(());
        }
        if self.progress.is_overdue() {
            return Going::Break(Stop::Spent);
        }
        Going::Break(Stop::Diverged(self.trace().collect()))
    }

    /// Checks this state, and returns its moves.
    pub fn moves(&mut self) -> ControlFlow<Stop, Vec<Move>> {
        self.check()?;
        ControlFlow::Continue(self.pair.moves(&self.enabled).collect())
    }

    pub fn spend(&mut self) -> Going {
        if self.steps_left == 0 || self.progress.is_stopped() {
            return Going::Break(Stop::Spent);
        }
        self.steps_left -= 1;
        Going::Continue(())
    }

    /// Both nets must have listed `next` as enabled in this state.
    pub fn fire(&mut self, next: Move) -> Going {
        self.spend()?;
        self.tried.add(next.step);
        self.trail.push((next, self.pair.fire_enabled(next)));
        Going::Continue(())
    }

    /// Fires `next`, checks where it leads, and comes back.
    pub fn try_out(&mut self, next: Move) -> Going {
        self.fire(next)?;
        self.check()?;
        self.go_back_to(self.trail.len() - 1);
        Going::Continue(())
    }

    pub fn go_back_to(&mut self, length: usize) {
        for (_, change) in self.trail.drain(length..).rev() {
            self.pair.undo(change);
        }
    }
}

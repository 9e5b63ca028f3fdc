//! A reversing net and a coloured side, each with its own state.

use std::sync::Arc;

use super::side::{Doubts, Guard};
use super::{Coloured, Difference, Fault, Firing, Side, Subject, difference};
use crate::net::{Histories, Mode, Move, Net, OutcomeNumber, Step};
use crate::rpn::{self, Blocked};

#[derive(Clone, Debug)]
pub struct Lockstep {
    net: Arc<Net>,
    mode: Mode,
    rpn: rpn::State,
    side: Side,
    status: Status,
}

/// What the last step showed.
#[derive(Clone, Debug)]
struct Status {
    tokens_agree: bool,
    /// The coloured net could not follow that step.
    fault: Option<(Step, Fault)>,
}

/// What one step did to both nets.
#[derive(Clone, Debug)]
pub struct JointChange {
    pub rpn: rpn::Change,
    /// There is none if the coloured net could not follow.
    pub cpn: Option<Firing>,
    before: Status,
}

/// A step that the coloured net took alone.
#[derive(Clone, Debug)]
pub struct Trial {
    pub step: Step,
    pub firing: Firing,
    before: Status,
}

/// The enabled steps of each net, sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Enabled {
    pub rpn: Vec<Step>,
    pub cpn: Vec<Step>,
    doubts: Doubts,
}

impl Enabled {
    /// Whether the user stopped the evaluation of a guard, so that `cpn` may lack its step.
    pub fn was_cancelled(&self) -> bool {
        self.doubts.faults.iter().any(|(_, fault)| fault.is_cancelled())
    }
}

impl Lockstep {
    pub fn new(net: Arc<Net>, mode: Mode, coloured: impl Into<Coloured>) -> Self {
        let side = Side::new(&net, mode, coloured.into());
        Self::beside(net, mode, side)
    }

    /// Both nets of `subject`, in their initial state.
    pub fn of(Subject { net, mode, coloured }: Subject) -> Self {
        Self::new(net, mode, coloured)
    }

    /// `side` is in its initial marking.
    pub fn beside(net: Arc<Net>, mode: Mode, side: Side) -> Self {
        let rpn = rpn::State::initial(&net, mode);
        let tokens_agree = difference::of_tokens(net.histories(mode), &rpn, &side).next().is_none();
        Self { net, mode, rpn, side, status: Status { tokens_agree, fault: None } }
    }

    pub fn net(&self) -> &Arc<Net> {
        &self.net
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    pub fn histories(&self) -> Histories<'_> {
        self.net.histories(self.mode)
    }

    pub fn subject(&self) -> Subject {
        Subject { net: self.net.clone(), mode: self.mode, coloured: self.side.coloured() }
    }

    pub fn rpn(&self) -> &rpn::State {
        &self.rpn
    }

    pub fn side(&self) -> &Side {
        &self.side
    }

    /// Asks each net for its own enabled steps.
    pub fn enabled(&mut self) -> Enabled {
        let mut enabled = Enabled::default();
        self.fill_enabled(&mut enabled);
        enabled
    }

    /// [`Lockstep::enabled`] into lists that a search reuses.
    pub fn fill_enabled(&mut self, enabled: &mut Enabled) {
        enabled.rpn.clear();
        enabled.cpn.clear();
        enabled.doubts.several.clear();
        enabled.doubts.faults.clear();
        enabled.rpn.extend(self.rpn.enabled(&self.net, self.mode));
        self.side.list_enabled(&mut enabled.cpn, &mut enabled.doubts);
    }

    /// A move for each outcome of each step that the reversing net enables. The first is the bare
    /// step, which shows a wrong outcome if there is one.
    pub fn moves<'a>(&'a self, enabled: &'a Enabled) -> impl Iterator<Item = Move> + 'a {
        enabled.rpn.iter().flat_map(|&step| {
            let may_have_several = enabled.doubts.several.binary_search(&step).is_ok();
            let count = if may_have_several { self.side.outcomes(step).unwrap_or(1) } else { 1 };
            (0..count).map(move |index| match index {
                0 => Move::from(step),
                _ => Move { step, outcome: Some(OutcomeNumber::from_index(index)) },
            })
        })
    }

    /// Fires a step on both nets, if the reversing net allows it. Where the coloured net cannot
    /// follow it stays as it is, and the two no longer correspond.
    pub fn fire(&mut self, chosen: impl Into<Move>) -> Result<JointChange, Blocked> {
        let chosen = chosen.into();
        self.rpn.check(&self.net, self.mode(), chosen.step)?;
        Ok(self.fire_with(chosen, Guard::Unchecked))
    }

    /// Fires a step that both nets have just listed as enabled.
    pub fn fire_enabled(&mut self, chosen: impl Into<Move>) -> JointChange {
        self.fire_with(chosen.into(), Guard::Holds)
    }

    fn fire_with(&mut self, chosen: Move, guard: Guard) -> JointChange {
        let rpn = self.rpn.fire_enabled(&self.net, self.mode, chosen.step);
        let histories = self.net.histories(self.mode);
        let all_agree =
            |side: &Side| difference::of_tokens(histories, &self.rpn, side).next().is_none();
        let agree_after = |side: &Side, firing: &Firing| {
            if self.status.tokens_agree {
                side.still_agrees(histories, &self.rpn, &rpn, firing)
            } else {
                all_agree(side)
            }
        };
        let fired = self.side.fire(chosen, guard, agree_after);
        let tokens_agree = match &fired {
            Ok(firing) => agree_after(&self.side, firing),
            Err(_) => all_agree(&self.side),
        };
        let (cpn, fault) = match fired {
            Ok(firing) => (Some(firing), None),
            Err(fault) => (None, Some((chosen.step, fault))),
        };
        let before = std::mem::replace(&mut self.status, Status { tokens_agree, fault });
        JointChange { rpn, cpn, before }
    }

    /// Fires a step on the coloured net and leaves the reversing net as it is.
    pub(super) fn fire_alone(&mut self, chosen: Move) -> Result<Trial, Fault> {
        let firing = self.side.fire(chosen, Guard::Unchecked, |_, _| true)?;
        let tokens_agree =
            difference::of_tokens(self.histories(), &self.rpn, &self.side).next().is_none();
        let before = std::mem::replace(&mut self.status, Status { tokens_agree, fault: None });
        Ok(Trial { step: chosen.step, firing, before })
    }

    pub(super) fn undo_alone(&mut self, trial: Trial) {
        self.side.undo(trial.firing);
        self.status = trial.before;
    }

    /// Returns to the state before `change`, which must be the last one made.
    pub fn undo(&mut self, change: JointChange) {
        self.rpn.undo(&self.net, &change.rpn);
        if let Some(firing) = change.cpn {
            self.side.undo(firing);
        }
        self.status = change.before;
    }

    pub(super) fn last_step_was_cancelled(&self) -> bool {
        self.status.fault.as_ref().is_some_and(|(_, fault)| fault.is_cancelled())
    }

    /// Whether the last step fired on both nets, and molecules and histories agree.
    pub fn tokens_agree(&self) -> bool {
        self.status.tokens_agree && self.status.fault.is_none()
    }

    /// Whether the tokens agree, and so do the steps that were just listed as `enabled`.
    pub fn corresponds(&self, enabled: &Enabled) -> bool {
        self.tokens_agree() && enabled.rpn == enabled.cpn && enabled.doubts.faults.is_empty()
    }

    /// Every difference, found by comparing the whole of both states. What follows from a fault in
    /// a user's ML is left out.
    pub fn differences<'a>(
        &'a self,
        enabled: &'a Enabled,
    ) -> impl Iterator<Item = Difference> + 'a {
        let in_guards = &enabled.doubts.faults;
        let has_faulty_guard = |wanted| {
            in_guards.iter().any(|(step, fault)| *step == wanted && matches!(fault, Fault::User(_)))
        };
        let steps = difference::of_steps(&enabled.rpn, &enabled.cpn).filter(move |difference| {
            !matches!(*difference, Difference::Enabled { step, .. } if has_faulty_guard(step))
        });
        // After such a fault the coloured net is a step behind, so anything may differ.
        let is_behind = matches!(self.status.fault, Some((_, Fault::User(_))));
        let faults = self.status.fault.iter().chain(in_guards);
        faults
            .cloned()
            .map(|(step, fault)| Difference::Fault { step, fault })
            .chain(difference::of_tokens(self.histories(), &self.rpn, &self.side))
            .chain(steps)
            .take(if is_behind { 1 } else { usize::MAX })
    }
}

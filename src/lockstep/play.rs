//! Playing a step that is given by name, or saying why not.

use super::{Candidate, JointChange, Lockstep};
use crate::net::{Mode, Move, Net, OutcomeNumber, Step, StepName, TransitionId, nearest_step};
use crate::rpn::Blocked;

/// Why a step was not played.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The net has no such transition.
    Unknown {
        nearest: Option<String>,
    },
    Blocked(Blocked),
    /// No binding of a written transition is enabled, and `nearest` comes nearest.
    AllBlocked {
        mode: Mode,
        nearest: Step,
        reason: Blocked,
    },
    /// The net has too few tokens to bind the variables of a written transition.
    NoBinding,
    /// The name asks for an outcome past the last. The step has this many.
    NoOutcome(usize),
    /// The user stopped the evaluation of the coloured net's inscriptions.
    Cancelled,
}

impl Refusal {
    pub fn is_unknown(&self) -> bool {
        matches!(self, Refusal::Unknown { .. })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Halt {
    pub step: StepName,
    pub refusal: Refusal,
}

impl Halt {
    fn new(step: &StepName, refusal: Refusal) -> Self {
        Self { step: step.clone(), refusal }
    }

    /// The bindings that `name` may mean in `net`.
    pub fn transitions_named(net: &Net, name: &StepName) -> Result<Vec<TransitionId>, Halt> {
        net.named(&name.transition).ok_or_else(|| {
            let nearest = nearest_step(&name.transition, net.transition_names());
            Halt::new(name, Refusal::Unknown { nearest })
        })
    }
}

impl Lockstep {
    /// The step that `name` means in this state, which may be blocked.
    pub fn resolve(&self, name: &StepName) -> Result<Step, Halt> {
        let bindings = Halt::transitions_named(self.net(), name)?;
        let chosen = self.rpn().choose(self.net(), self.mode(), name.direction, &bindings);
        chosen.ok_or_else(|| Halt::new(name, Refusal::NoBinding))
    }

    /// The step that `name` means, if the reversing net enables it.
    pub fn check(&self, name: &StepName) -> Result<Step, Halt> {
        let step = self.resolve(name)?;
        let blocked = |why| match name.resolve(self.net()) {
            Some(_) => Halt::new(name, Refusal::Blocked(why)),
            None => Halt::new(
                name,
                Refusal::AllBlocked { mode: self.mode(), nearest: step, reason: why },
            ),
        };
        self.rpn().check(self.net(), self.mode(), step).map_err(blocked)?;
        Ok(step)
    }

    /// Fires a step given by name. After an error neither net has changed.
    pub fn play(&mut self, name: &StepName) -> Result<JointChange, Halt> {
        let chosen = Move { step: self.check(name)?, outcome: name.outcome };
        self.check_outcome(chosen).map_err(|refusal| Halt::new(name, refusal))?;

        let change = self.fire(chosen).map_err(|why| Halt::new(name, Refusal::Blocked(why)))?;
        // A cancelled evaluation says nothing about the nets, so they must not part over it.
        if self.last_step_was_cancelled() {
            self.undo(change);
            return Err(Halt::new(name, Refusal::Cancelled));
        }
        Ok(change)
    }

    /// Where the coloured net cannot take the step at all, that is a difference and no refusal.
    pub(super) fn check_outcome(&self, chosen: Move) -> Result<(), Refusal> {
        if let Some(number) = chosen.outcome
            && let Some(count) = self.side().outcomes(chosen.step)
            && number.index() >= count
        {
            return Err(Refusal::NoOutcome(count));
        }
        Ok(())
    }

    /// A move that was made in another state or net, without its outcome if there is none such here.
    pub fn without_lost_outcome(&self, chosen: Move) -> Move {
        if self.check_outcome(chosen).is_ok() { chosen } else { chosen.step.into() }
    }

    /// Does the same for a recorded step. Mending a coloured net often removes the outcome that went
    /// wrong, and the run must still replay.
    pub fn as_playable(&self, recorded: &StepName) -> StepName {
        let mut name = recorded.clone();
        if name.outcome.is_some()
            && let Ok(step) = self.resolve(&name)
        {
            name.outcome = self.without_lost_outcome(Move { step, outcome: name.outcome }).outcome;
        }
        name
    }

    /// The move that fires just `candidate`, which is a binding in this state. It names the
    /// outcome unless that is the first, and the bare step would take it too.
    pub fn move_of(&self, candidate: &Candidate) -> Move {
        let bare = Move::from(candidate.step);
        if !candidate.is_enabled() || candidate.count == 1 {
            return bare;
        }
        let outcome = candidate.outcome();
        if outcome == Some(OutcomeNumber::from_index(0)) && self.bare_step_takes(candidate) {
            return bare;
        }
        Move { outcome, ..bare }
    }

    fn bare_step_takes(&self, first: &Candidate) -> bool {
        let mut after = self.clone();
        if after.fire(first.step).is_err() {
            // The coloured net would go alone, and then it takes the first outcome.
            return true;
        }
        after.side().user().is_some_and(|side| first.leads_to(side))
    }
}

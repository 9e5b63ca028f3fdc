//! Reversing an execution after those that stand in its way.

use super::Done;
use crate::explore::{Rollback, roll_back_collectively};
use crate::format::question;
use crate::lockstep::Halt;
use crate::net::{Direction, ExecutionId, Step, StepName};
use crate::rpn::after_blockers;
use crate::tui::state::app::App;
use crate::words::as_sentence;

impl App {
    /// `target` is a transition, or the index of an execution.
    pub(super) fn roll_back_named(&mut self, target: &str) -> Done {
        let is_collective = self.session.causes().is_err();
        if is_collective && target.parse::<usize>().is_err() {
            return self.play_rollback(&self.collective_rollback(&reversal_of(target))?);
        }
        self.roll_back(self.execution_named(target)?)
    }

    /// The execution with that index, or else the latest of that transition.
    pub(in crate::tui) fn execution_named(&self, name: &str) -> Result<ExecutionId, String> {
        let causes = self.session.causes().map_err(as_sentence)?;
        if let Ok(number) = name.parse() {
            return question::execution(causes, number).map_err(as_sentence);
        }
        let notation = self.session.notation();
        let step = self.session.pair().resolve(&reversal_of(name));
        let step = step.map_err(|halt| format!("{name}: {}", notation.refusal(&halt.refusal)))?;
        let latest = causes.latest(step.transition);
        latest.ok_or_else(|| format!("No execution of {} stands.", notation.name(name)))
    }

    pub(super) fn roll_back_selected(&mut self) -> Done {
        self.session.causes().map_err(as_sentence)?;
        let k = self.execution().ok_or("No execution stands, so there is none to roll back.")?;
        self.roll_back(k)
    }

    fn roll_back(&mut self, k: ExecutionId) -> Done {
        let telling = self.session.telling().map_err(as_sentence)?;
        match telling.causes.rollback(k, usize::MAX) {
            Ok(steps) => self.play_rollback(&steps),
            Err(why) => Err(format!(
                "{} is not rolled back, because {}. Nothing was changed.",
                telling.transition(k),
                telling.no_rollback(why)
            )),
        }
    }

    fn play_rollback(&mut self, steps: &[Step]) -> Done {
        let Some(last) = steps.last() else { return Ok(()) };
        let notation = self.session.notation();
        let name = notation.transition(last.transition);
        let done = format!("Rolled back {name}: {}", notation.trace(steps));
        let names: Vec<_> = steps.iter().map(|step| step.name(self.session.net())).collect();
        self.fire(names)?;
        self.inform(done);
        Ok(())
    }

    fn collective_rollback(&self, reversal: &StepName) -> Result<Vec<Step>, String> {
        let pair = self.session.pair();
        let notation = self.session.notation();
        let halt = match pair.check(reversal) {
            Ok(step) => return Ok(vec![step]),
            Err(halt) => notation.halt(&halt),
        };
        let targets = Halt::transitions_named(pair.net(), reversal).map_err(|_| halt.clone())?;
        // Without types the history still says what has moved a molecule, which spares the search.
        if !pair.histories().are_shared()
            && let Some(k) = targets.first().and_then(|&t| pair.rpn().history.latest(t))
            && let Ok(steps) = after_blockers(
                pair.net(),
                pair.mode(),
                pair.rpn(),
                ExecutionId::numbered(k),
                usize::MAX,
            )
        {
            return Ok(steps);
        }
        let why = match roll_back_collectively(pair.net(), pair.rpn(), &targets) {
            Rollback::Found(steps) => return Ok(steps),
            Rollback::Impossible => "No other reversals would free it",
            Rollback::NotFound => "There are too many reversals to try",
        };
        Err(format!("{halt}. {why}, so nothing was changed."))
    }
}

fn reversal_of(transition: &str) -> StepName {
    StepName { direction: Direction::Reverse, ..transition.into() }
}

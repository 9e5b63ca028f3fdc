//! A coloured transition line by line: its guard, its binding and its arcs, with their values.

mod generated;
mod line;
mod user;

pub use line::{Evaluated, Inspection, Line, Truth};

use super::Notation;
use crate::lockstep::{Culprit, Side};
use crate::net::Step;

/// What to say where no coloured transition stands for a step.
pub type NoTransition = &'static str;

const NOT_GENERATED: NoTransition = "An irreversible transition has no reversal in the CPN.";
const NOT_WRITTEN: NoTransition = "No transition of your net stands for this step.";

impl<'a> Inspection<'a> {
    /// `binding` is a position among the candidates of `step`.
    pub fn of(
        notation: Notation<'a>,
        side: &'a Side,
        step: Step,
        binding: usize,
    ) -> Result<Self, NoTransition> {
        if let Some(trees) = side.trees() {
            return generated::inspect(notation, trees, step, None).ok_or(NOT_GENERATED);
        }
        let candidate = side.candidate(step, binding).ok_or(NOT_WRITTEN)?;
        Ok(user::inspect(notation, candidate))
    }

    /// The transition of `step` as it stood for the culprit, with that on top.
    pub fn of_culprit(
        notation: Notation<'a>,
        culprit: &'a Culprit,
        step: Step,
    ) -> Result<Self, NoTransition> {
        let side = culprit.scene.side();
        if let Some(trees) = side.trees() {
            return generated::inspect(notation, trees, step, Some(culprit)).ok_or(NOT_GENERATED);
        }
        match culprit.blame() {
            Some(blame) => Ok(user::inspect_blamed(notation, culprit, blame)),
            None => Self::of(notation, side, step, 0),
        }
    }
}

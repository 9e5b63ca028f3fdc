//! Which inscription to look at after a divergence.

use super::{Difference, Enabled, Fault, JointChange, Lockstep, User};
use crate::net::Step;
use crate::translate::Role;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// It enables what it should not, or the other way round.
    Guard(Step),
    /// It cannot be evaluated, and says itself where.
    Fault(Step),
    /// It put the wrong tokens in this place.
    Arc(Step, Role),
    Initial(Role),
}

impl Part {
    pub fn step(self) -> Option<Step> {
        match self {
            Part::Guard(step) | Part::Fault(step) | Part::Arc(step, _) => Some(step),
            Part::Initial(_) => None,
        }
    }
}

#[derive(Debug)]
pub struct Culprit {
    pub part: Part,
    /// The difference that points to it.
    pub difference: Difference,
    /// Both nets where the inscription was evaluated, and after how many steps that was.
    pub scene: Lockstep,
    pub depth: usize,
    /// A user's net after the step, which tells the binding that it took.
    pub after: Option<User>,
}

impl Culprit {
    /// `trail` led to `pair`. Where tokens differ, the step that first made them is to blame.
    pub(super) fn find<'a>(
        pair: &Lockstep,
        enabled: &Enabled,
        trail: impl ExactSizeIterator<Item = &'a JointChange> + DoubleEndedIterator,
    ) -> Option<Self> {
        let (mut scene, mut depth, mut after) = (pair.clone(), trail.len(), None);
        let mut difference = pair.differences(enabled).next()?;
        let mut taken = None;
        if !pair.tokens_agree() {
            for change in trail.rev() {
                difference = scene.differences(&Enabled::default()).next()?;
                after = scene.side().user().cloned();
                scene.undo(change.clone());
                depth -= 1;
                if scene.tokens_agree() {
                    taken = Some(change.rpn.step);
                    break;
                }
            }
            if taken.is_none() {
                difference = scene.differences(&Enabled::default()).next()?;
            }
        }
        let part = match (&difference, taken) {
            (
                &Difference::Enabled { step, .. }
                | &Difference::Fault { step, fault: Fault::NotEnabled },
                _,
            ) => Part::Guard(step),
            (&Difference::Fault { step, fault: Fault::OutOfColour(role, _) }, _) => {
                Part::Arc(step, role)
            }
            (&Difference::Fault { step, .. }, _) => Part::Fault(step),
            (_, Some(step)) => Part::Arc(step, difference.role()?),
            (_, None) => Part::Initial(difference.role()?),
        };
        Some(Self { part, difference, scene, depth, after })
    }
}

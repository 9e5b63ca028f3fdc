//! Which inscription to look at after a divergence.

use super::{Candidate, Difference, Enabled, Fault, JointChange, Lockstep, Node, Spot, User};
use crate::net::Step;
use crate::translate::Role;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// The guard enables what it should not, or the other way round.
    Guard(Step),
    /// An inscription cannot be evaluated, and its fault says which.
    Fault(Step),
    /// An arc left the wrong tokens in the place of this role.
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
    /// Both nets where the inscription was evaluated.
    pub scene: Lockstep,
    /// How many steps lead to the scene.
    pub depth: usize,
    /// A user's net after the step, which tells the binding that it took.
    after: Option<User>,
    /// Why an input arc finds no token, if the cause lies elsewhere.
    pub origin: Option<Spot>,
}

/// The binding that is at fault in a user's net, and the inscription of it.
pub struct Blame<'a> {
    pub candidate: Candidate<'a>,
    pub spot: Spot,
}

impl Culprit {
    /// `trail` led to `pair`. Where tokens differ, the step that first made them is to blame.
    pub(super) fn find<'a>(
        pair: &Lockstep,
        enabled: &Enabled,
        trail: impl ExactSizeIterator<Item = &'a JointChange> + DoubleEndedIterator,
    ) -> Option<Self> {
        let mut scene = pair.clone();
        let mut depth = trail.len();
        if pair.tokens_agree() {
            let difference = pair.differences(enabled).next()?;
            let culprit = Self::new(difference, None, scene, depth)?;
            return Some(Self { origin: culprit.find_origin(trail), ..culprit });
        }
        let first_difference = |pair: &Lockstep| pair.differences(&Enabled::default()).next();
        for change in trail.rev() {
            let difference = first_difference(&scene)?;
            let after = scene.side().user().cloned();
            scene.undo(change.clone());
            depth -= 1;
            if scene.tokens_agree() {
                let culprit = Self::new(difference, Some(change.rpn.step), scene, depth)?;
                return Some(Self { after, ..culprit });
            }
        }
        Self::new(first_difference(&scene)?, None, scene, depth)
    }

    /// `taken` is the step from the scene that made the difference, if a step did.
    fn new(
        difference: Difference,
        taken: Option<Step>,
        scene: Lockstep,
        depth: usize,
    ) -> Option<Self> {
        let part = match difference {
            Difference::Enabled { step, .. } => Part::Guard(step),
            Difference::Fault { step, fault: Fault::NotEnabled } => Part::Guard(step),
            Difference::Fault { step, fault: Fault::OutOfColour(role, _) } => Part::Arc(step, role),
            Difference::Fault { step, .. } => Part::Fault(step),
            _ => match taken {
                Some(step) => Part::Arc(step, difference.role()?),
                None => Part::Initial(difference.role()?),
            },
        };
        Some(Self { part, difference, scene, depth, after: None, origin: None })
    }

    /// Where an input arc finds no token, the cause is what last changed that place, or else its
    /// initial marking.
    fn find_origin<'a>(
        &self,
        trail: impl DoubleEndedIterator<Item = &'a JointChange>,
    ) -> Option<Spot> {
        let place = self.blame()?.candidate.starved_by()?;
        let mut scene = self.scene.clone();
        for change in trail.rev() {
            let after = scene.side().user()?.clone();
            scene.undo(change.clone());
            if change.cpn.as_ref().is_some_and(|firing| firing.changed(place)) {
                let candidates = scene.side().candidates(change.rpn.step);
                let fired = candidates.iter().find(|candidate| candidate.leads_to(&after))?;
                return Some(fired.arc_to_place(place));
            }
        }
        Some(Spot { net: scene.side().user()?.net().clone(), node: Node::InitialMarking(place) })
    }

    /// It is `None` unless the step has [candidates](super::Side::candidates).
    pub fn blame(&self) -> Option<Blame<'_>> {
        let mut candidates = self.scene.side().candidates(self.part.step()?).into_iter();
        if let Difference::Fault { fault: Fault::User(fault), .. } = &self.difference {
            let candidate = candidates.find(|candidate| candidate.raised(fault))?;
            return Some(Blame { spot: candidate.spot(fault.site), candidate });
        }
        if let Part::Arc(_, role) = self.part {
            let after = self.after.as_ref()?;
            let candidate = candidates.find(|candidate| candidate.leads_to(after))?;
            return Some(Blame { spot: candidate.arc_to(role)?, candidate });
        }
        let candidate = candidates.next()?;
        Some(Blame { spot: candidate.deciding_spot(), candidate })
    }

    /// The binding to show for it.
    pub fn candidate(&self) -> Option<Candidate<'_>> {
        match self.blame() {
            Some(blame) => Some(blame.candidate),
            None => self.scene.side().candidate(self.part.step()?, 0),
        }
    }

    /// Where it is written, if someone wrote the net.
    pub fn spot(&self) -> Option<Spot> {
        if self.origin.is_some() {
            return self.origin.clone();
        }
        let side = self.scene.side().user()?;
        let node = match self.part {
            Part::Initial(role) => Node::InitialMarking(side.matched().place(role)?),
            Part::Guard(step) if side.matched().transitions(step).next().is_none() => {
                Node::MissingTransition(step)
            }
            _ => return Some(self.blame()?.spot),
        };
        Some(Spot { net: side.net().clone(), node })
    }
}

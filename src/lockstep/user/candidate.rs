//! One binding with which a user's net does, or does not, take a step.

use super::User;
use super::spot::{Node, Spot};
use crate::ml::{Value, VariableId};
use crate::net::{OutcomeNumber, Step};
use crate::translate::Role;
use crate::user_cpn::{
    Bag, Binding, BindingFault, Cause, Examination, Net, PlaceId, Site, Transition, TransitionId,
};

/// What an inscription gives, or `None` where the binding lacks a variable that it reads.
type Evaluated<T> = Option<Result<T, Box<Cause>>>;

#[derive(Clone, Debug)]
pub enum Standing {
    Faulty(Box<BindingFault>),
    Enabled,
    /// The binding has the values that came nearest to enabling its transition.
    Disabled,
}

pub struct Candidate<'a> {
    side: &'a User,
    binding: Binding,
    pub step: Step,
    pub transition: TransitionId,
    pub standing: Standing,
    /// Its position among the `count` candidates of its step.
    pub index: usize,
    pub count: usize,
}

impl<'a> Candidate<'a> {
    /// The faults, the enabled bindings, and then the nearest miss of each disabled transition.
    pub(in crate::lockstep) fn all(side: &'a User, step: Step) -> Vec<Self> {
        let mut faulty = Vec::new();
        let mut enabled = Vec::new();
        let mut disabled = Vec::new();
        for t in side.matched.transitions(step) {
            match side.engine.examine(t) {
                Examination::Faulty(fault) => {
                    faulty.push((t, fault.binding.clone(), Standing::Faulty(fault)));
                }
                Examination::Enabled(bindings) => {
                    enabled.extend(bindings.into_iter().map(|each| (t, each, Standing::Enabled)));
                }
                Examination::Disabled(binding) => disabled.push((t, binding, Standing::Disabled)),
            }
        }
        let count = faulty.len() + enabled.len() + disabled.len();
        let mut candidates = Vec::with_capacity(count);
        for (transition, binding, standing) in faulty.into_iter().chain(enabled).chain(disabled) {
            let index = candidates.len();
            candidates.push(Self { side, binding, step, transition, standing, index, count });
        }
        candidates
    }

    pub fn is_enabled(&self) -> bool {
        matches!(self.standing, Standing::Enabled)
    }

    pub fn is_disabled(&self) -> bool {
        matches!(self.standing, Standing::Disabled)
    }

    pub fn net(&self) -> &'a Net {
        self.side.net()
    }

    pub fn inscriptions(&self) -> &'a Transition {
        self.net().transition(self.transition)
    }

    pub fn spot(&self, site: Site) -> Spot {
        Spot { net: self.side.net().clone(), node: Node::Inscription(self.transition, site) }
    }

    /// What keeps it from being enabled, or else its guard.
    pub fn deciding_spot(&self) -> Spot {
        self.spot(self.obstacle().unwrap_or(Site::Whole))
    }

    /// What keeps it from being enabled: a fault, an arc with no token, or a false conjunct.
    pub fn obstacle(&self) -> Option<Site> {
        match &self.standing {
            Standing::Enabled => return None,
            Standing::Faulty(fault) => return Some(fault.site),
            Standing::Disabled => {}
        }
        let Transition { inputs, conjuncts, .. } = self.inscriptions();
        if let Some(at) = (0..inputs.len()).find(|&at| self.finds(at) == Some(false)) {
            return Some(Site::Input(at));
        }
        (0..conjuncts.len()).find(|&at| self.conjunct(at) == Some(Ok(false))).map(Site::Conjunct)
    }

    /// The variables that it has a value for.
    pub fn values(&self) -> impl Iterator<Item = (VariableId, &Value)> {
        self.net().values(self.transition, &self.binding)
    }

    pub fn conjunct(&self, at: usize) -> Evaluated<bool> {
        self.side.engine.conjunct(self.transition, at, &self.binding)
    }

    /// The value of a name that a `let` in the guard defines.
    pub fn local(&self, at: usize) -> Evaluated<Value> {
        self.side.engine.local(self.transition, at, &self.binding)
    }

    /// Whether the place of an input arc has what the arc takes.
    pub fn finds(&self, input: usize) -> Option<bool> {
        // A fault ends the search, so an arc whose variables have no value yet was never tried.
        let is_faulty = matches!(self.standing, Standing::Faulty(_));
        let engine = &self.side.engine;
        if is_faulty && engine.carried(self.transition, Site::Input(input), &self.binding).is_none()
        {
            return None;
        }
        engine.finds(self.transition, input, &self.binding)
    }

    /// The tokens that an arc carries, as the user's ML would write them.
    pub fn carried(&self, arc: Site) -> Evaluated<String> {
        let bag = self.side.engine.carried(self.transition, arc, &self.binding)?;
        Some(bag.map(|bag| Value::sum(self.net().tokens(bag))))
    }

    /// The tokens that lie in `place` before it fires.
    pub fn held(&self, place: PlaceId) -> String {
        self.side.tokens(place)
    }

    /// Which of the outcomes of its step it has.
    pub(in crate::lockstep) fn outcome(&self) -> Option<OutcomeNumber> {
        let effect = self.side.engine.effect(self.transition, &self.binding).ok()?;
        let outcomes = self.side.outcomes(self.step).ok()?;
        outcomes.iter().position(|outcome| *outcome == effect).map(OutcomeNumber::from_index)
    }

    /// Whether it is enabled and leads to the marking of `after`.
    pub(in crate::lockstep) fn leads_to(&self, after: &User) -> bool {
        if !self.is_enabled() {
            return false;
        }
        let mut engine = self.side.engine.clone();
        let Ok(effect) = engine.effect(self.transition, &self.binding) else { return false };
        engine.fire(effect);
        self.net().places().all(|place| engine.held(place) == after.engine.held(place))
    }

    pub(in crate::lockstep) fn raised(&self, fault: &BindingFault) -> bool {
        self.transition == fault.transition && self.binding == fault.binding
    }

    /// The arc that decides what is left in the place of `role`.
    pub(in crate::lockstep) fn arc_to(&self, role: Role) -> Option<Spot> {
        Some(self.arc_to_place(self.side.matched.place(role)?))
    }

    /// An output arc goes first.
    pub(in crate::lockstep) fn arc_to_place(&self, place: PlaceId) -> Spot {
        let Transition { inputs, outputs, .. } = self.inscriptions();
        let input = inputs.iter().position(|arc| arc.place == place);
        let output = outputs.iter().position(|arc| arc.place == place);
        let matched = &self.side.matched;
        let t = self.transition;
        let node = match (input, output) {
            (None, Some(_)) if matches!(matched.role(place), Some(Role::Counter(..))) => {
                Node::NoArcFrom(t, place)
            }
            (_, Some(at)) => Node::Inscription(t, Site::Output(at)),
            (Some(at), None) if matched.may_be_empty(place) => {
                Node::Inscription(t, Site::Input(at))
            }
            (Some(_), None) => Node::NoArcBack(t, place),
            (None, None) => Node::MissingArc(t, place),
        };
        Spot { net: self.side.net().clone(), node }
    }

    /// The place in which an input arc finds no token, if what is there may be wrong. Where it
    /// agrees with the reversing net, the arc itself is.
    pub(in crate::lockstep) fn starved_by(&self) -> Option<PlaceId> {
        let Site::Input(at) = self.obstacle()? else { return None };
        let place = self.inscriptions().inputs[at].place;
        let matched = &self.side.matched;
        let lacks_its_token =
            self.side.engine.held(place) == Bag::Empty && !matched.may_be_empty(place);
        let is_suspect = lacks_its_token || matched.role(place).is_none();
        (self.is_disabled() && is_suspect).then_some(place)
    }
}

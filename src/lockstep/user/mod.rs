//! A user's net as a coloured side.

mod overrides;
mod reading;
mod roles;

use std::sync::Arc;

use hashbrown::HashSet;

pub use overrides::{Mismatch, Overrides};
pub use roles::Matched;

use super::Fault;
use super::correspondence::{encode, executions_in_pair, place_agrees};
use crate::generated_cpn::Triple;
use crate::ml::Value;
use crate::net::{Molecule, Net, PlaceId, Step, TransitionId};
use crate::rpn::{self, State};
use crate::translate::Role;
use crate::user_cpn::{self, Bag, Binding, Effect, Engine};

#[derive(Clone, Debug)]
pub struct User {
    matched: Arc<Matched>,
    engine: Engine,
}

impl User {
    pub fn new(matched: Arc<Matched>) -> Self {
        Self { engine: Engine::new(matched.coloured.clone()), matched }
    }

    pub fn matched(&self) -> &Matched {
        &self.matched
    }

    pub fn engine(&self) -> &Engine {
        &self.engine
    }

    pub(super) fn list_enabled(
        &self,
        steps: &mut Vec<Step>,
        several: &mut Vec<Step>,
        faults: &mut Vec<(Step, Fault)>,
    ) {
        for transitions in self.matched.steps.chunk_by(|a, b| a.0 == b.0) {
            let (step, mut bindings) = (transitions[0].0, 0);
            for &(_, t) in transitions {
                faults.extend(
                    self.engine
                        .each_binding(t, |_| bindings += 1)
                        .err()
                        .map(|fault| (step, Fault::User(fault))),
                );
            }
            steps.extend((bindings > 0).then_some(step));
            several.extend((bindings > 1).then_some(step));
        }
    }

    /// What the bindings of `step` would do, each outcome once.
    pub(super) fn outcomes(&self, step: Step) -> Result<Vec<Effect>, Fault> {
        let mut outcomes = Vec::new();
        for t in self.matched.transitions(step) {
            let found = self
                .engine
                .each_binding(t, |binding| outcomes.push(self.engine.effect(t, binding)));
            found.map_err(Fault::User)?;
        }
        let mut outcomes: Vec<_> =
            outcomes.into_iter().collect::<Result<_, _>>().map_err(Fault::User)?;
        if outcomes.len() > 1 {
            let mut seen = HashSet::new();
            outcomes.retain(|outcome| seen.insert(outcome.clone()));
        }
        if outcomes.is_empty() { Err(Fault::NotEnabled) } else { Ok(outcomes) }
    }

    /// Which of the outcomes of `step` a binding has.
    pub fn outcome_of(
        &self,
        step: Step,
        t: user_cpn::TransitionId,
        binding: &Binding,
    ) -> Option<usize> {
        let effect = self.engine.effect(t, binding).ok()?;
        self.outcomes(step).ok()?.iter().position(|outcome| *outcome == effect)
    }

    /// Whether a binding leads from this marking to that of `after`.
    pub fn leads_to(&self, t: user_cpn::TransitionId, binding: &Binding, after: &User) -> bool {
        let mut engine = self.engine.clone();
        engine.effect(t, binding).is_ok_and(|effect| {
            engine.fire(effect);
            self.matched
                .coloured
                .places()
                .all(|place| engine.held(place) == after.engine.held(place))
        })
    }

    pub(super) fn fire(&mut self, outcome: Effect) -> Effect {
        self.engine.fire(outcome)
    }

    pub(super) fn undo(&mut self, change: Effect) {
        self.engine.undo(change);
    }

    /// A compared counter is left out: where the nets agree, the history fixes it.
    pub(super) fn append_key(&self, out: &mut Vec<u8>) {
        let places = self
            .matched
            .coloured
            .places()
            .filter(|place| !matches!(self.matched.roles[place.0], Some(Role::Counter(..))));
        places.for_each(|place| self.engine.held(place).append_key(out));
    }

    fn held(&self, role: Role) -> Option<Bag> {
        self.matched.place(role).map(|place| self.engine.held(place))
    }

    pub(super) fn molecules(&self, place: PlaceId) -> Option<Vec<Molecule>> {
        self.matched.molecules(self.held(Role::Molecules(place))?)
    }

    pub(super) fn triples(&self, t: TransitionId) -> Option<Vec<Triple>> {
        self.matched.triples(self.held(Role::History(t))?)
    }

    pub(super) fn counter(&self, t: TransitionId, u: TransitionId) -> Option<i32> {
        self.matched.counter(self.held(Role::counter(t, u))?)
    }

    /// The compared places whose tokens are not what such a place holds.
    pub(super) fn unreadable(&self) -> impl Iterator<Item = (Role, user_cpn::PlaceId)> + '_ {
        let roles = self
            .matched
            .coloured
            .places()
            .filter_map(|place| Some((self.matched.roles[place.0]?, place)));
        roles.filter(|&(role, place)| match (role, self.engine.held(place)) {
            (Role::Molecules(_), bag) => self.matched.contents(bag).is_none(),
            (Role::History(_), bag) => self.matched.triples(bag).is_none(),
            (Role::Counter(..), bag) => self.matched.counter(bag).is_none(),
        })
    }

    /// As the user's own ML would write them.
    pub fn tokens(&self, place: user_cpn::PlaceId) -> String {
        Value::sum(self.matched.coloured.tokens(self.engine.held(place)))
    }

    pub(super) fn consulted(&self, t: TransitionId) -> Vec<TransitionId> {
        let tested = self
            .matched
            .transitions(Step::reverse(t))
            .flat_map(|own| self.matched.coloured.transition(own).tested());
        let other = |place: user_cpn::PlaceId| match self.matched.roles[place.0]? {
            Role::Counter(a, b) if a == t || b == t => Some(if a == t { b } else { a }),
            _ => None,
        };
        let mut others: Vec<_> = tested.filter_map(other).collect();
        others.sort_unstable();
        others
    }

    /// Compares whatever either net changed.
    pub(super) fn still_agrees(
        &self,
        net: &Net,
        state: &State,
        rpn: &rpn::Change,
        cpn: &Effect,
    ) -> bool {
        let t = rpn.step.transition;
        let is_implied = |role: Role| match role {
            Role::Molecules(_) => false,
            Role::History(u) => u == t || state.history.latest(u) >= Some(rpn.index),
            Role::Counter(a, b) => a == t || b == t,
        };
        let histories = net.transitions.ids().map(Role::History).filter(|&role| is_implied(role));
        let counters = net.transitions.ids().filter(|&u| u != t).map(|u| Role::counter(t, u));
        let places = rpn.places(&state.marking);
        let others = cpn.places().filter_map(|place| self.matched.roles[place.0]);
        let others = others.filter(|&role| {
            !is_implied(role) && !matches!(role, Role::Molecules(place) if places.contains(&place))
        });
        let mut roles = places
            .iter()
            .copied()
            .map(Role::Molecules)
            .chain(histories)
            .chain(counters)
            .chain(others);
        roles.all(|role| self.held(role).is_none_or(|bag| self.agrees(net, state, role, bag)))
    }

    fn agrees(&self, net: &Net, state: &State, role: Role, bag: Bag) -> bool {
        match role {
            Role::Molecules(place) => self.matched.contents(bag).is_some_and(|(bases, bonds)| {
                place_agrees(net, &state.marking, place, bases.iter().copied(), bonds.into_iter())
            }),
            Role::History(t) => self
                .matched
                .triples(bag)
                .is_some_and(|triples| encode(net, &state.history, t).eq(triples)),
            Role::Counter(t, u) => {
                self.matched.counter(bag) == Some(executions_in_pair(&state.history, t, u))
            }
        }
    }
}

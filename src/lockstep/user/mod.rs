//! A user's net as a coloured side.

mod candidate;
mod colours;
mod evaluation;
mod gaps;
mod overrides;
mod piece;
mod proposal;
mod reading;
mod roles;
mod spelling;
mod spot;
mod steps;

use std::sync::Arc;

use hashbrown::HashSet;

pub use candidate::{Candidate, Standing};
pub use evaluation::{Evaluation, NoValue};
pub use gaps::{Gap, Gaps};
pub use overrides::{Mismatch, Overrides};
pub use piece::{Assignment, Piece, PieceMarking, Standalone};
pub use proposal::Proposal;
pub use roles::Matched;
pub use spot::{Node, Spot};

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
    pub(super) fn new(matched: Arc<Matched>) -> Self {
        Self { engine: Engine::new(matched.coloured.clone()), matched }
    }

    pub(super) fn matched(&self) -> &Arc<Matched> {
        &self.matched
    }

    pub(super) fn net(&self) -> &Arc<user_cpn::Net> {
        &self.matched.coloured
    }

    pub(super) fn list_enabled(
        &self,
        steps: &mut Vec<Step>,
        several: &mut Vec<Step>,
        faults: &mut Vec<(Step, Fault)>,
    ) {
        for transitions in self.matched.steps.chunk_by(|a, b| a.step == b.step) {
            let step = transitions[0].step;
            let mut bindings = 0;
            for each in transitions {
                if let Err(fault) = self.engine.each_binding(each.transition, |_| bindings += 1) {
                    faults.push((step, Fault::User(fault)));
                }
            }
            if bindings > 0 {
                steps.push(step);
            }
            if bindings > 1 {
                several.push(step);
            }
        }
    }

    /// What the bindings of `step` would do, each outcome once. The list is never empty.
    pub(super) fn outcomes(&self, step: Step) -> Result<Vec<Effect>, Fault> {
        let mut effects = Vec::new();
        for t in self.matched.transitions(step) {
            let add = |binding: &Binding| effects.push(self.engine.effect(t, binding));
            self.engine.each_binding(t, add).map_err(Fault::User)?;
        }
        let outcomes: Result<Vec<_>, _> = effects.into_iter().collect();
        let mut outcomes = outcomes.map_err(Fault::User)?;
        if outcomes.is_empty() {
            return Err(Fault::NotEnabled);
        }
        if outcomes.len() > 1 {
            let mut seen = HashSet::new();
            outcomes.retain(|outcome| seen.insert(outcome.clone()));
        }
        Ok(outcomes)
    }

    pub(super) fn fire(&mut self, outcome: Effect) -> Effect {
        self.engine.fire(outcome)
    }

    pub(super) fn undo(&mut self, change: Effect) {
        self.engine.undo(change);
    }

    /// A compared counter is left out: where the nets agree, the history fixes it.
    pub(super) fn append_key(&self, out: &mut Vec<u8>) {
        for place in self.net().places() {
            if !matches!(self.matched.role(place), Some(Role::Counter(..))) {
                self.engine.held(place).append_key(out);
            }
        }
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

    /// The roles whose places hold what such a place does not, with those tokens.
    pub(super) fn unreadable(&self) -> impl Iterator<Item = (Role, String)> + '_ {
        self.net().places().filter_map(|place| {
            let role = self.matched.role(place)?;
            let bag = self.engine.held(place);
            let is_readable = match role {
                Role::Molecules(_) => self.matched.contents(bag).is_some(),
                Role::History(_) => self.matched.triples(bag).is_some(),
                Role::Counter(..) => self.matched.counter(bag).is_some(),
            };
            if is_readable { None } else { Some((role, self.tokens(place))) }
        })
    }

    /// The tokens in `place`, as the user's ML would write them.
    pub(super) fn tokens(&self, place: user_cpn::PlaceId) -> String {
        Value::sum(self.net().tokens(self.engine.held(place)))
    }

    pub(super) fn consulted(&self, t: TransitionId) -> Vec<TransitionId> {
        let mut others = Vec::new();
        for reversal in self.matched.transitions(Step::reverse(t)) {
            for place in self.net().transition(reversal).tested() {
                match self.matched.role(place) {
                    Some(Role::Counter(i, j)) if i == t => others.push(j),
                    Some(Role::Counter(i, j)) if j == t => others.push(i),
                    _ => {}
                }
            }
        }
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
        let places = rpn.places(&state.marking);
        // A reversal renumbers the executions that came after it.
        let rpn_changed = |role: &Role| match *role {
            Role::Molecules(place) => places.contains(&place),
            Role::History(u) => u == t || state.history.latest(u) >= Some(rpn.index),
            Role::Counter(i, j) => i == t || j == t,
        };
        let molecules = places.iter().copied().map(Role::Molecules);
        let histories = net.transitions.ids().map(Role::History).filter(rpn_changed);
        let counters = net.transitions.ids().filter(|&u| u != t).map(|u| Role::counter(t, u));
        let cpn_changed = cpn.places().filter_map(|place| self.matched.role(place));
        let others = cpn_changed.filter(|role| !rpn_changed(role));
        let mut roles = molecules.chain(histories).chain(counters).chain(others);
        roles.all(|role| self.held(role).is_none_or(|bag| self.agrees(net, state, role, bag)))
    }

    fn agrees(&self, net: &Net, state: &State, role: Role, bag: Bag) -> bool {
        match role {
            Role::Molecules(place) => self.matched.contents(bag).is_some_and(|held| {
                let bases = held.bases.iter().copied();
                place_agrees(net, &state.marking, place, bases, held.bonds.into_iter())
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

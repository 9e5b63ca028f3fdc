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
pub use gaps::{Gap, Gaps, Misfit};
pub use overrides::{Mismatch, Overrides};
pub use piece::{Assignment, Piece, PieceMarking, Standalone};
pub use proposal::Proposal;
pub use roles::Matched;
pub use spot::{Node, Spot};

use steps::StandsFor;

use super::Fault;
use super::correspondence::{encode, executions_in_pair, place_agrees};
use crate::generated_cpn::Triple;
use crate::ml::Value;
use crate::net::{Histories, HistoryId, Molecule, PlaceId, Step, TransitionId};
use crate::rpn::{self, State};
use crate::translate::Role;
use crate::user_cpn::{self, Bag, Binding, Effect, Engine};

#[derive(Clone, Debug)]
pub struct User {
    matched: Arc<Matched>,
    engine: Engine,
    /// How many firings have not been undone.
    depth: usize,
    listing: Listing,
}

/// What listing the enabled steps found. A search fires each of them next, and undoes it again.
#[derive(Clone, Debug, Default)]
struct Listing {
    /// The marking is the one that was listed whenever the side is at this depth. It is `None` once
    /// the side has gone back past it.
    depth: Option<usize>,
    /// The steps that have just one binding, in order.
    single: Vec<Single>,
}

#[derive(Clone, Debug)]
struct Single {
    step: Step,
    transition: user_cpn::TransitionId,
    binding: Binding,
}

impl User {
    pub(super) fn new(matched: Arc<Matched>) -> Self {
        Self {
            engine: Engine::new(matched.coloured.clone()),
            matched,
            depth: 0,
            listing: Listing::default(),
        }
    }

    pub(super) fn matched(&self) -> &Arc<Matched> {
        &self.matched
    }

    pub(super) fn net(&self) -> &Arc<user_cpn::Net> {
        &self.matched.coloured
    }

    pub(super) fn list_enabled(
        &mut self,
        steps: &mut Vec<Step>,
        several: &mut Vec<Step>,
        faults: &mut Vec<(Step, Fault)>,
    ) {
        self.listing.depth = Some(self.depth);
        self.listing.single.clear();
        for transitions in self.matched.steps.chunk_by(|a, b| a.step == b.step) {
            let step = transitions[0].step;
            let mut bindings = 0;
            let mut first = None;
            let faults_before = faults.len();
            for &StandsFor { transition, .. } in transitions {
                let count = |binding: &Binding| {
                    bindings += 1;
                    first.get_or_insert_with(|| Single {
                        step,
                        transition,
                        binding: binding.clone(),
                    });
                };
                if let Err(fault) = self.engine.each_binding(transition, count) {
                    faults.push((step, Fault::User(fault)));
                }
            }
            if bindings == 1 && faults.len() == faults_before {
                self.listing.single.extend(first);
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
        if let Some(Single { transition, binding, .. }) = self.listed(step) {
            return Ok(vec![self.engine.effect(*transition, binding).map_err(Fault::User)?]);
        }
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

    /// The one binding of `step`, if it has been listed in this marking.
    fn listed(&self, step: Step) -> Option<&Single> {
        let Listing { depth, single } = &self.listing;
        if *depth != Some(self.depth) {
            return None;
        }
        Some(&single[single.binary_search_by_key(&step, |each| each.step).ok()?])
    }

    pub(super) fn fire(&mut self, outcome: Effect) -> Effect {
        self.depth += 1;
        self.engine.fire(outcome)
    }

    pub(super) fn undo(&mut self, change: Effect) {
        self.listing.depth.take_if(|listed| *listed == self.depth);
        self.depth -= 1;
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

    pub(super) fn triples(&self, i: HistoryId) -> Option<Vec<Triple>> {
        Some(self.matched.triples(self.held(Role::History(i))?)?.into_vec())
    }

    pub(super) fn counter(&self, i: HistoryId, j: HistoryId) -> Option<i32> {
        self.matched.counter(self.held(Role::counter(i, j))?)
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

    pub(super) fn consulted(&self, t: TransitionId, i: HistoryId) -> Vec<HistoryId> {
        let mut others = Vec::new();
        for reversal in self.matched.transitions(Step::reverse(t)) {
            for place in self.net().transition(reversal).tested() {
                match self.matched.role(place) {
                    Some(Role::Counter(low, high)) if low == i => others.push(high),
                    Some(Role::Counter(low, high)) if high == i => others.push(low),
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
        histories: Histories,
        state: &State,
        rpn: &rpn::Change,
        cpn: &Effect,
    ) -> bool {
        let i = histories.of(rpn.step.transition);
        let places = rpn.places(&state.marking);
        // A reversal renumbers the executions that came after it.
        let rpn_changed = |role: &Role| match *role {
            Role::Molecules(place) => places.contains(&place),
            Role::History(j) => j == i || state.history.indices(j).last() >= Some(&rpn.index),
            Role::Counter(low, high) => low == i || high == i,
        };
        let agrees =
            |role| self.held(role).is_none_or(|bag| self.agrees(histories, state, role, bag));
        if !places.iter().all(|&place| agrees(Role::Molecules(place))) {
            return false;
        }
        for j in histories.ids() {
            let history = Role::History(j);
            if rpn_changed(&history) && !agrees(history) {
                return false;
            }
            if j != i && !agrees(Role::counter(i, j)) {
                return false;
            }
        }
        let cpn_changed = cpn.places().filter_map(|place| self.matched.role(place));
        cpn_changed.filter(|role| !rpn_changed(role)).all(agrees)
    }

    fn agrees(&self, histories: Histories, state: &State, role: Role, bag: Bag) -> bool {
        match role {
            Role::Molecules(place) => self.matched.contents(bag).is_some_and(|held| {
                let bases = held.bases.iter().copied();
                place_agrees(histories.net, &state.marking, place, bases, held.bonds.into_iter())
            }),
            Role::History(i) => self.matched.triples(bag).is_some_and(|triples| {
                let mut held = triples.iter();
                encode(histories, &state.history, i).all(|triple| held.next() == Some(&triple))
                    && held.next().is_none()
            }),
            Role::Counter(i, j) => {
                self.matched.counter(bag) == Some(executions_in_pair(&state.history, i, j))
            }
        }
    }
}

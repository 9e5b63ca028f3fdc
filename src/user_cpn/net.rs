//! A coloured net, compiled.

use std::fmt;

use super::binder::{Equation, InputPattern, Stray};
use super::binding::VariableIndex;
use super::cause::Evaluated;
use super::inscription::{Direction, Inscription};
use super::memory::Work;
use super::objection::Objections;
use super::plan::Plan;
use super::store::{Bag, Counted, Store, ValueId};
use super::{Binding, Draft, Grounds, Located, Note, Objection, PlaceId, Site, TransitionId};
use crate::ml::{Carries, Colour, Compiled, Program, Value, VariableId};

pub(super) struct Place {
    pub colour: std::sync::Arc<Colour>,
    pub initial: Bag,
}

pub struct Arc {
    pub place: PlaceId,
    pub inscription: Inscription<Bag>,
    pub(super) carries: Carries,
    /// The inscription is just this variable, of the place's colour set.
    pub(super) bare: Option<VariableIndex>,
}

/// The arcs between a transition and one place, by their positions.
pub(super) struct Link {
    pub place: PlaceId,
    pub inputs: Vec<usize>,
    pub outputs: Vec<usize>,
    /// Its one input arc is a variable that the plan binds to a token of the place. So the place
    /// has what it takes.
    pub is_matched: bool,
}

/// Its arcs are in the order of the draft.
pub struct Transition {
    pub variables: Vec<VariableId>,
    pub inputs: Vec<Arc>,
    pub outputs: Vec<Arc>,
    pub conjuncts: Vec<Inscription<bool>>,
    /// What a `let` in the guard defines.
    pub locals: Vec<Inscription<Value>>,
    pub(super) links: Vec<Link>,
    pub(super) patterns: Vec<InputPattern>,
    pub(super) equations: Vec<Equation>,
    /// For each variable, the values of its colour set if the plan tries them all.
    pub(super) choices: Vec<Option<std::sync::Arc<[ValueId]>>>,
    pub(super) plan: Plan,
}

impl Transition {
    pub fn compiled(&self, site: Site) -> Option<&Compiled> {
        match site {
            Site::Whole => None,
            Site::Conjunct(at) => Some(&self.conjuncts[at].compiled),
            Site::Input(at) => Some(&self.inputs[at].inscription.compiled),
            Site::Output(at) => Some(&self.outputs[at].inscription.compiled),
        }
    }

    /// For each variable, whether the guard reads it.
    fn read_by_guard(&self) -> Vec<bool> {
        let mut read = vec![false; self.variables.len()];
        for conjunct in &self.conjuncts {
            for &variable in &conjunct.reads {
                read[variable] = true;
            }
        }
        read
    }

    /// How many variables the guard reads.
    pub fn guard_variables(&self) -> usize {
        self.read_by_guard().into_iter().filter(|&is_read| is_read).count()
    }

    /// The places whose tokens give the guard some of its values.
    pub fn tested(&self) -> impl Iterator<Item = PlaceId> {
        let read = self.read_by_guard();
        self.inputs
            .iter()
            .filter(move |arc| arc.inscription.reads.iter().any(|&variable| read[variable]))
            .map(|arc| arc.place)
    }
}

/// [`Draft::build`] makes one.
pub struct Net {
    pub draft: Draft,
    pub program: Program,
    pub(super) places: Vec<Place>,
    pub(super) transitions: Vec<Transition>,
    pub(super) place_names: Vec<String>,
    pub(super) transition_names: Vec<String>,
    pub(super) store: Store,
    /// How many results one inscription may remember.
    pub(super) memory: usize,
    pub(super) objections: Objections,
    pub notes: Vec<Located<Note>>,
}

impl fmt::Debug for Net {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.draft.fmt(f)
    }
}

impl Net {
    pub fn places(&self) -> impl Iterator<Item = PlaceId> + Clone + use<> {
        (0..self.places.len()).map(PlaceId)
    }

    pub fn transitions(&self) -> impl Iterator<Item = TransitionId> + Clone + use<> {
        (0..self.transitions.len()).map(TransitionId)
    }

    pub fn place_name(&self, place: PlaceId) -> &str {
        &self.place_names[place.0]
    }

    pub fn transition_name(&self, t: TransitionId) -> &str {
        &self.transition_names[t.0]
    }

    pub fn colour(&self, place: PlaceId) -> &Colour {
        &self.places[place.0].colour
    }

    pub fn transition(&self, t: TransitionId) -> &Transition {
        &self.transitions[t.0]
    }

    /// Each distinct token with its count, in order.
    pub fn tokens(&self, bag: Bag) -> impl Iterator<Item = (&Value, usize)> + Clone {
        self.store.tokens(bag).map(|Counted { token, count }| (self.store.value(token), count))
    }

    /// The variables that `binding` has a value for.
    pub fn values<'a>(
        &'a self,
        t: TransitionId,
        binding: &'a Binding,
    ) -> impl Iterator<Item = (VariableId, &'a Value)> {
        let pairs = self.transition(t).variables.iter().zip(&binding.0);
        pairs.filter_map(|(&variable, &value)| Some((variable, self.store.value(value?))))
    }

    /// They include those that a search has met so far.
    pub fn objections(&self) -> Vec<Objection> {
        self.objections.so_far()
    }

    /// Notes that CPN Tools would have fired `t` with a value that its variable cannot have.
    pub(super) fn object_to(&self, t: TransitionId, Stray { equation, variable, value }: Stray) {
        let transition = self.transition(t);
        let value = self.store.value(value);
        self.objections.meet(t, equation, value, || {
            let draft = &self.draft.transitions[t.0];
            let conjunct = transition.equations[equation].conjunct;
            let variable = self.program.variable(transition.variables[variable]);
            let colour = variable.colour.name.clone();
            Located {
                what: Grounds::OutOfRange {
                    variable: variable.name.clone(),
                    value: value.clone(),
                    colour,
                },
                node: Some(draft.describe(Site::Whole)),
                text: draft.guard.clone(),
                span: transition.conjuncts[conjunct].compiled.span.clone(),
            }
        });
    }

    pub(super) fn work(&self) -> Work<'_> {
        Work { store: &self.store, memory: self.memory, spent: 0 }
    }

    #[inline]
    pub(super) fn carried(
        &self,
        arc: &Arc,
        direction: Direction,
        binding: &Binding,
        work: &mut Work,
    ) -> Evaluated<Bag> {
        match arc.bare.and_then(|variable| binding.0[variable]) {
            Some(token) => Ok(Bag::One(token)),
            None => arc.inscription.tokens(
                arc.carries,
                self.colour(arc.place),
                direction,
                binding,
                work,
            ),
        }
    }
}

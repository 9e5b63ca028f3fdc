//! A user's net with no reversing net beside it, split into pieces that share no place.

use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::HashSet;
use petgraph::unionfind::UnionFind;

use crate::net::OutcomeNumber;
use crate::user_cpn::{Binding, BindingFault, Engine, Net, PlaceId, TransitionId};

/// A coloured net that runs by itself.
pub struct Standalone(pub Arc<Net>);

/// Transitions and places that nothing else in the net can affect.
pub struct Piece<'a> {
    net: &'a Arc<Net>,
    places: Vec<PlaceId>,
    transitions: Vec<TransitionId>,
}

/// A marking that firing has reached. Nothing else can make one.
pub struct PieceMarking(Engine);

/// A variable and its value, as the user's ML would write them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    pub variable: String,
    pub value: String,
}

impl Standalone {
    pub fn initial(&self) -> PieceMarking {
        PieceMarking(Engine::new(self.0.clone()))
    }

    pub fn transition_names(&self) -> Vec<&str> {
        self.0.transitions().map(|t| self.0.transition_name(t)).collect()
    }

    pub fn pieces(&self) -> Vec<Piece<'_>> {
        let net = &self.0;
        // The places are numbered after the transitions.
        let first_place = net.transitions().count();
        let mut sets = UnionFind::new(first_place + net.places().count());
        for t in net.transitions() {
            let arcs = net.transition(t);
            for arc in arcs.inputs.iter().chain(&arcs.outputs) {
                sets.union(t.0, first_place + arc.place.0);
            }
        }
        let mut pieces = BTreeMap::new();
        for t in net.transitions() {
            let empty = || Piece { net, places: Vec::new(), transitions: Vec::new() };
            pieces.entry(sets.find(t.0)).or_insert_with(empty).transitions.push(t);
        }
        for place in net.places() {
            if let Some(piece) = pieces.get_mut(&sets.find(first_place + place.0)) {
                piece.places.push(place);
            }
        }
        pieces.into_values().collect()
    }
}

impl Piece<'_> {
    /// The position of each of its transitions in the net.
    pub fn transitions(&self) -> impl Iterator<Item = usize> {
        self.transitions.iter().map(|t| t.0)
    }

    pub fn initial(&self) -> PieceMarking {
        PieceMarking(Engine::new(self.net.clone()))
    }

    /// Two markings of a piece are equal exactly if their keys are.
    pub fn write_key(&self, marking: &PieceMarking, key: &mut Vec<u8>) {
        key.clear();
        for &place in &self.places {
            marking.0.held(place).append_key(key);
        }
    }

    /// Fires each enabled binding, and gives `edge` its transition's position and its result.
    pub fn follow(
        &self,
        PieceMarking(engine): &PieceMarking,
        mut edge: impl FnMut(usize, PieceMarking),
    ) -> Result<(), Box<BindingFault>> {
        for &t in &self.transitions {
            let mut bindings = Vec::new();
            engine.each_binding(t, |binding| bindings.push(binding.clone()))?;
            for binding in bindings {
                let mut next = engine.clone();
                next.fire(engine.effect(t, &binding)?);
                edge(t.0, PieceMarking(next));
            }
        }
        Ok(())
    }
}

impl PieceMarking {
    /// Fires the transition at `position` with the first binding that has `outcome`. If that is
    /// named, it returns the values in which that binding differs from some other.
    pub fn play(
        &mut self,
        position: usize,
        outcome: Option<OutcomeNumber>,
    ) -> Result<Vec<Assignment>, Box<BindingFault>> {
        let engine = &mut self.0;
        let t = TransitionId(position);
        let mut bindings = Vec::new();
        engine.each_binding(t, |binding| bindings.push(binding.clone()))?;
        let mut seen = HashSet::new();
        for binding in &bindings {
            let effect = engine.effect(t, binding)?;
            seen.insert(effect.clone());
            if seen.len() > outcome.map_or(0, OutcomeNumber::index) {
                engine.fire(effect);
                let others = if outcome.is_some() { &bindings[..] } else { &[] };
                return Ok(distinguishing(engine.net(), t, binding, others));
            }
        }
        Ok(Vec::new())
    }
}

fn distinguishing(
    net: &Net,
    t: TransitionId,
    chosen: &Binding,
    others: &[Binding],
) -> Vec<Assignment> {
    let mut differs = vec![false; net.transition(t).variables.len()];
    for other in others {
        for (at, (a, b)) in net.values(t, chosen).zip(net.values(t, other)).enumerate() {
            differs[at] |= a != b;
        }
    }
    let mut assignments = Vec::new();
    for (at, (variable, value)) in net.values(t, chosen).enumerate() {
        if differs[at] {
            let variable = net.program.variable(variable).name.clone();
            assignments.push(Assignment { variable, value: value.brief() });
        }
    }
    assignments
}

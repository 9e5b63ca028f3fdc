//! A reversing net and a coloured one, each split into parts that cannot affect each other.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::sync::Arc;

use petgraph::unionfind::UnionFind;

use super::TransitionIndex;
use super::graph::System;
use crate::explore::reach::{Independence, Possible};
use crate::net::{Net, TransitionId};
use crate::rpn::Marking;
use crate::user_cpn::{self, BindingFault, Engine};

pub(super) struct ReversingPart<'a> {
    net: &'a Net,
    transitions: Vec<TransitionId>,
}

/// A transition that the structure rules out is in none.
pub(super) fn reversing_parts<'a>(net: &'a Net, possible: &Possible) -> Vec<ReversingPart<'a>> {
    let parts = Independence::of(net, possible).transitions(net, possible);
    parts.into_values().map(|transitions| ReversingPart { net, transitions }).collect()
}

impl System for ReversingPart<'_> {
    /// Packed.
    type Marking = Vec<u8>;
    type Fault = Infallible;

    fn transitions(&self) -> impl Iterator<Item = TransitionIndex> {
        self.transitions.iter().map(|t| TransitionIndex::new(t.index()))
    }

    fn initial(&self) -> Vec<u8> {
        let mut packed = Vec::new();
        Marking::initial(self.net).pack(self.net, &mut packed);
        packed
    }

    fn append_key(&self, packed: &Vec<u8>, out: &mut Vec<u8>) {
        out.extend(packed);
    }

    fn follow(
        &self,
        packed: &Vec<u8>,
        mut edge: impl FnMut(TransitionIndex, Vec<u8>),
    ) -> Result<(), Infallible> {
        let mut marking = Marking::unpack(self.net, packed);
        for &t in &self.transitions {
            if marking.enables(self.net, t).is_ok() {
                let mut next = Vec::with_capacity(packed.len() + 16);
                marking.pack_after(self.net, t, &mut next);
                edge(TransitionIndex::new(t.index()), next);
            }
        }
        Ok(())
    }
}

pub(super) struct ColouredPart<'a> {
    net: &'a Arc<user_cpn::Net>,
    places: Vec<user_cpn::PlaceId>,
    transitions: Vec<user_cpn::TransitionId>,
}

pub(super) fn coloured_parts(net: &Arc<user_cpn::Net>) -> Vec<ColouredPart<'_>> {
    let count = net.transitions().count();
    let mut sets = UnionFind::new(count + net.places().count());
    for t in net.transitions() {
        let arcs = net.transition(t);
        arcs.inputs
            .iter()
            .chain(&arcs.outputs)
            .for_each(|arc| _ = sets.union(t.0, count + arc.place.0));
    }
    let mut parts = BTreeMap::new();
    for t in net.transitions() {
        let empty = || ColouredPart { net, places: Vec::new(), transitions: Vec::new() };
        parts.entry(sets.find(t.0)).or_insert_with(empty).transitions.push(t);
    }
    for place in net.places() {
        parts.entry(sets.find(count + place.0)).and_modify(|part| part.places.push(place));
    }
    parts.into_values().collect()
}

impl System for ColouredPart<'_> {
    type Marking = Engine;
    type Fault = Box<BindingFault>;

    fn transitions(&self) -> impl Iterator<Item = TransitionIndex> {
        self.transitions.iter().map(|t| TransitionIndex::new(t.0))
    }

    fn initial(&self) -> Engine {
        Engine::new(self.net.clone())
    }

    fn append_key(&self, engine: &Engine, out: &mut Vec<u8>) {
        self.places.iter().for_each(|&place| engine.held(place).append_key(out));
    }

    fn follow(
        &self,
        engine: &Engine,
        mut edge: impl FnMut(TransitionIndex, Engine),
    ) -> Result<(), Box<BindingFault>> {
        for &t in &self.transitions {
            let mut bindings = Vec::new();
            engine.each_binding(t, |binding| bindings.push(binding.clone()))?;
            for binding in bindings {
                let mut next = engine.clone();
                next.fire(engine.effect(t, &binding)?);
                edge(TransitionIndex::new(t.0), next);
            }
        }
        Ok(())
    }
}

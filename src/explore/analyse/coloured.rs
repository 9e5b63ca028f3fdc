//! A user's coloured net, split into parts that share no place. No other file of `explore` names
//! `user_cpn`.

use std::collections::BTreeMap;
use std::sync::Arc;

use petgraph::unionfind::UnionFind;

use super::Analysis;
use super::product::analyse_parts;
use crate::explore::Progress;
use crate::explore::markings::{System, TransitionIndex};
use crate::user_cpn::{self, BindingFault, Engine};

/// The graph has an edge for each enabled binding.
pub fn analyse_coloured(
    net: &Arc<user_cpn::Net>,
    max_states: usize,
    progress: &Progress,
) -> Result<Analysis, Box<BindingFault>> {
    analyse_parts(&coloured_parts(net), net.transitions().count(), max_states, progress)
}

struct ColouredPart<'a> {
    net: &'a Arc<user_cpn::Net>,
    places: Vec<user_cpn::PlaceId>,
    transitions: Vec<user_cpn::TransitionId>,
}

fn coloured_parts(net: &Arc<user_cpn::Net>) -> Vec<ColouredPart<'_>> {
    // The places are numbered after the transitions.
    let first_place = net.transitions().count();
    let mut sets = UnionFind::new(first_place + net.places().count());
    for t in net.transitions() {
        let arcs = net.transition(t);
        for arc in arcs.inputs.iter().chain(&arcs.outputs) {
            sets.union(t.0, first_place + arc.place.0);
        }
    }
    let mut parts = BTreeMap::new();
    for t in net.transitions() {
        let empty = || ColouredPart { net, places: Vec::new(), transitions: Vec::new() };
        parts.entry(sets.find(t.0)).or_insert_with(empty).transitions.push(t);
    }
    for place in net.places() {
        if let Some(part) = parts.get_mut(&sets.find(first_place + place.0)) {
            part.places.push(place);
        }
    }
    parts.into_values().collect()
}

impl ColouredPart<'_> {
    fn write_key(&self, engine: &Engine, key: &mut Vec<u8>) {
        key.clear();
        for &place in &self.places {
            engine.held(place).append_key(key);
        }
    }
}

impl System for ColouredPart<'_> {
    /// An engine's marking changes only by firing, so it cannot be restored from a key.
    type Context = Engine;
    type FiringError = Box<BindingFault>;

    fn transitions(&self) -> impl Iterator<Item = TransitionIndex> {
        self.transitions.iter().map(|t| TransitionIndex::new(t.0))
    }

    fn initial(&self, key: &mut Vec<u8>) -> Engine {
        let engine = Engine::new(self.net.clone());
        self.write_key(&engine, key);
        engine
    }

    fn follow(
        &self,
        _key: &[u8],
        engine: Engine,
        buffer: &mut Vec<u8>,
        mut edge: impl FnMut(TransitionIndex, &[u8], Engine),
    ) -> Result<(), Box<BindingFault>> {
        for &t in &self.transitions {
            let mut bindings = Vec::new();
            engine.each_binding(t, |binding| bindings.push(binding.clone()))?;
            for binding in bindings {
                let mut next = engine.clone();
                next.fire(engine.effect(t, &binding)?);
                self.write_key(&next, buffer);
                edge(TransitionIndex::new(t.0), buffer, next);
            }
        }
        Ok(())
    }
}

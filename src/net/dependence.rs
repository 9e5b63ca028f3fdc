//! The dependence relations that the structure of a net fixes.

use fixedbitset::FixedBitSet;

use super::{Arc, Net, Transition, TransitionId};

/// A symmetric relation on distinct transitions.
#[derive(Clone, Debug)]
pub struct Relation {
    /// The partners of each transition.
    rows: Vec<FixedBitSet>,
}

impl Relation {
    pub(super) const NONE: &Relation = &Relation { rows: Vec::new() };

    pub fn empty(transitions: usize) -> Self {
        Self { rows: vec![FixedBitSet::with_capacity(transitions); transitions] }
    }

    /// Relates the two in both directions, unless they are one transition.
    pub fn insert(&mut self, t: TransitionId, u: TransitionId) {
        if t != u {
            self.rows[t.index()].insert(u.index());
            self.rows[u.index()].insert(t.index());
        }
    }

    /// The other transitions that `t` is not related to, as a set of indices.
    pub fn strangers(&self, t: TransitionId) -> FixedBitSet {
        let mut row = self.rows[t.index()].clone();
        row.toggle_range(..);
        row.remove(t.index());
        row
    }

    /// All the pairs that it does not have.
    pub fn complement(&self) -> Self {
        let transitions = (0..self.rows.len()).map(TransitionId::new);
        Self { rows: transitions.map(|t| self.strangers(t)).collect() }
    }

    pub fn includes(&self, other: &Relation) -> bool {
        other.pairs().all(|(t, u)| self.holds(t, u))
    }

    pub fn holds(&self, t: TransitionId, u: TransitionId) -> bool {
        self.rows.get(t.index()).is_some_and(|row| row[u.index()])
    }

    pub fn partners(&self, t: TransitionId) -> impl Iterator<Item = TransitionId> + '_ {
        static NO_ROW: FixedBitSet = FixedBitSet::new();
        self.rows.get(t.index()).unwrap_or(&NO_ROW).ones().map(TransitionId::new)
    }

    /// Each pair once, in file order.
    pub fn pairs(&self) -> impl Iterator<Item = (TransitionId, TransitionId)> + '_ {
        (0..self.rows.len())
            .map(TransitionId::new)
            .flat_map(|t| self.partners(t).filter(move |&u| t < u).map(move |u| (t, u)))
    }
}

/// For each place, the transitions that have it on the given side.
fn by_place(net: &Net, side: fn(&Transition) -> &[Arc]) -> Vec<FixedBitSet> {
    let mut sets = vec![FixedBitSet::with_capacity(net.transitions.len()); net.places.len()];
    for (t, transition) in net.each_transition() {
        for arc in side(transition) {
            sets[arc.place.index()].insert(t.index());
        }
    }
    sets
}

/// An output place of one is an input place of the other.
pub(super) fn structural(net: &Net) -> Relation {
    let consumers = by_place(net, |t| &t.inputs);
    let producers = by_place(net, |t| &t.outputs);
    let mut relation = Relation::empty(net.transitions.len());
    for (t, transition) in net.each_transition() {
        let row = &mut relation.rows[t.index()];
        for arc in &transition.outputs {
            row.union_with(&consumers[arc.place.index()]);
        }
        for arc in &transition.inputs {
            row.union_with(&producers[arc.place.index()]);
        }
        row.remove(t.index());
    }
    relation
}

/// They share an output place that lies on a cycle, and at least one lies on no cycle.
pub(super) fn co_backward_conflict(net: &Net) -> Relation {
    let cycles = net.cycles();
    let producers = by_place(net, |t| &t.outputs);
    let mut cyclic = FixedBitSet::with_capacity(net.transitions.len());
    cyclic.extend(cycles.components.iter().flatten().map(|t| t.index()));
    let mut relation = Relation::empty(net.transitions.len());
    for (t, transition) in net.each_transition() {
        let row = &mut relation.rows[t.index()];
        for arc in transition.outputs.iter().filter(|arc| cycles.through_place(arc.place)) {
            row.union_with(&producers[arc.place.index()]);
        }
        if cycles.through_transition(t) {
            row.difference_with(&cyclic);
        }
        row.remove(t.index());
    }
    relation
}

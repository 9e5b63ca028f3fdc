//! What is kept of all the histories in which the same transitions stand.

use fixedbitset::FixedBitSet;

/// A transition, by its position among those that are searched.
pub(super) type Position = usize;

/// With a marking, this is an outline. It allows at least what any of its histories does.
#[derive(Clone)]
pub(super) struct Past {
    /// The set `S` of the transitions that stand.
    pub standing: FixedBitSet,
    /// It has `(t, u)` if the latest execution of `t` may come after the latest of `u`.
    later: Relation,
    /// It has `(t, u)` if some execution of `t` may come after some execution of `u`. So `(t, t)`
    /// says that `t` may have several.
    ever: Relation,
}

impl Past {
    pub fn empty(transitions: usize) -> Self {
        let none =
            Relation { transitions, pairs: FixedBitSet::with_capacity(transitions * transitions) };
        Self { standing: FixedBitSet::with_capacity(transitions), later: none.clone(), ever: none }
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        200 + self.later.pairs.len() / 4
    }

    pub fn may_be_later(&self, t: Position, u: Position) -> bool {
        self.later.has(t, u)
    }

    pub fn fire(&mut self, t: Position) {
        for u in self.standing.ones() {
            self.ever.add(t, u);
            self.later.add(t, u);
            self.later.remove(u, t);
        }
        self.standing.insert(t);
    }

    /// The past after a reversal of the only execution of `t`.
    pub fn without(&self, t: Position) -> Self {
        let mut past = self.clone();
        past.standing.remove(t);
        for u in self.standing.ones() {
            for relation in [&mut past.later, &mut past.ever] {
                relation.remove(t, u);
                relation.remove(u, t);
            }
        }
        past
    }

    /// The past after a reversal of `t` that leaves an earlier execution of it, if there may be one.
    pub fn with_one_fewer(&self, t: Position) -> Option<Self> {
        if !self.ever.has(t, t) {
            return None;
        }
        let mut past = self.clone();
        for u in self.standing.ones() {
            if u != t && self.ever.has(u, t) {
                past.later.add(u, t);
            }
        }
        Some(past)
    }

    /// Unites the relations with those of a past with the same `S`. Returns whether they grew.
    pub fn merge(&mut self, other: &Past) -> bool {
        let is_known = other.later.pairs.is_subset(&self.later.pairs)
            && other.ever.pairs.is_subset(&self.ever.pairs);
        self.later.pairs.union_with(&other.later.pairs);
        self.ever.pairs.union_with(&other.ever.pairs);
        !is_known
    }
}

#[derive(Clone)]
struct Relation {
    transitions: usize,
    pairs: FixedBitSet,
}

impl Relation {
    fn has(&self, t: Position, u: Position) -> bool {
        self.pairs[t * self.transitions + u]
    }

    fn add(&mut self, t: Position, u: Position) {
        self.pairs.insert(t * self.transitions + u);
    }

    fn remove(&mut self, t: Position, u: Position) {
        self.pairs.remove(t * self.transitions + u);
    }
}

//! The token of every place, changed in place by edits that can be undone.

use std::mem::swap;

use super::triples::Patch;
use super::{Colour, ColouredNet, Family, Graphs, Place, Triples, Value};

/// The tokens of one family. Only the list for its colour is in use, so that reading a token
/// is one bounds check, which is also the type check.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Tokens {
    ints: Vec<i32>,
    graphs: Vec<Graphs>,
    triples: Vec<Triples>,
}

impl Tokens {
    /// Zero or the empty list in each place of the family.
    fn blank(family: &Family) -> Self {
        let size = family.shape.size();
        let mut tokens = Self::default();
        match family.colour {
            Colour::Int(_) => tokens.ints = vec![0; size],
            Colour::Graphs => tokens.graphs = vec![Graphs::EMPTY; size],
            Colour::Triples(_) => tokens.triples = vec![Triples::default(); size],
        }
        tokens
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Marking {
    families: Vec<Tokens>,
}

/// The edits that a firing makes. Applying them turns each into its inverse, so afterwards
/// this is what the firing changed.
#[derive(Clone, Debug, Default)]
pub struct UndoRecord {
    pub(super) ints: Vec<(Place, i32)>,
    pub(super) graphs: Vec<(Place, Graphs)>,
    pub(super) triples: Vec<(Place, Triples)>,
    pub(super) patches: Vec<PlacedPatch>,
}

/// A change to the triples under one key of a place, which spares a copy of the whole list.
#[derive(Clone, Copy, Debug)]
pub(super) struct PlacedPatch {
    pub place: Place,
    pub key: i32,
    pub patch: Patch,
}

/// The triples that a patch may have changed: at most `count` at the end of a key's group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tail {
    pub place: Place,
    pub key: i32,
    pub count: usize,
}

impl UndoRecord {
    pub fn changed_ints(&self) -> impl Iterator<Item = Place> + '_ {
        self.ints.iter().map(|&(place, _)| place)
    }

    /// The places whose list was replaced as a whole.
    pub fn replaced_lists(&self) -> impl Iterator<Item = Place> + '_ {
        let graphs = self.graphs.iter().map(|&(place, _)| place);
        let triples = self.triples.iter().map(|&(place, _)| place);
        graphs.chain(triples)
    }

    /// The triples that each patch may have changed, given the marking that the firing left.
    pub fn patched<'a>(&'a self, after: &'a Marking) -> impl Iterator<Item = Tail> + 'a {
        self.patches.iter().map(move |&PlacedPatch { place, key, patch: undo }| {
            let count = match undo {
                Patch::Remove { at } | Patch::Shift { at, .. } => {
                    let group_len = after.triples(place).map_or(0, |list| list.group(key).len());
                    group_len.saturating_sub(at as usize)
                }
                // Only the last triple of a group is ever dropped.
                Patch::Insert { .. } => 0,
            };
            Tail { place, key, count }
        })
    }

    /// Every place whose token may differ from before. Some occur more than once.
    pub fn places(&self) -> impl Iterator<Item = Place> + '_ {
        let patched = self.patches.iter().map(|patch| patch.place);
        self.replaced_lists().chain(patched).chain(self.changed_ints())
    }
}

impl Marking {
    pub fn initial(net: &ColouredNet) -> Self {
        let mut marking = Self { families: net.families.iter().map(Tokens::blank).collect() };
        let mut change = UndoRecord::default();
        for (place, value) in net.initial.iter().cloned() {
            match value {
                Value::Int(value) => change.ints.push((place, value)),
                Value::Graphs(value) => change.graphs.push((place, value)),
                Value::Triples(value) => change.triples.push((place, value)),
                Value::Atoms(_) | Value::Edges(_) => {}
            }
        }
        marking.apply(&mut change);
        marking
    }

    #[inline(always)]
    pub fn int(&self, place: Place) -> Option<i32> {
        self.families.get(place.family.index())?.ints.get(place.offset as usize).copied()
    }

    #[inline(always)]
    pub fn graphs(&self, place: Place) -> Option<&Graphs> {
        self.families.get(place.family.index())?.graphs.get(place.offset as usize)
    }

    #[inline(always)]
    pub fn triples(&self, place: Place) -> Option<&Triples> {
        self.families.get(place.family.index())?.triples.get(place.offset as usize)
    }

    pub fn token(&self, place: Place) -> Option<Value> {
        self.int(place)
            .map(Value::Int)
            .or_else(|| self.graphs(place).cloned().map(Value::Graphs))
            .or_else(|| self.triples(place).cloned().map(Value::Triples))
    }

    /// Makes the edits, and leaves their inverses in `change`. The engine has checked that each
    /// place exists and has the edit's colour.
    pub(super) fn apply(&mut self, change: &mut UndoRecord) {
        for (place, value) in &mut change.ints {
            let tokens = &mut self.families[place.family.index()];
            swap(&mut tokens.ints[place.offset as usize], value);
        }
        for (place, value) in &mut change.graphs {
            let tokens = &mut self.families[place.family.index()];
            swap(&mut tokens.graphs[place.offset as usize], value);
        }
        for (place, value) in &mut change.triples {
            let tokens = &mut self.families[place.family.index()];
            swap(&mut tokens.triples[place.offset as usize], value);
        }
        for PlacedPatch { place, key, patch } in &mut change.patches {
            let tokens = &mut self.families[place.family.index()];
            *patch = tokens.triples[place.offset as usize].apply(*key, *patch);
        }
    }

    /// Returns to the marking before `change`, which must be the last one made.
    pub fn undo(&mut self, mut change: UndoRecord) {
        // Only patches can meet in one place, so only their order matters.
        change.patches.reverse();
        self.apply(&mut change);
    }
}

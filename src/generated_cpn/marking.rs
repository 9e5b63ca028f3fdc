//! The token of every place, changed in place by edits that can be undone.

use std::mem::swap;

use super::triples::Patch;
use super::{Colour, ColouredNet, Graphs, Place, Triples, Value};

/// The tokens of one family. Only the list for its colour is in use, so that reading a token
/// is one bounds check, which is also the type check.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Tokens {
    ints: Vec<i32>,
    graphs: Vec<Graphs>,
    triples: Vec<Triples>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Marking(Vec<Tokens>);

/// The edits that a firing makes. Applying them turns each into its inverse, so afterwards
/// this is what the firing changed.
#[derive(Clone, Debug, Default)]
pub struct UndoRecord {
    pub(super) ints: Vec<(Place, i32)>,
    pub(super) graphs: Vec<(Place, Graphs)>,
    pub(super) triples: Vec<(Place, Triples)>,
    /// Changes to the triples under one key, which spare a copy of the whole list.
    pub(super) patches: Vec<(Place, i32, Patch)>,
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
        self.graphs
            .iter()
            .map(|&(place, _)| place)
            .chain(self.triples.iter().map(|&(place, _)| place))
    }

    /// Given the marking that the firing left.
    pub fn patched<'a>(&'a self, after: &'a Marking) -> impl Iterator<Item = Tail> + 'a {
        self.patches.iter().map(move |&(place, key, undo)| {
            let count = match undo {
                Patch::Remove { at } | Patch::Shift { at, .. } => after
                    .triples(place)
                    .map_or(0, |list| list.group(key).len())
                    .saturating_sub(at as usize),
                // Only the last triple of a group is ever dropped.
                Patch::Insert { .. } => 0,
            };
            Tail { place, key, count }
        })
    }

    /// Every place whose token may differ from before. Some occur more than once.
    pub fn places(&self) -> impl Iterator<Item = Place> + '_ {
        self.replaced_lists()
            .chain(self.patches.iter().map(|&(place, ..)| place))
            .chain(self.changed_ints())
    }
}

impl Marking {
    pub fn initial(net: &ColouredNet) -> Self {
        let tokens =
            net.families.iter().map(|family| match (&family.colour, family.shape.size()) {
                (Colour::Int(_), size) => Tokens { ints: vec![0; size], ..Tokens::default() },
                (Colour::Graphs, size) => {
                    Tokens { graphs: vec![Graphs::EMPTY; size], ..Tokens::default() }
                }
                (Colour::Triples(_), size) => {
                    Tokens { triples: vec![Triples::default(); size], ..Tokens::default() }
                }
            });
        let (mut marking, mut change) = (Self(tokens.collect()), UndoRecord::default());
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
        self.0.get(usize::from(place.family.0))?.ints.get(place.offset as usize).copied()
    }

    #[inline(always)]
    pub fn graphs(&self, place: Place) -> Option<&Graphs> {
        self.0.get(usize::from(place.family.0))?.graphs.get(place.offset as usize)
    }

    #[inline(always)]
    pub fn triples(&self, place: Place) -> Option<&Triples> {
        self.0.get(usize::from(place.family.0))?.triples.get(place.offset as usize)
    }

    pub fn token(&self, place: Place) -> Option<Value> {
        (self.int(place).map(Value::Int))
            .or_else(|| self.graphs(place).cloned().map(Value::Graphs))
            .or_else(|| self.triples(place).cloned().map(Value::Triples))
    }

    /// The engine has checked that each place exists and has the edit's colour.
    pub(super) fn apply(&mut self, change: &mut UndoRecord) {
        let family = |place: &Place| usize::from(place.family.0);
        for (place, value) in &mut change.ints {
            swap(&mut self.0[family(place)].ints[place.offset as usize], value);
        }
        for (place, value) in &mut change.graphs {
            swap(&mut self.0[family(place)].graphs[place.offset as usize], value);
        }
        for (place, value) in &mut change.triples {
            swap(&mut self.0[family(place)].triples[place.offset as usize], value);
        }
        for (place, key, patch) in &mut change.patches {
            *patch = self.0[family(place)].triples[place.offset as usize].apply(*key, *patch);
        }
    }

    /// Returns to the marking before `change`, which must be the last one made.
    pub fn undo(&mut self, mut change: UndoRecord) {
        // Only patches can meet in one place, so only their order matters.
        change.patches.reverse();
        self.apply(&mut change);
    }
}

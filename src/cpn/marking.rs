//! The token of every place, changed in place by edits that can be undone.

use super::triples::Patch;
use super::{Colour, ColouredNet, Graphs, Place, Triples, Value};

/// The tokens of one family.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Tokens {
    Ints(Vec<i32>),
    Graphs(Vec<Graphs>),
    Triples(Vec<Triples>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Marking(Vec<Tokens>);

#[derive(Clone, Debug)]
pub(super) enum Edit {
    Int(i32),
    Graphs(Graphs),
    Triples(Box<Triples>),
    /// A change to the triples under one key, which spares a copy of the whole list.
    Patch(i32, Patch),
}

/// What a firing changed, as the edits that undo it.
#[derive(Clone, Debug, Default)]
pub struct Change(pub(super) Vec<(Place, Edit)>);

/// How much of a token a firing may have changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Touched {
    Whole,
    /// Only triples with this key, and at most this many at the end of their group.
    Tail {
        key: i32,
        triples: usize,
    },
}

impl Change {
    /// Everything that differs from before, given the marking that the firing left.
    pub fn touched<'a>(
        &'a self,
        after: &'a Marking,
    ) -> impl Iterator<Item = (Place, Touched)> + 'a {
        self.0.iter().map(move |&(place, ref edit)| {
            let &Edit::Patch(key, undo) = edit else { return (place, Touched::Whole) };
            let size = || after.triples(place).map_or(0, |list| list.group(key).len());
            let triples = match undo {
                Patch::Remove { at } | Patch::Shift { at, .. } => {
                    size().saturating_sub(at as usize)
                }
                // Only the last triple of a group is ever dropped.
                Patch::Insert { .. } => 0,
            };
            (place, Touched::Tail { key, triples })
        })
    }
}

impl Marking {
    pub fn initial(net: &ColouredNet) -> Self {
        let tokens =
            net.families.iter().map(|family| match (&family.colour, family.shape.size()) {
                (Colour::Int(_), size) => Tokens::Ints(vec![0; size]),
                (Colour::Graphs, size) => Tokens::Graphs(vec![Graphs::EMPTY; size]),
                (Colour::Triples(_), size) => Tokens::Triples(vec![Triples::default(); size]),
            });
        let mut marking = Self(tokens.collect());
        for (place, value) in net.initial.iter().cloned() {
            let mut edit = match value {
                Value::Int(value) => Edit::Int(value),
                Value::Graphs(value) => Edit::Graphs(value),
                Value::Triples(value) => Edit::Triples(Box::new(value)),
                _ => continue,
            };
            marking.swap(place, &mut edit);
        }
        marking
    }

    #[inline]
    pub fn int(&self, place: Place) -> Option<i32> {
        let Tokens::Ints(ints) = self.0.get(usize::from(place.family.0))? else { return None };
        ints.get(place.offset as usize).copied()
    }

    #[inline]
    pub fn graphs(&self, place: Place) -> Option<&Graphs> {
        let Tokens::Graphs(lists) = self.0.get(usize::from(place.family.0))? else { return None };
        lists.get(place.offset as usize)
    }

    #[inline]
    pub fn triples(&self, place: Place) -> Option<&Triples> {
        let Tokens::Triples(lists) = self.0.get(usize::from(place.family.0))? else { return None };
        lists.get(place.offset as usize)
    }

    pub fn token(&self, place: Place) -> Option<Value> {
        (self.int(place).map(Value::Int))
            .or_else(|| self.graphs(place).cloned().map(Value::Graphs))
            .or_else(|| self.triples(place).cloned().map(Value::Triples))
    }

    pub(super) fn apply(&mut self, mut edits: Vec<(Place, Edit)>) -> Change {
        edits.iter_mut().for_each(|(place, edit)| self.swap(*place, edit));
        Change(edits)
    }

    /// Returns to the marking before `change`, which must be the last one made.
    pub fn undo(&mut self, change: Change) {
        change.0.into_iter().rev().for_each(|(place, mut edit)| self.swap(place, &mut edit));
    }

    /// Applies `edit` and leaves its inverse in it. The engine has matched it to the colour.
    #[inline]
    fn swap(&mut self, place: Place, edit: &mut Edit) {
        let at = place.offset as usize;
        match (&mut self.0[usize::from(place.family.0)], edit) {
            (Tokens::Ints(ints), Edit::Int(value)) => std::mem::swap(&mut ints[at], value),
            (Tokens::Graphs(lists), Edit::Graphs(value)) => std::mem::swap(&mut lists[at], value),
            (Tokens::Triples(lists), Edit::Triples(value)) => std::mem::swap(&mut lists[at], value),
            (Tokens::Triples(lists), Edit::Patch(key, patch)) => {
                *patch = lists[at].apply(*key, *patch)
            }
            _ => {}
        }
    }
}

//! What a name can stand for.

use std::sync::Arc;

use hashbrown::HashMap;

use super::pattern::Slot;
use super::value::Constructor;
use super::{Colour, Issue, Value};

/// A variable that `var` declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VariableId(pub usize);

/// Where a local name's value is, within the function that binds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Home {
    Slot(Slot),
    Sibling(usize),
}

#[derive(Clone, Debug)]
pub(super) enum Meaning {
    Value(Value),
    Constructor(Arc<Constructor>),
    Variable(VariableId),
    /// `level` counts the functions around the binding.
    Local {
        level: usize,
        home: Home,
        /// The variable whose name it has, if a rule binds it. CPN Tools takes it for that one.
        reuses: Option<VariableId>,
    },
    /// The name is that of a type or a structure, and has no value.
    Type,
    /// Using it is this error.
    Unusable(Issue),
}

impl Meaning {
    pub fn is_unusable(&self) -> bool {
        matches!(self, Meaning::Unusable(_))
    }
}

/// The key under which a type is known. No value's name can be spelled like this.
pub(super) fn type_key(name: &str) -> String {
    format!("{name} type")
}

/// The key under which a structure is known. The keys of its members begin with it.
pub(super) fn structure_key(name: &str) -> String {
    format!("{name}.")
}

/// The key of the type `Set.cs`, which only a colour set's structure has.
pub(super) fn colour_type_key(set: &str) -> String {
    type_key(&format!("{set}.cs"))
}

/// Opening a structure within another can double the names each time.
pub(super) const MOST_OPEN_NAMES: usize = 100_000;

/// Local names, each with its meaning or its type. An inner one hides an outer one until it is
/// taken off again.
pub(super) struct Scope<T = Meaning> {
    meanings: HashMap<String, Vec<T>>,
    order: Vec<String>,
}

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Self { meanings: HashMap::new(), order: Vec::new() }
    }
}

impl<T> Scope<T> {
    pub fn get(&self, name: &str) -> Option<&T> {
        self.meanings.get(name)?.last()
    }

    pub fn add(&mut self, name: &str, meaning: T) {
        self.meanings.entry_ref(name).or_default().push(meaning);
        self.order.push(name.to_owned());
    }

    pub fn add_all(&mut self, names: impl IntoIterator<Item = (String, T)>) {
        for (name, meaning) in names {
            self.add(&name, meaning);
        }
    }

    pub fn mark(&self) -> usize {
        self.order.len()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.order.iter().map(String::as_str)
    }

    /// Removes what was added since `mark`.
    pub fn truncate(&mut self, mark: usize) {
        for name in self.order.drain(mark..) {
            self.meanings.get_mut(&name).and_then(Vec::pop);
        }
    }

    /// Like [`Self::truncate`], but returns what it removes, in the order in which that came.
    pub fn take_off(&mut self, mark: usize) -> Vec<(String, T)> {
        let mut taken = Vec::new();
        for name in self.order.drain(mark..).rev() {
            if let Some(meaning) = self.meanings.get_mut(&name).and_then(Vec::pop) {
                taken.push((name, meaning));
            }
        }
        taken.reverse();
        taken
    }
}

/// The names of the top level.
pub(super) type Globals = HashMap<String, Meaning>;

pub(super) type Colours = HashMap<String, Arc<Colour>>;

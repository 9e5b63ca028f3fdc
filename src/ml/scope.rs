//! What a name can stand for.

use std::sync::Arc;

use hashbrown::HashMap;

use super::pattern::Slot;
use super::value::Constructor;
use super::{Issue, Value};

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
    },
    /// The name is that of a type or a structure, and has no value.
    Type,
    /// Using it is this error.
    Unusable(Issue),
}

/// The key under which a type is known. No value's name can be spelled like this.
pub(super) fn type_key(name: &str) -> String {
    format!("{name} type")
}

/// The key under which a structure is known. The keys of its members begin with it.
pub(super) fn structure_key(name: &str) -> String {
    format!("{name}.")
}

/// Local names. An inner one hides an outer one until it is taken off again.
#[derive(Default)]
pub(super) struct Scope {
    meanings: HashMap<String, Vec<Meaning>>,
    order: Vec<String>,
}

impl Scope {
    pub fn get(&self, name: &str) -> Option<&Meaning> {
        self.meanings.get(name)?.last()
    }

    pub fn add(&mut self, name: &str, meaning: Meaning) {
        self.meanings.entry_ref(name).or_default().push(meaning);
        self.order.push(name.to_owned());
    }

    pub fn add_all(&mut self, names: impl IntoIterator<Item = (String, Meaning)>) {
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

    /// Removes what was added since `mark`, and returns it in the order it came.
    pub fn take_off(&mut self, mark: usize) -> Vec<(String, Meaning)> {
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

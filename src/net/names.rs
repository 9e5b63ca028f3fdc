//! Names of places, transitions and bases: what is legal, and what was probably meant.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Index;

use hashbrown::HashMap;
use unicode_normalization::char::is_combining_mark;

use crate::suggest::nearest;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Place,
    Transition,
    Base,
    Type,
    Variable,
}

impl NameKind {
    /// The first character that `name` may not have where it stands.
    pub fn illegal_char(self, name: &str) -> Option<char> {
        let mut chars = name.chars();
        let first = chars.next()?;
        if !first.is_alphabetic() {
            return Some(first);
        }
        chars.find(|&c| !self.continues_with(c))
    }

    fn continues_with(self, c: char) -> bool {
        c.is_alphanumeric()
            || is_combining_mark(c)
            || "_+*'.".contains(c)
            || (c == '-' && matches!(self, NameKind::Place | NameKind::Transition))
            || (c == ':' && self == NameKind::Transition)
    }
}

impl fmt::Display for NameKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            NameKind::Place => "place",
            NameKind::Transition => "transition",
            NameKind::Base => "base",
            NameKind::Type => "type",
            NameKind::Variable => "variable",
        })
    }
}

/// Distinct names, numbered in the order they were added.
#[derive(Clone, Debug)]
pub struct Names<Id> {
    names: Vec<String>,
    aliases: Vec<String>,
    ids: HashMap<String, usize>,
    id: PhantomData<Id>,
}

impl<Id> Default for Names<Id> {
    fn default() -> Self {
        Self { names: Vec::new(), aliases: Vec::new(), ids: HashMap::new(), id: PhantomData }
    }
}

#[allow(clippy::len_without_is_empty, reason = "nothing asks")]
impl<Id: From<usize>> Names<Id> {
    /// The id of `name`, which is added if it is new.
    pub fn add(&mut self, name: &str) -> Id {
        if let Some(known) = self.id(name) {
            return known;
        }
        let index = self.names.len();
        self.names.push(name.to_owned());
        self.ids.insert(name.to_owned(), index);
        Id::from(index)
    }

    /// Makes `alias` another way to look `id` up.
    pub fn add_alias(&mut self, alias: &str, id: Id)
    where
        Id: Into<usize>,
    {
        self.aliases.push(alias.to_owned());
        self.ids.insert(alias.to_owned(), id.into());
    }

    pub fn aliases(&self) -> impl Iterator<Item = &str> {
        self.aliases.iter().map(String::as_str)
    }

    pub fn id(&self, name: &str) -> Option<Id> {
        self.ids.get(name).map(|&index| Id::from(index))
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = Id> + Clone + use<Id> {
        (0..self.len()).map(Id::from)
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        self.names.iter().map(String::as_str)
    }
}

impl<'a, Id: From<usize>> FromIterator<&'a str> for Names<Id> {
    fn from_iter<I: IntoIterator<Item = &'a str>>(all: I) -> Self {
        let mut names = Self::default();
        for name in all {
            names.add(name);
        }
        names
    }
}

impl<Id: Into<usize>> Index<Id> for Names<Id> {
    type Output = str;

    fn index(&self, id: Id) -> &str {
        &self.names[id.into()]
    }
}

/// [`nearest`] for a step, which also knows how other tools write a reversal.
pub fn nearest_step<'a>(
    name: &str,
    transitions: impl Iterator<Item = &'a str> + Clone,
) -> Option<String> {
    const REVERSALS: [&str; 10] = ["-", "−", "~", "!", "^", "undo", "reverse", "rev", "tr", "r_"];
    for rest in REVERSALS.iter().filter_map(|mark| name.strip_prefix(mark)) {
        let stem = rest.trim_start_matches([' ', '_', ':', '(']).trim_end_matches(')');
        if transitions.clone().any(|known| known == stem) {
            return Some(format!("_{stem}"));
        }
    }
    // A trace is split at spaces, so of `undo t1` only the first word comes here.
    let is_word_for_reversal = REVERSALS.contains(&name) && name.len() > 3;
    if is_word_for_reversal {
        return Some("_NAME".to_owned());
    }
    nearest(name, transitions).map(str::to_owned)
}

//! A net as a file spells it: unchecked names, each with its position.

use std::ops::Range;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::Rule;

/// A range of bytes in the text that was read.
pub type Span = Range<usize>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    /// It is in composed form, so that both spellings of an accent are one name.
    pub text: String,
    pub span: Span,
}

impl Word {
    pub fn new(text: &str, span: Span) -> Self {
        let text = if is_nfc(text) { text.to_owned() } else { text.nfc().collect() };
        Self { text, span }
    }
}

/// `a`, `a-b` or `a-b-c`, perhaps as an absence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DraftItem {
    pub absent: bool,
    /// The number in front of it.
    pub count: Option<usize>,
    pub chain: Vec<Word>,
    pub span: Span,
}

/// A place with a label: an arc, or the place's initial molecules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DraftArc {
    pub place: Word,
    pub items: Vec<DraftItem>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DraftTransition {
    pub name: Word,
    pub inputs: Vec<DraftArc>,
    pub outputs: Vec<DraftArc>,
    /// The name of each declared variable, and of its type.
    pub vars: Vec<[Word; 2]>,
    pub breaks: Vec<DraftItem>,
    pub irreversible: bool,
    /// The reader has reported a part that it could not read, so checks that compare the
    /// inputs with the outputs would only repeat that error.
    pub damaged: bool,
}

impl DraftTransition {
    pub fn named(name: Word) -> Self {
        Self {
            name,
            inputs: Vec::new(),
            outputs: Vec::new(),
            vars: Vec::new(),
            breaks: Vec::new(),
            irreversible: false,
            damaged: false,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Draft {
    pub types: Vec<Word>,
    pub places: Vec<DraftArc>,
    pub transitions: Vec<DraftTransition>,
    pub dependent: Option<Dependent>,
}

/// A custom dependence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Dependent {
    Pairs(Vec<[Word; 2]>),
    Rule(Rule),
}

impl Dependent {
    /// Whether the two are written alike, wherever they stand in their files.
    pub fn reads_as(&self, other: &Dependent) -> bool {
        match (self, other) {
            (Dependent::Rule(rule), Dependent::Rule(other)) => rule == other,
            (Dependent::Pairs(pairs), Dependent::Pairs(others)) => {
                let names = pairs.iter().flatten().map(|word| &word.text);
                names.eq(others.iter().flatten().map(|word| &word.text))
            }
            _ => false,
        }
    }
}

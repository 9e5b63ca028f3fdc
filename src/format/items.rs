//! Labels as text: `a, b-c, !d`.

use crate::net::{DraftItem, Span, Word};
use crate::pasting::is_blank;

/// The hyphen, and what becomes of it in a PDF, a word processor or on our own screen.
pub(super) const DASHES: [char; 8] = ['-', '‐', '‑', '‒', '–', '—', '−', '─'];

const NEGATIONS: [char; 2] = ['!', '¬'];

/// Where a string lies in its file, with its quotes.
#[derive(Clone, Debug)]
pub struct Quoted {
    pub span: Span,
    /// Where its value starts, if that stands there letter for letter.
    pub literal_at: Option<usize>,
}

impl Quoted {
    /// Maps a range of the string's value to the file. Escapes shift it, so a string that has any
    /// stands for all of its parts.
    pub fn locate(&self, part: Span) -> Span {
        match self.literal_at {
            Some(start) => start + part.start..start + part.end,
            None => self.span.clone(),
        }
    }
}

/// Whether an item is asked for, or its absence is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Presence {
    Present,
    Absent,
}

impl Presence {
    /// An item with no number in front of it.
    pub fn item(self, chain: Vec<Word>, span: Span) -> DraftItem {
        DraftItem { absent: self == Presence::Absent, count: None, chain, span }
    }
}

/// Reads items that commas separate. `locate` turns a range of `text` into one of the file.
/// Nothing fails here: a bad name is reported when it is looked up.
pub(super) fn parse(text: &str, locate: impl Fn(Span) -> Span) -> Vec<DraftItem> {
    let mut items = Vec::new();
    for part in text.split(',') {
        let (item, span) = trimmed(text, part);
        if item.is_empty() {
            continue;
        }
        let (count, item) = counted(item);
        let word = |name| match trimmed(text, name) {
            // A missing name has no position, so the whole item stands for it.
            ("", _) => Word::new("", locate(span.clone())),
            (name, span) => Word::new(name, locate(span)),
        };
        let chain = names(item).map(word).collect();
        let absent = item.starts_with(NEGATIONS);
        items.push(DraftItem { absent, count, chain, span: locate(span) });
    }
    items
}

/// `part` without the blanks around it, and where that lies in `whole`. `part` must be a slice
/// of `whole`.
pub(super) fn trimmed<'a>(whole: &str, part: &'a str) -> (&'a str, Span) {
    let part = part.trim_matches(is_blank);
    let start = part.as_ptr() as usize - whole.as_ptr() as usize;
    (part, start..start + part.len())
}

/// The names of the bases of `item`, with any blanks around them.
pub(super) fn names(item: &str) -> impl Iterator<Item = &str> {
    item.strip_prefix(NEGATIONS).unwrap_or(item).split(DASHES)
}

/// The number in front of an item, and the rest.
fn counted(item: &str) -> (Option<usize>, &str) {
    let rest = item.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = &item[..item.len() - rest.len()];
    let is_count = !digits.is_empty() && rest.starts_with(char::is_whitespace);
    if is_count {
        (Some(digits.parse().unwrap_or(usize::MAX)), rest.trim_start())
    } else {
        (None, item)
    }
}

//! Positions in a text.

use std::ops::Range;

use super::escape;

/// A range of bytes.
pub type Span = Range<usize>;

/// A longer line is cut down to the part around the fault.
const LONGEST_LINE: usize = 1_000;
/// The bytes of such a line that are kept before the start of the fault, and from it on.
const KEPT_BEFORE: usize = 40;
const KEPT_AFTER: usize = 80;

/// Finds the line of a position.
pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<u32>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        let starts =
            std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at as u32 + 1));
        Self { text, starts: starts.collect() }
    }

    /// The number of the line that has the byte `at`, counted from 1.
    pub fn number(&self, at: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= at)
    }

    /// The line and the character in it, both counted from 0.
    pub fn position(&self, at: usize) -> (usize, usize) {
        let line = self.number(at) - 1;
        let before = self.text.get(self.starts[line] as usize..at);
        let column = before.map_or(0, |before| before.chars().count());
        (line, column)
    }

    /// The line of `span`, safe to print, with the span moved into it.
    pub(super) fn excerpt(&self, span: &Span) -> (String, Span) {
        let text = self.text;
        let number = self.number(span.start);
        let mut start = self.starts[number - 1] as usize;
        let mut end = self.starts.get(number).map_or(text.len(), |&next| next as usize - 1);
        let from = text.floor_char_boundary(span.start.min(end));
        if end - start > LONGEST_LINE {
            start = start.max(text.floor_char_boundary(from.saturating_sub(KEPT_BEFORE)));
            end = end.min(text.floor_char_boundary(from + KEPT_AFTER));
        }
        let to = text.floor_char_boundary(span.end.clamp(from, end));
        let printable = |part: Span| escape(&text[part].replace('\t', " ")).into_owned();
        let before = printable(start..from);
        let within = printable(from..to);
        let after = printable(to..end);
        let moved = before.len()..before.len() + within.len();
        (format!("{before}{within}{after}"), moved)
    }
}

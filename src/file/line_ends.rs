//! The line ends of a file, which need not all be the same.

use std::sync::Arc;

use super::alignment::Alignment;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnd {
    Lf,
    CrLf,
    Cr,
}

impl LineEnd {
    fn text(self) -> &'static str {
        match self {
            Self::Lf => "\n",
            Self::CrLf => "\r\n",
            Self::Cr => "\r",
        }
    }
}

pub struct Line<'a> {
    pub bytes: &'a [u8],
    /// Only the last line has none.
    pub end: Option<LineEnd>,
}

/// Splits at LF, CRLF and CR. A CRLF that was converted twice is still one line end.
pub fn lines(bytes: &[u8]) -> impl Iterator<Item = Line<'_>> {
    let mut pieces = bytes.split(|&byte| byte == b'\n').peekable();
    let up_to_each_lf = std::iter::from_fn(move || {
        let mut line = Line { bytes: pieces.next()?, end: pieces.peek().map(|_| LineEnd::Lf) };
        while line.end.is_some()
            && let [rest @ .., b'\r'] = line.bytes
        {
            line = Line { bytes: rest, end: Some(LineEnd::CrLf) };
        }
        Some(line)
    });
    up_to_each_lf.flat_map(split_at_each_cr)
}

fn split_at_each_cr(line: Line<'_>) -> impl Iterator<Item = Line<'_>> {
    let mut pieces = line.bytes.split(|&byte| byte == b'\r').peekable();
    std::iter::from_fn(move || {
        let bytes = pieces.next()?;
        let end = if pieces.peek().is_some() { Some(LineEnd::Cr) } else { line.end };
        Some(Line { bytes, end })
    })
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineEnds {
    /// The most frequent one, which a new line gets.
    usual: LineEnd,
    mixed: Option<Arc<Mixed>>,
}

/// A text as it was read, and the end that each of its lines had.
#[derive(Debug, PartialEq, Eq)]
struct Mixed {
    text: String,
    ends: Vec<LineEnd>,
}

impl Default for LineEnds {
    fn default() -> Self {
        Self { usual: LineEnd::Lf, mixed: None }
    }
}

impl LineEnds {
    /// `text` is what `bytes` were decoded to.
    pub fn of(bytes: &[u8], text: &str) -> Self {
        let ends: Vec<LineEnd> = lines(bytes).filter_map(|line| line.end).collect();
        let count = |kind: &LineEnd| ends.iter().filter(|&end| end == kind).count();
        // Of equally frequent ends, the last of these wins.
        let kinds = [LineEnd::Cr, LineEnd::CrLf, LineEnd::Lf];
        let usual = kinds.into_iter().max_by_key(count).unwrap_or(LineEnd::Lf);
        let is_mixed = count(&usual) < ends.len();
        Self { usual, mixed: is_mixed.then(|| Arc::new(Mixed { text: text.to_owned(), ends })) }
    }

    /// Gives each line of `text` the end that it was read with, also if it was edited since.
    pub fn restore(&self, text: &str) -> String {
        let Some(mixed) = &self.mixed else { return text.replace('\n', self.usual.text()) };
        let old: Vec<&str> = mixed.text.split('\n').collect();
        let new: Vec<&str> = text.split('\n').collect();
        let alignment = Alignment::of(&old, &new).completed();
        let mut restored = String::with_capacity(text.len());
        for (index, line) in new.iter().enumerate() {
            restored.push_str(line);
            if index + 1 == new.len() {
                break;
            }
            let had = alignment.old_of(index).and_then(|old| mixed.ends.get(old));
            // An LF straight after a CR would be read as one line end with it.
            let end =
                if restored.ends_with('\r') { &LineEnd::Cr } else { had.unwrap_or(&self.usual) };
            restored.push_str(end.text());
        }
        restored
    }
}

//! Changing a net's `dependent` pairs within its text, so that all else stays as it is written.

use std::collections::BTreeSet;

use super::reader::{Reader, Value};
use super::scan::{Kind, scan};
use super::write::quoted;
use crate::file::{Source, Span};
use crate::words::join;

/// Two names, the smaller first.
pub type Pair<'a> = [&'a str; 2];

/// New text for a range of the old.
struct Edit {
    span: Span,
    new: String,
}

impl Edit {
    fn insert(at: usize, new: String) -> Self {
        Self { span: at..at, new }
    }

    fn delete(span: Span) -> Self {
        Self { span, new: String::new() }
    }
}

fn written(pair: &Pair) -> String {
    format!("[{}, {}]", quoted(pair[0]), quoted(pair[1]))
}

/// The pairs as the items of an array, five to a line.
fn listed<'a>(pairs: impl Iterator<Item = &'a Pair<'a>>) -> String {
    let pairs: Vec<_> = pairs.map(written).collect();
    join(pairs.chunks(5).map(|line| line.join(", ")), ",\n  ")
}

/// The comma after the item that ends at `at`, past any blanks and comments.
fn comma_after(text: &str, mut at: usize) -> Option<usize> {
    loop {
        at += text[at..].find(|c: char| !c.is_whitespace())?;
        match text.as_bytes()[at] {
            b'#' => at += text[at..].find('\n')?,
            next => return (next == b',').then_some(at),
        }
    }
}

/// The start of the line with `at`, or of the comments right above it.
fn above(text: &str, at: usize) -> usize {
    let start = text[..at].rfind('\n').map_or(0, |end| end + 1);
    let lines_above = text[..start].split_inclusive('\n').rev();
    let comments = lines_above.take_while(|line| line.trim_start().starts_with('#'));
    start - comments.map(str::len).sum::<usize>()
}

/// The text of a well-formed net with `wanted` as its relation, and that as its dependence.
pub fn with_relation(source: &Source, wanted: &BTreeSet<Pair>) -> Option<String> {
    let text = &source.text;
    let scanned = scan(source, Kind::Reversing).ok()?;
    let mut errors = Vec::new();
    let (_, root) = Reader::parse(&scanned, &mut errors)?;
    let entries = root.get_ref().as_table()?;
    let entry =
        |name: &str| entries.iter().find(|(key, _)| key.get_ref().eq_ignore_ascii_case(name));
    let tables = ["places", "transitions", "scenarios"].into_iter().filter_map(entry);
    let first_table = tables.map(|(key, _)| key.span().start).min()?;

    let mut edits = Vec::new();
    let mut new_lines = String::new();
    match entry("dependence") {
        Some((_, value)) => edits.push(Edit { span: value.span(), new: quoted("custom") }),
        None => new_lines += "dependence = \"custom\"\n",
    }
    match entry("dependent") {
        Some((_, rule)) if rule.get_ref().is_str() => {
            edits.push(Edit { span: rule.span(), new: format!("[{}]", listed(wanted.iter())) });
        }
        Some((_, array)) => edits.extend(array_edits(text, array, wanted)?),
        None => new_lines += &format!("dependent = [{}]\n", listed(wanted.iter())),
    }
    if !new_lines.is_empty() {
        edits.push(Edit::insert(above(text, first_table), new_lines + "\n"));
    }
    edited(text, edits)
}

/// `None` if two edits overlap.
fn edited(text: &str, mut edits: Vec<Edit>) -> Option<String> {
    edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
    let mut edited = String::new();
    let mut from = 0;
    for Edit { span, new } in edits {
        edited += text.get(from..span.start)?;
        edited += &new;
        from = span.end;
    }
    Some(edited + &text[from..])
}

/// New pairs go in front, where no comma has to be looked for.
fn array_edits(text: &str, array: &Value, wanted: &BTreeSet<Pair>) -> Option<Vec<Edit>> {
    let mut edits = Vec::new();
    let mut kept = BTreeSet::new();
    for item in array.get_ref().as_array()?.iter() {
        let pair = read_pair(item)?;
        if wanted.contains(&pair) {
            kept.insert(pair);
            continue;
        }
        edits.push(Edit::delete(item.span()));
        if let Some(comma) = comma_after(text, item.span().end) {
            let separator = if text[comma..].starts_with(", [") { ", " } else { "," };
            edits.push(Edit::delete(comma..comma + separator.len()));
        }
    }
    let new = listed(wanted.iter().filter(|pair| !kept.contains(*pair)));
    if !new.is_empty() {
        let separator = if kept.is_empty() { "" } else { ", " };
        edits.push(Edit::insert(array.span().start + 1, new + separator));
    }
    Some(edits)
}

fn read_pair<'a>(item: &'a Value) -> Option<Pair<'a>> {
    let [t, u] = &item.get_ref().as_array()?[..] else { return None };
    let t = t.get_ref().as_str()?;
    let u = u.get_ref().as_str()?;
    Some([t.min(u), t.max(u)])
}

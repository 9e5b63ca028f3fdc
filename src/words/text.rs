//! Lists, counts and sentences.

use std::fmt::{Display, Write};

use unicode_width::UnicodeWidthStr;

pub fn join(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let mut text = String::new();
    for (at, item) in items.into_iter().enumerate() {
        if at > 0 {
            text.push_str(separator);
        }
        // Writing to a string cannot fail.
        _ = write!(text, "{item}");
    }
    text
}

/// `a, b and c`, or the same with another `conjunction`.
pub fn listed(items: &[impl Display], conjunction: &str) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => {
            format!("{} {conjunction} {last}", join(others, ", "))
        }
        _ => join(items, ""),
    }
}

/// A line for each row of a table, whose columns are `gap` apart.
pub fn in_columns(rows: &[Vec<String>], gap: usize) -> Vec<String> {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.width()).max().unwrap_or(0)
    };
    let mut lines = Vec::new();
    for row in rows {
        let mut line = String::new();
        for (column, cell) in row.iter().enumerate() {
            line += cell;
            line += &" ".repeat(width(column) - cell.width() + gap);
        }
        lines.push(line.trim_end().to_owned());
    }
    lines
}

/// `1 state`, `12,345 states`.
pub fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", grouped(count))
}

/// `12,345`.
pub fn grouped(count: usize) -> String {
    indicatif::HumanCount(count as u64).to_string()
}

/// `{1,3}`.
pub fn set(items: impl IntoIterator<Item = impl Display>) -> String {
    format!("{{{}}}", join(items, ","))
}

/// `text` with a full stop, unless it has an end already.
pub fn sentence(text: impl Display) -> String {
    let text = text.to_string();
    if text.ends_with(['.', '?', '!']) { text } else { text + "." }
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// An error or a remark as a sentence of its own.
pub fn as_sentence(text: impl Display) -> String {
    sentence(capitalised(&text.to_string()))
}

/// `1,3`, or with more than `most` numbers the last of them, as in `…,7,9`.
pub fn latest(numbers: &[usize], most: usize) -> String {
    let left_out = numbers.len().saturating_sub(most);
    let dots = if left_out > 0 { "…," } else { "" };
    format!("{dots}{}", join(&numbers[left_out..], ","))
}

/// The first `most` letters of `text`, and an ellipsis if it has more.
pub fn abridged(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

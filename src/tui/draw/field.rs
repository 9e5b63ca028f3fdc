//! Lines of text that is being typed, with the terminal's own cursor in the right cell.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use super::look::FOCUS;
use super::text::{self, span};
use crate::file::escape;
use crate::tui::widgets::text_input::TextInput;

/// As it is shown: a tab is four spaces, and other control characters are spelled out.
pub(super) fn visible(text: &str) -> String {
    escape(&text.replace('\t', "    ")).into_owned()
}

/// `line` up to character `at`, and from there on.
pub(super) fn split(line: &str, at: usize) -> (&str, &str) {
    let byte = line.char_indices().nth(at).map_or(line.len(), |(byte, _)| byte);
    line.split_at(byte)
}

/// The column on screen of character `at`.
pub(super) fn column(line: &str, at: usize) -> usize {
    let (before, _) = split(line, at);
    let shown = Line::from(visible(before));
    shown.styled_graphemes(FOCUS).map(|glyph| text::width(&[glyph])).sum()
}

/// Draws `line` from column `left` on. A wide character that this cuts leaves a gap.
pub(super) fn put_from(buffer: &mut Buffer, area: Rect, line: &Line, left: usize) {
    let gap = gap_at(line, left) as u16;
    let room = area.width.saturating_sub(gap);
    for glyphs in text::flow(line, left, room.into(), 1) {
        text::paint(buffer, area.x + gap, area.y, &glyphs);
    }
}

/// How far beyond column `left` the first whole character starts.
fn gap_at(line: &Line, left: usize) -> usize {
    let mut start = 0;
    for glyph in line.styled_graphemes(FOCUS) {
        if start >= left {
            return start - left;
        }
        start += text::width(&[glyph]);
    }
    0
}

/// A one-line input after `sign`. Returns where the cursor is.
pub(super) fn draw(buffer: &mut Buffer, area: Rect, sign: &str, input: &TextInput) -> Position {
    let sign = Line::from(span(sign, FOCUS));
    text::put(buffer, area.x, area.y, area.width, &sign);
    let taken = (sign.width() as u16).min(area.width);
    let area = Rect { x: area.x + taken, width: area.width - taken, ..area };
    let typed = input.text();
    let cursor = column(&typed, input.cursor().character);
    let left = (cursor + 2).saturating_sub(area.width.into()).min(cursor);
    put_from(buffer, area, &Line::from(visible(&typed)), left);
    Position::new(area.x + (cursor - left) as u16, area.y)
}

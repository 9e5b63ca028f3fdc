//! Fitting text into cells: clipping, wrapping and padding by what it takes on screen.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span, StyledGrapheme};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::look::{FAINT, PLAIN, STRONG, WRONG};
use crate::file::escape;

/// What is drawn on one line.
pub type Graphemes<'a> = Vec<StyledGrapheme<'a>>;

pub fn span(text: impl Into<String>, style: Style) -> Span<'static> {
    Span::styled(text.into(), style)
}

/// Text that a user or a file supplied.
pub fn escaped(text: &str, style: Style) -> Span<'static> {
    span(escape(text), style)
}

/// An error, as the status shows it.
pub fn complaint(text: &str) -> Line<'static> {
    vec![span("✗ ", WRONG), escaped(text, STRONG)].into()
}

/// As many of `glyphs` as fit in `room` columns.
fn fitting<'a>(glyphs: impl Iterator<Item = &'a str>, room: usize) -> Vec<&'a str> {
    let mut taken = Vec::new();
    let mut used = 0;
    for glyph in glyphs {
        used += glyph.width();
        if used > room {
            break;
        }
        taken.push(glyph);
    }
    taken
}

/// `text` in at most `width` columns. The middle goes first, since names often differ only at their end.
pub fn shortened(text: &str, width: usize) -> String {
    let whole = fitting(text.graphemes(true), width).concat();
    if whole.len() == text.len() || width == 0 {
        return whole;
    }
    let tail_width = width / 2;
    let head = fitting(text.graphemes(true), width - 1 - tail_width).concat();
    let tail: String = fitting(text.graphemes(true).rev(), tail_width).into_iter().rev().collect();
    head + "…" + &tail
}

/// `text` in exactly `width` columns.
pub fn padded(text: &str, width: usize) -> String {
    let text = shortened(text, width);
    let gap = " ".repeat(width.saturating_sub(text.width()));
    text + &gap
}

pub fn width(glyphs: &[StyledGrapheme]) -> usize {
    glyphs.iter().map(|glyph| glyph.symbol.width()).sum()
}

/// Breaks `line`, less its first `skip` columns, into at most `most` lines of `room` columns,
/// after a space or a comma where it can. An ellipsis marks what does not fit.
pub fn flow<'a>(line: &'a Line, skip: usize, room: usize, most: usize) -> Vec<Graphemes<'a>> {
    let mut lines = Vec::new();
    let mut current = Graphemes::new();
    let mut used = 0;
    let mut skipped = 0;
    for glyph in line.styled_graphemes(PLAIN) {
        let glyph_width = glyph.symbol.width();
        if glyph_width == 0 || skipped < skip {
            skipped += glyph_width;
            continue;
        }
        if used + glyph_width > room {
            let is_last_line = lines.len() + 1 >= most;
            if is_last_line || current.is_empty() {
                end_with_ellipsis(&mut current, used, room);
                break;
            }
            let is_space = glyph.symbol == " ";
            let cut = if is_space { current.len() } else { break_point(&current, room) };
            let carried = current.split_off(cut);
            lines.push(current);
            current = carried;
            used = width(&current);
            if is_space {
                continue;
            }
        }
        used += glyph_width;
        current.push(glyph);
    }
    lines.push(current);
    lines
}

/// Drops as much of a line of `used` columns as it takes to fit an ellipsis in `room`.
fn end_with_ellipsis(line: &mut Graphemes, mut used: usize, room: usize) {
    while used >= room
        && let Some(last) = line.pop()
    {
        used -= last.symbol.width();
    }
    if room > 0 {
        line.push(StyledGrapheme::new("…", FAINT));
    }
}

/// A full line breaks after its last space, or else its last comma, or else before the last branch or
/// bond of a molecule, unless that leaves it very short.
fn break_point(line: &[StyledGrapheme], room: usize) -> usize {
    let last = |symbol: &str| {
        line.iter().rposition(|glyph| glyph.symbol == symbol).filter(|&at| at > room / 3)
    };
    if let Some(at) = last(" ").or(last(",")) {
        return at + 1;
    }
    let Some(bond) = last("─").max(last("═")).max(last("(")) else { return line.len() };
    if line[bond - 1].symbol == "(" && bond > 1 { bond - 1 } else { bond }
}

/// Plain text as at most `most` lines of `room` columns.
pub fn wrapped(text: &str, room: usize, most: usize) -> Vec<String> {
    let line = Line::from(text);
    let spelled = |glyphs: &Graphemes| {
        let text: String = glyphs.iter().map(|glyph| glyph.symbol).collect();
        text.trim_end().to_owned()
    };
    flow(&line, 0, room, most).iter().map(spelled).collect()
}

/// Draws `glyphs` from column `x` on. A wide one blanks the second cell that it covers.
pub fn paint(buffer: &mut Buffer, mut x: u16, y: u16, glyphs: &[StyledGrapheme]) {
    for glyph in glyphs {
        let width = glyph.symbol.width() as u16;
        for (at, symbol) in (x..x + width).zip([glyph.symbol, " "]) {
            if let Some(cell) = buffer.cell_mut((at, y)) {
                cell.reset();
                cell.set_symbol(symbol).set_style(glyph.style);
            }
        }
        x += width;
    }
}

/// Wraps `line` into `area`.
pub fn paragraph(buffer: &mut Buffer, area: Rect, line: &Line) {
    let lines = flow(line, 0, area.width.into(), area.height.into());
    for (y, glyphs) in (area.y..area.bottom()).zip(lines) {
        paint(buffer, area.x, y, &glyphs);
    }
}

/// One line, cut at `room` columns.
pub fn put(buffer: &mut Buffer, x: u16, y: u16, room: u16, line: &Line) {
    paragraph(buffer, Rect { x, y, width: room, height: 1 }, line);
}

//! The editor's text, with each error under its line.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use super::field::{self, split, visible};
use super::look::{ACCENT, FAINT, GOOD, PLAIN, SELECTED, STRONG, WRONG};
use super::surface::{Surface, top_showing};
use super::text::{self, escaped, span};
use crate::tui::state::session::Session;
use crate::tui::widgets::editor::{Editor, Finding};
use crate::words::counted;

/// No more are shown under one line, so that the text stays in view.
const MOST_MESSAGES: usize = 2;

/// Returns where the cursor is, if it is in view.
pub(super) fn draw(
    editor: &mut Editor,
    session: &Session,
    buffer: &mut Buffer,
    area: Rect,
) -> Option<Position> {
    editor.check_if_due(session);
    // The editor scrolls its own text, and uses the surface only for the border.
    let mut scroll = editor.scroll.clone();
    let mut surface = Surface { buffer, area, focused: true, zoomed: false, scroll: &mut scroll };
    let file = session.bench.text(editor.which).saved.origin.label();
    surface.frame(&format!("Edit {}", text::shortened(&file, 50)), &[]);
    surface.legend(&[error_count(editor)]);

    let inner = surface.inner();
    let line_count = editor.input.lines().len();
    let digits = line_count.to_string().len();
    let gutter = digits as u16 + 3;
    let page = Rect { x: inner.x + gutter, width: inner.width.saturating_sub(gutter), ..inner };
    let cursor_column = scroll_to_cursor(editor, page);

    let mut cursor = None;
    let mut y = page.y;
    let mut row = editor.scroll.top;
    while y < page.bottom() && row < line_count {
        text::put(surface.buffer, inner.x, y, gutter, &number(editor, row, digits).into());
        let line = styled(editor, row);
        field::put_from(surface.buffer, Rect { y, ..page }, &line, editor.scroll.left);
        if row == editor.input.cursor().row {
            cursor = Some(Position::new(page.x + cursor_column, y));
        }
        y += 1;
        for message in messages(editor, row) {
            let height = (message_height(&message, page) as u16).min(page.bottom() - y);
            text::paragraph(surface.buffer, Rect { y, height, ..page }, &message);
            y += height;
        }
        row += 1;
    }
    surface.hidden(&[('↑', editor.scroll.top), ('↓', line_count - row)]);
    cursor
}

/// Scrolls as little as it takes to show the cursor, and the messages under its line. Returns the
/// cursor's column on the page.
fn scroll_to_cursor(editor: &mut Editor, page: Rect) -> u16 {
    let cursor = editor.input.cursor();
    let height = |row: usize| {
        let messages = messages(editor, row);
        1 + messages.iter().map(|message| message_height(message, page)).sum::<usize>()
    };
    let least_top = top_showing(cursor.row, page.height.into(), height);
    editor.scroll.top = editor.scroll.top.clamp(least_top, cursor.row);

    let column = field::column(&editor.input.lines()[cursor.row], cursor.character);
    let room = usize::from(page.width).saturating_sub(2);
    editor.scroll.left =
        if column <= room { 0 } else { editor.scroll.left.clamp(column - room, column) };
    (column - editor.scroll.left) as u16
}

fn error_count(editor: &Editor) -> Span<'static> {
    if !editor.is_checked() {
        return span("checked when you pause", FAINT);
    }
    match (editor.errors().count(), editor.objections().count()) {
        (0, 0) => span("✓ well-formed", GOOD),
        (0, objections) => span(format!("! {}", counted(objections, "objection")), STRONG),
        (errors, _) => span(format!("✗ {}", counted(errors, "error")), WRONG),
    }
}

/// The line's number, marked if the line has an error or an objection.
fn number(editor: &Editor, row: usize, digits: usize) -> Span<'static> {
    let has_error = editor.errors().any(|position| position.row == row);
    let has_objection = editor.objections().any(|position| position.row == row);
    let (mark, style) = if has_error {
        ('✗', WRONG)
    } else if has_objection {
        ('!', STRONG)
    } else {
        (' ', FAINT)
    };
    span(format!("{mark}{:>digits$} ", row + 1), style)
}

fn messages(editor: &Editor, row: usize) -> Vec<Line<'static>> {
    let findings = editor.findings();
    let first = findings.partition_point(|finding| finding.position.row < row);
    let here = findings[first..].iter().take_while(|finding| finding.position.row == row);
    let line = |Finding { diagnostic, .. }: &Finding| {
        let (kind, style) = if diagnostic.is_error() {
            ("error", WRONG)
        } else if diagnostic.is_objection() {
            ("objection", ACCENT)
        } else {
            ("note", ACCENT)
        };
        escaped(&format!("↑ {kind}: {}", diagnostic.summary()), style).into()
    };
    here.take(MOST_MESSAGES).map(line).collect()
}

fn message_height(message: &Line, page: Rect) -> usize {
    text::flow(message, 0, page.width.into(), 3).len()
}

fn styled(editor: &Editor, row: usize) -> Line<'static> {
    let line = &editor.input.lines()[row];
    let style = match line.trim_start().chars().next() {
        Some('#' | '%') => FAINT,
        Some('[') => STRONG,
        _ => PLAIN,
    };
    let selected = selected_characters(editor, row);
    let (before, rest) = split(line, selected.start);
    let (within, after) = split(rest, selected.len());
    vec![span(visible(before), style), span(visible(within), SELECTED), span(visible(after), style)]
        .into()
}

/// The range may reach past the end of the line.
fn selected_characters(editor: &Editor, row: usize) -> Range<usize> {
    let Some(selection) = editor.input.selection() else { return 0..0 };
    if row < selection.start.row || row > selection.end.row {
        return 0..0;
    }
    let start = if selection.start.row == row { selection.start.character } else { 0 };
    let end = if selection.end.row == row { selection.end.character } else { usize::MAX };
    start..end
}

//! What lies over the panes: the help, the list of nets, and questions.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::text::Line;

use super::look::{ACCENT, FOCUS, PLAIN, SELECTED, STRONG};
use super::surface::{Fit, List, Row, Surface};
use super::text::{self, escaped, padded, span};
use super::{field, help};
use crate::file::escape;
use crate::tui::commands::Hint;
use crate::tui::state::app::Overlay;
use crate::tui::state::view::Scroll;
use crate::tui::widgets::dialog::Dialog;
use crate::tui::widgets::picker::{Entry, Picker};

/// The width of every overlay but a question.
const WIDTH: u16 = 84;

/// Returns where the cursor is, if the overlay has a text field.
pub(super) fn draw(overlay: &mut Overlay, buffer: &mut Buffer, body: Rect) -> Option<Position> {
    match overlay {
        Overlay::Help(topic, scroll) => {
            help::draw(*topic, &mut popup(buffer, centred(body, WIDTH, 70), scroll))
        }
        Overlay::Findings(title, lines, scroll) => findings(title, lines, buffer, body, scroll),
        Overlay::Picker(list) => return Some(picker(list, buffer, centred(body, WIDTH, 28))),
        Overlay::Dialog(question) => dialog(question, buffer, body),
        Overlay::Prompt(_) => {}
    }
    None
}

fn centred(within: Rect, width: u16, height: u16) -> Rect {
    let width = width.min(within.width);
    let height = height.min(within.height);
    let x = within.x + (within.width - width) / 2;
    let y = within.y + (within.height - height) / 2;
    Rect::new(x, y, width, height)
}

fn popup<'a>(buffer: &'a mut Buffer, area: Rect, scroll: &'a mut Scroll) -> Surface<'a> {
    // Half of a wide character cannot stay beside the border.
    if let Some(beside) = area.x.checked_sub(1) {
        for y in area.top()..area.bottom() {
            if let Some(cell) = buffer.cell_mut((beside, y))
                && Line::from(cell.symbol()).width() > 1
            {
                cell.set_char(' ');
            }
        }
    }
    Surface { buffer, area, focused: true, zoomed: false, scroll }
}

fn findings(
    title: &str,
    lines: &[(String, String)],
    buffer: &mut Buffer,
    body: Rect,
    scroll: &mut Scroll,
) {
    let column = lines.iter().map(|(heading, _)| heading.len() + 2).max().unwrap_or(0);
    let row = |(heading, text): &(String, String)| {
        Row::new(span(format!(" {}", padded(heading, column)), ACCENT), escaped(text, PLAIN))
    };
    let room = usize::from(body.width.min(WIDTH)).saturating_sub(column + 3);
    let height: usize = lines.iter().map(|(_, text)| text::wrapped(text, room, 50).len()).sum();
    let mut surface = popup(buffer, centred(body, WIDTH, height.min(100) as u16 + 2), scroll);
    surface.frame(title, &[]);
    surface.prose(lines.iter().map(row).collect());
}

fn picker(picker: &mut Picker, buffer: &mut Buffer, area: Rect) -> Position {
    let top = Rect { height: 3, ..area };
    let middle = Rect { y: top.bottom(), height: area.height - 7, ..area };
    let bottom = Rect { y: middle.bottom(), height: 4, ..area };

    let shown = picker.shown();
    let mut scroll = picker.scroll.clone();
    nets(picker, &shown, &mut Surface { focused: false, ..popup(buffer, middle, &mut scroll) });
    about(shown.get(picker.selected).copied(), buffer, bottom);
    picker.scroll = scroll;

    let mut unscrolled = Scroll::default();
    let mut surface = popup(buffer, top, &mut unscrolled);
    surface.frame("Open", &[]);
    let inner = surface.inner();
    field::draw(buffer, inner, " Filter or path: ", &picker.input)
}

fn nets(picker: &Picker, shown: &[&Entry], surface: &mut Surface) {
    let item = |at: usize| {
        let (mark, style) = if at == picker.selected { ("▸ ", SELECTED) } else { ("  ", PLAIN) };
        let name = escape(picker.label(shown[at])).into_owned();
        let gap = " ".repeat(16usize.saturating_sub(Line::from(name.as_str()).width()) + 1);
        let body = vec![span(name, style), gap.into(), escaped(&shown[at].title, PLAIN)];
        vec![Row::new(span(mark, FOCUS), body)]
    };
    surface.frame("Nets", &[]);
    let follow = Some(picker.selected..=picker.selected);
    surface.list(&List { count: shown.len(), fit: Fit::Table, follow, item: &item });
}

fn about(selected: Option<&Entry>, buffer: &mut Buffer, area: Rect) {
    let description = match selected {
        Some(entry) => &entry.description,
        None => "Nothing matches. Enter opens what you typed as a path.",
    };
    let mut unscrolled = Scroll::default();
    let mut surface = Surface { focused: false, ..popup(buffer, area, &mut unscrolled) };
    surface.frame("About", &[]);
    surface.notice(&escape(description));
}

fn dialog(dialog: &Dialog, buffer: &mut Buffer, body: Rect) {
    let question = Line::from(escaped(&dialog.question(), STRONG));
    let lines = text::flow(&question, 0, 54, 6).len() as u16;
    let mut scroll = Scroll::default();
    let mut surface = popup(buffer, centred(body, 58, lines + 4), &mut scroll);
    surface.frame("Question", &[]);
    let inner = surface.inner().inner(Margin::new(1, 0));
    let answers = dialog.hints().flat_map(|Hint { key, meaning }| {
        [span(key, FOCUS), span(format!(" {meaning}    "), PLAIN)]
    });
    text::paragraph(buffer, inner, &question);
    text::put(buffer, inner.x, inner.bottom().saturating_sub(1), inner.width, &answers.collect());
}

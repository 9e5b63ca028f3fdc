//! The bottom lines: the trace, the status or caption, and the key hints or the prompt.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use super::look::{FAINT, PLAIN, STRONG};
use super::text::{self, escaped, span};
use super::{field, hints, status};
use crate::lockstep::NodeId;
use crate::tui::state::app::{App, Overlay};
use crate::tui::widgets::prompt::Purpose;

/// What stands between two steps of the trace.
const SEPARATOR: &str = " › ";
const SEPARATOR_WIDTH: usize = 3;

/// A line for the trace, those of the status, and a line for the hints.
pub(super) fn height(app: &App) -> u16 {
    let room = app.area.width.saturating_sub(2);
    2 + status::paragraphs(app).iter().map(|status| status.height(room)).sum::<u16>()
}

/// Returns where the cursor is, if the prompt is open.
pub(super) fn draw(app: &App, buffer: &mut Buffer) -> Option<Position> {
    let height = height(app);
    let width = app.area.width - 2;
    let first = app.area.bottom() - height;
    let last = app.area.bottom() - 1;
    text::put(buffer, 1, first, width, &trace(app, width.into()));
    let mut y = first + 1;
    for status in status::paragraphs(app) {
        let area = Rect::new(1, y, width, status.height(width));
        text::paragraph(buffer, area, &status.line);
        y = area.bottom();
    }
    if let Some(Overlay::Prompt(prompt)) = &app.overlay {
        let sign = if prompt.purpose == Purpose::Command { ":" } else { "/" };
        return Some(field::draw(buffer, Rect::new(1, last, width, 1), sign, &prompt.input));
    }
    text::put(buffer, 1, last, width + 1, &hints::line(app, usize::from(width) + 1));
    None
}

/// The steps around the current one, with the future dimmed and in brackets.
fn trace(app: &App, room: usize) -> Line<'static> {
    let tree = app.session.timeline().tree();
    let here = app.session.timeline().here();
    // The spans are gathered from right to left, so that the oldest steps are the ones left out.
    let mut past = tree.past(here).filter_map(|node| name(app, node)).chain(["start".to_owned()]);
    let last = past.next().unwrap_or_default();
    let mut spans = vec![escaped(&future(app, here, room), FAINT), escaped(&last, STRONG)];
    let mut used: usize = spans.iter().map(Span::width).sum();
    for name in past {
        let step = escaped(&name, PLAIN);
        used += step.width() + SEPARATOR_WIDTH;
        spans.push(span(SEPARATOR, FAINT));
        let leaves_room_for_ellipsis = used + SEPARATOR_WIDTH < room;
        if !leaves_room_for_ellipsis {
            spans.push(span("…", FAINT));
            break;
        }
        spans.push(step);
    }
    spans.into_iter().rev().collect()
}

/// The steps that redo would play. They get a third of the room, or what the past is unlikely to need.
fn future(app: &App, here: NodeId, room: usize) -> String {
    let tree = app.session.timeline().tree();
    let mut names = Vec::new();
    let mut used = 0;
    for name in tree.future(here).filter_map(|node| name(app, node)) {
        let kept_for_past = 6 * tree.depth(here) + 24;
        if used > room / 3 && used + kept_for_past > room {
            names.push("…".to_owned());
            break;
        }
        used += Span::raw(&name).width() + SEPARATOR_WIDTH;
        names.push(name);
    }
    if names.is_empty() { String::new() } else { format!("{SEPARATOR}({})", names.join(SEPARATOR)) }
}

/// A cue that stands alone has no name, and no part in the trace.
fn name(app: &App, node: NodeId) -> Option<String> {
    let step = app.session.timeline().tree().step(node)?;
    Some(text::shortened(&app.session.notation().step_name(step), 20))
}

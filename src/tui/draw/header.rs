//! The top line: the net, the rules, the step and the verdict.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::look::{ACCENT, ALARM, CHANGED, FAINT, FOCUS, PLAIN, STRONG, WRONG};
use super::text::{self, shortened, span, wrapped};
use crate::file::escape;
use crate::lockstep::{Agreement, Reservation, Subject, Verdict};
use crate::tui::state::app::App;
use crate::tui::state::player::Clock;
use crate::tui::state::view::View;
use crate::words::explain::rules;
use crate::words::verdict::badge;

/// From this width on the views are listed too, with this much kept free to their right.
const TABS_FROM: usize = 136;
const SPACED_TABS_FROM: usize = 150;
const VERDICT: usize = 32;

pub(super) fn draw(app: &App, buffer: &mut Buffer) {
    let width = usize::from(app.area.width);
    let verdict = app.session.verdict();
    let playing = match app.player.clock {
        Clock::Due(_) => "▸ playing  ",
        Clock::Waiting => "→ plays on  ",
        Clock::Paused => "",
    };
    let broken = broken_claim(app, width * 2 / 5);
    let right = Line::from(vec![
        span(playing, FOCUS),
        broken.clone(),
        span(format!("step {}  ", app.session.timeline().depth()), PLAIN),
        span(format!("{} ", badge(&verdict)), style(&verdict)),
    ]);

    let has_tabs = width >= TABS_FROM && broken.content.is_empty();
    let tabs = if has_tabs { tabs(app) } else { Line::default() };
    // The tabs keep their place whatever the verdict and the step.
    let taken = if has_tabs { tabs.width() + VERDICT } else { right.width() };
    let state = text_state(app);
    let rules = rules_and_file(app, &verdict.subject);
    let room = width.saturating_sub(taken + rules.width() + state.width() + 3).max(8);
    let mut left = Line::from(vec![title(app, room), state, rules]);
    left.push_span(" ".repeat(width.saturating_sub(taken + left.width() + 1)));
    left.extend(tabs);

    let x = width.saturating_sub(right.width()) as u16;
    text::put(buffer, 0, 0, x.saturating_sub(1), &left);
    text::put(buffer, x, 0, right.width() as u16, &right);
    if verdict.diverges() || verdict.has(Reservation::Alone) {
        buffer.set_style(Rect { height: 1, ..app.area }, ALARM);
    }
}

/// The first claim that the current marking breaks, if any does.
fn broken_claim(app: &App, room: usize) -> Span<'static> {
    let broken = app.broken_claims();
    let Some(first) = broken.first() else { return span("", PLAIN) };
    let heading =
        if broken.len() == 1 { "claim".to_owned() } else { format!("{} claims", broken.len()) };
    let name = shortened(&escape(&first.name), room.saturating_sub(heading.len() + 6));
    span(format!("✗ {heading}: {name}  "), WRONG)
}

fn style(verdict: &Verdict) -> Style {
    match verdict.agreement {
        Agreement::Agrees if verdict.has(Reservation::OlderText) => STRONG,
        Agreement::Agrees if verdict.is_unqualified() => CHANGED,
        Agreement::Agrees => STRONG,
        Agreement::Diverges | Agreement::NotKnown => WRONG,
    }
}

/// A long title loses its subtitle first.
fn title(app: &App, room: usize) -> Span<'static> {
    let whole = escape(&app.session.bench.document().title()).into_owned();
    let fits = shortened(&whole, room) == whole;
    let title = if fits { &whole } else { whole.split(": ").next().unwrap_or(&whole) };
    span(format!(" {}", wrapped(title, room, 1).concat()), STRONG)
}

fn text_state(app: &App) -> Span<'static> {
    let has_errors = app.session.bench.runs_older_text() && !app.editing;
    match (app.session.bench.has_unsaved_edits(), has_errors) {
        (true, true) => span(" [unsaved, has errors]", WRONG),
        (false, true) => span(" [has errors]", WRONG),
        (true, false) => span(" [unsaved]", STRONG),
        (false, false) => span("", PLAIN),
    }
}

fn rules_and_file(app: &App, subject: &Subject) -> Span<'static> {
    let mut text = format!("  {}", rules(subject).replace(", ", " · "));
    if let Some(user) = app.session.bench.user_net() {
        let name = user.text.saved.origin.file_name().replace(".cpn.toml", "");
        text += &format!(" · {}", shortened(&name, 16));
    }
    span(text, ACCENT)
}

/// In a header that has no room to spare, one space parts two tabs.
fn tabs(app: &App) -> Line<'static> {
    let is_tight = usize::from(app.area.width) < SPACED_TABS_FROM;
    let mut tabs = Line::default();
    for view in View::ALL {
        let label = format!("{} {}", view.number(), view.name());
        if is_tight {
            tabs.push_span(" ");
        }
        if view == app.view && !app.editing {
            tabs.push_span(span(format!("[{label}]"), FOCUS));
        } else if is_tight {
            tabs.push_span(span(label, FAINT));
        } else {
            tabs.push_span(span(format!(" {label} "), FAINT));
        }
    }
    tabs
}

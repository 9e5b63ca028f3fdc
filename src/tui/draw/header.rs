//! The top line: the net, the rules, the step and the verdict.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::look::{ACCENT, ALARM, CHANGED, FAINT, FOCUS, PLAIN, STRONG, WRONG};
use super::text::{self, shortened, span, wrapped};
use crate::file::escape;
use crate::tui::state::app::App;
use crate::tui::state::view::View;
use crate::words::explain::rules;

/// From this width on the views are listed too, with this much kept free to their right.
const TABS_FROM: usize = 136;
const VERDICT: usize = 32;

pub(super) fn draw(app: &App, buffer: &mut Buffer) {
    let (session, width) = (&app.session, usize::from(app.area.width));
    let is_alone = !session.timeline.trials().is_empty();
    let diverged = is_alone || !session.timeline.differences().is_empty();
    let verdict = match session.pair().subject().gaps().map_or(0, |gaps| gaps.count()) {
        _ if session.own.is_some() && session.running().is_none() => {
            span("yours does not run ", WRONG)
        }
        _ if is_alone => span("✗ CPN ALONE ", WRONG),
        _ if diverged => span("✗ DIVERGED ", WRONG),
        0 => span("RPN = CPN ✓ ", CHANGED),
        skipped => span(format!("agree, {skipped} not compared "), STRONG),
    };
    let playing = if app.player.due.is_some() { "▸ playing  " } else { "" };
    let right = Line::from(vec![
        span(playing, FOCUS),
        span(format!("step {}  ", session.timeline.depth()), PLAIN),
        verdict,
    ]);
    let state = match (session.has_unsaved_edits(), session.runs_older_text() && !app.editing) {
        (true, true) => span(" [unsaved, has errors]", WRONG),
        (false, true) => span(" [has errors]", WRONG),
        (true, false) => span(" [unsaved]", STRONG),
        (false, false) => span("", PLAIN),
    };
    let own = session.own.iter().map(|own| {
        format!(" · {}", shortened(&own.text.saved.origin.file_name().replace(".cpn.toml", ""), 16))
    });
    let rules = span(
        format!(
            "  {}{}",
            rules(&session.pair().subject()).replace(", ", " · "),
            own.collect::<String>()
        ),
        ACCENT,
    );

    let tab = |(number, view): (u8, View)| match view == app.view && !app.editing {
        true => span(format!("[{number} {}]", view.name()), FOCUS),
        false => span(format!(" {number} {} ", view.name()), FAINT),
    };
    let tabs: Line = (1..).zip(View::ALL).map(tab).filter(|_| width >= TABS_FROM).collect();
    // The tabs keep their place whatever the verdict and the step.
    let taken = if width >= TABS_FROM { tabs.width() + VERDICT } else { right.width() };

    // A long title loses its subtitle first.
    let room = width.saturating_sub(taken + rules.width() + state.width() + 3).max(8);
    let title = escape(&session.document.title()).into_owned();
    let title = if shortened(&title, room) == title {
        &title
    } else {
        title.split(": ").next().unwrap_or(&title)
    };
    let mut left = Line::from(vec![
        span(format!(" {}", wrapped(title, room, 1).concat()), STRONG),
        state,
        rules,
    ]);
    let gap = " ".repeat(width.saturating_sub(taken + left.width() + 1));
    left.extend([gap.into()].into_iter().chain(tabs));

    let x = width.saturating_sub(right.width()) as u16;
    text::put(buffer, 0, 0, x.saturating_sub(1), &left);
    text::put(buffer, x, 0, right.width() as u16, &right);
    if diverged {
        buffer.set_style(Rect { height: 1, ..app.area }, ALARM);
    }
}

//! What the current cue says. A caption is never cut: one that is too long comes a page at a time.

use ratatui::text::Line;

use super::look::{FAINT, FOCUS, STRONG};
use super::text::{complaint, escaped, span, wrapped};
use crate::file::caption;
use crate::lockstep::Stop;
use crate::tui::state::app::App;
use crate::words::{as_sentence, sentence};

impl App {
    /// The lines of the caption, in pages of a quarter of the screen.
    fn caption_pages(&self) -> Vec<Vec<String>> {
        let Some(note) = &self.session.timeline().cue().note else { return Vec::new() };
        let room = usize::from(self.area.width.saturating_sub(2));
        let lines = wrapped(&caption(note), room, usize::MAX);
        let page_height = usize::from(self.area.height / 4).max(1);
        lines.chunks(page_height).map(<[String]>::to_vec).collect()
    }

    /// The lines that are shown. A screen that has grown may have fewer pages than were turned.
    pub(in crate::tui) fn caption_page(&self) -> Vec<String> {
        let mut pages = self.caption_pages();
        pages.truncate(self.cursors.caption_page + 1);
        pages.pop().unwrap_or_default()
    }

    pub(in crate::tui) fn caption_goes_on(&self) -> bool {
        self.cursors.caption_page + 1 < self.caption_pages().len()
    }
}

/// Each of them fits the screen.
pub(super) fn lines(app: &App) -> Vec<Line<'static>> {
    let mut lines: Vec<_> =
        app.caption_page().into_iter().map(|line| span(line, FOCUS).into()).collect();
    if app.caption_goes_on() {
        lines.push(span("→ shows more of this caption.", FAINT).into());
    }
    lines
}

/// Why the step is blocked that the cue calls refused, or that it is not.
pub(super) fn refusal(app: &App) -> Option<Line<'static>> {
    let notation = app.session.notation();
    let line = match app.session.timeline().refusal()? {
        Ok(halt) => escaped(&sentence(notation.refused(&halt)), STRONG).into(),
        // This one starts with the name of a step, whose case must stay.
        Err(stop @ Stop::Halt(_)) => complaint(&sentence(notation.stop(&stop))),
        Err(stop) => complaint(&as_sentence(notation.stop(&stop))),
    };
    Some(line)
}

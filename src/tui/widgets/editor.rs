//! The text of a net, checked as it is typed.

use std::time::{Duration, Instant};

use super::text_input::{TextInput, TextPosition};
use crate::file::{Diagnostic, Lines};
use crate::tui::state::session::Session;
use crate::tui::state::view::Scroll;
use crate::workbench::Which;

/// A longer text takes more than a frame to check, so it waits for a pause in the typing.
const LONGEST_CHECKED_AT_ONCE: usize = 64 << 10;
const PAUSE: Duration = Duration::from_millis(400);

pub struct Editor {
    pub which: Which,
    pub input: TextInput,
    pub scroll: Scroll,
    check: Check,
}

enum Check {
    /// The findings are sorted by position.
    Done(Vec<Finding>),
    /// The next frame does it, so that a burst of keys is checked once.
    Due,
    /// It is due a [`PAUSE`] after the last change, which is timed by the tick that follows it.
    Waiting(Option<Instant>),
}

/// An error or a note, and where it starts.
pub struct Finding {
    pub position: TextPosition,
    pub diagnostic: Diagnostic,
}

impl Editor {
    pub fn new(which: Which, text: &str) -> Self {
        Self {
            which,
            input: TextInput::many_lines(text),
            scroll: Scroll::default(),
            check: Check::Due,
        }
    }

    /// Hands the changed text to the session.
    pub fn changed(&mut self, session: &mut Session) {
        let text = self.input.text();
        let is_long = text.len() > LONGEST_CHECKED_AT_ONCE;
        self.check = if is_long { Check::Waiting(None) } else { Check::Due };
        session.bench.edit(self.which, text);
    }

    pub fn forget_findings(&mut self) {
        self.check = Check::Due;
    }

    /// How long it is until the check of a long text is due.
    pub fn waits_for(&self, now: Instant) -> Option<Duration> {
        let Check::Waiting(since) = self.check else { return None };
        Some(since.map_or(Duration::ZERO, |since| (since + PAUSE).saturating_duration_since(now)))
    }

    /// Returns whether the check has become due.
    pub fn tick(&mut self, now: Instant) -> bool {
        let Check::Waiting(since) = &mut self.check else { return false };
        let has_paused = now >= *since.get_or_insert(now) + PAUSE;
        if has_paused {
            self.check = Check::Due;
        }
        has_paused
    }

    pub fn is_checked(&self) -> bool {
        matches!(self.check, Check::Done(_))
    }

    /// Moves there, with a few lines above it in view.
    pub fn show(&mut self, position: impl Into<TextPosition>) {
        let position = position.into();
        self.input.go_to(position);
        self.scroll.top = position.row.saturating_sub(6);
    }

    /// The word at the cursor, and those after it on its line.
    pub fn words_from_cursor(&self) -> Vec<String> {
        let TextPosition { row, character } = self.input.cursor();
        let line: Vec<char> = self.input.lines()[row].chars().collect();
        let parts_words = |c: &char| !(c.is_alphanumeric() || "_'".contains(*c));
        let start = line[..character].iter().rposition(parts_words).map_or(0, |at| at + 1);
        line[start..].split(parts_words).map(String::from_iter).collect()
    }

    pub fn check_if_due(&mut self, session: &Session) {
        if let Check::Due = self.check {
            self.check(session);
        }
    }

    fn check(&mut self, session: &Session) {
        let diagnostics = session.bench.diagnostics(self.which);
        let lines = Lines::new(&session.bench.text(self.which).shown);
        let located = |diagnostic: Diagnostic| {
            let start = diagnostic.span.as_ref().map(|span| lines.position(span.start).into());
            Finding { position: start.unwrap_or_default(), diagnostic }
        };
        let mut findings: Vec<_> = diagnostics.into_iter().map(located).collect();
        findings.sort_by_key(|finding| finding.position);
        self.check = Check::Done(findings);
    }

    /// What the last check found, or nothing if the text has changed since.
    pub fn findings(&self) -> &[Finding] {
        if let Check::Done(findings) = &self.check { findings } else { &[] }
    }

    pub fn errors(&self) -> impl Iterator<Item = TextPosition> + Clone + '_ {
        let errors = self.findings().iter().filter(|finding| finding.diagnostic.is_error());
        errors.map(|finding| finding.position)
    }

    pub fn objections(&self) -> impl Iterator<Item = TextPosition> + '_ {
        let objections = self.findings().iter().filter(|finding| finding.diagnostic.is_objection());
        objections.map(|finding| finding.position)
    }

    /// After the last error comes the first. A text without errors may have objections instead.
    pub fn go_to_next_error(&mut self, session: &Session) {
        if !self.is_checked() {
            self.check(session);
        }
        let positions: Vec<_> = self.errors().chain(self.objections()).collect();
        let after = positions.iter().find(|&&position| position > self.input.cursor());
        if let Some(&position) = after.or(positions.first()) {
            self.input.go_to(position);
        }
    }
}

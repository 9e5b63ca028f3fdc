//! The text of a net, checked as it is typed.

use super::text_input::{TextInput, TextPosition};
use crate::file::{Diagnostic, Lines};
use crate::tui::state::session::Session;
use crate::tui::state::text::Which;
use crate::tui::state::view::Scroll;

pub struct Editor {
    pub which: Which,
    pub input: TextInput,
    pub scroll: Scroll,
    /// They are sorted by position. `None` after a change, so that a burst of keys is checked once.
    findings: Option<Vec<Finding>>,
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
            findings: None,
        }
    }

    /// Hands the changed text to the session.
    pub fn changed(&mut self, session: &mut Session) {
        session.text_mut(self.which).shown = self.input.text();
        self.forget_findings();
    }

    pub fn forget_findings(&mut self) {
        self.findings = None;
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

    /// Works out the findings, unless they are up to date.
    pub fn check(&mut self, session: &Session) {
        if self.findings.is_some() {
            return;
        }
        let diagnostics = session.diagnostics(self.which);
        let lines = Lines::new(&session.text(self.which).shown);
        let located = |diagnostic: Diagnostic| {
            let start = diagnostic.span.as_ref().map(|span| lines.position(span.start).into());
            Finding { position: start.unwrap_or_default(), diagnostic }
        };
        let mut findings: Vec<_> = diagnostics.into_iter().map(located).collect();
        findings.sort_by_key(|finding| finding.position);
        self.findings = Some(findings);
    }

    /// What [`Editor::check`] found, or nothing if the text has changed since.
    pub fn findings(&self) -> &[Finding] {
        self.findings.as_deref().unwrap_or_default()
    }

    pub fn errors(&self) -> impl Iterator<Item = TextPosition> + Clone + '_ {
        let errors = self.findings().iter().filter(|finding| finding.diagnostic.is_error());
        errors.map(|finding| finding.position)
    }

    pub fn objections(&self) -> impl Iterator<Item = TextPosition> + Clone + '_ {
        let objections = self.findings().iter().filter(|finding| finding.diagnostic.is_objection());
        objections.map(|finding| finding.position)
    }

    /// After the last error comes the first. A text without errors may have objections instead.
    pub fn go_to_next_error(&mut self, session: &Session) {
        self.check(session);
        let positions: Vec<_> = self.errors().chain(self.objections()).collect();
        let after = positions.iter().find(|&&position| position > self.input.cursor());
        if let Some(&position) = after.or(positions.first()) {
            self.input.go_to(position);
        }
    }
}

//! Errors and notes about a text, shown at their lines.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::notation::escape;
use super::source::{Origin, ReadError, Source};
use crate::net::{MOST_PROBLEMS, Problem, Severity, Span};

/// A longer line is cut down to the part around the fault.
const LONGEST_LINE: usize = 1_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub help: Option<String>,
    pub span: Option<Span>,
    pub earlier: Option<Span>,
    /// It marks the net as outside the paper's class.
    pub about_class: bool,
}

impl Diagnostic {
    /// An error about the file as a whole.
    pub fn general(message: impl fmt::Display) -> Self {
        let (severity, message) = (Severity::Error, message.to_string());
        Self { severity, message, help: None, span: None, earlier: None, about_class: false }
    }

    pub fn error(message: impl fmt::Display, span: &Span) -> Self {
        Self { span: Some(span.clone()), ..Self::general(message) }
    }

    pub fn note(message: impl fmt::Display, span: &Span) -> Self {
        Self { severity: Severity::Note, ..Self::error(message, span) }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn suggesting(self, nearest: Option<&str>) -> Self {
        Self { help: nearest.map(|name| format!("did you mean `{name}`?")), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The message and its help, on one line.
    pub fn summary(&self) -> String {
        let help = self.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
        format!("{}{help}", self.message)
    }
}

impl From<Problem> for Diagnostic {
    fn from(Problem { issue, span, earlier }: Problem) -> Self {
        let (severity, about_class) = (issue.severity(), issue.leaves_paper_class());
        Self { severity, help: issue.help(), earlier, about_class, ..Self::error(&issue, &span) }
    }
}

/// Finds the line of a position.
pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<u32>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        let starts =
            std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at as u32 + 1));
        Self { text, starts: starts.collect() }
    }

    /// Counted from 1.
    pub fn number(&self, at: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= at)
    }

    /// The line and the character in it, both counted from 0.
    pub fn position(&self, at: usize) -> (usize, usize) {
        let line = self.number(at) - 1;
        (
            line,
            self.text
                .get(self.starts[line] as usize..at)
                .map_or(0, |before| before.chars().count()),
        )
    }

    /// The line of `span`, safe to print, with the span moved into it.
    fn excerpt(&self, span: &Span) -> (String, Span) {
        let (text, number) = (self.text, self.number(span.start));
        let mut start = self.starts[number - 1] as usize;
        let mut end = self.starts.get(number).map_or(text.len(), |&next| next as usize - 1);
        let from = text.floor_char_boundary(span.start.min(end));
        if end - start > LONGEST_LINE {
            start = start.max(text.floor_char_boundary(from.saturating_sub(40)));
            end = end.min(text.floor_char_boundary(from + 80));
        }
        let to = text.floor_char_boundary(span.end.clamp(from, end));
        let parts = [start..from, from..to, to..end].map(|part| text[part].replace('\t', " "));
        let [before, within, after] = parts.each_ref().map(|part| escape(part));
        (format!("{before}{within}{after}"), before.len()..before.len() + within.len())
    }
}

/// What was found in one text.
#[derive(Clone, Debug)]
pub struct Findings {
    pub origin: Origin,
    pub text: String,
    pub diagnostics: Vec<Diagnostic>,
}

impl Findings {
    pub fn new(source: &Source, diagnostics: Vec<Diagnostic>) -> Self {
        Self {
            origin: source.origin.clone(),
            text: source.text.clone(),
            diagnostics: in_order(diagnostics),
        }
    }

    pub fn unreadable(origin: &Origin, error: ReadError) -> Self {
        Self::new(&Source::new(origin.clone(), ""), vec![Diagnostic::general(error)])
    }

    /// The first error with its file and line, for a status line.
    pub fn headline(&self) -> String {
        let mut errors = self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let Some(first) = errors.next() else { return String::new() };
        let line = first
            .span
            .as_ref()
            .map(|span| format!(":{}", Lines::new(&self.text).number(span.start)));
        let more = match errors.count() {
            0 => String::new(),
            more => format!(" (and {more} more)"),
        };
        let file =
            self.origin.path().and_then(|path| path.file_name()).map(|name| name.to_string_lossy());
        let file = file.map_or_else(|| self.origin.label(), Into::into);
        format!("{file}{}: {}{more}", line.unwrap_or_default(), first.summary())
    }

    pub fn render(&self, colour: bool) -> String {
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let (lines, path) = (Lines::new(&self.text), self.origin.label());
        let mut out = String::new();
        for diagnostic in self.diagnostics.iter().take(MOST_PROBLEMS) {
            out += &renderer.render(&[group(diagnostic, &lines, &path)]);
            out.push('\n');
        }
        if self.diagnostics.len() > MOST_PROBLEMS {
            out += &format!("{path}: only the first {MOST_PROBLEMS} messages are shown\n");
        }
        out
    }
}

/// Errors first, each kind by position, none twice.
pub(super) fn in_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|d| (d.severity, d.span.as_ref().map(|span| span.start)));
    diagnostics.dedup();
    diagnostics
}

fn group<'a>(diagnostic: &'a Diagnostic, lines: &Lines, path: &'a str) -> Group<'a> {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let message = escape(&diagnostic.message);
    let title =
        if diagnostic.span.is_some() { message } else { format!("{path}: {message}").into() };
    let spans = [
        (&diagnostic.span, AnnotationKind::Primary),
        (&diagnostic.earlier, AnnotationKind::Context),
    ];
    let snippets = spans.into_iter().filter_map(|(span, kind)| {
        let span = span.as_ref()?;
        let (line, within) = lines.excerpt(span);
        let label = (kind == AnnotationKind::Context).then_some("and here");
        let snippet = Snippet::source(line).line_start(lines.number(span.start)).path(path);
        Some(snippet.annotation(kind.span(within).label(label)))
    });
    let help = diagnostic.help.iter().map(|help| Level::HELP.message(escape(help)));
    Group::with_title(level.primary_title(title)).elements(snippets).elements(help)
}

impl fmt::Display for Findings {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.render(false).trim_end())
    }
}

impl std::error::Error for Findings {}

//! The diagnostics of one text, shown at their lines.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Diagnostic, Lines, MOST_MESSAGES, Origin, Severity, Span, escape};

/// What was found in one text.
#[derive(Clone, Debug)]
pub struct Findings {
    pub origin: Origin,
    pub text: String,
    pub diagnostics: Vec<Diagnostic>,
}

impl Findings {
    /// One error about a file whose text is not known.
    pub fn unreadable(origin: &Origin, error: impl fmt::Display) -> Self {
        let diagnostics = vec![Diagnostic::general(error)];
        Self { origin: origin.clone(), text: String::new(), diagnostics }
    }

    /// The first error with its file and line, for a status line.
    pub fn headline(&self) -> String {
        let mut errors = self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let Some(first) = errors.next() else { return String::new() };
        let line = match &first.span {
            Some(span) => format!(":{}", Lines::new(&self.text).number(span.start)),
            None => String::new(),
        };
        let more = match errors.count() {
            0 => String::new(),
            more => format!(" (and {more} more)"),
        };
        let file = self.origin.file_name();
        format!("{file}{line}: {}{more}", first.summary())
    }

    pub fn render(&self, colour: bool) -> String {
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let lines = Lines::new(&self.text);
        let path = self.origin.label();
        let mut out = String::new();
        for diagnostic in self.diagnostics.iter().take(MOST_MESSAGES) {
            out += &renderer.render(&[group(diagnostic, &lines, &path)]);
            out.push('\n');
        }
        if self.diagnostics.len() > MOST_MESSAGES {
            out += &format!("{path}: only the first {MOST_MESSAGES} messages are shown\n");
        }
        out
    }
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
    let snippet = |span: &Span, kind: AnnotationKind, label: Option<&'static str>| {
        let (line, within) = lines.excerpt(span);
        let source = Snippet::source(line).line_start(lines.number(span.start)).path(path);
        source.annotation(kind.span(within).label(label))
    };

    let mut group = Group::with_title(level.primary_title(title));
    if let Some(span) = &diagnostic.span {
        group = group.element(snippet(span, AnnotationKind::Primary, None));
    }
    if let Some(earlier) = &diagnostic.earlier {
        group = group.element(snippet(earlier, AnnotationKind::Context, Some("and here")));
    }
    if let Some(help) = &diagnostic.help {
        let help_lines: Vec<_> = help.split('\n').map(escape).collect();
        group = group.element(Level::HELP.message(help_lines.join("\n")));
    }
    group
}

impl fmt::Display for Findings {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.render(false).trim_end())
    }
}

impl std::error::Error for Findings {}

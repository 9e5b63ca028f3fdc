//! An error or a note about a text.

use std::fmt;

use super::Span;

/// How many messages are kept of each severity, and shown in all. More tell a reader nothing new.
pub const MOST_MESSAGES: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    /// Legal, but almost surely a mistake.
    Warning,
    Note,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub help: Option<String>,
    pub span: Option<Span>,
    /// The earlier text that this conflicts with.
    pub earlier: Option<Span>,
    pub topic: Topic,
}

/// `--strict` makes an error of any diagnostic that has a topic of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    General,
    /// It marks the net as outside the paper's class.
    Class,
    /// CPN Tools would refuse the coloured net for it, or run it differently.
    Objection,
}

impl Diagnostic {
    /// An error about the file as a whole.
    pub fn general(message: impl fmt::Display) -> Self {
        Self {
            severity: Severity::Error,
            message: message.to_string(),
            help: None,
            span: None,
            earlier: None,
            topic: Topic::General,
        }
    }

    pub fn error(message: impl fmt::Display, span: &Span) -> Self {
        Self { span: Some(span.clone()), ..Self::general(message) }
    }

    pub fn note(message: impl fmt::Display, span: &Span) -> Self {
        Self { severity: Severity::Note, ..Self::error(message, span) }
    }

    pub fn warning(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn suggesting(self, nearest: Option<&str>) -> Self {
        Self { help: nearest.map(|name| format!("did you mean `{name}`?")), ..self }
    }

    pub fn about(self, topic: Topic) -> Self {
        Self { topic, ..self }
    }

    pub fn is_about_class(&self) -> bool {
        self.topic == Topic::Class
    }

    pub fn is_objection(&self) -> bool {
        self.topic == Topic::Objection
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The message and its help, on one line.
    pub fn summary(&self) -> String {
        match &self.help {
            Some(help) => format!("{}; {}", self.message, help.replace('\n', "  ")),
            None => self.message.clone(),
        }
    }
}

/// Sorts by severity, errors first, and then by position. Equal neighbours become one.
pub fn in_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|d| (d.severity, d.span.as_ref().map(|span| span.start)));
    diagnostics.dedup();
    diagnostics
}

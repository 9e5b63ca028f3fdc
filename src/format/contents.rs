//! What every reader of a net produces.

use super::claim::Written;
use super::lp::Constraints;
use super::scenario::Scenario;
use crate::file::{Diagnostic, Severity, Topic};
use crate::net::{Claim, Draft, ModeChoice, Problem, Span};

/// What a reader gets out of a file, before the net is checked.
#[derive(Debug, Default)]
pub(super) struct Contents {
    pub name: Option<String>,
    pub description: Option<String>,
    pub choice: ModeChoice,
    /// Where the file gives each half of `choice`, for an error about it.
    pub semantics_at: Span,
    pub dependence_at: Span,
    pub draft: Draft,
    pub claims: Vec<Claim<Written>>,
    pub scenarios: Vec<Scenario>,
    pub goal: Constraints,
}

impl From<Problem> for Diagnostic {
    fn from(Problem { issue, span, earlier }: Problem) -> Self {
        let about_class = issue.leaves_paper_class();
        let severity = if issue.is_error() {
            Severity::Error
        } else if about_class {
            Severity::Note
        } else {
            Severity::Warning
        };
        let topic = if about_class { Topic::Class } else { Topic::General };
        Self { severity, help: issue.help(), earlier, topic, ..Self::error(&issue, &span) }
    }
}

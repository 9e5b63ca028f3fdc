//! A claim as its file has it, and looking up its names.

use super::goal;
use crate::file::{Diagnostic, Severity, Span};
use crate::net::{Claim, Condition, Goal, Net};

/// A condition as it was written.
#[derive(Clone, Debug)]
pub struct Written {
    pub text: String,
    /// The whole string in the file.
    pub span: Span,
    /// Whether `text` stands there letter for letter, right after one quote.
    pub is_literal: bool,
}

impl Written {
    fn locate(&self, part: Span) -> Span {
        let start = self.span.start + 1;
        if self.is_literal { start + part.start..start + part.end } else { self.span.clone() }
    }
}

/// The result is of use only if no error was added to `diagnostics`.
pub(super) fn resolve(
    net: &Net,
    claims: &[Claim<Written>],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Claim> {
    let mut condition = |written: &Written| {
        let resolved = goal::condition(net, &written.text, &|part| written.locate(part));
        let condition = resolved.unwrap_or_else(|errors| {
            diagnostics.extend(errors);
            Condition::default()
        });
        let mut starred =
            condition.alternatives.iter().flat_map(|alternative| &alternative.anywhere);
        if starred.any(Goal::has_only_absences) {
            let message = "`*` is some one place, so any empty place meets one with only absences";
            let warning = Diagnostic {
                severity: Severity::Warning,
                ..Diagnostic::error(message, &written.span)
            };
            diagnostics
                .push(warning.with_help("to say that it is nowhere, write never = \"*: a-b\""));
        }
        condition
    };
    claims
        .iter()
        .map(|claim| Claim {
            name: claim.name.clone(),
            statement: claim.statement.map(&mut condition),
        })
        .collect()
}

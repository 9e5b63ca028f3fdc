//! A claim as its file has it, and looking up its names.

use super::goal;
use crate::file::{Diagnostic, Span};
use crate::net::{Claim, Condition, Net};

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

/// The result is of use only if nothing was added to `errors`.
pub(super) fn resolve(
    net: &Net,
    claims: &[Claim<Written>],
    errors: &mut Vec<Diagnostic>,
) -> Vec<Claim> {
    let mut condition = |written: &Written| {
        let resolved = goal::condition(net, &written.text, &|part| written.locate(part));
        resolved.unwrap_or_else(|found| {
            errors.extend(found);
            Condition::default()
        })
    };
    claims
        .iter()
        .map(|claim| Claim {
            name: claim.name.clone(),
            statement: claim.statement.map(&mut condition),
        })
        .collect()
}

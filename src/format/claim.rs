//! A claim as its file has it, and looking up its names.

use super::goal;
use super::items::Quoted;
use crate::file::Diagnostic;
use crate::net::{Claim, Condition, Goal, Net};

/// A condition as it was written.
#[derive(Clone, Debug)]
pub struct Written {
    pub text: String,
    pub quoted: Quoted,
}

/// The result is of use only if no error was added to `diagnostics`.
pub(super) fn resolve(
    net: &Net,
    claims: &[Claim<Written>],
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Claim> {
    let mut resolved = Vec::new();
    for claim in claims {
        let statement = claim.statement.map(|written| condition(net, written, diagnostics));
        resolved.push(Claim { name: claim.name.clone(), statement });
    }
    resolved
}

fn condition(net: &Net, written: &Written, diagnostics: &mut Vec<Diagnostic>) -> Condition {
    let condition = match goal::condition(net, &written.text, &|part| written.quoted.locate(part)) {
        Ok(condition) => condition,
        Err(errors) => {
            diagnostics.extend(errors);
            return Condition::default();
        }
    };
    let mut starred = condition.alternatives.iter().flat_map(|alternative| &alternative.anywhere);
    if starred.any(Goal::has_only_absences) {
        let message = "`*` is some one place, so any empty place meets one with only absences";
        let warning = Diagnostic::error(message, &written.quoted.span).warning();
        diagnostics.push(warning.with_help("to say that it is nowhere, write never = \"*: a-b\""));
    }
    condition
}

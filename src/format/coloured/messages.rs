//! What is wrong with a coloured net, as diagnostics.

use std::fmt::Display;
use std::sync::Arc;

use toml_writer::ToTomlKey;

use super::locate;
use crate::file::{Diagnostic, Severity, Topic};
use crate::lockstep::{Matched, Mismatch};
use crate::ml::{self, Feature};
use crate::net::{Net, Step};
use crate::user_cpn::{self, Issue, Located, Note, Objection, Problem};
use crate::words::findings::some_of;
use crate::words::{Notation, join};

/// The help for unmatched transitions pairs at most this many with steps.
const MOST_SUGGESTED: usize = 100;
const MOST_BASES_NAMED: usize = 20;

fn located(file: &str, Located { what, node, text, span }: &Located<impl Display>) -> Diagnostic {
    let message =
        node.as_ref().map_or_else(|| what.to_string(), |node| format!("in {node}: {what}"));
    Diagnostic::error(message, &locate(file, text, span))
}

pub(super) fn objection(file: &str, objection: &Objection) -> Diagnostic {
    located(file, objection).warning().about(Topic::Objection).with_help(objection.what.help())
}

pub(super) fn note(file: &str, note: &Located<Note>) -> Diagnostic {
    let diagnostic = Diagnostic { severity: Severity::Note, ..located(file, note) };
    match &note.what {
        Note::EmptyList(colour) => diagnostic.with_help(format!(
            "CPN Tools reads it so too; write [] for that token, or `empty : {colour} list` for none"
        )),
        Note::Unused(ml::Issue::Unknown { nearest, .. }) => diagnostic.suggesting(nearest.as_deref()),
        Note::Unused(_) | Note::VariableTwice(_) => diagnostic,
    }
}

/// `places` are the names of the net's places.
pub(super) fn problem(file: &str, places: &[Arc<str>], problem: Problem) -> Diagnostic {
    let error = located(file, &problem);
    match problem.what {
        Issue::Ml(ml::Issue::TypeAsColour(name)) => error.with_help(match name.as_str() {
            "int" | "bool" | "string" | "unit" => {
                let set = name.to_uppercase();
                format!("declare `colset {set} = {name};` and write {set} here")
            }
            _ => "declare a colour set with `colset`, and write its name here".to_owned(),
        }),
        Issue::Ml(ml::Issue::Unknown { nearest, .. }) => error.suggesting(nearest.as_deref()),
        Issue::Ml(ml::Issue::Pasted(pasted)) => error.with_help(pasted.help("ML")),
        Issue::Ml(ml::Issue::Unsupported { name, feature: Feature::Time }) if name == "@" => {
            error.with_help("CPN ML appends lists with ^^")
        }
        Issue::IllTyped(grounds) => error.with_help(grounds.help()),
        Issue::MissingFile(_) => error.with_help("put the file beside the net"),
        Issue::UnknownPlace(name) => {
            match places.iter().find(|place| place.eq_ignore_ascii_case(&name)) {
                Some(meant) => error.suggesting(Some(meant)),
                None => error.with_help(format!(
                    "add to [places]: {} = {{ colour = \"…\" }}",
                    name.to_toml_key()
                )),
            }
        }
        Issue::Unbound { variable, .. } => error.with_help(format!(
            "put it in a pattern on an input arc, or add `{variable} = …` to the guard"
        )),
        Issue::NoInscription => error.with_help("write what the arc carries, such as a variable"),
        _ => error,
    }
}

/// The errors of a failed match, by the file that they point into.
pub(super) struct MatchErrors {
    pub in_table: Vec<Diagnostic>,
    pub in_net: Vec<Diagnostic>,
}

/// `table` says where a table goes.
pub(super) fn mismatches(
    net: &Net,
    coloured: &user_cpn::Net,
    found: Vec<Mismatch>,
    table: &str,
) -> MatchErrors {
    let mut in_table = Vec::new();
    let mut in_net = Vec::new();
    for mismatch in found {
        match mismatch {
            Mismatch::Unknown(problem) => in_table.push(problem.into()),
            Mismatch::Twice(word) => {
                let message = format!("the entry for `{}` clashes with another", word.text);
                in_table.push(Diagnostic::error(message, &word.span));
            }
            Mismatch::NoStep { transitions, open } => {
                let entries = suggested_entries(net, coloured, &transitions, &open);
                // Only the first error carries the help, which is about them all.
                let mut help = Some(format!(
                    "add these lines to {table}, with the right steps:\n[correspondence.transitions]{entries}"
                ));
                for user_cpn::TransitionId(at) in transitions {
                    let name = &coloured.draft.transitions[at].name;
                    let message =
                        format!("`{}` stands for no step of the reversing net", name.text);
                    let error = Diagnostic::error(message, &name.span);
                    in_net.push(Diagnostic { help: help.take(), ..error });
                }
            }
        }
    }
    MatchErrors { in_table, in_net }
}

/// Lines that give each transition the open step with the most similar name. Each starts with
/// a line break.
fn suggested_entries(
    net: &Net,
    coloured: &user_cpn::Net,
    transitions: &[user_cpn::TransitionId],
    open: &[Step],
) -> String {
    let notation = Notation::plain(net);
    let mut open: Vec<_> =
        open.iter().take(MOST_SUGGESTED).map(|&step| notation.step(step)).collect();
    let mut entries = String::new();
    for &t in transitions.iter().take(MOST_SUGGESTED) {
        let name = coloured.transition_name(t);
        let nearest = (0..open.len()).min_by_key(|&at| crate::suggest::distance(name, &open[at]));
        let step = match nearest {
            Some(at) => open.remove(at),
            None => "STEP".to_owned(),
        };
        entries += &format!("\n{} = \"{step}\"", name.to_toml_key());
    }
    entries
}

pub(super) fn missing_bases(net: &Net, matched: &Matched) -> Option<Diagnostic> {
    let missing: Vec<_> =
        matched.missing_bases(net).into_iter().map(|base| &net.bases[base]).collect();
    let first = missing.first()?;
    let names = join(missing.iter().take(MOST_BASES_NAMED), ", ");
    let message = format!("no constant stands for the base {names}");
    let help = format!("if it has another name, add to [correspondence.bases]: NAME = \"{first}\"");
    Some(Diagnostic::general(message).warning().with_help(help))
}

pub(super) fn in_another_case(matched: &Matched) -> Option<Diagnostic> {
    let first = matched.in_another_case.first()?;
    let names = some_of(matched.in_another_case.iter().map(|name| &name.text));
    let note = Diagnostic::note(
        format!("these names match only if case is ignored: {names}"),
        &first.span,
    );
    // The constant of a base is known by its name alone.
    let span = note.span.clone().filter(|span| !span.is_empty());
    Some(
        Diagnostic { span, ..note }
            .with_help("they are compared; [correspondence] can say otherwise"),
    )
}

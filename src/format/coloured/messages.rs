//! What is wrong with a coloured net, as diagnostics.

use toml_writer::ToTomlKey;

use super::locate;
use crate::file::Diagnostic;
use crate::lockstep::{Matched, Mismatch};
use crate::ml::{self, Feature};
use crate::net::Net;
use crate::user_cpn::{self, Issue, Problem};
use crate::words::{Notation, join};

pub(super) fn problem(file: &str, Problem { issue, node, text, span }: Problem) -> Diagnostic {
    let message = node.map_or_else(|| issue.to_string(), |node| format!("in {node}: {issue}"));
    let error = Diagnostic::error(message, &locate(file, &text, &span));
    match issue {
        Issue::Ml(ml::Issue::Unknown { nearest, .. }) => error.suggesting(nearest.as_deref()),
        Issue::Ml(ml::Issue::Unsupported { name, feature: Feature::Time }) if name == "@" => {
            error.with_help("CPN ML appends lists with ^^")
        }
        Issue::UnknownPlace(name) => error
            .with_help(format!("add to [places]: {} = {{ colour = \"…\" }}", name.to_toml_key())),
        Issue::Unbound { variable, .. } => error.with_help(format!(
            "put it in a pattern on an input arc, or add `{variable} = …` to the guard"
        )),
        Issue::NoInscription => error.with_help("`empty` is no token"),
        _ => error,
    }
}

/// The first list is about the table, and the second about the net. `table` says where a table goes.
pub(super) fn mismatches(
    net: &Net,
    coloured: &user_cpn::Net,
    found: Vec<Mismatch>,
    table: &str,
) -> [Vec<Diagnostic>; 2] {
    let (mut in_table, mut in_net) = (Vec::new(), Vec::new());
    for mismatch in found {
        match mismatch {
            Mismatch::Unknown(problem) => in_table.push(problem.into()),
            Mismatch::Twice(word) => in_table.push(Diagnostic::error(
                format!("the entry for `{}` clashes with another", word.text),
                &word.span,
            )),
            Mismatch::NoStep { transitions, open } => {
                let mut open: Vec<_> = open
                    .into_iter()
                    .take(100)
                    .map(|step| Notation::plain(net).step(step))
                    .collect();
                let mut lines = format!(
                    "add these lines to {table}, with the right steps:\n[correspondence.transitions]"
                );
                for &t in transitions.iter().take(100) {
                    let name = coloured.transition_name(t);
                    let nearest =
                        (0..open.len()).min_by_key(|&at| crate::suggest::distance(name, &open[at]));
                    lines += &format!(
                        "\n{} = \"{}\"",
                        name.to_toml_key(),
                        nearest.map_or("STEP".to_owned(), |at| open.remove(at))
                    );
                }
                let mut help = Some(lines);
                in_net.extend(transitions.into_iter().map(|t| {
                    let name = &coloured.draft.transitions[t.0].name;
                    let error = Diagnostic::error(
                        format!("`{}` stands for no step of the reversing net", name.text),
                        &name.span,
                    );
                    Diagnostic { help: help.take(), ..error }
                }));
            }
        }
    }
    [in_table, in_net]
}

pub(super) fn missing_bases(net: &Net, matched: &Matched) -> Option<Diagnostic> {
    let missing: Vec<_> =
        matched.missing_bases(net).into_iter().map(|base| &net.bases[base]).collect();
    let message =
        format!("no constant stands for the base {}", join(missing.iter().take(20), ", "));
    let help = format!(
        "if it has another name, add to [correspondence.bases]: NAME = \"{}\"",
        missing.first()?
    );
    Some(Diagnostic::general(message).warning().with_help(help))
}

//! The values that several commands print alike.

use serde_json::{Map, Value, json};

use crate::file::{Diagnostic, Lines};
use crate::format::coloured::ColouredDocument;
use crate::lockstep::{Difference, Divergence, Expected, Limit, Objection, Subject};
use crate::net::{Mode, Molecule, Move, Net, PlaceId, Step, TransitionId, word_for};
use crate::translate::Role;
use crate::words::Notation;
use crate::words::user::Pointer;

pub(super) fn molecules(net: &Net, molecules: &[Molecule]) -> Value {
    let molecule = |molecule: &Molecule| {
        let bases: Vec<_> = molecule.bases.iter().map(|&base| &net.bases[base]).collect();
        let bonds: Vec<_> =
            molecule.bonds.iter().map(|bond| bond.ends().map(|base| &net.bases[base])).collect();
        json!({ "bases": bases, "bonds": bonds })
    };
    molecules.iter().map(molecule).collect()
}

pub(super) fn marking(
    net: &Net,
    places: impl Iterator<Item = (PlaceId, Vec<Molecule>)>,
) -> Map<String, Value> {
    let filled = places.filter(|(_, held)| !held.is_empty());
    filled.map(|(place, held)| (net.places[place].to_owned(), molecules(net, &held))).collect()
}

pub(super) fn names<'a>(
    net: &'a Net,
    transitions: impl IntoIterator<Item = &'a TransitionId>,
) -> Vec<&'a str> {
    transitions.into_iter().map(|&t| &net.transitions[t]).collect()
}

pub(super) fn trace(net: &Net, trace: &[impl Into<Move> + Copy]) -> Vec<String> {
    Notation::plain(net).steps(trace)
}

pub(super) fn limit(limit: Limit) -> &'static str {
    match limit {
        Limit::States => "max-states",
        Limit::Executions => "executions",
        Limit::Choices => "choices",
        Limit::Time => "time-limit",
        Limit::Interruption => "interruption",
    }
}

pub(super) fn semantics(mode: Mode) -> Value {
    word_for(mode.semantics()).into()
}

/// It is null outside causal semantics.
pub(super) fn dependence(mode: Mode) -> Value {
    mode.dependence().map(word_for).into()
}

pub(super) fn not_compared(subject: &Subject) -> Value {
    Notation::plain(&subject.net).not_compared(subject).into()
}

/// Each with its line, its message and its help.
pub(super) fn diagnostics<'a>(
    text: &str,
    found: impl IntoIterator<Item = &'a Diagnostic>,
) -> Value {
    let lines = Lines::new(text);
    let entry = |found: &Diagnostic| {
        let line = found.span.as_ref().map(|span| lines.number(span.start));
        json!({ "line": line, "message": found.message, "help": found.help })
    };
    found.into_iter().map(entry).collect()
}

/// Only a user's net can have any.
pub(super) fn objections(user: Option<&ColouredDocument>, found: &[Objection]) -> Value {
    user.map_or(json!([]), |user| diagnostics(&user.source.text, &user.spell(found)))
}

pub(super) fn difference(net: &Net, mode: Mode, difference: &Difference) -> Value {
    let words = Notation::plain(net).difference(mode, difference);
    let object = |kind: &str, at: Value, expected: Value, actual: Value| {
        json!({
            "kind": kind,
            "at": at,
            "expected": expected,
            "actual": actual,
            "message": words.to_string(),
        })
    };
    let at_role = || difference.role().map_or(Value::Null, |role| place_of(net, mode, role));
    let at_step = |step: &Step| json!(step.name(net).to_string());
    match difference {
        Difference::Molecules { expected, actual, .. } => {
            object("molecules", at_role(), molecules(net, expected), molecules(net, actual))
        }
        Difference::Triples { expected, actual, .. } => {
            object("triples", at_role(), json!(expected), json!(actual))
        }
        Difference::Decoded { expected, actual, .. } => {
            object("history", at_role(), json!(expected), json!(actual))
        }
        Difference::Counter { expected, actual, .. } => {
            object("counter", at_role(), json!(expected), json!(actual))
        }
        Difference::Unreadable { expected, actual, .. } => match expected {
            Expected::Molecules(held) => {
                object("molecules", at_role(), molecules(net, held), json!(actual))
            }
            Expected::Triples(list) => object("triples", at_role(), json!(list), json!(actual)),
            Expected::Counter(value) => object("counter", at_role(), json!(value), json!(actual)),
        },
        Difference::Enabled { step, expected } => {
            object("enabled", at_step(step), json!(expected), json!(!expected))
        }
        Difference::Fault { step, .. } => {
            object("fault", at_step(step), Value::Null, json!(words.actual))
        }
    }
}

/// A history goes by its transition's name, and a counter by its two numbers.
fn place_of(net: &Net, mode: Mode, role: Role) -> Value {
    match role {
        Role::Molecules(place) => json!(&net.places[place]),
        Role::History(i) => json!(net.histories(mode).name(i)),
        Role::Counter(i, j) => json!([i.number(), j.number()]),
    }
}

pub(super) fn divergence(
    net: &Net,
    mode: Mode,
    found: &Divergence,
    user: Option<&ColouredDocument>,
) -> Value {
    let differences: Vec<_> =
        found.differences.iter().map(|each| difference(net, mode, each)).collect();
    let culprit = user.zip(found.spot.as_ref()).map(|(user, spot)| {
        json!({ "line": user.line(spot), "message": Pointer::to(Notation::plain(net), spot).words() })
    });
    json!({
        "trace": trace(net, &found.trace),
        "shortest": found.shortest,
        "differences": differences,
        "culprit": culprit,
    })
}

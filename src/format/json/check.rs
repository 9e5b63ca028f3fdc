//! The objects of `check`.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Value, json};

use super::output::{List, Object, line};
use super::values::{diagnostics, names};
use crate::file::{Diagnostic, Findings, Severity};
use crate::format::coloured::ColouredDocument;
use crate::format::document::Document;
use crate::net::{Relation, Rule, word_for};

/// The object of `check`. It describes the net only if there is one.
pub fn check<'a>(
    out: &mut dyn Write,
    findings: &Findings,
    document: Option<&'a Document>,
) -> io::Result<()> {
    #[derive(Serialize)]
    struct Check<D> {
        #[serde(flatten)]
        messages: Value,
        #[serde(flatten)]
        structure: Option<Value>,
        #[serde(skip_serializing_if = "Option::is_none")]
        dependence: Option<D>,
    }
    let dependence = document.map(|Document { net, .. }| {
        let pairs = move |relation: &'a Relation| {
            List(move || {
                relation.pairs().map(move |(t, u)| [&net.transitions[t], &net.transitions[u]])
            })
        };
        Object(move || {
            net.fixed_relations().map(move |(name, relation)| (word_for(name), pairs(relation)))
        })
    });
    line(
        out,
        &Check { messages: messages(findings), structure: document.map(structure), dependence },
    )
}

fn structure(document: &Document) -> Value {
    let net = &*document.net;
    json!({
        "places": net.places.iter().collect::<Vec<_>>(),
        "transitions": net.transitions.iter().collect::<Vec<_>>(),
        "bases": net.bases.iter().collect::<Vec<_>>(),
        "paper_class": document.in_paper_class(),
        "trans_acyclic": net.cycles().is_trans_acyclic(),
        "rule": net.rule().map(Rule::text),
        "cycles": net.cycles().components.iter().map(|cycle| names(net, cycle)).collect::<Vec<_>>(),
    })
}

fn messages(findings: &Findings) -> Value {
    let listed = |severity| {
        let found = findings.diagnostics.iter().filter(|found| found.severity == severity);
        diagnostics(&findings.text, found)
    };
    json!({
        "net": findings.origin.to_string(),
        "ok": !findings.diagnostics.iter().any(Diagnostic::is_error),
        "errors": listed(Severity::Error),
        "warnings": listed(Severity::Warning),
        "notes": listed(Severity::Note),
    })
}

/// The object of `check` for a coloured net.
pub fn check_coloured(findings: &Findings, document: Option<&ColouredDocument>) -> Value {
    let mut object = messages(findings);
    object["coloured"] = true.into();
    let objections = findings.diagnostics.iter().filter(|found| found.is_objection());
    object["objections"] = diagnostics(&findings.text, objections);
    if let Some(ColouredDocument { net, .. }) = document {
        object["places"] = net.places().map(|place| net.place_name(place)).collect();
        object["transitions"] = net.transitions().map(|t| net.transition_name(t)).collect();
    }
    object
}

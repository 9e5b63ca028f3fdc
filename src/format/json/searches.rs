//! The objects of `verify`, `reach` and `analyse`.

use serde_json::{Map, Value, json};

use super::values::{
    dependence, divergence, limit, names, not_compared, objections, semantics, trace,
};
use crate::explore::{Analysis, Answer, Count, Fired, Improper, Question, Reached, Report};
use crate::file::Origin;
use crate::format::coloured::ColouredDocument;
use crate::net::{Mode, Move, Net};
use crate::words::{Notation, findings};

fn key_of(question: Question) -> &'static str {
    match question {
        Question::Stuck => "stuck",
        Question::NewMarking => "new_marking",
        Question::Improper => "improper",
        Question::Dead => "dead_transitions",
    }
}

fn improper(net: &Net, mode: Mode, found: &Improper) -> Value {
    let steps = trace(net, &found.trace);
    let mut object = json!({ "trace": steps });
    if mode.has_own_relation() {
        object["reversal"] = json!(steps.last());
        object["missing"] = found.missing.iter().map(|(t, u)| names(net, [t, u])).collect();
    }
    object
}

pub fn verify(origin: &Origin, report: &Report, user: Option<&ColouredDocument>) -> Value {
    let subject = &report.verdict.subject;
    let net = &*subject.net;
    let mode = subject.mode;
    let witness = |steps: &Option<Vec<Move>>| {
        steps.as_ref().map(|steps| json!({ "trace": trace(net, steps) }))
    };
    // Released programs take this list to be whole.
    let dead = if report.is_complete() { &report.dead[..] } else { &[] };
    let endless = report.loops.first().map(
        |first| json!({ "trace": trace(net, &first.trace), "loop": trace(net, &first.steps) }),
    );
    json!({
        "net": origin.to_string(),
        "semantics": semantics(mode),
        "dependence": dependence(mode),
        "states": report.states,
        "edges": report.edges,
        "markings": report.markings,
        "complete": report.is_complete(),
        "divergence": report.divergence.as_ref().map(|found| divergence(net, mode, found, user)),
        "stuck": witness(&report.stuck),
        "new_marking": witness(&report.new_marking),
        "dead_transitions": names(net, dead),
        "improper": report.improper.as_ref().map(|found| improper(net, mode, found)),
        "always_proper": net.is_always_proper(mode),
        "stopped_by": report.verdict.limit().map(limit),
        "every_marking": report.has_every_marking(),
        "endless": endless,
        "executions": report.bounded.map(|bounded| bounded.executions),
        "undecided": Vec::from_iter(report.undecided.iter().copied().map(key_of)),
        "depth": report.depth,
        "untried": trace(net, &report.untried),
        "impossible": trace(net, &report.impossible),
        "not_compared": not_compared(subject),
        "objections": objections(user, &report.verdict.objections),
    })
}

pub fn reach(origin: &Origin, reached: &Reached, user: Option<&ColouredDocument>) -> Value {
    let subject = &reached.verdict.subject;
    let net = &*subject.net;
    let mut object = json!({
        "net": origin.to_string(),
        "semantics": semantics(subject.mode),
        "dependence": dependence(subject.mode),
        "result": "unknown",
        "trace": [],
        "shortest": false,
        "states": reached.states,
    });
    if subject.gaps().is_some() {
        object["not_compared"] = not_compared(subject);
        object["objections"] = objections(user, &reached.verdict.objections);
    }
    match &reached.answer {
        Answer::Found { trace: steps, shortest, divergence: diverging } => {
            object["result"] = "found".into();
            object["trace"] = trace(net, steps).into();
            object["shortest"] = json!(shortest);
            if let Some(found) = diverging {
                object["divergence"] = divergence(net, reached.verdict.subject.mode, found, user);
            }
        }
        Answer::Unreachable(reason) => {
            object["result"] = "unreachable".into();
            object["reason"] = Notation::plain(net).impossible(*reason).into();
        }
        Answer::Unknown => object["stopped_by"] = limit(reached.limit).into(),
    }
    if let Some(before_the_end) = reached.verdict.limit() {
        object["stopped_by"] = limit(before_the_end).into();
    }
    object
}

/// `names` are those of the transitions.
pub fn analyse(origin: &Origin, analysis: &Analysis, names: &[&str]) -> Value {
    let trace = |trace: &[Fired]| -> Vec<_> {
        trace.iter().map(|fired| findings::step(fired, names)).collect()
    };
    let mut liveness = Map::new();
    for (&name, kind) in names.iter().zip(&analysis.liveness) {
        liveness.insert(name.to_owned(), json!(kind));
    }
    let conflict = analysis.conflict.as_ref().map(|found| {
        json!({
            "trace": trace(&found.trace),
            "fired": names[found.fired.index()],
            "disabled": names[found.disabled.index()],
        })
    });
    json!({
        "net": origin.to_string(),
        "states": analysis.states.exact(),
        "edges": analysis.edges.exact(),
        "complete": analysis.is_complete(),
        "stopped_by": analysis.limit.map(limit),
        "deadlocks": analysis.deadlocks.and_then(Count::exact),
        "deadlock": analysis.deadlock.as_ref().map(|steps| json!({ "trace": trace(steps) })),
        "liveness": liveness,
        "home": analysis.home,
        "persistent": analysis.persistent(),
        "conflict": conflict,
    })
}

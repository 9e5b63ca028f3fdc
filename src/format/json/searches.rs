//! The objects of `verify`, `reach` and `analyse`.

use serde_json::{Map, Value, json};

use crate::explore::{Analysis, Answer, Count, Improper, Reached, Report, TransitionIndex};
use crate::file::Origin;
use crate::format::document::Document;
use crate::lockstep::Lockstep;
use crate::net::{Dependence, Mode, Move, Net};
use crate::words::Notation;

use super::values::{divergence, mode_names, names, trace};
fn improper(net: &Net, mode: Mode, found: &Improper) -> Value {
    let steps = trace(net, &found.trace);
    let mut object = json!({ "trace": steps });
    if mode == Mode::Causal(Dependence::Custom) {
        object["reversal"] = json!(steps.last());
        object["missing"] = found.missing.iter().map(|(t, u)| names(net, [t, u])).collect();
    }
    object
}

pub fn verify(document: &Document, pair: &Lockstep, report: &Report) -> Value {
    let (net, (semantics, dependence)) = (&*document.net, mode_names(pair.mode()));
    let witness = |steps: &Option<Vec<Move>>| {
        steps.as_ref().map(|steps| json!({ "trace": trace(net, steps) }))
    };
    json!({
        "net": document.source.origin.to_string(),
        "semantics": semantics,
        "dependence": dependence,
        "states": report.states,
        "edges": report.edges,
        "markings": report.markings,
        "complete": report.complete,
        "divergence": report.divergence.as_ref().map(|found| divergence(net, found)),
        "stuck": witness(&report.stuck),
        "new_marking": witness(&report.new_marking),
        "dead_transitions": names(net, &report.dead),
        "improper": report.improper.as_ref().map(|found| improper(net, pair.mode(), found)),
        "always_proper": net.is_always_proper(pair.mode()),
        "depth": report.depth,
        "untried": trace(net, &report.untried),
        "impossible": trace(net, &report.impossible),
        "not_compared": Notation::plain(net).not_compared(&pair.subject()),
    })
}

pub fn reach(pair: &Lockstep, reached: &Reached) -> Value {
    let net = &**pair.net();
    let (result, steps, shortest) = match &reached.answer {
        Answer::Found { trace, shortest, .. } => ("found", &trace[..], *shortest),
        Answer::Unreachable(_) => ("unreachable", &[][..], false),
        Answer::Unknown => ("unknown", &[][..], false),
    };
    let mut object = json!({ "result": result, "trace": trace(net, steps), "shortest": shortest, "states": reached.states });
    if pair.subject().gaps().is_some() {
        object["not_compared"] = Notation::plain(net).not_compared(&pair.subject()).into();
    }
    match &reached.answer {
        Answer::Unreachable(reason) => {
            object["reason"] = Notation::plain(net).impossible(*reason).into()
        }
        Answer::Found { divergence: Some(found), .. } => {
            object["divergence"] = divergence(net, found)
        }
        _ => {}
    }
    object
}

/// `names` are those of the transitions.
pub fn analyse(origin: &Origin, analysis: &Analysis, names: &[&str]) -> Value {
    let name = |t: &TransitionIndex| names[t.index()];
    let trace = |trace: &[TransitionIndex]| trace.iter().map(name).collect::<Vec<_>>();
    let liveness: Map<_, _> = names
        .iter()
        .zip(&analysis.liveness)
        .map(|(&name, kind)| (name.to_owned(), json!(kind)))
        .collect();
    let conflict = analysis.conflict.as_ref().map(|found| {
        json!({ "trace": trace(&found.trace), "fired": name(&found.fired), "disabled": name(&found.disabled) })
    });
    json!({
        "net": origin.to_string(),
        "states": analysis.states.exact(),
        "edges": analysis.edges.exact(),
        "complete": analysis.complete,
        "deadlocks": analysis.deadlocks.and_then(Count::exact),
        "deadlock": analysis.deadlock.as_ref().map(|steps| json!({ "trace": trace(steps) })),
        "liveness": liveness,
        "home": analysis.home,
        "persistent": analysis.persistent(),
        "conflict": conflict,
    })
}

//! What `verify` and `analyse` found, as lines with a heading each.

use super::{Notation, counted, join};
use crate::explore::{Analysis, Count, Liveness, Report, TransitionIndex};
use crate::net::{Dependence, Mode, Move, Step};

/// In one line. The JSON has them all.
const MOST_LISTED: usize = 30;

pub type Finding = (&'static str, String);

/// The first of `names`, and how many more there are.
pub fn some_of(names: impl IntoIterator<Item = impl ToString>) -> String {
    let names: Vec<_> = names.into_iter().map(|name| name.to_string()).collect();
    let more =
        names.len().checked_sub(MOST_LISTED + 1).map(|more| format!("and {} more", more + 1));
    join(names.into_iter().take(MOST_LISTED).chain(more), " ")
}

/// All but the divergence. An incomplete search says how far it came.
pub fn of_report(notation: Notation, mode: Mode, report: &Report) -> Vec<Finding> {
    let after = |trace: &Option<Vec<Move>>| {
        trace.as_ref().map(|trace| format!("after {}", notation.trace(trace)))
    };
    let dead = join(report.dead.iter().map(|&t| &notation.net.transitions[t]), " ");
    let improper = match &report.improper {
        Some(found) if mode == Mode::Causal(Dependence::Custom) => Some(format!(
            "after {}: {}",
            notation.trace(&found.trace),
            notation.missing_pairs(found)
        )),
        Some(found) => Some(format!("after {}", notation.trace(&found.trace))),
        None => (report.divergence.is_none() && notation.net.is_always_proper(mode))
            .then(|| "none: proper for all runs, as it includes flow dependence".to_owned()),
    };
    let found = [
        ("stuck", after(&report.stuck)),
        ("new marking", after(&report.new_marking)),
        ("improper", improper),
        ("dead", Some(dead).filter(|dead| !dead.is_empty())),
    ];
    let or_none = |(name, found): (_, Option<_>)| {
        Some((name, found.or(report.complete.then(|| "none".to_owned()))?))
    };
    let mut findings: Vec<_> = found.into_iter().filter_map(or_none).collect();
    if !report.complete && report.divergence.is_none() {
        let steps = |steps: &[Step]| some_of(steps.iter().map(|&step| notation.step(step)));
        findings.extend(
            report.depth.map(|depth| {
                ("checked", format!("every trace of up to {}", counted(depth, "step")))
            }),
        );
        findings.push((
            "never tried",
            if report.untried.is_empty() { "none".to_owned() } else { steps(&report.untried) },
        ));
        findings.extend(
            (!report.impossible.is_empty()).then(|| ("cannot fire", steps(&report.impossible))),
        );
    }
    findings
}

fn count(count: Count, noun: &str) -> String {
    count
        .exact()
        .map_or_else(|| format!("over 2^53 {noun}s"), |count| counted(count as usize, noun))
}

/// `names` are those of the transitions.
pub fn of_analysis(analysis: &Analysis, names: &[&str]) -> Vec<Finding> {
    let name = |t: &TransitionIndex| names[t.index()];
    let when = |trace: &[TransitionIndex]| match trace {
        [] => "in the initial marking".to_owned(),
        _ => format!("after {}", join(trace.iter().map(name), " ")),
    };
    let at_least = if analysis.complete { "" } else { "at least " };
    let deadlocks = match (analysis.deadlocks, &analysis.deadlock) {
        (Some(all), Some(trace)) => {
            format!("{}; the nearest is {}", count(all, "marking"), when(trace))
        }
        (None, Some(trace)) => format!("one is {}", when(trace)),
        (Some(_), None) => "none".to_owned(),
        (None, None) => "unknown".to_owned(),
    };
    let mut findings = vec![
        (
            "graph",
            format!(
                "{at_least}{}, {}",
                count(analysis.states, "marking"),
                count(analysis.edges, "edge")
            ),
        ),
        ("deadlocks", deadlocks),
    ];
    let kinds = [
        ("live", Some(Liveness::Live)),
        ("repeatable", Some(Liveness::Repeatable)),
        ("finite", Some(Liveness::Finite)),
        ("dead", Some(Liveness::Dead)),
        ("undecided", None),
    ];
    for (heading, kind) in kinds.into_iter().filter(|(_, kind)| analysis.liveness.contains(kind)) {
        findings.push((
            heading,
            some_of(
                names
                    .iter()
                    .zip(&analysis.liveness)
                    .filter(|(_, own)| **own == kind)
                    .map(|(name, _)| name),
            ),
        ));
    }
    let answer = |known: Option<bool>| {
        known.map_or("unknown", |yes| if yes { "yes" } else { "no" }).to_owned()
    };
    let conflict = analysis.conflict.as_ref().map(|found| {
        format!(
            ": {}, {} disables {}",
            when(&found.trace),
            name(&found.fired),
            name(&found.disabled)
        )
    });
    findings.push(("home marking", answer(analysis.home)));
    findings.push(("persistent", answer(analysis.persistent()) + &conflict.unwrap_or_default()));
    findings
}

//! What `verify` and `analyse` found, as lines with a heading each.

use super::{Notation, counted, join};
use crate::explore::{Analysis, Count, Fired, Liveness, Report};
use crate::net::{Dependence, Mode, Move, Step};

/// A line names at most this many. The JSON has them all.
const MOST_LISTED: usize = 30;

pub type Finding = (&'static str, String);

/// The first of `names`, and how many more there are.
pub fn some_of(names: impl IntoIterator<Item = impl ToString>) -> String {
    let mut names = names.into_iter();
    let mut listed: Vec<_> =
        names.by_ref().take(MOST_LISTED).map(|name| name.to_string()).collect();
    let more = names.count();
    if more > 0 {
        listed.push(format!("and {more} more"));
    }
    listed.join(" ")
}

/// All but the divergence. An incomplete search says how far it came.
pub fn of_report(report: &Report) -> Vec<Finding> {
    let notation = Notation::plain(&report.verdict.subject.net);
    let after = |trace: &Vec<Move>| format!("after {}", notation.trace(trace));
    let dead = join(report.dead.iter().map(|&t| &notation.net.transitions[t]), " ");
    let sought = [
        ("stuck", report.stuck.as_ref().map(after)),
        ("new marking", report.new_marking.as_ref().map(after)),
        ("improper", improper(notation, report)),
        ("dead", if dead.is_empty() { None } else { Some(dead) }),
    ];
    let mut findings = Vec::new();
    for (heading, found) in sought {
        match found {
            Some(text) => findings.push((heading, text)),
            // Only a complete search shows that there is none.
            None if report.is_complete() => findings.push((heading, "none".to_owned())),
            None => {}
        }
    }
    if !report.is_complete() && !report.verdict.diverges() {
        findings.extend(how_far(notation, report));
    }
    findings
}

fn improper(notation: Notation, report: &Report) -> Option<String> {
    let mode = report.verdict.subject.mode;
    let Some(found) = &report.improper else {
        let is_proved = !report.verdict.diverges() && notation.net.is_always_proper(mode);
        let proof = "none: proper for all runs, as it includes flow dependence";
        return is_proved.then(|| proof.to_owned());
    };
    let mut text = format!("after {}", notation.trace(&found.trace));
    if mode == Mode::Causal(Dependence::Custom) {
        text += &format!(": {}", notation.missing_pairs(found));
    }
    Some(text)
}

fn how_far(notation: Notation, report: &Report) -> Vec<Finding> {
    let steps = |steps: &[Step]| some_of(steps.iter().map(|&step| notation.step(step)));
    let mut findings = Vec::new();
    if let Some(depth) = report.depth {
        findings.push(("checked", format!("every trace of up to {}", counted(depth, "step"))));
    }
    let untried =
        if report.untried.is_empty() { "none".to_owned() } else { steps(&report.untried) };
    findings.push(("never tried", untried));
    if !report.impossible.is_empty() {
        findings.push(("cannot fire", steps(&report.impossible)));
    }
    findings
}

/// `names` are those of the transitions.
pub fn of_analysis(analysis: &Analysis, names: &[&str]) -> Vec<Finding> {
    let at_least = if analysis.is_complete() { "" } else { "at least " };
    let markings = count(analysis.states, "marking");
    let edges = count(analysis.edges, "edge");
    let mut findings = vec![
        ("graph", format!("{at_least}{markings}, {edges}")),
        ("deadlocks", deadlocks(analysis, names)),
    ];
    let kinds = [
        ("live", Some(Liveness::Live)),
        ("repeatable", Some(Liveness::Repeatable)),
        ("finite", Some(Liveness::Finite)),
        ("dead", Some(Liveness::Dead)),
        ("undecided", None),
    ];
    for (heading, kind) in kinds {
        if analysis.liveness.contains(&kind) {
            let of_kind = (0..names.len()).filter(|&t| analysis.liveness[t] == kind);
            findings.push((heading, some_of(of_kind.map(|t| names[t]))));
        }
    }
    findings.push(("home marking", yes_or_no(analysis.home).to_owned()));
    let mut persistent = yes_or_no(analysis.persistent()).to_owned();
    if let Some(conflict) = &analysis.conflict {
        let fired = step_with_choice(&conflict.fired, names);
        let disabled = names[conflict.disabled.index()];
        persistent += &format!(": {}, {fired} disables {disabled}", when(&conflict.trace, names));
    }
    findings.push(("persistent", persistent));
    findings
}

fn deadlocks(analysis: &Analysis, names: &[&str]) -> String {
    match (analysis.deadlocks, &analysis.deadlock) {
        (Some(all), Some(trace)) => {
            format!("{}; the nearest is {}", count(all, "marking"), when(trace, names))
        }
        (None, Some(trace)) => format!("one is {}", when(trace, names)),
        (Some(_), None) => "none".to_owned(),
        (None, None) => "unknown".to_owned(),
    }
}

/// A step of a trace, as in `pick#2`.
pub fn step(fired: &Fired, names: &[&str]) -> String {
    let outcome = fired.outcome.map(|outcome| format!("#{}", outcome.index() + 1));
    format!("{}{}", names[fired.index()], outcome.unwrap_or_default())
}

/// As in `pick#2 (n = 2)`.
fn step_with_choice(fired: &Fired, names: &[&str]) -> String {
    if fired.choice.is_empty() {
        return step(fired, names);
    }
    let values = fired.choice.iter().map(|each| format!("{} = {}", each.variable, each.value));
    format!("{} ({})", step(fired, names), join(values, ", "))
}

fn when(trace: &[Fired], names: &[&str]) -> String {
    if trace.is_empty() {
        return "in the initial marking".to_owned();
    }
    format!("after {}", join(trace.iter().map(|fired| step_with_choice(fired, names)), " "))
}

fn count(count: Count, noun: &str) -> String {
    match count.exact() {
        Some(exact) => counted(exact as usize, noun),
        None => format!("over 2^53 {noun}s"),
    }
}

fn yes_or_no(answer: Option<bool>) -> &'static str {
    match answer {
        Some(true) => "yes",
        Some(false) => "no",
        None => "unknown",
    }
}

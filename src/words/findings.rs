//! Lines with a heading each, and those of what `analyse` found.

use super::{Notation, counted, join};
use crate::explore::{Analysis, Count, Fired, Liveness};
use crate::net::{Step, TransitionId};

/// A line names at most this many. The JSON has them all.
const MOST_LISTED: usize = 30;

pub type Finding = (&'static str, String);

/// The same lines, to go with others whose headings are made as the program runs.
pub fn owned(findings: Vec<Finding>) -> Vec<(String, String)> {
    findings.into_iter().map(|(heading, text)| (heading.to_owned(), text)).collect()
}

/// Only the first of the texts gets the heading.
pub fn under(heading: &'static str, texts: Vec<String>) -> impl Iterator<Item = Finding> {
    std::iter::once(heading).chain(std::iter::repeat("")).zip(texts)
}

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

/// The names of a set of steps. Several bindings of one transition are counted under its name.
pub fn folded(notation: Notation, steps: impl IntoIterator<Item = Step>) -> Vec<String> {
    let net = notation.net;
    let as_written = |step: Step| Step { transition: net.written_as(step.transition), ..step };
    let mut steps = Vec::from_iter(steps);
    steps.sort_by_key(|&step| as_written(step));
    let mut names = Vec::new();
    for bindings in steps.chunk_by(|&a, &b| as_written(a) == as_written(b)) {
        let first = notation.step(bindings[0]);
        let written = as_written(bindings[0]);
        let name = notation.written().step(written);
        let all = net.bindings(written.transition).count();
        names.push(match bindings.len() {
            1 => first,
            some if some == all => format!("{name} ({all} bindings)"),
            some => format!("{name} ({some} of {all} bindings, such as {first})"),
        });
    }
    names
}

pub fn of_reversing_analysis(analysis: &Analysis, notation: Notation) -> Vec<Finding> {
    let names: Vec<_> = notation.net.transitions.ids().map(|t| notation.transition(t)).collect();
    let names: Vec<_> = names.iter().map(AsRef::as_ref).collect();
    of_analysis(analysis, &names, |positions| {
        let steps = positions.into_iter().map(TransitionId::new).map(Step::forward);
        some_of(folded(notation, steps))
    })
}

/// `names` are those of the transitions.
pub fn of_coloured_analysis(analysis: &Analysis, names: &[&str]) -> Vec<Finding> {
    of_analysis(analysis, names, |positions| some_of(positions.into_iter().map(|t| names[t])))
}

/// `listed` spells the transitions that have these positions among `names`.
fn of_analysis(
    analysis: &Analysis,
    names: &[&str],
    listed: impl Fn(Vec<usize>) -> String,
) -> Vec<Finding> {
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
            findings.push((heading, listed(of_kind.collect())));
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

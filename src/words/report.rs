//! What `verify` found and what it left open, for someone who has read only the paper.

use super::findings::{Finding, folded, some_of, under};
use super::{Notation, counted, grouped};
use crate::explore::{AllMarkings, Bounded, Loop, Order, Played, Question, Report, Scope};
use crate::lockstep::Limit;
use crate::net::{Move, Step};

/// How much a search saw, as in `9 states, 18 edges, 6 markings`.
pub fn size(report: &Report) -> String {
    let states = counted(report.states, "state");
    let edges = counted(report.edges, "edge");
    let markings = counted(report.markings, "marking");
    format!("{states}, {edges}, {markings}")
}

/// Why a search ended without its answer.
pub fn came_first(limit: Limit) -> &'static str {
    match limit {
        Limit::States => "the limit on states came first",
        Limit::Executions => "the limit on executions came first",
        Limit::Choices => "the goal leaves too many places and tokens to choose",
        Limit::Time => "the time limit came first",
        Limit::Interruption => "the search was interrupted",
    }
}

/// Where the nets were compared, and where not.
pub fn extent(report: &Report) -> Vec<Finding> {
    let notation = Notation::plain(&report.verdict.subject.net);
    let Some(limit) = report.verdict.limit() else { return vec![("explored", size(report))] };
    let mut lines = Vec::new();
    if let Some(first) = report.loops.first() {
        lines.push(("repeats", repeating(notation, first)));
    }
    lines.extend(under("checked", checked(report)));
    lines.extend(under("not checked", not_checked(notation, report, limit)));
    lines.push(("markings", markings(report)));
    lines
}

fn markings(report: &Report) -> String {
    let seen = grouped(report.markings);
    match report.all_markings {
        _ if report.has_every_marking() == Some(true) => format!("{seen}, and there are no others"),
        AllMarkings::Exactly(all) => {
            format!("{seen} checked, of the {} that there are", grouped(all))
        }
        AllMarkings::AtMost(most) => format!("{seen} checked, of at most {}", grouped(most)),
        AllMarkings::NotKnown => format!("{seen} checked; not decided whether there are others"),
    }
}

fn repeating(notation: Notation, found: &Loop) -> String {
    let Loop { trace, steps } = found.earliest();
    let mut text = format!("{}, for ever", notation.trace(&steps));
    if !trace.is_empty() {
        text += &format!(", after {}", notation.trace(&trace));
    }
    text
}

fn times(count: usize) -> String {
    match count {
        1 => "once".to_owned(),
        2 => "twice".to_owned(),
        _ => counted(count, "time"),
    }
}

/// The runs within a bound on executions.
pub fn runs_within(executions: usize) -> String {
    let most = counted(executions, "unreversed execution");
    format!("every run with at most {most} of each transition")
}

fn checked(report: &Report) -> Vec<String> {
    let mut texts = Vec::new();
    if let Some(Bounded { executions, states }) = report.bounded {
        let states = counted(states, "state");
        texts.push(format!("{} ({states})", runs_within(executions)));
    }
    texts.extend(played(&report.played));
    let has_gone_further = report.bounded.is_none_or(|bounded| bounded.states < report.states);
    if has_gone_further && report.states > 0 {
        let also = if texts.is_empty() { "" } else { "also " };
        let mut text = format!("{also}{}", counted(report.states, "state"));
        if let Some(depth) = report.depth {
            text += &format!(", among them every run of up to {}", counted(depth, "step"));
        }
        texts.push(text);
    }
    if texts.is_empty() {
        texts.push("nothing".to_owned());
    }
    texts
}

fn played(all: &[Played]) -> Option<String> {
    let (first, others) = all.split_first()?;
    let back = if first.came_back { " and back" } else { "" };
    let mut text = format!("that loop, {} over{back}", times(first.rounds));
    if !others.is_empty() {
        text += &format!(", and {}", counted(others.len(), "other loop"));
    }
    Some(text)
}

fn not_checked(notation: Notation, report: &Report, limit: Limit) -> Vec<String> {
    let mut texts = match limit {
        Limit::Executions => {
            vec!["runs with more unreversed executions of a transition".to_owned()]
        }
        _ => vec![format!("other runs, as {}", came_first(limit))],
    };
    let open = some_of(folded(notation, report.open_steps()));
    if !open.is_empty() {
        texts.push(format!("any run with one of these steps: {open}"));
    }
    texts
}

/// A line for each question about the reversing net, whether or not it was decided.
pub fn answers(report: &Report) -> Vec<Finding> {
    let notation = Notation::plain(&report.verdict.subject.net);
    let after = |trace: &Vec<Move>, what: &str| format!("after {}: {what}", notation.trace(trace));
    let answer = |question| {
        let wording = Wording::of(question);
        let found = match question {
            Question::Stuck => report.stuck.as_ref().map(|trace| {
                after(trace, &irreversibility(notation, trace).unwrap_or(wording.found.to_owned()))
            }),
            Question::NewMarking => {
                report.new_marking.as_ref().map(|trace| after(trace, wording.found))
            }
            Question::Improper => report.improper.as_ref().map(|found| {
                if report.verdict.subject.mode.has_own_relation() {
                    after(&found.trace, &notation.missing_pairs(found))
                } else {
                    after(&found.trace, wording.found)
                }
            }),
            Question::Dead if report.dead.is_empty() => None,
            Question::Dead => {
                let steps = report.dead.iter().copied().map(Step::forward);
                let names = folded(notation, steps).join(" ");
                Some(format!("{names}: {}", wording.found))
            }
        };
        let text = match (found, report.undecided.contains(&question)) {
            (Some(found), false) => found,
            (Some(found), true) => format!("{found}; not decided for others"),
            (None, false) => format!("none: {}", wording.none),
            (None, true) => format!("not decided whether {}", wording.none),
        };
        (wording.heading, text)
    };
    let mut lines = Vec::from(Question::ALL.map(answer));
    if report.verdict.diverges() {
        let text =
            "the lines below are about the reversing net, and say nothing of the translation";
        lines.insert(0, ("RPN alone", text.to_owned()));
    }
    lines
}

/// Why the state after `trace` is stuck, if an irreversible transition stands in it.
pub fn irreversibility(notation: Notation, trace: &[Move]) -> Option<String> {
    let mut fired = trace.iter().map(|chosen| chosen.step.transition);
    let t = fired.find(|&t| notation.net.transition(t).irreversible)?;
    Some(format!(
        "{} is irreversible, so there is no way back; `laws --law home` looks for other stuck states",
        notation.transition(t)
    ))
}

struct Wording {
    heading: &'static str,
    /// What is true of a witness.
    found: &'static str,
    /// What is true if there is none.
    none: &'static str,
}

impl Wording {
    fn of(question: Question) -> Self {
        match question {
            Question::Stuck => Self {
                heading: "stuck",
                found: "reversing alone cannot restore the start",
                none: "reversing alone can always restore the start",
            },
            Question::NewMarking => Self {
                heading: "new marking",
                found: "no forward run has that marking",
                none: "forward runs reach every marking",
            },
            Question::Improper => Self {
                heading: "improper",
                found: "replaying the history does not give the marking",
                none: "replaying a history always gives its marking",
            },
            Question::Dead => {
                Self { heading: "dead", found: "can never fire", none: "every transition can fire" }
            }
        }
    }
}

/// The options that ask for `scope`, each after a space.
pub fn options(scope: Scope) -> String {
    let mut text = String::new();
    if scope.order == Order::BreadthFirst {
        text += " --shortest";
    }
    if let Some(executions) = scope.executions {
        text += &format!(" --executions {executions}");
    }
    if let Some(states) = scope.max_states {
        text += &format!(" --max-states {states}");
    }
    text
}

//! A verdict in words: for the commands, for the stepper's status line, and for its header.

use super::report::{came_first, size};
use super::{Notation, capitalised, counted, join};
use crate::explore::Report;
use crate::lockstep::{Agreement, Divergence, Extent, Limit, Reservation, Verdict};

/// It goes in front of what a search found in a text that has been edited since.
pub const OF_OLDER_TEXT: &str = "Before your last edit: ";

/// What agreement means here. It is `RPN = CPN` only if nothing qualifies it.
fn claim(verdict: &Verdict) -> &'static str {
    match (verdict.gap_count(), verdict.objections.len()) {
        (0, 0) => "RPN = CPN",
        (0, _) => "the nets agree here",
        (_, 0) => "the compared parts agree",
        (_, _) => "the compared parts agree here",
    }
}

pub fn objecting(count: usize) -> String {
    format!("CPN Tools has {}", counted(count, "objection"))
}

/// What a command prints after its title.
pub fn headline(verdict: &Verdict) -> String {
    let claim = claim(verdict);
    let answer = match (verdict.agreement, verdict.extent) {
        (Agreement::Diverges, _) => return "THE NETS DIVERGE".to_owned(),
        (Agreement::Agrees, Extent::EveryState) => format!("{claim} in every state"),
        (Agreement::Agrees, Extent::Walks(walks)) => {
            format!("{claim} along {}; incomplete", counted(walks, "walk"))
        }
        (Agreement::Agrees, _) => claim.to_owned(),
        (Agreement::NotKnown, Extent::Nowhere) => {
            return "not known: nothing was compared".to_owned();
        }
        (Agreement::NotKnown, _) if verdict.has(Reservation::Endless) => {
            format!("{claim} as far as checked; the states never end")
        }
        (Agreement::NotKnown, _) if verdict.limit().is_some() => {
            format!("{claim} as far as checked; incomplete")
        }
        (Agreement::NotKnown, _) => return "not known".to_owned(),
    };
    match verdict.objections.len() {
        0 => answer,
        count => format!("{answer}, but {}", objecting(count)),
    }
}

/// The few words of the stepper's header.
pub fn badge(verdict: &Verdict) -> String {
    if verdict.has(Reservation::StandIn) {
        return "yours does not run".to_owned();
    }
    if verdict.has(Reservation::Alone) {
        return "✗ CPN ALONE".to_owned();
    }
    match (verdict.agreement, verdict.gap_count()) {
        (Agreement::Diverges, _) => "✗ DIVERGED".to_owned(),
        (Agreement::NotKnown, _) => "not known".to_owned(),
        (Agreement::Agrees, _) if verdict.has(Reservation::OlderText) => "not compared".to_owned(),
        (Agreement::Agrees, _) if !verdict.objections.is_empty() => {
            format!("agree here, {}", counted(verdict.objections.len(), "objection"))
        }
        (Agreement::Agrees, 0) => "RPN = CPN ✓".to_owned(),
        (Agreement::Agrees, gaps) => format!("agree, {gaps} not compared"),
    }
}

/// What to say after an edit of nets that had diverged.
pub fn after_edit(verdict: &Verdict) -> String {
    let agreeing = if verdict.gap_count() == 0 { "nets" } else { "compared parts" };
    match verdict.agreement {
        Agreement::Agrees => {
            format!("The {agreeing} now agree here, and :verify looks everywhere.")
        }
        Agreement::Diverges => "The nets still differ.".to_owned(),
        Agreement::NotKnown => "It is not known whether the nets now agree.".to_owned(),
    }
}

/// `sentences` for the status line, with all that qualifies them.
pub fn qualified(verdict: &Verdict, sentences: &str) -> String {
    let prefix = if verdict.has(Reservation::OlderText) { OF_OLDER_TEXT } else { "" };
    let mut text = format!("{prefix}{sentences}");
    if verdict.extent == Extent::Nowhere {
        return text;
    }
    if verdict.has(Reservation::StandIn) {
        text += " Your coloured net has errors, so it was not compared.";
    }
    if verdict.gap_count() > 0 {
        text += &format!(" Not compared: {}.", counted(verdict.gap_count(), "place"));
    }
    if !verdict.objections.is_empty() {
        text += &format!(" {}", of_objections(verdict.objections.len()));
    }
    text
}

/// What the status line says of a net that has objections.
pub fn of_objections(count: usize) -> String {
    format!("{}, which the editor (c) marks.", objecting(count))
}

/// What `:verify` found, in sentences.
pub fn of_verification(report: &Report) -> String {
    let verdict = &report.verdict;
    let net = &verdict.subject.net;
    let mode = verdict.subject.mode;
    let mut text = if verdict.diverges() {
        qualified(verdict, "The nets diverge.")
    } else {
        qualified(verdict, &format!("{}.", in_brief(report)))
    };
    if mode.has_own_relation() && net.is_always_proper(mode) {
        text += " It includes flow dependence, so replaying a history always gives its marking.";
    }
    if !report.dead.is_empty() {
        text += &format!(" Dead: {}.", join(report.dead.iter().map(|&t| &net.transitions[t]), " "));
    }
    text
}

/// What `:verify` found, as one row among those of other modes.
pub fn in_brief(report: &Report) -> String {
    let verdict = &report.verdict;
    let notation = Notation::drawn(&verdict.subject.net);
    if let Some(divergence) = &report.divergence {
        return format!("{} after {}", headline(verdict), notation.trace(&divergence.trace));
    }
    let claim = capitalised(claim(verdict));
    if verdict.agreement == Agreement::Agrees {
        let extent = if verdict.objections.is_empty() { "everywhere" } else { "in every state" };
        return format!("{claim} {extent}: {}", size(report));
    }
    let mut text = match verdict.extent {
        Extent::Nowhere => "Nothing was compared".to_owned(),
        _ => format!("{claim} as far as checked: {}", counted(report.states, "state")),
    };
    if let Some(limit) = verdict.limit().filter(|&limit| limit != Limit::Executions) {
        text += &format!("; {}", came_first(limit));
    }
    if verdict.has(Reservation::Endless) {
        text += "; the states never end";
    }
    text
}

/// Says where the coloured net ceased to follow a trace to a goal.
pub fn on_the_way(divergence: &Divergence) -> String {
    match divergence.trace.len() {
        0 => "The nets diverge in the initial state.".to_owned(),
        steps => format!("The nets diverge on the way, at step {steps}."),
    }
}

//! A search on the reversing net alone: of each instance of the goal, and of each part of that.

use super::alternatives::{meets, plain_goals};
use super::answer::{Answer, Searched};
use super::instances::instances;
use super::part_search::PartSearch;
use super::parts;
use super::possible::{Impossible, Possible};
use super::query::Query;
use crate::explore::Progress;
use crate::lockstep::Limit;
use crate::net::{Condition, Goal, Net, Step};
use crate::rpn::State;

pub fn search(net: &Net, possible: &Possible, query: &Query, progress: &Progress) -> Searched {
    let start = query.start(net);
    if let Some(goal) = query.goal.as_plain() {
        return search_plain(net, possible, query, goal, &start, progress);
    }
    let may_hold = |goal: &Goal| possible.refute(net, goal).is_none();
    let choose_tokens = |goal: &Goal| instances(net, query.mode, &start, goal);
    if let Some(goals) = plain_goals(net, &query.goal, may_hold, choose_tokens, progress) {
        return search_any(net, possible, query, goals, &start, progress);
    }
    let answer = if meets(net, &start.marking, &query.goal, progress) == Some(true) {
        Answer::Found { trace: Vec::new(), shortest: true, divergence: None }
    } else {
        Answer::Unknown
    };
    Searched { answer, states: 0, limit: Limit::Choices }
}

/// A trace to any of the `open` goals will do.
fn search_any(
    net: &Net,
    possible: &Possible,
    query: &Query,
    mut open: Vec<Goal>,
    start: &State,
    progress: &Progress,
) -> Searched {
    let mut best: Option<Vec<Step>> = None;
    let mut states = 0;
    let mut skipped_some = false;
    // Each gets a small share first, so that a hard one does not hide an easy one.
    let small_share = query.max_states / (4 * open.len().max(1));
    for share in [small_share, query.max_states] {
        for goal in std::mem::take(&mut open) {
            if (best.is_some() && !query.shortest) || progress.is_stopped() {
                skipped_some = true;
                break;
            }
            let max_states = share.min(query.max_states.saturating_sub(states));
            let within_share =
                Query { goal: Condition::default(), after: Vec::new(), max_states, ..*query };
            let reached = search_plain(net, possible, &within_share, &goal, start, progress);
            states += reached.states;
            match reached.answer {
                Answer::Found { trace, shortest, .. } => {
                    if !shortest {
                        open.push(goal);
                    }
                    if best.as_ref().is_none_or(|best| trace.len() < best.len()) {
                        best = Some(trace);
                    }
                }
                Answer::Unknown => open.push(goal),
                Answer::Unreachable(_) => {}
            }
        }
    }
    let all_settled = open.is_empty() && !skipped_some;
    let answer = match best {
        Some(trace) => Answer::Found { trace, shortest: all_settled, divergence: None },
        None if all_settled && query.goal.names_a_type() => {
            Answer::Unreachable(Impossible::NoTokens)
        }
        None if all_settled => Answer::Unreachable(Impossible::NoAlternative),
        None => Answer::Unknown,
    };
    Searched { answer, states, limit: Limit::States }
}

/// Searches for a `goal` that names no type, in place of the query's. Its trace is those of its parts, one after the other.
fn search_plain(
    net: &Net,
    possible: &Possible,
    query: &Query,
    goal: &Goal,
    start: &State,
    progress: &Progress,
) -> Searched {
    if let Some(reason) = possible.refute(net, goal) {
        return Searched { answer: Answer::Unreachable(reason), states: 0, limit: Limit::States };
    }
    let mut search = PartSearch { net, query, start, kin: &possible.kin, progress, states: 0 };
    let mut whole_trace = Vec::new();
    let mut all_shortest = true;
    let mut some_unknown = false;
    for part in parts::split(net, possible, query, goal, start) {
        match search.answer(&part) {
            Answer::Found { trace, shortest, .. } => {
                whole_trace.extend(trace);
                all_shortest &= shortest;
            }
            // A later part may still prove the goal unreachable.
            Answer::Unknown => some_unknown = true,
            answer @ Answer::Unreachable(_) => {
                return Searched { answer, states: search.states, limit: Limit::States };
            }
        }
    }
    let answer = if some_unknown {
        Answer::Unknown
    } else {
        Answer::Found { trace: whole_trace, shortest: all_shortest, divergence: None }
    };
    Searched { answer, states: search.states, limit: Limit::States }
}

//! A search on the reversing net alone: of each instance of the goal, and of each part of that.

use super::answer::{Answer, Searched};
use super::instances::instances;
use super::part_search::PartSearch;
use super::parts;
use super::possible::{Impossible, Possible};
use super::query::Query;
use crate::explore::Progress;
use crate::net::{Net, Step};
use crate::rpn::State;

pub fn search(net: &Net, possible: &Possible, query: &Query, progress: &Progress) -> Searched {
    let start = query.start(net);
    if query.goal.patterns.is_empty() {
        search_plain(net, possible, query, &start, progress)
    } else {
        search_typed(net, possible, query, &start, progress)
    }
}

/// Searches for a goal that names types. A trace to any of its instances will do.
fn search_typed(
    net: &Net,
    possible: &Possible,
    query: &Query,
    start: &State,
    progress: &Progress,
) -> Searched {
    let Some(mut open) = instances(net, query.mode, start, &query.goal) else {
        return Searched { answer: Answer::Unknown, states: 0 };
    };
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
            let instance = Query { goal, max_states, ..query.clone() };
            let reached = search_plain(net, possible, &instance, start, progress);
            states += reached.states;
            match reached.answer {
                Answer::Found { trace, shortest, .. } => {
                    if !shortest {
                        open.push(instance.goal);
                    }
                    if best.as_ref().is_none_or(|best| trace.len() < best.len()) {
                        best = Some(trace);
                    }
                }
                Answer::Unknown => open.push(instance.goal),
                Answer::Unreachable(_) => {}
            }
        }
    }
    let all_settled = open.is_empty() && !skipped_some;
    let answer = match best {
        Some(trace) => Answer::Found { trace, shortest: all_settled, divergence: None },
        None if all_settled => Answer::Unreachable(Impossible::NoTokens),
        None => Answer::Unknown,
    };
    Searched { answer, states }
}

/// Searches for a goal that names no type. Its trace is those of its parts, one after the other.
fn search_plain(
    net: &Net,
    possible: &Possible,
    query: &Query,
    start: &State,
    progress: &Progress,
) -> Searched {
    if let Some(reason) = possible.refute(net, &query.goal) {
        return Searched { answer: Answer::Unreachable(reason), states: 0 };
    }
    let mut search = PartSearch { net, query, start, kin: &possible.kin, progress, states: 0 };
    let mut whole_trace = Vec::new();
    let mut all_shortest = true;
    let mut some_unknown = false;
    for part in parts::split(net, possible, query, start) {
        match search.answer(&part) {
            Answer::Found { trace, shortest, .. } => {
                whole_trace.extend(trace);
                all_shortest &= shortest;
            }
            // A later part may still prove the goal unreachable.
            Answer::Unknown => some_unknown = true,
            answer @ Answer::Unreachable(_) => return Searched { answer, states: search.states },
        }
    }
    let answer = if some_unknown {
        Answer::Unknown
    } else {
        Answer::Found { trace: whole_trace, shortest: all_shortest, divergence: None }
    };
    Searched { answer, states: search.states }
}

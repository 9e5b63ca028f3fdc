//! A trace to a goal, or a proof that there is none. `docs/reach.md` argues each reduction.

mod answer;
mod best_first;
mod distance;
mod instances;
mod part_search;
mod parts;
mod possible;
mod query;
mod search;
mod stubborn;
mod to_goal;

use std::sync::Arc;

use answer::Searched;
pub use answer::{Answer, Reached};
pub(super) use parts::Independence;
pub use possible::Impossible;
pub(super) use possible::Possible;
pub use query::{Allowed, Query};
pub(super) use search::search;

use super::Progress;
use crate::lockstep::{Coloured, Divergence, Extent, Lockstep, Subject, Verdict};
use crate::net::{Move, Net, Step};

/// The `coloured` net follows the trace that is found.
pub fn reach(net: &Arc<Net>, coloured: Coloured, query: &Query, progress: &Progress) -> Reached {
    let Searched { mut answer, states } = search(net, &Possible::in_net(net), query, progress);
    let subject = Subject { net: net.clone(), mode: query.mode, coloured };
    if let Answer::Found { trace, shortest, .. } = answer {
        answer = replay(&Lockstep::of(subject.clone()), query, trace, shortest);
    }
    let verdict = match &answer {
        Answer::Found { divergence, .. } => {
            Verdict::of_search(subject, Extent::OneTrace, divergence.as_ref())
        }
        _ => Verdict::of_search(subject, Extent::Nowhere, None),
    };
    Reached { answer, states, verdict }
}

/// Plays the trace on both nets. One that does not lead to the goal is not an answer.
fn replay(initial: &Lockstep, query: &Query, trace: Vec<Step>, shortest: bool) -> Answer {
    let net = initial.net();
    let mut run = query.after.clone();
    run.extend(trace.iter().copied().map(Move::from));
    let mut pair = initial.clone();
    let mut divergence = None;
    for played in 0..=run.len() {
        let enabled = pair.enabled();
        if divergence.is_none() && !pair.corresponds(&enabled) {
            divergence = Some(Divergence::at(initial, run[..played].to_vec(), false));
        }
        let Some(&next) = run.get(played) else { break };
        if pair.fire(next).is_err() {
            return Answer::Unknown;
        }
    }
    let goals =
        instances::instances(net, query.mode, &query.start(net), &query.goal).unwrap_or_default();
    if !goals.iter().any(|goal| pair.rpn().marking.satisfies(net, goal)) {
        return Answer::Unknown;
    }
    Answer::Found { trace, shortest, divergence }
}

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

pub use answer::{Answer, Reached};
pub(super) use parts::Independence;
pub use possible::Impossible;
pub(super) use possible::Possible;
pub use query::{Allowed, Query};
pub(super) use search::search;

use super::{Divergence, Progress};
use crate::lockstep::{Coloured, Lockstep};
use crate::net::{Move, Net, Step};

/// The `coloured` net follows the trace that is found.
pub fn reach(net: &Arc<Net>, coloured: Coloured, query: &Query, progress: &Progress) -> Reached {
    let mut reached = search(net, &Possible::in_net(net), query, progress);
    if let Answer::Found { trace, shortest, .. } = reached.answer {
        let initial = Lockstep::new(net.clone(), query.mode, coloured);
        reached.answer = replay(&initial, query, trace, shortest);
    }
    reached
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

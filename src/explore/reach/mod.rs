//! A trace to a goal, or a proof that there is none. `docs/soundness.md` argues each reduction.

mod alternatives;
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

use std::sync::Arc;

pub(super) use alternatives::{counterexamples, meets};
use answer::Searched;
pub use answer::{Answer, Reached};
pub(super) use instances::names_interchangeable;
pub(super) use parts::{independent_parts, parts_with_dependents_joined, parts_with_types_whole};
pub use possible::Impossible;
pub(super) use possible::Possible;
pub use query::{Allowed, Query};
pub(super) use search::search;

use super::Progress;
use crate::lockstep::{Coloured, Divergence, Extent, Lockstep, Reservation, Subject, Verdict};
use crate::net::{Move, Net, Step};

/// The `coloured` net follows the trace that is found.
pub fn reach(net: &Arc<Net>, coloured: Coloured, query: &Query, progress: &Progress) -> Reached {
    let Searched { mut answer, states, limit } =
        search(net, &Possible::in_net(net.histories(query.mode)), query, progress);
    let subject = Subject { net: net.clone(), mode: query.mode, coloured };
    if let Answer::Found { trace, .. } = &answer
        && !leads_to_goal(net, query, trace, progress)
    {
        answer = Answer::Unknown;
    }
    let verdict = match &mut answer {
        Answer::Found { trace, divergence, .. } => {
            let mut run = query.after.clone();
            run.extend(trace.iter().copied().map(Move::from));
            let initial = Lockstep::of(subject.clone());
            let followed = progress.watching(|| follow(&initial, &run, progress));
            if let Followed::DivergedAfter(steps) = followed {
                run.truncate(steps);
                *divergence = Some(Divergence::at(&initial, run, false));
            }
            let mut verdict = Verdict::of_search(subject, Extent::OneTrace, divergence.as_ref());
            if followed == Followed::Stopped {
                verdict.reserve(Reservation::Cut(progress.limit()));
            }
            verdict
        }
        _ => Verdict::of_search(subject, Extent::Nowhere, None),
    };
    let limit = if progress.is_stopped() { progress.limit() } else { limit };
    Reached { answer, states, verdict, limit }
}

/// Plays the trace on the reversing net, so that no slip in a reduction can pass for an answer.
fn leads_to_goal(net: &Net, query: &Query, trace: &[Step], progress: &Progress) -> bool {
    let mut state = query.start(net);
    trace.iter().all(|&step| state.fire(net, query.mode, step).is_ok())
        && meets(net, &state.marking, &query.goal, progress) != Some(false)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Followed {
    ToTheEnd,
    DivergedAfter(usize),
    Stopped,
}

/// Plays a run of the reversing net on both nets.
fn follow(initial: &Lockstep, run: &[Move], progress: &Progress) -> Followed {
    let mut pair = initial.clone();
    for played in 0..=run.len() {
        let enabled = pair.enabled();
        if progress.is_overdue() {
            return Followed::Stopped;
        }
        if !pair.corresponds(&enabled) {
            return Followed::DivergedAfter(played);
        }
        if let Some(&next) = run.get(played) {
            pair.fire_enabled(next);
        }
    }
    Followed::ToTheEnd
}

//! Dropping steps from a trace for as long as it still makes the nets diverge.

use crate::explore::Progress;
use crate::lockstep::{Enabled, JointChange, Lockstep};
use crate::net::Move;

/// Plays those of `steps` that are enabled, up to a divergence, and takes them back. Returns them
/// if there was one.
fn diverging(pair: &mut Lockstep, steps: &[Move]) -> Option<Vec<Move>> {
    let (mut played, mut changes, mut enabled) =
        (Vec::new(), Vec::<JointChange>::new(), Enabled::default());
    let mut steps = steps.iter().copied();
    let diverged = loop {
        pair.fill_enabled(&mut enabled);
        if !pair.corresponds(&enabled) {
            break true;
        }
        let Some(next) = steps.find(|next| enabled.rpn.binary_search(&next.step).is_ok()) else {
            break false;
        };
        changes.push(pair.fire_enabled(next));
        played.push(next);
    };
    changes.into_iter().rev().for_each(|change| pair.undo(change));
    diverged.then_some(played)
}

/// Long stretches go first, and then single steps until none can. What a dropped step had enabled
/// goes with it.
pub(super) fn shrink(start: &Lockstep, mut trace: Vec<Move>, progress: &Progress) -> Vec<Move> {
    let mut stretch = trace.len().div_ceil(4);
    while stretch > 0 {
        let (mut pair, mut at, before) = (start.clone(), 0, trace.len());
        while at < trace.len() && !progress.is_cancelled() {
            let end = trace.len().min(at + stretch);
            match diverging(&mut pair, &trace[end..]) {
                Some(rest) => _ = trace.splice(at.., rest),
                None => {
                    trace[at..end].iter().for_each(|&kept| _ = pair.fire(kept));
                    at = end;
                }
            }
        }
        stretch = (stretch / 2).max(usize::from(stretch > 1 || trace.len() < before));
    }
    trace
}

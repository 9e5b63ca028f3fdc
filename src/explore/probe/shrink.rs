//! Dropping steps from a trace for as long as it still makes the nets diverge.

use crate::explore::Progress;
use crate::lockstep::{Enabled, Lockstep};
use crate::net::Move;

/// Long stretches go first, and then single steps until none can. What a dropped step had enabled
/// goes with it.
pub(super) fn shrink(start: &Lockstep, mut trace: Vec<Move>, progress: &Progress) -> Vec<Move> {
    let mut stretch = trace.len().div_ceil(4);
    while stretch > 0 {
        let length_before = trace.len();
        drop_stretches(start, &mut trace, stretch, progress);
        let more_single_steps_may_go = stretch == 1 && trace.len() < length_before;
        if !more_single_steps_may_go {
            stretch /= 2;
        }
    }
    trace
}

/// Goes along `trace` once, and drops each stretch without which the nets still diverge.
fn drop_stretches(start: &Lockstep, trace: &mut Vec<Move>, stretch: usize, progress: &Progress) {
    let mut pair = start.clone();
    let mut kept = 0;
    while kept < trace.len() && !progress.is_stopped() {
        let end = trace.len().min(kept + stretch);
        if let Some(rest) = diverging(&mut pair, &trace[end..], progress) {
            trace.truncate(kept);
            trace.extend(rest);
        } else {
            for &needed in trace[kept..end].iter().take_while(|_| !progress.is_stopped()) {
                // The trace has been played as it stands, so no step of it is blocked.
                let _ = pair.fire(needed);
            }
            kept = end;
        }
    }
}

/// Plays those of `steps` that are enabled, up to a divergence, and takes them back. Returns them
/// if there was one.
fn diverging(pair: &mut Lockstep, steps: &[Move], progress: &Progress) -> Option<Vec<Move>> {
    let mut played = Vec::new();
    let mut changes = Vec::new();
    let mut enabled = Enabled::default();
    let mut steps = steps.iter().copied();
    let diverged = loop {
        pair.fill_enabled(&mut enabled);
        if progress.is_stopped() {
            break false;
        }
        if !pair.corresponds(&enabled) {
            break true;
        }
        let Some(next) = steps.find(|next| enabled.rpn.binary_search(&next.step).is_ok()) else {
            break false;
        };
        let next = pair.without_lost_outcome(next);
        changes.push(pair.fire_enabled(next));
        played.push(next);
    };
    for change in changes.into_iter().rev() {
        pair.undo(change);
    }
    diverged.then_some(played)
}

//! The situations in which each step has been tried: how the executions of each other transition
//! stood to its own. Those are all that the history places tell apart.

use fixedbitset::FixedBitSet;

use crate::explore::tried::step_index;
use crate::net::{Net, Step, TransitionId};
use crate::rpn::History;

/// How the executions of another transition stand to the one that a step adds or removes.
struct Situation {
    /// How many come before it. Two stands for any more as well.
    before: usize,
    after: After,
    /// Whether the step's transition has an execution besides that one.
    repeated: bool,
}

#[derive(Clone, Copy)]
enum After {
    None,
    Some,
    /// The other transition is the last in the history. This goes for a forward step too.
    Last,
}

/// There are three cases of `before`, three of `after` and two of `repeated`.
const SITUATIONS: usize = 3 * 3 * 2;

impl Situation {
    fn index(&self) -> usize {
        (self.before * 3 + self.after as usize) * 2 + usize::from(self.repeated)
    }
}

pub(super) struct Coverage {
    transitions: usize,
    /// It has a bit for each step, other transition and situation.
    seen: FixedBitSet,
}

impl Coverage {
    pub fn new(net: &Net) -> Self {
        let transitions = net.transitions.len();
        let bits = 2 * transitions * transitions * SITUATIONS;
        Self { transitions, seen: FixedBitSet::with_capacity(bits) }
    }

    /// Records the situations of `step` after `history`, and returns whether any was new.
    pub fn add(&mut self, history: &History, step: Step) -> bool {
        let executions = history.of(step.transition);
        let k =
            if step.is_forward() { usize::MAX } else { executions.last().copied().unwrap_or(0) };
        let repeated =
            if step.is_forward() { !executions.is_empty() } else { executions.len() > 1 };
        let last = history.order().last().copied();

        let mut any_new = false;
        for u in (0..self.transitions).map(TransitionId::new) {
            let before = history.of(u).partition_point(|&index| index < k);
            let after = if last == Some(u) {
                After::Last
            } else if before < history.of(u).len() {
                After::Some
            } else {
                After::None
            };
            let situation = Situation { before: before.min(2), after, repeated };
            let was_seen = self.seen.put(self.bit(step, u, situation));
            any_new |= !was_seen;
        }
        any_new
    }

    /// Whether `u` has fired while `t` was the last in the history.
    pub fn has_followed(&self, t: TransitionId, u: TransitionId) -> bool {
        let was_seen = |before, repeated| {
            let situation = Situation { before, after: After::Last, repeated };
            self.seen[self.bit(Step::forward(u), t, situation)]
        };
        (0..=2).any(|before| was_seen(before, false) || was_seen(before, true))
    }

    fn bit(&self, step: Step, other: TransitionId, situation: Situation) -> usize {
        (step_index(step) * self.transitions + other.index()) * SITUATIONS + situation.index()
    }
}

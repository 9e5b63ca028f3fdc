//! What a check of the correspondence found.

use super::proper::Improper;
use crate::lockstep::{Difference, Lockstep};
use crate::net::{Move, Step, TransitionId};

/// What a search proved. Where it was cut short, the counts are of what it saw.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    pub states: usize,
    pub edges: usize,
    pub markings: usize,
    pub complete: bool,
    pub divergence: Option<Divergence>,
    /// A shortest trace to a state from which reversing alone cannot restore the initial one.
    pub stuck: Option<Vec<Move>>,
    /// A shortest trace to a marking that no forward run reaches.
    pub new_marking: Option<Vec<Move>>,
    pub improper: Option<Improper>,
    /// The transitions that never fire. Empty unless the search is complete.
    pub dead: Vec<TransitionId>,
    /// Every trace of up to this many steps was checked. `None` if all were, or not even the empty one.
    pub depth: Option<usize>,
    /// The steps that were never fired.
    pub untried: Vec<Step>,
    /// Those of them that are proved never to be enabled.
    pub impossible: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Divergence {
    pub trace: Vec<Move>,
    pub differences: Vec<Difference>,
    /// True only if no shorter trace diverges, which takes a breadth-first search to tell.
    pub shortest: bool,
}

impl Divergence {
    /// Plays `trace` from `start` to see what differs at its end.
    pub(super) fn at(start: &Lockstep, trace: Vec<Move>, shortest: bool) -> Self {
        let mut pair = start.clone();
        for &step in &trace {
            // The trace has been played from `start` before, so no step of it is blocked.
            let _ = pair.fire(step);
        }
        let enabled = pair.enabled();
        Self { differences: pair.differences(&enabled).collect(), trace, shortest }
    }
}

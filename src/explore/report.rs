//! What a check of the correspondence found.

use super::proper::Improper;
use crate::lockstep::{Divergence, Extent, Verdict};
use crate::net::{Move, Step, TransitionId};

/// What a search proved. Where it was cut short, the counts are of what it saw.
#[derive(Clone, Debug)]
pub struct Report {
    pub verdict: Verdict,
    pub states: usize,
    pub edges: usize,
    pub markings: usize,
    /// There is one exactly if the search found that the nets diverge.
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

impl Report {
    /// Whether every reachable state was seen.
    pub fn is_complete(&self) -> bool {
        self.verdict.extent == Extent::EveryState
    }
}

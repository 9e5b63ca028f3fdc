//! What a search for a goal answers.

use super::possible::Impossible;
use crate::lockstep::{Divergence, Limit, Verdict};
use crate::net::Step;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Found {
        trace: Vec<Step>,
        /// True only if it is proved that no trace is shorter.
        shortest: bool,
        /// Where the coloured net did not follow the trace.
        divergence: Option<Divergence>,
    },
    Unreachable(Impossible),
    /// The limit came first.
    Unknown,
}

/// What the reversing net alone gives.
pub struct Searched {
    pub answer: Answer,
    /// How many states and markings were stored on the way.
    pub states: usize,
    /// What leaves the answer open, if it is and the search was not stopped.
    pub limit: Limit,
}

#[derive(Clone, Debug)]
pub struct Reached {
    pub answer: Answer,
    /// How many states and markings were stored on the way.
    pub states: usize,
    /// Whether the coloured net followed the trace.
    pub verdict: Verdict,
    /// What ended the search, if the answer is unknown or not proved shortest.
    pub limit: Limit,
}

//! Searches: every state of both nets, random walks, traces to a goal, and the marking graph.

mod analyse;
mod both_nets;
mod breadth_first;
mod expansion;
mod history_key;
mod interner;
mod markings;
mod model;
mod new_marking;
mod origins;
mod probe;
mod proper;
mod reach;
mod report;
mod space;
mod stuck;
mod tried;
mod verify;
mod walker;
mod walks;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

pub use analyse::{Analysis, Count, Fired, Liveness, analyse, analyse_coloured};
pub use markings::TransitionIndex;
pub use proper::Improper;
#[cfg(feature = "internals")]
pub use proper::is_proper;
pub use reach::{Allowed, Answer, Impossible, Query, Reached, reach};
pub use report::Report;
use tried::Tried;
pub use verify::{Order, verify, verify_in};
pub use walks::{Walks, random_step, walk};

pub const DEFAULT_MAX_STATES: usize = 1_000_000;

/// Lets another thread watch a search and stop it. A stopped search ends as one that hit its limit.
#[derive(Debug, Default)]
pub struct Progress {
    states: AtomicUsize,
    cancelled: AtomicBool,
}

impl Progress {
    pub fn states(&self) -> usize {
        self.states.load(Ordering::Relaxed)
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    fn report(&self, states: usize) {
        self.states.store(states, Ordering::Relaxed);
    }
}

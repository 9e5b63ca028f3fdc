//! What lets another thread watch a search and stop it.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::lockstep::{Limit, cancelling};

/// A stopped search has this long to draw its conclusions from what it has stored.
const GRACE: Duration = Duration::from_millis(200);

/// A stopped search ends with what it has shown so far.
#[derive(Debug, Default)]
pub struct Progress {
    states: AtomicUsize,
    stop: Arc<OnceLock<Stop>>,
}

#[derive(Debug)]
struct Stop {
    limit: Limit,
    at: Instant,
}

impl Progress {
    pub fn states(&self) -> usize {
        self.states.load(Ordering::Relaxed)
    }

    /// Only the first call counts.
    pub fn stop(&self, limit: Limit) {
        self.stop.get_or_init(|| Stop { limit, at: Instant::now() });
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.get().is_some()
    }

    /// From now on a user's ML is cancelled. That looks like a fault, so a difference between the
    /// nets counts only if this is still false after it was seen.
    pub fn is_overdue(&self) -> bool {
        self.stop.get().is_some_and(|stop| stop.at.elapsed() > GRACE)
    }

    /// What ended a search that did not come to its own end.
    pub(super) fn limit(&self) -> Limit {
        self.stop.get().map_or(Limit::States, |stop| stop.limit)
    }

    pub(super) fn report(&self, states: usize) {
        self.states.store(states, Ordering::Relaxed);
    }

    /// For a search on the side, which stops with this one and is not in its count.
    pub(super) fn aside(&self) -> Self {
        Self { states: AtomicUsize::new(0), stop: self.stop.clone() }
    }

    /// Runs `work`, and cancels the ML that it evaluates on this thread once that is overdue.
    pub(super) fn watching<T>(&self, work: impl FnOnce() -> T) -> T {
        let progress = self.aside();
        cancelling(move || progress.is_overdue(), work)
    }
}

//! What lets another thread watch a search and stop it.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::size::Size;
use crate::lockstep::{Limit, cancelling};

/// A stopped search has this long to draw its conclusions from what it has stored.
const GRACE: Duration = Duration::from_millis(200);

/// A stopped search ends with what it has shown so far.
#[derive(Debug, Default)]
pub struct Progress {
    states: AtomicUsize,
    share: Mutex<Option<Share>>,
    stop: Arc<OnceLock<Stop>>,
}

/// How far a hunt has come.
#[derive(Clone, Copy, Debug)]
pub struct Share {
    /// The size that it is at, unless its nets are random.
    pub size: Option<Size>,
    /// How much of that size is done, from 0 to 1.
    pub done: f64,
    /// How many nets it has tried in all.
    pub nets: usize,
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

    /// Only a hunt has one.
    pub fn share(&self) -> Option<Share> {
        *self.share.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn report_share(&self, share: Share) {
        *self.share.lock().unwrap_or_else(PoisonError::into_inner) = Some(share);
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
    pub fn limit(&self) -> Limit {
        self.stop.get().map_or(Limit::States, |stop| stop.limit)
    }

    pub(super) fn report(&self, states: usize) {
        self.states.store(states, Ordering::Relaxed);
    }

    /// For a search on the side, which stops with this one and is not in its count.
    pub fn aside(&self) -> Self {
        Self { stop: self.stop.clone(), ..Self::default() }
    }

    /// Runs `work`, and cancels the ML that it evaluates on this thread once that is overdue.
    pub(super) fn watching<T>(&self, work: impl FnOnce() -> T) -> T {
        let progress = self.aside();
        cancelling(move || progress.is_overdue(), work)
    }
}

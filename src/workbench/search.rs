//! A search that has been asked for, and can be run on any thread.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use crate::explore::{DEFAULT_MAX_STATES, Progress};
use crate::lockstep::Limit;

/// Within less time than this, even a small net's answer would depend on the machine's load.
const LEAST_TIME: Duration = Duration::from_millis(50);

#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// Without one, each search has its own default.
    pub states: Option<usize>,
    pub time: Option<Duration>,
}

impl Limits {
    /// The initial state is always stored, and states are numbered in 32 bits.
    pub(super) fn given_states(self) -> Option<usize> {
        self.states.map(|most| most.clamp(1, u32::MAX as usize - 1))
    }

    pub(super) fn most_states(self) -> usize {
        self.given_states().unwrap_or(DEFAULT_MAX_STATES)
    }
}

/// It holds the nets as they were when it was asked for.
#[must_use]
pub struct Search<T> {
    work: Box<dyn FnOnce(&Progress) -> T + Send>,
    time: Option<Duration>,
}

impl<T: 'static> Search<T> {
    pub(super) fn new(limits: Limits, work: impl FnOnce(&Progress) -> T + Send + 'static) -> Self {
        Self { work: Box::new(work), time: limits.time }
    }

    /// Runs until it ends, its time is up, or another thread stops it through `progress`.
    pub fn run(self, progress: &Progress) -> T {
        let Some(time) = self.time else { return (self.work)(progress) };
        let (running, ended) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                if ended.recv_timeout(time.max(LEAST_TIME)) == Err(RecvTimeoutError::Timeout) {
                    progress.stop(Limit::Time);
                }
            });
            // Dropping the sender ends the wait, whether the search returns or panics.
            let _running = running;
            (self.work)(progress)
        })
    }

    /// `next` is part of the search, so it stops with it.
    pub fn then<U>(self, next: impl FnOnce(T, &Progress) -> U + Send + 'static) -> Search<U> {
        let Self { work, time } = self;
        Search { work: Box::new(move |progress| next(work(progress), progress)), time }
    }

    /// Runs each in turn. Those after one that is stopped have no result.
    pub fn in_turn(searches: Vec<Self>) -> Search<Vec<T>> {
        Search::new(Limits::default(), |progress| {
            let mut results = Vec::new();
            for search in searches {
                results.push(search.run(progress));
                if progress.is_stopped() {
                    break;
                }
            }
            results
        })
    }
}

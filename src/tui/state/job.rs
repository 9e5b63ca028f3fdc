//! A search that runs off the drawing thread.

use std::sync::Arc;
use std::thread::JoinHandle;

use super::atlas::Charted;
use crate::explore::{Analysis, Decision, Differs, Progress, Query, Reached, Report, Trial};
use crate::lockstep::{Limit, NodeId};
use crate::net::{Claim, Mode};
use crate::workbench::Search;

pub enum Found {
    Verified(Box<Report>),
    VerifiedAll(Vec<Report>),
    Judged(Vec<Trial>),
    Analysed(Analysis),
    Mapped(Box<Charted>),
    Claims(Vec<Claim>, Vec<Decision>),
    /// How the mode in force differs from each of these.
    Differences(Vec<(Mode, Differs)>),
    Reached {
        from: NodeId,
        query: Query,
        reached: Reached,
    },
}

/// Dropping it stops the search.
pub struct Job {
    pub what: &'static str,
    progress: Arc<Progress>,
    thread: Option<JoinHandle<Found>>,
}

impl Job {
    /// `found` says what kind of result the search has.
    pub fn start<T: 'static>(
        what: &'static str,
        search: Search<T>,
        found: impl FnOnce(T) -> Found + Send + 'static,
    ) -> Self {
        let progress = Arc::new(Progress::default());
        let shared = progress.clone();
        let thread = std::thread::spawn(move || found(search.run(&shared)));
        Self { what, progress, thread: Some(thread) }
    }

    pub fn states(&self) -> usize {
        self.progress.states()
    }

    /// The search soon ends, with what it has shown so far.
    pub fn stop(&self) {
        self.progress.stop(Limit::Interruption);
    }

    /// The result, once. A panic in the search goes on in this thread, which can keep the work.
    pub fn finished(&mut self) -> Option<Found> {
        let thread = self.thread.take_if(|thread| thread.is_finished())?;
        Some(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.stop();
    }
}

//! A bound on the work that loading one file may take.

use std::sync::atomic::{AtomicU64, Ordering};

/// Every text gets this many steps for each of its bytes, so that no other can starve it.
const STEPS_OF_BYTE: u64 = 20;

/// The steps that the texts of a file share, up to `OF_FILE`, beyond those that each has for itself.
#[derive(Debug, Default)]
pub(super) struct Allowance<const OF_FILE: u64>(AtomicU64);

impl<const OF_FILE: u64> Clone for Allowance<OF_FILE> {
    fn clone(&self) -> Self {
        Self(self.0.load(Ordering::Relaxed).into())
    }
}

impl<const OF_FILE: u64> Allowance<OF_FILE> {
    /// The steps for a text of `length` bytes, which may take `most` of the shared ones.
    pub fn grant(&self, length: usize, most: u64) -> u64 {
        let left = OF_FILE.saturating_sub(self.0.load(Ordering::Relaxed));
        left.min(most) + STEPS_OF_BYTE * length as u64
    }

    pub fn spend(&self, steps: u64) {
        self.0.fetch_add(steps, Ordering::Relaxed);
    }
}

pub(super) type TypeAllowance = Allowance<100_000_000>;
pub(super) type RunAllowance = Allowance<50_000_000>;

//! A bound on the work that loading one file may take.

use std::sync::atomic::{AtomicU64, Ordering};

/// The texts of a file share `OF_FILE` steps. Each also has `OF_BYTE` for each of its bytes, so that
/// no other can starve it.
#[derive(Debug, Default)]
pub(super) struct Allowance<const OF_FILE: u64, const OF_BYTE: u64>(AtomicU64);

impl<const OF_FILE: u64, const OF_BYTE: u64> Clone for Allowance<OF_FILE, OF_BYTE> {
    fn clone(&self) -> Self {
        Self(self.0.load(Ordering::Relaxed).into())
    }
}

impl<const OF_FILE: u64, const OF_BYTE: u64> Allowance<OF_FILE, OF_BYTE> {
    /// The steps for a text of `length` bytes, which may take `most` of the shared ones.
    pub fn grant(&self, length: usize, most: u64) -> u64 {
        let left = OF_FILE.saturating_sub(self.0.load(Ordering::Relaxed));
        left.min(most) + OF_BYTE * length as u64
    }

    pub fn spend(&self, steps: u64) {
        self.0.fetch_add(steps, Ordering::Relaxed);
    }
}

pub(super) type TypeAllowance = Allowance<20_000_000, 20>;
pub(super) type RunAllowance = Allowance<30_000_000, 4>;

//! Property tests that may skip a case. They count what they do check, so that they cannot pass by
//! skipping everything.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::{TestCaseResult, TestRunner};

use super::generate::config;

pub struct Tally {
    what: &'static str,
    /// The least that it must reach for every hundred generated cases.
    per_hundred: u32,
    count: Cell<u32>,
}

impl Tally {
    pub fn at_least(per_hundred: u32, what: &'static str) -> Self {
        Self { what, per_hundred, count: Cell::new(0) }
    }

    pub fn count(&self) {
        self.count.set(self.count.get() + 1);
    }
}

/// Checks `property` on as many cases as [`config`] makes of `all`, and then the `tallies`.
pub fn check_counting<S: Strategy>(
    all: u32,
    strategy: S,
    tallies: &[&Tally],
    property: impl Fn(S::Value) -> TestCaseResult,
) {
    let config = config(all);
    let cases = config.cases;
    if let Err(failure) = TestRunner::new(config).run(&strategy, property) {
        panic!("{failure}");
    }
    for Tally { what, per_hundred, count } in tallies {
        let least = (cases * per_hundred).div_ceil(100);
        assert!(count.get() >= least, "only {} {what}, and {least} are demanded", count.get());
    }
}

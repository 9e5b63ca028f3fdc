//! The bound on the work of one evaluation, and the means to stop it sooner.

use std::cell::RefCell;
use std::cmp::Ordering;

use super::failure::Outcome;
use super::{Bound, Failure, Value};

const MOST_STEPS: u64 = 10_000_000;
/// The watcher is asked after this many steps, which take a fraction of a millisecond.
const STEPS_BETWEEN_LOOKS: u64 = 1 << 13;

thread_local! {
    static WATCHER: RefCell<Option<Box<dyn FnMut() -> bool>>> = const { RefCell::new(None) };
}

/// From now on, this thread's long evaluations call `go_on` every so often, and are cancelled if
/// it says no.
pub fn watch(go_on: impl FnMut() -> bool + 'static) {
    WATCHER.set(Some(Box::new(go_on)));
}

/// Runs `work`, in which this thread's evaluations are cancelled once `is_late` holds.
pub fn cancelling<T>(is_late: impl Fn() -> bool + 'static, work: impl FnOnce() -> T) -> T {
    let outer = WATCHER.replace(Some(Box::new(move || !is_late())));
    let result = work();
    WATCHER.set(outer);
    result
}

/// Steps are counted and not timed, so that an answer is the same on every machine.
#[derive(Debug)]
pub struct Fuel {
    spent: u64,
    next_look: u64,
    most: u64,
}

impl Default for Fuel {
    fn default() -> Self {
        Self::of(MOST_STEPS)
    }
}

impl Fuel {
    /// It never has more than the steps of one evaluation.
    pub(super) fn of(steps: u64) -> Self {
        Self { spent: 0, next_look: STEPS_BETWEEN_LOOKS.min(steps), most: steps.min(MOST_STEPS) }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    #[inline]
    pub fn spend(&mut self, steps: u64) -> Outcome<()> {
        self.spent = self.spent.saturating_add(steps);
        if self.spent < self.next_look { Ok(()) } else { self.look() }
    }

    #[cold]
    fn look(&mut self) -> Outcome<()> {
        if self.spent > self.most {
            // Steps that were asked for and refused have not been taken.
            self.spent = self.most + 1;
            return Err(Failure::Bound(Bound::Steps));
        }
        self.next_look = self.most.min(self.spent + STEPS_BETWEEN_LOOKS);
        Self::go_on()
    }

    /// Asks the watcher, if there is one.
    pub fn go_on() -> Outcome<()> {
        let goes_on =
            WATCHER.with_borrow_mut(|watcher| watcher.as_mut().is_none_or(|go_on| go_on()));
        if goes_on { Ok(()) } else { Err(Failure::Cancelled) }
    }

    /// Most comparisons end at the first part, so a long one is charged a share of its length.
    pub(super) fn compare(&mut self, a: &Value, b: &Value) -> Outcome<Ordering> {
        self.spend(1 + a.parts().min(b.parts()) / 8)?;
        a.compare(b).map_err(Failure::incomparable)
    }
}

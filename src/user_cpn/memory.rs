//! Remembered results. An inscription keeps each under the values of the variables that it reads,
//! which most steps leave as they were.

use std::sync::Mutex;

use hashbrown::HashMap;

use super::Cause;
use super::binding::Values;
use super::cause::Evaluated;
use super::store::{Store, ValueId, lock};
use crate::ml::{Fuel, Machine};

/// The bound on all the inscriptions of one search for bindings, or of one firing.
const MOST_STEPS: u64 = 50_000_000;

/// What the evaluations for one transition share.
pub(super) struct Work<'a> {
    pub store: &'a Store,
    /// How many results one inscription may remember.
    pub memory: usize,
    /// Remembered results count too, so that a bound does not depend on what ran before.
    pub spent: u64,
}

impl Work<'_> {
    pub fn is_used_up(&self) -> bool {
        self.spent > MOST_STEPS
    }
}

#[derive(Clone)]
struct Evaluation<T> {
    result: Evaluated<T>,
    steps: u64,
}

impl<T> Evaluation<T> {
    fn run(compute: impl FnOnce(&mut Machine) -> Result<T, Cause>) -> Self {
        let mut machine = Machine::default();
        let mut result = match Fuel::go_on() {
            Ok(()) => compute(&mut machine),
            Err(failure) => Err(failure.into()),
        };
        if let Err(Cause::Failed { function, .. }) = &mut result {
            *function = machine.failed_in.take();
        }
        Self { result: result.map_err(Box::new), steps: machine.fuel.spent() }
    }

    fn was_cancelled(&self) -> bool {
        self.result.as_ref().is_err_and(|cause| cause.is_cancellation())
    }
}

pub(super) struct Memory<T>(Mutex<HashMap<Values, Evaluation<T>>>);

impl<T> Default for Memory<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T: Clone> Memory<T> {
    /// The result for `key`, which is computed only if it is not remembered.
    pub fn recall(
        &self,
        key: Values,
        work: &mut Work,
        compute: impl FnOnce(&[ValueId], &mut Machine) -> Result<T, Cause>,
    ) -> Evaluated<T> {
        // The lock is released before computing, so that other threads need not wait.
        let known = lock(&self.0).get(&key).cloned();
        let Evaluation { result, steps } = match known {
            Some(evaluation) => evaluation,
            None => {
                let evaluation = Evaluation::run(|machine| compute(&key, machine));
                self.remember(key, &evaluation, work.memory);
                evaluation
            }
        };
        work.spent += steps;
        if work.is_used_up() && result.is_ok() { Err(Cause::Steps.into()) } else { result }
    }

    /// A memory that holds `most` results starts afresh.
    fn remember(&self, key: Values, evaluation: &Evaluation<T>, most: usize) {
        let mut memory = lock(&self.0);
        if memory.len() >= most {
            memory.clear();
        }
        if !evaluation.was_cancelled() {
            memory.insert(key, evaluation.clone());
        }
    }
}

//! Inscriptions that begin alike compute their common `val`s once.
//!
//! An arc cannot see what another computed, so a transition's guard and arcs repeat one `let`.
//! ML without references is pure: the same text with the same variables has the same value.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hashbrown::HashMap;

use super::{Value, VariableId};

/// Below this many steps, computing a value again costs less than keeping it.
const WORTH_KEEPING: u64 = 300;
const MOST_KEPT: usize = 16;

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Debug)]
struct Kept {
    /// The values that the variables had.
    read: Vec<Value>,
    value: Value,
    steps: u64,
}

/// The latest results of one `val`.
#[derive(Debug, Default)]
pub(super) struct Shared(Mutex<Vec<Kept>>);

impl Shared {
    /// Returns the value with its steps, which are charged again so that no answer depends on what
    /// is kept.
    pub fn get<'a>(&self, read: impl Iterator<Item = &'a Value> + Clone) -> Option<(Value, u64)> {
        let kept = lock(&self.0);
        let found = kept.iter().rev().find(|result| result.read.iter().eq(read.clone()))?;
        Some((found.value.clone(), found.steps))
    }

    pub fn keep<'a>(&self, read: impl Iterator<Item = &'a Value>, value: &Value, steps: u64) {
        if steps >= WORTH_KEEPING {
            let mut kept = lock(&self.0);
            if kept.len() == MOST_KEPT {
                kept.remove(0);
            }
            kept.push(Kept { read: read.cloned().collect(), value: value.clone(), steps });
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct StartId(usize);

/// The text of an inscription up to the end of a `val`.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Start {
    /// The start that ends with the `val` before, if there is one.
    shorter: Option<StartId>,
    /// The text that follows `shorter`.
    rest: String,
    /// The variables that have been read so far.
    read: Vec<VariableId>,
}

/// Each start of an inscription that ends with a `val`, under one set of declarations.
#[derive(Debug, Default)]
pub(super) struct Starts(Mutex<HashMap<Start, (StartId, Arc<Shared>)>>);

/// A copy may get other declarations, so it shares nothing.
impl Clone for Starts {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// How far one inscription has been read.
pub(super) struct Reading<'a> {
    starts: &'a Starts,
    text: &'a str,
    last: Option<StartId>,
    offset: usize,
}

impl<'a> Reading<'a> {
    pub fn new(starts: &'a Starts, text: &'a str) -> Self {
        Self { starts, text, last: None, offset: 0 }
    }

    /// Reads on to the `val` that ends at `end`, and returns where its results are kept.
    pub fn shared(&mut self, end: usize, read: Vec<VariableId>) -> Option<Arc<Shared>> {
        let rest = self.text.get(self.offset..end)?.to_owned();
        let start = Start { shorter: self.last, rest, read };
        let mut starts = lock(&self.starts.0);
        let fresh = StartId(starts.len());
        let (id, shared) = starts.entry(start).or_insert_with(|| (fresh, Arc::default()));
        self.last = Some(*id);
        self.offset = end;
        Some(shared.clone())
    }
}

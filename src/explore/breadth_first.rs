//! Breadth-first search over whole states, on every core.
//!
//! A state is stored as a short key and the step that first reached it. To expand it, a
//! [`Walker`] fires its way there, so a model's state is never rebuilt from the key: for the
//! coloured net that would be to derive it from the reversing net. Walkers only read the store,
//! and their results are merged in order, so nothing depends on the number of threads.

use std::ops::Range;

use rayon::prelude::*;

use super::Progress;
use super::bounds::Bounds;
use super::expansion::Expansion;
use super::model::Model;
use super::origins::Origin;
use super::space::{Space, StateId};
use super::walker::{Task, Walker};
use crate::net::{Move, Net};

/// About how many edges are expanded between two merges.
const BATCH_EDGES: usize = 200_000;
/// Handing fewer states than this to other threads costs more than expanding them.
const FEWEST_IN_PARALLEL: usize = 32;
/// About how much memory the walkers may take together.
const WALKER_BYTES: usize = 32 << 20;

/// A search that goes on a level at a time, so its caller can pause it between any two.
pub(super) struct BreadthFirst<'a, M: Model> {
    net: &'a Net,
    bounds: Bounds,
    progress: &'a Progress,
    space: Space,
    walkers: Vec<Walker<M>>,
    /// The states to expand next. They are all `depth` steps from the start.
    level: Range<StateId>,
    depth: usize,
    /// Whether the limit has kept a state out of the space.
    is_full: bool,
    end: Option<End>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum End {
    /// Every state within the bounds on depth and executions was expanded.
    Exhausted,
    /// It met the limit, was stopped, or was paused and never resumed.
    Cut,
    /// A trace to a state that is looked for. None is within the space's `depth`.
    Found(Vec<Move>),
}

impl<'a, M: Model> BreadthFirst<'a, M> {
    /// Stores the state that `model` is in, and expands nothing yet.
    pub fn new(net: &'a Net, model: M, bounds: Bounds, progress: &'a Progress) -> Self {
        Self::filling(Space::new(net), net, model, bounds, progress)
    }

    /// The same, into an empty `space` of the caller's.
    pub fn filling(
        mut space: Space,
        net: &'a Net,
        model: M,
        bounds: Bounds,
        progress: &'a Progress,
    ) -> Self {
        let walkers = vec![Walker::start(net, model, &mut space)];
        let end = (bounds.depth == 0).then_some(End::Exhausted);
        Self { net, bounds, progress, space, walkers, level: 0..1, depth: 0, is_full: false, end }
    }

    pub fn has_ended(&self) -> bool {
        self.end.is_some()
    }

    /// Whether it has found what it looks for, or has shown that there is none.
    pub fn has_answer(&self) -> bool {
        matches!(self.end, Some(End::Found(_) | End::Exhausted))
    }

    pub fn states_stored(&self) -> usize {
        self.space.states.len()
    }

    pub fn markings_stored(&self) -> usize {
        self.space.markings.len()
    }

    pub fn states_in_next_level(&self) -> usize {
        self.level.len()
    }

    pub fn run_to_end(&mut self) {
        while !self.has_ended() {
            self.advance();
        }
    }

    /// Expands the next level of a search that has not ended.
    pub fn advance(&mut self) {
        self.end = self.expand_level().or_else(|| self.descend());
        if self.has_ended() {
            // Each walker holds a copy of the model, and the caller may keep the search for long.
            self.walkers.clear();
        }
    }

    pub fn into_result(self) -> (Space, End) {
        (self.space, self.end.unwrap_or(End::Cut))
    }

    /// Returns how the search ends, if it does so in this level.
    fn expand_level(&mut self) -> Option<End> {
        let level_is_whole = !self.is_full && !self.space.has_held_back;
        let walkers = std::mem::take(&mut self.walkers);
        self.walkers = Walker::share_out(walkers, &self.space, most_walkers(self.net));

        let mut found_after = None;
        for batch in batches(self.net, self.level.clone()) {
            // The rest of the level is still looked at, because what shows in one of its states is
            // a step nearer than what shows on an edge from it.
            let stores_no_more = self.is_full || found_after.is_some();
            let task = if stores_no_more { Task::LookOnly } else { Task::Follow(self.bounds) };
            let expansions = self.expand_batch(&batch, task);
            if self.progress.is_stopped() {
                return Some(found_after.map_or(End::Cut, |last| self.found_after(last)));
            }
            if let Some(state) = expansions.iter().find_map(|expansion| expansion.found_in) {
                return Some(End::Found(self.space.trace(state)));
            }
            if found_after.is_none() {
                found_after = expansions.iter().find_map(|expansion| expansion.found_after);
            }
            self.space.looked_at = batch.end as usize;
            self.merge(&expansions);
        }
        if level_is_whole {
            self.space.depth = Some(self.depth);
        }

        found_after.map(|last| self.found_after(last))
    }

    fn found_after(&self, last: Origin<Move>) -> End {
        let mut trace = self.space.trace(last.parent);
        trace.push(last.step);
        End::Found(trace)
    }

    fn expand_batch(&mut self, batch: &Range<StateId>, task: Task) -> Vec<Expansion> {
        let expand = |walker: &mut Walker<M>| {
            let progress = self.progress;
            progress.watching(|| walker.expand(self.net, &self.space, batch, task, progress))
        };
        if batch.len() < FEWEST_IN_PARALLEL {
            self.walkers.iter_mut().filter_map(expand).collect()
        } else {
            self.walkers.par_iter_mut().with_max_len(1).filter_map(expand).collect()
        }
    }

    fn merge(&mut self, expansions: &[Expansion]) {
        for expansion in expansions {
            if expansion.merge_into(&mut self.space, self.bounds.states).is_err() {
                self.is_full = true;
                break;
            }
        }
        self.progress.report(self.states_stored());
    }

    /// Moves on to the next level. Returns how the search ends, if there is none to expand.
    fn descend(&mut self) -> Option<End> {
        self.level = self.level.end..self.states_stored() as StateId;
        self.depth += 1;
        for walker in &mut self.walkers {
            walker.descend(&self.space);
        }
        self.walkers.retain(Walker::has_states);

        if !self.level.is_empty() && self.depth < self.bounds.depth {
            return None;
        }
        Some(if self.is_full { End::Cut } else { End::Exhausted })
    }
}

fn most_walkers(net: &Net) -> usize {
    let n = net.transitions.len();
    let bytes_each = 8_000 + 30 * n * n + 8 * (net.places.len() + net.bases.len());
    (WALKER_BYTES / bytes_each).max(2)
}

fn batches(net: &Net, level: Range<StateId>) -> impl Iterator<Item = Range<StateId>> + use<> {
    let edges_each = 2 * net.transitions.len() + 1;
    let size = (BATCH_EDGES / edges_each).max(2);
    let end = level.end;
    level.step_by(size).map(move |start| start..end.min(start.saturating_add(size as StateId)))
}

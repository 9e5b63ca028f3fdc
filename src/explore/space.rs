//! Breadth-first search over whole states, on every core.
//!
//! A state is stored as a short key and the step that first reached it. To expand it, a
//! [`Walker`] fires its way there, so a model's state is never rebuilt from the key: for the
//! coloured net that would be to derive it from the reversing net. Walkers only read the store,
//! and their results are merged in order, so nothing depends on the number of threads.

use std::ops::Range;
use std::sync::Mutex;

use rayon::prelude::*;

use super::Progress;
use super::interner::Interner;
use super::walker::{Expansion, Model, Target, Walker};
use crate::net::{Net, Step};

pub(super) type StateId = u32;

/// About how many edges are expanded between two merges.
const ROUND: usize = 200_000;
/// About how much memory the walkers may take together.
const WALKER_BYTES: usize = 32 << 20;

pub(super) struct Bounds {
    pub states: usize,
    /// States this many steps from the start are not expanded.
    pub depth: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum End {
    /// Every state within the depth was expanded.
    Exhausted,
    Cut,
    /// A shortest trace to a state that the model looks for.
    Found(Vec<Step>),
}

#[derive(Default)]
pub(super) struct Space {
    /// A marking's id, followed by the history's key.
    pub states: Interner,
    pub markings: Interner,
    /// Long histories, a stretch at a time, so that a key has a bounded length.
    pub stretches: Mutex<Interner>,
    /// The parent and step of each state but the first.
    origins: Vec<(StateId, Step)>,
    /// The first state with each marking.
    pub first_with_marking: Vec<StateId>,
    pub edges: usize,
    reversals: Vec<StateId>,
    /// Where each fully expanded state's entries in `reversals` end.
    reversal_ends: Vec<usize>,
    /// Whether each transition fires on some edge.
    pub fired: Vec<bool>,
}

impl Space {
    pub fn explore<M: Model>(
        net: &Net,
        model: M,
        bounds: &Bounds,
        progress: &Progress,
    ) -> (Self, End) {
        let n = net.transitions.len();
        let mut space = Space { fired: vec![false; n], ..Space::default() };
        let mut walkers = vec![Walker::start(net, model, &mut space)];
        let walker_bytes = 8_000 + 30 * n * n + 8 * (net.places.len() + net.bases.len());
        let most_walkers = (WALKER_BYTES / walker_bytes).max(2);
        let round = (ROUND / (2 * n + 1)).max(2);

        let (mut level, mut cut): (Range<StateId>, _) = (0..1, false);
        for _ in 0..bounds.depth {
            if level.is_empty() {
                break;
            }
            walkers = Walker::share_out(walkers, &space, most_walkers);
            let mut found = None;
            for start in level.clone().step_by(round) {
                let batch = start..level.end.min(start.saturating_add(round as StateId));
                // At the limit, the states that are stored still get their check.
                let look_only = cut || found.is_some();
                let expansions = space.expand(net, &mut walkers, &batch, look_only, progress);
                if progress.is_cancelled() {
                    return (space, End::Cut);
                }
                // What shows in a state of this level is one step nearer than what shows on
                // an edge from it.
                if let Some(state) = expansions.iter().find_map(|e| e.found_in) {
                    let trace = space.trace(state);
                    return (space, End::Found(trace));
                }
                found = found.or(expansions.iter().find_map(|e| e.found_after));
                cut |= !expansions.iter().all(|expansion| space.merge(expansion, bounds.states));
                progress.report(space.states.len());
            }
            if let Some((state, step)) = found {
                let trace = space.trace(state).into_iter().chain([step]).collect();
                return (space, End::Found(trace));
            }
            level = level.end..space.states.len() as StateId;
            walkers.retain_mut(|walker| walker.descend(&space));
        }
        (space, if cut { End::Cut } else { End::Exhausted })
    }

    fn expand<M: Model>(
        &self,
        net: &Net,
        walkers: &mut [Walker<M>],
        batch: &Range<StateId>,
        look_only: bool,
        progress: &Progress,
    ) -> Vec<Expansion> {
        let work = |walker: &mut Walker<M>| walker.expand(net, self, batch, look_only, progress);
        // Handing a few states to other threads costs more than expanding them.
        if batch.len() < 32 {
            walkers.iter_mut().filter_map(work).collect()
        } else {
            walkers.par_iter_mut().with_max_len(1).filter_map(work).collect()
        }
    }

    /// Adds what a walker found. False if that would pass the limit.
    fn merge(&mut self, expansion: &Expansion, most_states: usize) -> bool {
        let mut key = Vec::new();
        for (from, edges) in expansion.states() {
            for (step, target) in edges {
                let to = match target {
                    Target::Known(state) => *state,
                    Target::New(new) => {
                        let (packed, history) = expansion.parts(new);
                        let marking = new.marking.or_else(|| self.markings.find(packed));
                        let id = marking.unwrap_or(self.markings.len() as u32);
                        match self.states.find(state_key(&mut key, id, history)) {
                            Some(state) => state,
                            None if self.states.len() >= most_states => return false,
                            None => {
                                self.origins.push((from, *step));
                                self.add(marking.is_none().then_some(packed), &key)
                            }
                        }
                    }
                };
                self.edges += 1;
                self.fired[step.transition.index()] = true;
                if !step.is_forward() {
                    self.reversals.push(to);
                }
            }
            self.reversal_ends.push(self.reversals.len());
        }
        true
    }

    pub fn add(&mut self, new_marking: Option<&[u8]>, key: &[u8]) -> StateId {
        let state = self.states.add(key);
        if let Some(packed) = new_marking {
            self.markings.add(packed);
            self.first_with_marking.push(state);
        }
        state
    }

    pub fn origin(&self, state: StateId) -> Option<(StateId, Step)> {
        Some(self.origins[state.checked_sub(1)? as usize])
    }

    /// The first state whose parent is `parent` or comes after it.
    pub fn first_child_from(&self, parent: StateId) -> StateId {
        self.origins.partition_point(|&(from, _)| from < parent) as StateId + 1
    }

    /// A shortest trace to `state`.
    pub fn trace(&self, state: StateId) -> Vec<Step> {
        let origins = std::iter::successors(self.origin(state), |&(parent, _)| self.origin(parent));
        let mut trace: Vec<_> = origins.map(|(_, step)| step).collect();
        trace.reverse();
        trace
    }

    /// Where the reverse steps from `state` lead, if it was expanded.
    pub fn reversals(&self, state: StateId) -> Option<&[StateId]> {
        let end = *self.reversal_ends.get(state as usize)?;
        let start = state.checked_sub(1).map_or(0, |before| self.reversal_ends[before as usize]);
        Some(&self.reversals[start..end])
    }
}

pub(super) fn state_key<'a>(key: &'a mut Vec<u8>, marking: u32, history: &[u8]) -> &'a [u8] {
    key.clear();
    key.extend_from_slice(&marking.to_le_bytes());
    key.extend_from_slice(history);
    key
}

//! The states that a search has stored, each as a short key and the step that first reached it.

use std::ops::Range;
use std::sync::Mutex;

use hashbrown::HashSet;

use super::Tried;
use super::history_key::Detail;
use super::interner::Interner;
use super::origins::{Origin, Origins};
use crate::net::{Move, Net, Step};

pub(super) type StateId = u32;

/// No transition has this number.
const END_OF_HISTORY: [u8; 2] = [0xff; 2];
/// The key of the first marking with an empty history.
const HOME: [u8; 8] = [0; 8];

/// A step between two markings, which go by their ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MarkingEdge {
    pub from: u32,
    pub step: Step,
    pub to: u32,
}

#[derive(Default)]
pub(super) struct Space {
    pub detail: Detail,
    /// Each step seen between two markings, if the search is to keep those.
    pub marking_edges: Option<HashSet<MarkingEdge>>,
    /// A state's key is its marking's id, then its history's key. Its coloured key follows only if
    /// an earlier state has the same marking and history.
    pub states: Interner,
    /// The coloured key of each state, up to the last state that has one.
    coloured_keys: Vec<Box<[u8]>>,
    /// The reversing net's markings, in their packed form.
    pub markings: Interner,
    /// Long histories, a stretch at a time, so that a key has a bounded length.
    pub stretches: Mutex<Interner>,
    pub origins: Origins<Move>,
    /// The first state with each marking.
    first_with_marking: Vec<StateId>,
    pub edges: usize,
    reversals: Vec<StateId>,
    /// Where each fully expanded state's entries in `reversals` end.
    reversal_ends: Vec<usize>,
    pub tried: Tried,
    /// Whether the bound on executions has kept a step from firing.
    pub has_held_back: bool,
    /// How many of the first states have had their steps listed.
    pub looked_at: usize,
    /// Every state this many steps from the start has been looked at.
    pub depth: Option<usize>,
}

impl Space {
    pub fn new(net: &Net) -> Self {
        Self { tried: Tried::none(net), ..Self::default() }
    }

    /// A space that keeps the edges between markings.
    pub fn for_map(net: &Net, detail: Detail) -> Self {
        Self { detail, marking_edges: Some(HashSet::new()), ..Self::new(net) }
    }

    /// Leaves in `key` what a new state is stored under. An empty coloured key matches any other,
    /// so a state without one is taken for the first with its marking and history.
    pub fn find(&self, key: &mut Vec<u8>, coloured_key: &[u8]) -> Option<StateId> {
        let first = self.states.find(key)?;
        if coloured_key.is_empty() {
            return Some(first);
        }
        let known = self.coloured_keys.get(first as usize);
        if known.is_none_or(|known| known.is_empty() || **known == *coloured_key) {
            return Some(first);
        }
        key.extend_from_slice(&END_OF_HISTORY);
        key.extend_from_slice(coloured_key);
        self.states.find(key)
    }

    /// Only the first state has no `origin`.
    pub fn add(
        &mut self,
        origin: Option<Origin<Move>>,
        key: &[u8],
        coloured_key: &[u8],
    ) -> StateId {
        if let Some(origin) = origin {
            self.origins.push(origin);
        }
        let state = self.states.add(key);
        if !coloured_key.is_empty() {
            self.coloured_keys.resize_with(state as usize, Box::default);
            self.coloured_keys.push(coloured_key.into());
        }
        state
    }

    /// Adds a marking that `state` is the first to have.
    pub fn add_marking(&mut self, packed: &[u8], state: StateId) {
        self.markings.add(packed);
        self.first_with_marking.push(state);
    }

    pub fn add_edge(&mut self, from: StateId, step: Step, to: StateId) {
        if self.marking_edges.is_some() {
            let edge = MarkingEdge { from: self.marking(from), step, to: self.marking(to) };
            self.marking_edges.get_or_insert_default().insert(edge);
        }
        self.edges += 1;
        self.tried.add(step);
        if !step.is_forward() {
            self.reversals.push(to);
        }
    }

    /// Records that the next state in order has had all its edges added.
    pub fn close_state(&mut self) {
        self.reversal_ends.push(self.reversals.len());
    }

    /// Every state, the nearest first.
    pub fn ids(&self) -> Range<StateId> {
        0..self.states.len() as StateId
    }

    /// Each packed marking after the first state that has it, the nearest first.
    pub fn first_with_each_marking(&self) -> impl Iterator<Item = (StateId, &[u8])> {
        let numbered = self.first_with_marking.iter().zip(0..);
        numbered.map(|(&state, marking)| (state, self.markings.get(marking)))
    }

    /// Whether the step that first reached `state` is a reversal.
    pub fn is_reached_by_reversal(&self, state: StateId) -> bool {
        self.origins.get(state).is_some_and(|Origin { step: chosen, .. }| !chosen.step.is_forward())
    }

    /// Whether the reversing net is in its initial state.
    pub fn is_home(&self, state: StateId) -> bool {
        let rest = self.states.get(state).strip_prefix(&HOME);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(&END_OF_HISTORY))
    }

    /// The id of the marking of `state`.
    pub fn marking(&self, state: StateId) -> u32 {
        let id = self.states.get(state).first_chunk().expect("a key starts with a marking's id");
        u32::from_le_bytes(*id)
    }

    /// A trace to `state`, which is shortest among those within the bounds.
    pub fn trace(&self, state: StateId) -> Vec<Move> {
        self.origins.trace(state)
    }

    /// Whether every state has been looked at that a shorter trace leads to.
    pub fn is_shortest(&self, trace: &[Move]) -> bool {
        trace.len() <= self.depth.map_or(0, |depth| depth + 1)
    }

    /// Where the reverse steps from `state` lead, if it was expanded.
    pub fn reversals(&self, state: StateId) -> Option<&[StateId]> {
        let end = *self.reversal_ends.get(state as usize)?;
        let start = state.checked_sub(1).map_or(0, |before| self.reversal_ends[before as usize]);
        Some(&self.reversals[start..end])
    }
}

/// Replaces `key` by that of the reversing net's state with this marking and history.
pub(super) fn write_state_key(key: &mut Vec<u8>, marking: u32, history_key: &[u8]) {
    key.clear();
    key.extend_from_slice(&marking.to_le_bytes());
    key.extend_from_slice(history_key);
}

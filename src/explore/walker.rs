//! One copy of a model, which moves through the search tree by firing and undoing steps.

use std::ops::Range;

use smallvec::SmallVec;

use super::Progress;
use super::bounds::Bounds;
use super::expansion::{Description, Expansion, Target};
use super::history_key::HistoryKey;
use super::model::{Listing, Model};
use super::origins::Origin;
use super::space::{Space, StateId, write_state_key};
use crate::net::{Direction, Move, Net};

/// A walker with more states than this shares them, so that every core has work.
const MOST_STATES: usize = 512;
/// So does one whose states part this many steps above them, since it walks that far between two.
const MOST_SPREAD: usize = 24;

#[derive(Clone)]
pub(super) struct Walker<M: Model> {
    model: M,
    /// The steps from an ancestor of all of `states` to where the model is, each after the state
    /// that it leads to.
    trail: Vec<(StateId, Taken<M>)>,
    /// The depth of that ancestor.
    root_depth: usize,
    /// Its share of the current level, which is at `depth`.
    states: Range<StateId>,
    depth: usize,
    history: HistoryKey,
}

#[derive(Clone)]
struct Taken<M: Model> {
    record: M::UndoRecord,
    /// How many executions at the start of the history the step left alone.
    kept: usize,
}

/// What to do in each state.
#[derive(Clone, Copy)]
pub(super) enum Task {
    /// See whether it is the one looked for.
    LookOnly,
    /// Do that, and follow each of its steps that is not held back.
    Follow(Bounds),
}

impl<M: Model> Walker<M> {
    /// Stores the initial state, and returns a walker for it.
    pub fn start(net: &Net, model: M, space: &mut Space) -> Self {
        let mut history = HistoryKey::default();
        let mut history_key = Vec::new();
        history.append(&model.rpn().history, space.detail, &space.stretches, &mut history_key);
        let mut key = Vec::new();
        write_state_key(&mut key, 0, &history_key);
        let mut coloured_key = Vec::new();
        model.append_coloured_key(&mut coloured_key);
        let state = space.add(None, &key, &coloured_key);

        let mut packed = Vec::new();
        model.append_marking(net, &mut packed);
        space.add_marking(&packed, state);

        Self { model, trail: Vec::new(), root_depth: 0, states: 0..1, depth: 0, history }
    }

    /// Takes on the children of its states.
    pub fn descend(&mut self, space: &Space) {
        let start = space.origins.first_child_from(self.states.start);
        let end = space.origins.first_child_from(self.states.end);
        self.states = start..end;
        self.depth += 1;
    }

    pub fn has_states(&self) -> bool {
        !self.states.is_empty()
    }

    /// Splits the walkers that have too much to do, until there are `most`.
    pub fn share_out(walkers: Vec<Self>, space: &Space, most: usize) -> Vec<Self> {
        let mut spare = most.saturating_sub(walkers.len());
        let mut shared = Vec::with_capacity(walkers.len());
        for mut walker in walkers {
            let spread = walker.spread(space);
            walker.shorten_trail(space, spread);
            let fewest_pieces = if spread > MOST_SPREAD { 2 } else { 1 };
            let wanted_pieces = walker.states.len().div_ceil(MOST_STATES).max(fewest_pieces);
            let share = walker.states.len().div_ceil(wanted_pieces.min(spare + 1));
            while walker.states.len() > share {
                shared.push(walker.split_off_first(share));
                spare -= 1;
            }
            shared.push(walker);
        }
        shared
    }

    /// Hands its first `count` states to a copy of itself.
    fn split_off_first(&mut self, count: usize) -> Self {
        let middle = self.states.start + count as StateId;
        let copy = Self { states: self.states.start..middle, ..self.clone() };
        self.states.start = middle;
        copy
    }

    /// How many steps above its states their last common ancestor is.
    fn spread(&self, space: &Space) -> usize {
        let mut first = self.states.start;
        let mut last = self.states.end - 1;
        let mut spread = 0;
        while first != last
            && let Some(above_first) = space.origins.get(first)
            && let Some(above_last) = space.origins.get(last)
        {
            first = above_first.parent;
            last = above_last.parent;
            spread += 1;
        }
        spread
    }

    /// Forgets all but the last `length` steps to its first state.
    fn shorten_trail(&mut self, space: &Space, length: usize) {
        self.move_to(space, self.states.start);
        self.trail.drain(..self.trail.len() - length);
        self.root_depth = self.depth - length;
    }

    /// Undoes its steps back to an ancestor of `state`, and fires those that lead down from there.
    fn move_to(&mut self, space: &Space, state: StateId) {
        let mut ahead = SmallVec::<[_; 8]>::new();
        let mut ancestor = state;
        let mut shared = self.depth - self.root_depth;
        while shared > 0 && !self.trail_reaches(ancestor, shared) {
            let Some(origin) = space.origins.get(ancestor) else { break };
            ahead.push((ancestor, origin.step));
            ancestor = origin.parent;
            shared -= 1;
        }
        while self.trail.len() > shared
            && let Some((_, taken)) = self.trail.pop()
        {
            self.undo(taken);
        }
        for (state, step) in ahead.into_iter().rev() {
            let taken = self.fire(step);
            self.trail.push((state, taken));
        }
    }

    /// Whether the first `steps` of the trail, which are at least one, end in `state`.
    fn trail_reaches(&self, state: StateId, steps: usize) -> bool {
        self.trail.get(steps - 1).is_some_and(|&(reached, _)| reached == state)
    }

    fn fire(&mut self, chosen: Move) -> Taken<M> {
        let history = &self.model.rpn().history;
        let removed = match chosen.step.direction {
            Direction::Forward => None,
            Direction::Reverse => history.latest(chosen.step.transition),
        };
        let kept = removed.map_or(history.order().len(), |k| k - 1);
        self.history.keep(kept);
        Taken { record: self.model.fire(chosen), kept }
    }

    fn undo(&mut self, taken: Taken<M>) {
        self.history.keep(taken.kept);
        self.model.undo(taken.record);
    }

    /// Does `task` in its states within `batch`, if it has any. If the search is stopped meanwhile,
    /// the result is not to be used.
    pub fn expand(
        &mut self,
        net: &Net,
        space: &Space,
        batch: &Range<StateId>,
        task: Task,
        progress: &Progress,
    ) -> Option<Expansion> {
        let states = self.states.start.max(batch.start)..self.states.end.min(batch.end);
        if states.is_empty() {
            return None;
        }
        let mut out = Expansion { first: states.start, ..Expansion::default() };
        let mut steps = Vec::new();
        for state in states {
            if progress.is_stopped() {
                break;
            }
            self.move_to(space, state);
            if self.model.list_steps(&mut steps) == Listing::Found {
                out.found_in = Some(state);
                break;
            }
            if let Task::Follow(bounds) = task {
                let enabled = steps.len();
                steps.retain(|next| !bounds.holds_back(&self.model.rpn().history, next.step));
                out.has_held_back |= steps.len() < enabled;
                self.follow(net, space, state, &steps, progress, &mut out);
            }
        }
        out.recognise(space);
        Some(out)
    }

    /// Adds to `out` the edges from `state`, which is where the model is.
    fn follow(
        &mut self,
        net: &Net,
        space: &Space,
        state: StateId,
        steps: &[Move],
        progress: &Progress,
        out: &mut Expansion,
    ) {
        for &step in steps {
            if progress.is_stopped() {
                return;
            }
            let taken = self.fire(step);
            if self.model.is_wanted() && out.found_after.is_none() {
                out.found_after = Some(Origin { parent: state, step });
            }
            let described = self.describe(net, space, &mut out.bytes);
            out.edges.push((step, Target::Described(described)));
            self.undo(taken);
        }
        out.ends.push(out.edges.len());
    }

    /// Appends to `bytes` the parts of the state that the model is in.
    fn describe(&mut self, net: &Net, space: &Space, bytes: &mut Vec<u8>) -> Description {
        let packed_start = bytes.len();
        self.model.append_marking(net, bytes);
        let marking = space.markings.find(&bytes[packed_start..]);
        if marking.is_some() {
            bytes.truncate(packed_start);
        }
        let history_start = bytes.len();
        self.history.append(&self.model.rpn().history, space.detail, &space.stretches, bytes);
        let coloured_start = bytes.len();
        self.model.append_coloured_key(bytes);
        Description {
            marking,
            packed_start: packed_start as u32,
            history_start: history_start as u32,
            coloured_start: coloured_start as u32,
            end: bytes.len() as u32,
        }
    }
}

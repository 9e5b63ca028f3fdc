//! Loops, which show that the states of a net never end. They are sought on the reversing net
//! alone, a part at a time.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::Progress;
use super::alone::Alone;
use super::bounds::Bounds;
use super::breadth_first::{BreadthFirst, End};
use super::model::Model;
use super::pace::Pace;
use super::proper::stays_proper;
use super::reach::independent_parts;
use super::space::{Space, StateId};
use crate::net::{Histories, HistoryId, Mode, Net, Step, TransitionId};
use crate::rpn::{State, standing_after};

/// A state costs about as much as its part has transitions, so this is shared out by their number.
const MOST_WORK: usize = 200_000;
const MOST_STATES: usize = 5_000;
/// Most small nets show a loop within this many.
const FEW_STATES: usize = 100;
/// This keeps the search shallow. A loop that needs more is left to the walks.
const MOST_EXECUTIONS: usize = 3;
const WALKS: usize = 12;
const SEED: u64 = 2021;
/// A loop is looked for back to this many earlier visits of a marking.
const MOST_VISITS: usize = 4;
/// Shortening a trace takes time in the square of its length.
const LONGEST_TO_SHORTEN: usize = 300;

/// After `trace`, `steps` can repeat for ever. They reverse only executions of their own, and end
/// with a longer history, the same marking, and the same order of the latest executions. The rules
/// read nothing else, so each round goes as the first did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loop {
    pub trace: Vec<Step>,
    pub steps: Vec<Step>,
}

impl Loop {
    /// The same endless run, with the shortest trace before it begins to repeat.
    pub fn earliest(&self) -> Loop {
        let mut earliest = self.clone();
        while !earliest.trace.is_empty() && earliest.trace.last() == earliest.steps.last() {
            earliest.trace.pop();
            earliest.steps.rotate_right(1);
        }
        earliest
    }
}

/// Each loop adds executions of some transition that those before it do not. There may be none
/// though the states never end, since the search is bounded.
pub(super) fn loops(net: &Net, mode: Mode, progress: &Progress) -> Vec<Loop> {
    let mut finder = Finder::new(net, mode, progress, usize::MAX);
    for part in independent_parts(net.histories(mode)) {
        finder.look_in(&part, &[MOST_STATES]);
    }
    finder.loops
}

/// One loop among some whole parts, whose `transitions` are in file order. It tells that their
/// states never end, and takes far less time than all the loops do.
pub(super) fn first_loop(
    net: &Net,
    mode: Mode,
    transitions: &[TransitionId],
    progress: &Progress,
) -> Option<Loop> {
    let mut finder = Finder::new(net, mode, progress, 1);
    for part in independent_parts(net.histories(mode)) {
        if transitions.binary_search(&part[0]).is_ok() {
            finder.look_in(&part, &[FEW_STATES, MOST_STATES]);
        }
    }
    finder.loops.into_iter().next()
}

struct Finder<'a> {
    net: &'a Net,
    mode: Mode,
    progress: &'a Progress,
    /// The histories of the current part that no loop adds to yet.
    open: BTreeSet<HistoryId>,
    loops: Vec<Loop>,
    most_loops: usize,
}

impl<'a> Finder<'a> {
    fn new(net: &'a Net, mode: Mode, progress: &'a Progress, most_loops: usize) -> Self {
        Self { net, mode, progress, open: BTreeSet::new(), loops: Vec::new(), most_loops }
    }

    fn is_done(&self) -> bool {
        self.open.is_empty() || self.loops.len() >= self.most_loops || self.progress.is_stopped()
    }

    /// It makes a search within each of the `limits` on states in turn, and then walks.
    fn look_in(&mut self, part: &[TransitionId], limits: &[usize]) {
        let net = self.net;
        let mut may_repeat = part.to_vec();
        if stays_proper(net, self.mode, part) {
            // The history is then a forward run, which repeats a transition only along a cycle.
            may_repeat.retain(|&t| net.cycles().through_transition(t));
        }
        let histories = net.histories(self.mode);
        self.open = may_repeat.into_iter().map(|t| histories.of(t)).collect();
        for &most_states in limits {
            if self.is_done() || self.search(part, most_states) {
                return;
            }
        }
        if !self.is_done() {
            self.walk(part);
        }
    }

    /// Looks along the shortest traces. Returns true only if it has seen every state of the part.
    fn search(&mut self, part: &[TransitionId], most_states: usize) -> bool {
        let states = most_states.min(MOST_WORK / self.net.transitions.len());
        let bounds = Bounds { states, executions: MOST_EXECUTIONS, ..Bounds::NONE };
        let model = Alone::new(self.net, self.mode, part);
        let aside = self.progress.aside();
        let mut search = BreadthFirst::new(self.net, model, bounds, &aside);
        search.run_to_end();
        let (space, end) = search.into_result();
        if end == End::Exhausted && !space.has_held_back {
            return true;
        }
        for state in space.ids() {
            if self.is_done() {
                break;
            }
            let visits = earlier_visits(&space, state);
            if !visits.is_empty() {
                let run: Vec<_> = space.trace(state).iter().map(|chosen| chosen.step).collect();
                self.consider(&run, visits.iter().map(|ago| run.len() - ago));
            }
        }
        false
    }

    /// A wide part leaves the search no room to go deep, and a walk has it.
    fn walk(&mut self, part: &[TransitionId]) {
        let mut random = fastrand::Rng::with_seed(SEED);
        let mut moves = Vec::new();
        for _ in 0..WALKS {
            let pace = Pace::random(&mut random, self.net.transitions.len());
            let mut model = Alone::new(self.net, self.mode, part);
            let mut visits = HashMap::<_, Vec<usize>>::new();
            let mut run = Vec::new();
            while run.len() < 4 * part.len() + 8 && !self.is_done() {
                let earlier = visits.entry(model.state.marking.clone()).or_default();
                self.consider(&run, earlier.iter().rev().copied().take(MOST_VISITS));
                earlier.push(run.len());

                model.list_steps(&mut moves);
                moves.sort_unstable();
                let Some(chosen) = pace.choose(&mut random, &moves) else { break };
                model.fire(chosen);
                run.push(chosen.step);
            }
        }
    }

    /// `run` ends in the marking that it had after each of `starts` steps.
    fn consider(&mut self, run: &[Step], starts: impl Iterator<Item = usize>) {
        for start in starts {
            let (trace, steps) = run.split_at(start);
            let gained = gained(self.net.histories(self.mode), steps);
            if gained.is_disjoint(&self.open) {
                continue;
            }
            if let Some(found) = self.closed(trace, steps) {
                self.open.retain(|history| !gained.contains(history));
                let found = if self.loops.is_empty() { self.shortened(found) } else { found };
                self.loops.push(found);
            }
        }
    }

    /// The loop of `steps`, which must gain executions, after those of `trace` that are enabled.
    /// The first round may change the order of the latest executions, and then joins the trace.
    fn closed(&self, trace: &[Step], steps: &[Step]) -> Option<Loop> {
        let mut state = State::initial(self.net, self.mode);
        let mut trace = trace.to_vec();
        trace.retain(|&step| state.fire(self.net, self.mode, step).is_ok());
        for _ in 0..2 {
            let before = state.clone();
            for &step in steps {
                state.fire(self.net, self.mode, step).ok()?;
            }
            if state.marking != before.marking {
                return None;
            }
            if state.history.latest_order().eq(before.history.latest_order()) {
                return Some(Loop { trace, steps: steps.to_vec() });
            }
            trace.extend(steps);
        }
        None
    }

    /// Drops from the trace each step that the loop does not need.
    fn shortened(&self, mut found: Loop) -> Loop {
        if found.trace.len() > LONGEST_TO_SHORTEN {
            return found;
        }
        for at in (0..found.trace.len()).rev() {
            if at >= found.trace.len() {
                continue;
            }
            let mut trace = found.trace.clone();
            trace.remove(at);
            if let Some(shorter) = self.closed(&trace, &found.steps)
                && shorter.trace.len() < found.trace.len()
            {
                found = shorter;
            }
        }
        found
    }
}

/// How many steps ago the trace to `state` had its marking, the latest visit first.
fn earlier_visits(space: &Space, state: StateId) -> Vec<usize> {
    let mut visits = Vec::new();
    let mut ancestor = state;
    let mut ago = 0;
    while visits.len() < MOST_VISITS
        && let Some(origin) = space.origins.get(ancestor)
    {
        ancestor = origin.parent;
        ago += 1;
        if space.marking(ancestor) == space.marking(state) {
            visits.push(ago);
        }
    }
    visits
}

/// The histories that `steps` leave with more executions. There are none if they reverse an
/// execution that is not their own.
fn gained(histories: Histories, steps: &[Step]) -> BTreeSet<HistoryId> {
    standing_after(histories, steps.iter().copied()).into_iter().flatten().collect()
}

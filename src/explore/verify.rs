//! The correspondence, checked in every reachable state and on every edge.

use super::breadth_first::{Bounds, End, explore};
use super::interner::Interner;
use super::probe::{Planner, probe};
use super::proper::{Improper, first_improper};
use super::space::{Space, StateId};
use super::walker::Model;
use super::{Progress, Tried};
use crate::lockstep::{Difference, Enabled, JointChange, Lockstep};
use crate::net::{Move, Net, Step, TransitionId};
use crate::rpn::{self, Marking};

/// What a search proved. Where it was cut short, the counts are of what it saw.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    pub states: usize,
    pub edges: usize,
    pub markings: usize,
    pub complete: bool,
    pub divergence: Option<Divergence>,
    /// A shortest trace to a state from which reversing alone cannot restore the initial one.
    pub stuck: Option<Vec<Move>>,
    /// A shortest trace to a marking that no forward run reaches.
    pub new_marking: Option<Vec<Move>>,
    pub improper: Option<Improper>,
    /// The transitions that never fire. Empty unless the search is complete.
    pub dead: Vec<TransitionId>,
    /// Every trace of up to this many steps was checked. `None` if all were, or not even the empty one.
    pub depth: Option<usize>,
    /// The steps that were never fired.
    pub untried: Vec<Step>,
    /// Those of them that are proved never to be enabled.
    pub impossible: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Divergence {
    pub trace: Vec<Move>,
    pub differences: Vec<Difference>,
    /// No shorter trace diverges. Only a breadth-first search can tell.
    pub shortest: bool,
}

impl Divergence {
    /// Plays `trace` from `start` to see what differs at its end.
    pub(super) fn at(start: &Lockstep, trace: Vec<Move>, shortest: bool) -> Self {
        let mut pair = start.clone();
        trace.iter().for_each(|&step| _ = pair.fire(step));
        let enabled = pair.enabled();
        Self { differences: pair.differences(&enabled).collect(), trace, shortest }
    }
}

#[derive(Clone)]
struct BothNets(Lockstep, Enabled);

impl Model for BothNets {
    type Change = JointChange;

    fn rpn(&self) -> &rpn::State {
        self.0.rpn()
    }

    fn list_steps(&mut self, moves: &mut Vec<Move>) -> bool {
        self.0.fill_enabled(&mut self.1);
        moves.clear();
        moves.extend(self.0.moves(&self.1));
        self.0.corresponds(&self.1)
    }

    fn fire(&mut self, chosen: Move) -> JointChange {
        self.0.fire_enabled(chosen)
    }

    fn append_key(&self, out: &mut Vec<u8>) {
        // The search ends where they differ, so how they do need not be told apart.
        if self.0.tokens_agree() {
            self.0.side().append_key(out);
        }
    }

    fn is_wanted(&self) -> bool {
        !self.0.tokens_agree()
    }

    fn undo(&mut self, change: JointChange) {
        self.0.undo(change);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Breadth-first, but with a [`probe`] once that is not about to finish.
    Probing,
    BreadthFirst,
}

/// A search is not about to finish once one level has this many states times transitions, or
/// once it has this many states.
const WIDE: usize = 8_000;
const LONG: usize = 20_000;
/// A probe stores no state, but a small limit asks for a short search.
const PROBE_STEPS_PER_STATE: usize = 5;

/// Explores from `start`, which is in its initial state, until the nets diverge.
pub fn verify(start: &Lockstep, max_states: usize, progress: &Progress) -> Report {
    verify_in(Order::Probing, start, max_states, progress)
}

pub fn verify_in(order: Order, start: &Lockstep, max_states: usize, progress: &Progress) -> Report {
    let net = start.net();
    let (mut planner, mut tried) =
        (Planner::new(net, start.mode(), max_states, progress), Tried::none(net));
    let (mut is_due, mut probed) = (order == Order::Probing, None);
    let mut finds_nothing = || {
        if std::mem::take(&mut is_due) {
            probed = probe(
                start,
                max_states.saturating_mul(PROBE_STEPS_PER_STATE),
                &mut planner,
                &mut tried,
                progress,
            );
        }
        probed.is_none()
    };
    let (model, bounds) = (
        BothNets(start.clone(), Enabled::default()),
        Bounds { states: max_states, depth: usize::MAX },
    );
    let go_on = |space: &Space, level: usize| {
        (level * net.transitions.len() < WIDE && space.states.len() < LONG) || finds_nothing()
    };
    let (space, end) = explore(net, model, &bounds, progress, go_on);
    if end == End::Cut {
        finds_nothing();
    }
    let complete = end == End::Exhausted;
    let is_shortest = |trace: &[Move]| trace.len() <= space.depth.map_or(0, |depth| depth + 1);
    let divergence = match end {
        End::Found(trace) => Some((true, trace)),
        End::Exhausted | End::Cut => probed.map(|trace| (is_shortest(&trace), trace)),
    };
    let untried: Vec<_> =
        net.steps().filter(|&step| !tried.has(step) && !space.tried.has(step)).collect();
    let impossible = untried
        .iter()
        .filter(|&&step| complete || (divergence.is_none() && planner.never_fires(step)));
    Report {
        states: space.states.len(),
        edges: space.edges,
        markings: space.markings.len(),
        complete,
        stuck: first_stuck(&space).map(|state| space.trace(state)),
        new_marking: first_new_marking(net, &space, max_states, progress)
            .map(|state| space.trace(state)),
        improper: first_improper(net, start.mode(), &space),
        dead: net
            .transitions
            .ids()
            .filter(|&t| complete && !space.tried.has(Step::forward(t)))
            .collect(),
        depth: space.depth.filter(|_| !complete),
        impossible: impossible.copied().collect(),
        divergence: divergence.map(|(shortest, trace)| Divergence::at(start, trace, shortest)),
        untried,
    }
}

/// Whether reverse steps lead from a state to the initial one. A state is as well off as the
/// best of its successors.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum WayHome {
    None,
    /// It depends on a state that was not expanded.
    Unknown,
    Exists,
}

/// The nearest stuck state, provided that every nearer one is known not to be.
fn first_stuck(space: &Space) -> Option<StateId> {
    let mut ways: Vec<_> = (0..space.states.len() as StateId)
        .map(|state| space.is_home(state).then_some(WayHome::Exists))
        .collect();
    for state in 1..space.states.len() as StateId {
        // A reversal shortens the history, so this walk meets no cycle.
        let mut stack = Vec::from_iter(ways[state as usize].is_none().then_some(state));
        while let Some(&top) = stack.last() {
            let next = space.reversals(top);
            match next.into_iter().flatten().find(|&&to| ways[to as usize].is_none()) {
                Some(&open) => stack.push(open),
                None => {
                    let best =
                        |next: &[StateId]| next.iter().filter_map(|&to| ways[to as usize]).max();
                    let way =
                        next.map_or(WayHome::Unknown, |next| best(next).unwrap_or(WayHome::None));
                    ways[top as usize] = Some(way);
                    stack.pop();
                }
            }
        }
        match ways[state as usize]? {
            WayHome::Exists => {}
            WayHome::None => return Some(state),
            WayHome::Unknown => return None,
        }
    }
    None
}

fn first_new_marking(
    net: &Net,
    space: &Space,
    limit: usize,
    progress: &Progress,
) -> Option<StateId> {
    // The first such marking cannot have been reached by a forward step.
    let by_reversal = |&(_, &state): &(u32, &StateId)| {
        space.origin(state).is_some_and(|(_, chosen)| !chosen.step.is_forward())
    };
    let mut candidates = (0..).zip(&space.first_with_marking).filter(by_reversal).peekable();
    candidates.peek()?;
    let forward = forward_markings(net, limit, progress)?;
    candidates
        .find(|&(id, _)| forward.find(space.markings.get(id)).is_none())
        .map(|(_, &state)| state)
}

/// Every marking of a forward run, unless there are more than `limit`.
fn forward_markings(net: &Net, limit: usize, progress: &Progress) -> Option<Interner> {
    let (mut markings, mut packed) = (Interner::default(), Vec::new());
    Marking::initial(net).pack(net, &mut packed);
    markings.add(&packed);
    for id in 0.. {
        if id as usize == markings.len() {
            break;
        }
        if markings.len() > limit || progress.is_cancelled() {
            return None;
        }
        let mut marking = Marking::unpack(net, markings.get(id));
        for t in net.transitions.ids() {
            if marking.enables(net, t).is_ok() {
                marking.pack_after(net, t, &mut packed);
                markings.intern(&packed);
            }
        }
    }
    Some(markings)
}

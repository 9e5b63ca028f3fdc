//! The correspondence, checked in every reachable state and on every edge.

use super::both_nets::BothNets;
use super::breadth_first::{Bounds, BreadthFirst, End};
use super::new_marking::first_new_marking;
use super::probe::{Planner, probe};
use super::proper::first_improper;
use super::report::Report;
use super::space::Space;
use super::stuck::first_stuck;
use super::{Progress, Tried};
use crate::lockstep::{Divergence, Extent, Lockstep, Reservation, Verdict};
use crate::net::{Move, Net, Step, TransitionId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Breadth-first, but with a [`probe`] once that is not about to finish.
    Probing,
    BreadthFirst,
}

/// A search is not about to finish once one level has this many states times transitions.
const WIDE: usize = 8_000;
/// Nor is it once it has stored this many states.
const LONG: usize = 20_000;
/// A probe stores no state, but a small limit asks for a short search.
const PROBE_STEPS_PER_STATE: usize = 5;

/// Explores from `start`, which is in its initial state, until the nets diverge.
pub fn verify(start: &Lockstep, max_states: usize, progress: &Progress) -> Report {
    verify_in(Order::Probing, start, max_states, progress)
}

pub fn verify_in(order: Order, start: &Lockstep, max_states: usize, progress: &Progress) -> Report {
    let net = start.net();
    let bounds = Bounds { states: max_states, depth: usize::MAX };
    let mut search = BreadthFirst::new(net, BothNets::new(start.clone()), bounds, progress);
    let mut planner = Planner::new(net, start.mode(), max_states, progress);
    let mut tried_by_probe = Tried::none(net);
    let mut found_by_probe = None;

    while !search.has_ended() && is_about_to_finish(net, &search) {
        search.advance();
    }
    if order == Order::Probing && !search.has_answer() {
        let most_steps = max_states.saturating_mul(PROBE_STEPS_PER_STATE);
        found_by_probe = progress
            .watching(|| probe(start, most_steps, &mut planner, &mut tried_by_probe, progress));
    }
    if found_by_probe.is_none() {
        search.run_to_end();
    }

    let (space, end) = search.into_result();
    let complete = end == End::Exhausted;
    let diverging = if let End::Found(trace) = end { Some(trace) } else { found_by_probe };
    let divergence = diverging.map(|trace| divergence_after(start, &space, trace));
    let stuck = first_stuck(&space);
    let new_marking = first_new_marking(net, &space, max_states, progress);
    let is_untried = |&step: &Step| !tried_by_probe.has(step) && !space.tried.has(step);
    let untried: Vec<_> = net.steps().filter(is_untried).collect();
    let impossible = if complete {
        untried.clone()
    } else if divergence.is_none() {
        planner.never_enabled(&untried)
    } else {
        Vec::new()
    };
    let extent = if complete { Extent::EveryState } else { Extent::FirstStates };
    let mut verdict = Verdict::of_search(start.subject(), extent, divergence.as_ref());
    if !complete && divergence.is_none() {
        verdict.reserve(Reservation::Cut(progress.limit()));
    }
    Report {
        verdict,
        states: if progress.is_stopped() { space.looked_at } else { space.states.len() },
        edges: space.edges,
        markings: space.markings.len(),
        divergence,
        stuck: stuck.map(|state| space.trace(state)),
        new_marking: new_marking.map(|state| space.trace(state)),
        improper: first_improper(net, start.mode(), &space, progress),
        dead: if complete { never_fired(net, &space) } else { Vec::new() },
        depth: if complete { None } else { space.depth },
        untried,
        impossible,
    }
}

fn is_about_to_finish(net: &Net, search: &BreadthFirst<BothNets>) -> bool {
    let width = search.states_in_next_level() * net.transitions.len();
    width < WIDE && search.states_stored() < LONG
}

/// A trace is known to be shortest only if the search has checked every shorter one.
fn divergence_after(start: &Lockstep, space: &Space, trace: Vec<Move>) -> Divergence {
    let shortest_unchecked = space.depth.map_or(0, |depth| depth + 1);
    let shortest = trace.len() <= shortest_unchecked;
    Divergence::at(start, trace, shortest)
}

fn never_fired(net: &Net, space: &Space) -> Vec<TransitionId> {
    net.transitions.ids().filter(|&t| !space.tried.has(Step::forward(t))).collect()
}

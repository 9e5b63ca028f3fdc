//! The phases of a verification. They are chosen once, before any state is compared.

use super::scope::{Order, Scope};
use crate::explore::bounds::Bounds;
use crate::explore::{Loop, Progress};
use crate::lockstep::Limit;

/// Where the states never end and no limit is given, these are the limits. The paper's theorems
/// cover two executions.
const ENDLESS_EXECUTIONS: usize = 3;
const ENDLESS_STATES: usize = 100_000;
/// A bound that has more states than that gives way to a plain search of this many.
const STATES_PAST_THE_BOUNDS: usize = 20_000;
/// A partial answer gets a map of at most this size, to say whether it has met every marking.
const MAP_STATES: usize = 50_000;
/// The advice for a search that met its limit on states is one with this many times more.
const WIDER: usize = 10;

#[derive(Clone, Copy)]
pub(in crate::explore) enum Phase {
    /// The states in breadth-first order.
    Nearest(Bounds),
    /// The runs within a bound on executions. If they are not finished, no larger bound is tried.
    Runs(Bounds),
    /// The same if they can be finished, and otherwise the nearest states. Half of a bound proves
    /// little, and without one the same number of states holds longer runs.
    RunsOrNearest {
        runs: Bounds,
        nearest: Bounds,
    },
    Probe(Bounds),
    /// Each loop, round after round. It stores no state, so no limit on states shortens it.
    Loops,
    /// The traces that are shorter than a divergence, since a bound may have hidden one.
    Shorter(Bounds),
    /// The map, with at most this many markings.
    Map(usize),
}

/// Which states the breadth-first phases are to compare.
#[derive(Clone, Copy)]
enum Aim {
    Nearest,
    /// Those of the runs with at most this many standing executions of a transition.
    Runs(usize),
    /// The states never end, and the user has left it to us how far to go.
    ShortRuns,
}

#[derive(Clone, Copy)]
pub(in crate::explore) struct Plan {
    scope: Scope,
    aim: Aim,
}

impl Plan {
    pub fn new(scope: Scope, loops: &[Loop]) -> Self {
        let aim = match scope.executions {
            Some(most) => Aim::Runs(most),
            None if scope == Scope::default() && !loops.is_empty() => Aim::ShortRuns,
            None => Aim::Nearest,
        };
        Self { scope, aim }
    }

    pub fn phases(self) -> Vec<Phase> {
        let limited = Bounds { states: self.scope.most_states(), ..Bounds::NONE };
        let mut phases = Vec::new();
        match self.aim {
            Aim::Nearest => {
                phases.push(Phase::Nearest(limited));
                phases.extend([Phase::Probe(limited), Phase::Loops]);
            }
            Aim::Runs(most) => {
                for executions in rising_to(most) {
                    phases.push(Phase::Runs(Bounds { executions, ..limited }));
                }
                // A loop would leave the runs that were asked about.
                phases.push(Phase::Probe(Bounds { executions: most, ..limited }));
                phases.push(Phase::Shorter(limited));
            }
            Aim::ShortRuns => {
                let few = Bounds { states: ENDLESS_STATES, ..Bounds::NONE };
                let nearest = Bounds { states: STATES_PAST_THE_BOUNDS, ..Bounds::NONE };
                for executions in rising_to(ENDLESS_EXECUTIONS) {
                    phases
                        .push(Phase::RunsOrNearest { runs: Bounds { executions, ..few }, nearest });
                }
                phases.extend([Phase::Probe(limited), Phase::Loops, Phase::Shorter(few)]);
            }
        }
        if self.scope.order == Order::BreadthFirst {
            phases.retain(|phase| !phase.goes_far());
        }
        phases.push(Phase::Map(limited.states.min(MAP_STATES)));
        phases
    }

    /// The largest bound on executions that is to be searched.
    pub fn most_executions(self) -> Option<usize> {
        match self.aim {
            Aim::Nearest => None,
            Aim::Runs(most) => Some(most),
            Aim::ShortRuns => Some(ENDLESS_EXECUTIONS),
        }
    }

    /// What left the answer partial, with the bound on executions `finished`.
    pub fn limit(self, finished: Option<usize>, progress: &Progress) -> Limit {
        let has_every_bound = finished.is_some() && finished == self.most_executions();
        if has_every_bound && !progress.is_stopped() {
            return Limit::Executions;
        }
        progress.limit()
    }

    /// A scope that shows more than one which met `limit`, with the bound on executions `finished`.
    pub fn wider(self, limit: Limit, finished: Option<usize>) -> Scope {
        let scope = self.scope;
        let next_bound = Scope { executions: Some(finished.unwrap_or(0) + 1), ..scope };
        match (limit, self.aim) {
            (Limit::Executions, _) => next_bound,
            (Limit::States, Aim::ShortRuns) if finished.is_some() => next_bound,
            (Limit::States, Aim::ShortRuns) => Scope::states(scope.most_states()),
            (Limit::States, _) => Scope { max_states: Some(scope.most_states() * WIDER), ..scope },
            (Limit::Choices | Limit::Time | Limit::Interruption, _) => scope,
        }
    }
}

impl Phase {
    /// Whether it leaves breadth-first order, to compare the nets far from the start.
    pub fn goes_far(self) -> bool {
        matches!(self, Phase::Probe(_) | Phase::Loops)
    }

    pub fn bounds_executions(self) -> bool {
        matches!(self, Phase::Runs(_) | Phase::RunsOrNearest { .. })
    }
}

/// The bounds to search in turn, so that a limit leaves the largest that it can finished. Past the
/// first few they grow by a quarter, since each search starts afresh.
fn rising_to(most: usize) -> Vec<usize> {
    let mut bounds = Vec::new();
    let mut bound = 1;
    while bound < most {
        bounds.push(bound);
        bound += (bound / 4).max(1);
    }
    bounds.push(most);
    bounds
}

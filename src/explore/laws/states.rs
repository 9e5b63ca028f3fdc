//! The laws about every reachable state, where the mode is not known to be safe. That takes a search
//! of whole states, within the bounds that `verify` has.

use std::collections::BTreeMap;

use super::breach::{Breach, Wrong};
use super::in_state::Suspect;
use super::law::{Law, Shortfall};
use crate::explore::Progress;
use crate::explore::alone::Alone;
use crate::explore::bounds::Bounds;
use crate::explore::breadth_first::{BreadthFirst, End};
use crate::explore::loops::Loop;
use crate::explore::model::Model;
use crate::explore::proper::first_improper;
use crate::explore::space::Space;
use crate::explore::verify::{Phase, Plan, Scope, first_stuck};
use crate::net::{Mode, Move, Net, TransitionId};
use crate::rpn::standing_after;

/// The states that some transitions reach.
pub(super) struct States<'a> {
    pub net: &'a Net,
    pub mode: Mode,
    pub transitions: &'a [TransitionId],
    pub progress: &'a Progress,
}

/// What their search has shown.
pub(super) struct Searched {
    pub breaches: BTreeMap<Law, Breach>,
    /// Without one, the laws that have no breach hold.
    pub shortfall: Option<Shortfall>,
}

/// How much one search has seen of the states that could break its laws.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Seen {
    Enough,
    AllWithinBounds,
    Part,
}

impl States<'_> {
    /// `loops` are those among its transitions.
    pub fn judge(&self, laws: &[Law], scope: Scope, loops: &[Loop]) -> Searched {
        let plan = Plan::new(scope, loops);
        let mut breaches = BTreeMap::new();
        let mut seen = Seen::AllWithinBounds;
        let mut executions = None;
        for phase in plan.phases() {
            let mut open = laws.to_vec();
            open.retain(|law| !breaches.contains_key(law));
            match phase {
                Phase::Shorter(bounds) => self.shorten(&mut breaches, bounds),
                // The probe and the loops compare the two nets, and the map keeps no history.
                Phase::Probe(_) | Phase::Loops | Phase::Map(_) => {}
                // Nothing is left to find, or a limit has ended the last search.
                _ if seen != Seen::AllWithinBounds => {}
                Phase::Nearest(bounds) => seen = self.search(open, bounds, &mut breaches),
                Phase::Runs(runs) | Phase::RunsOrNearest { runs, .. } => {
                    seen = self.search(open.clone(), runs, &mut breaches);
                    if seen == Seen::AllWithinBounds {
                        executions = Some(runs.executions);
                    }
                    if seen == Seen::Part
                        && let Phase::RunsOrNearest { nearest, .. } = phase
                    {
                        seen = self.search(open, nearest, &mut breaches);
                    }
                }
            }
        }
        let limit = plan.limit(executions, self.progress);
        let wider = plan.wider(limit, executions);
        let shortfall = Shortfall { limit, executions, is_endless: !loops.is_empty(), wider };
        Searched { breaches, shortfall: (seen != Seen::Enough).then_some(shortfall) }
    }

    /// A bound on executions may have hidden a shorter trace.
    fn shorten(&self, breaches: &mut BTreeMap<Law, Breach>, bounds: Bounds) {
        let mut laws = Vec::new();
        let mut depth = 0;
        for (&law, breach) in breaches.iter().filter(|(_, breach)| !breach.shortest) {
            laws.push(law);
            // A state shows itself stuck only once all that it reverses to is expanded.
            let beyond = if law == Law::Home { breach.trace.len() } else { 0 };
            depth = depth.max(breach.trace.len() + beyond + 1);
        }
        self.search(laws, Bounds { depth, ..bounds }, breaches);
    }

    /// A search ends at the first state that breaks a law, so it starts again for the others.
    fn search(
        &self,
        mut laws: Vec<Law>,
        bounds: Bounds,
        breaches: &mut BTreeMap<Law, Breach>,
    ) -> Seen {
        while !laws.is_empty() {
            let mut search =
                BreadthFirst::new(self.net, self.suspect(&laws), bounds, self.progress);
            search.run_to_end();
            let (space, end) = search.into_result();
            let mut unbroken = Vec::new();
            for law in laws {
                let Some(found) = self.breach(law, &space, &end) else {
                    unbroken.push(law);
                    continue;
                };
                if breaches.get(&law).is_none_or(|known| found.trace.len() <= known.trace.len()) {
                    breaches.insert(law, found);
                }
            }
            laws = unbroken;
            match end {
                _ if laws.is_empty() => {}
                End::Found(_) => {}
                End::Cut => return Seen::Part,
                // The stored states have not all been looked at for `proper`.
                End::Exhausted if self.progress.is_overdue() => return Seen::Part,
                End::Exhausted if space.has_held_back => return Seen::AllWithinBounds,
                End::Exhausted => break,
            }
        }
        Seen::Enough
    }

    fn suspect<'a>(&'a self, laws: &'a [Law]) -> Suspect<'a> {
        Suspect { alone: Alone::new(self.net, self.mode, self.transitions), laws }
    }

    /// The nearest state that breaks `law`, if a search that has ended so shows one.
    fn breach(&self, law: Law, space: &Space, end: &End) -> Option<Breach> {
        let after = |moves: &[Move], wrong| {
            let trace = moves.iter().map(|chosen| chosen.step).collect();
            Some(Breach { trace, shortest: space.is_shortest(moves), wrong })
        };
        match law {
            Law::Proper => {
                let moves = first_improper(self.net, self.mode, space, self.progress)?.trace;
                let steps = moves.iter().map(|chosen| chosen.step);
                after(
                    &moves,
                    Wrong::Improper(standing_after(self.net.histories(self.mode), steps)?),
                )
            }
            Law::Home => {
                let has_irreversible = self.with_irreversible(space);
                let stuck = first_stuck(space, |state| has_irreversible[state as usize])?;
                after(&space.trace(stuck), Wrong::Stuck)
            }
            _ => {
                let End::Found(moves) = end else { return None };
                after(moves, self.wrong_after(law, moves)?)
            }
        }
    }

    fn wrong_after(&self, law: Law, trace: &[Move]) -> Option<Wrong> {
        let mut suspect = self.suspect(&[]);
        for &chosen in trace {
            suspect.fire(chosen);
        }
        let mut moves = Vec::new();
        suspect.list_steps(&mut moves);
        suspect.wrong(law, &moves)
    }

    /// For each state, whether an irreversible transition stands in it.
    fn with_irreversible(&self, space: &Space) -> Vec<bool> {
        let mut has_one = Vec::new();
        for state in space.ids() {
            has_one.push(space.origins.get(state).is_some_and(|origin| {
                let last = self.net.transition(origin.step.step.transition);
                last.irreversible || has_one[origin.parent as usize]
            }));
        }
        has_one
    }
}

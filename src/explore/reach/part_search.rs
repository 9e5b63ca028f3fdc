//! The searches of one part, from the cheapest on.

use super::answer::Answer;
use super::best_first::BestFirst;
use super::distance::Distances;
use super::parts::Part;
use super::possible::Impossible;
use super::query::{Allowed, Query};
use crate::explore::Progress;
use crate::explore::above::Above;
use crate::explore::alone::Alone;
use crate::explore::bounds::Bounds;
use crate::explore::breadth_first::{BreadthFirst, End};
use crate::explore::proper::stays_proper;
use crate::net::{BaseId, Move, Net, Step};
use crate::rpn::{Marking, State};

/// How many states to spend on a short way back, when a long one is known.
const MOST_FOR_A_SHORTCUT: usize = 20_000;
const MOST_BEFORE_BOUNDING: usize = 5_000;

/// Searches the parts of one query in turn, within the limit that they share.
pub(super) struct PartSearch<'a> {
    pub net: &'a Net,
    pub query: &'a Query,
    pub start: &'a State,
    pub kin: &'a [BaseId],
    pub progress: &'a Progress,
    /// How many states and markings its searches have stored so far.
    pub states: usize,
}

impl PartSearch<'_> {
    pub fn answer(&mut self, part: &Part) -> Answer {
        if self.progress.is_stopped() {
            return Answer::Unknown;
        }
        if self.query.allowed == Allowed::ReverseOnly {
            return breadth_first_answer(self.with_reversals(part, Bounds::NONE));
        }
        let distances = Distances::to_goal(self.net, self.kin, part);
        let is_fresh = part.transitions.iter().all(|&t| self.start.history.of(t).is_empty())
            && self.start.marking == Marking::initial(self.net);
        let forward_suffices =
            self.query.allowed == Allowed::ForwardOnly || (is_fresh && self.stays_proper(part));
        match self.forward(part, &distances, &self.start.marking) {
            End::Found(trace) => {
                let has_bound = is_fresh && !self.net.histories(self.query.mode).are_shared();
                let lower_bound =
                    if has_bound { distances.bound_with_reversals(self.net, self.kin) } else { 1 };
                if trace.len() == lower_bound {
                    found(&trace, true)
                } else if forward_suffices || !self.query.shortest {
                    found(&trace, self.query.shortest)
                } else {
                    self.shortened(part, &trace)
                }
            }
            End::Exhausted if forward_suffices => Answer::Unreachable(Impossible::Searched),
            End::Cut if forward_suffices => Answer::Unknown,
            _ if self.stays_proper(part) => self.by_way_of_the_start(part, &distances),
            _ => self.between_bounds(part),
        }
    }

    /// The states may never end, so the bounds from above are asked as soon as a short search has no answer.
    fn between_bounds(&mut self, part: &Part) -> Answer {
        let stored_before = self.states;
        let end =
            self.with_reversals(part, Bounds { states: MOST_BEFORE_BOUNDING, ..Bounds::NONE });
        if end != End::Cut {
            return breadth_first_answer(end);
        }
        let above = Above {
            net: self.net,
            mode: self.query.mode,
            transitions: &part.transitions,
            folding: None,
            goal: Some(&part.goal),
            most: self.query.max_states,
            progress: self.progress,
        };
        // Out of causal order the history places the molecules, so only outlines are asked.
        let is_out_of_any_history = !self.query.mode.sends_to_last_places()
            && above.markings_without_history(&self.start.marking).is_some();
        if is_out_of_any_history || above.markings(self.start).is_some() {
            return Answer::Unreachable(Impossible::FromAbove);
        }
        if self.budget() == 0 || self.progress.is_stopped() {
            return Answer::Unknown;
        }
        // The long search stores the states of the short one again.
        self.states = stored_before;
        breadth_first_answer(self.with_reversals(part, Bounds::NONE))
    }

    /// Looks for a trace with reversals that is shorter than the forward `trace`.
    fn shortened(&mut self, part: &Part, trace: &[Move]) -> Answer {
        match self.with_reversals(part, Bounds { depth: trace.len() - 1, ..Bounds::NONE }) {
            End::Found(shorter) => found(&shorter, true),
            End::Exhausted => found(trace, true),
            End::Cut => found(trace, false),
        }
    }

    fn stays_proper(&self, part: &Part) -> bool {
        stays_proper(self.net, self.query.mode, &part.transitions)
    }

    /// What no forward run reaches cannot be reached from here either. What one does reach is
    /// reached by reversing back to it, unless something irreversible stands in the way.
    fn by_way_of_the_start(&mut self, part: &Part, distances: &Distances) -> Answer {
        let long_way = match self.forward(part, distances, &Marking::initial(self.net)) {
            End::Exhausted => return Answer::Unreachable(Impossible::Searched),
            End::Cut => None,
            End::Found(run) => self.back_and_along(part, &run),
        };
        let any_trace_will_do = long_way.is_some() && !self.query.shortest;
        let states = if any_trace_will_do { MOST_FOR_A_SHORTCUT } else { usize::MAX };
        match (self.with_reversals(part, Bounds { states, ..Bounds::NONE }), long_way) {
            (End::Cut, Some(trace)) => found(&trace, false),
            (end, _) => breadth_first_answer(end),
        }
    }

    /// The trace that reverses to where the history leaves `run`, and follows `run` from there.
    /// `None` if a step of it is blocked.
    fn back_and_along(&self, part: &Part, run: &[Move]) -> Option<Vec<Move>> {
        let executions = self.start.history.order().iter().copied();
        let standing: Vec<_> = executions.filter(|t| part.transitions.contains(t)).collect();
        let side_by_side = standing.iter().zip(run);
        let shared = side_by_side.take_while(|&(&t, next)| t == next.step.transition).count();
        let back = standing[shared..].iter().rev().map(|&t| Move::from(Step::reverse(t)));
        let trace: Vec<_> = back.chain(run[shared..].iter().copied()).collect();

        let mut state = self.start.clone();
        for next in &trace {
            state.fire(self.net, self.query.mode, next.step).ok()?;
        }
        Some(trace)
    }

    fn budget(&self) -> usize {
        self.query.max_states.saturating_sub(self.states)
    }

    fn forward(&mut self, part: &Part, distances: &Distances, from: &Marking) -> End {
        let search = BestFirst {
            net: self.net,
            kin: self.kin,
            progress: self.progress,
            shortest: self.query.shortest,
            budget: self.budget(),
            stored_before: self.states,
        };
        let (end, stored) = search.run(part, distances, from);
        self.states += stored;
        end
    }

    fn with_reversals(&mut self, part: &Part, bounds: Bounds) -> End {
        if self.budget() == 0 {
            return End::Cut;
        }
        let model = Alone {
            net: self.net,
            mode: self.query.mode,
            transitions: &part.transitions,
            goal: Some(&part.goal),
            allowed: self.query.allowed,
            state: self.start.clone(),
        };
        let bounds = Bounds { states: bounds.states.min(self.budget()), ..bounds };
        let mut search = BreadthFirst::new(self.net, model, bounds, self.progress);
        search.run_to_end();
        let (space, end) = search.into_result();
        self.states += space.states.len();
        end
    }
}

/// What the end of a breadth-first search to any depth proves.
fn breadth_first_answer(end: End) -> Answer {
    match end {
        End::Found(trace) => found(&trace, true),
        End::Exhausted => Answer::Unreachable(Impossible::Searched),
        End::Cut => Answer::Unknown,
    }
}

fn found(trace: &[Move], shortest: bool) -> Answer {
    let trace = trace.iter().map(|chosen| chosen.step).collect();
    Answer::Found { trace, shortest, divergence: None }
}

//! The searches of one part, from the cheapest on.

use super::distance::Distances;
use super::forward::Forward;
use super::parts::Part;
use super::query::{Allowed, Query};
use crate::explore::Progress;
use crate::explore::breadth_first::{Bounds, BreadthFirst, End};
use crate::explore::model::Model;
use crate::net::{BaseId, Dependence, Mode, Move, Net, Step};
use crate::rpn::{Change, Marking, State};

/// States to spend on a short way back, when a long one is known.
const MOST_FOR_A_SHORTCUT: usize = 20_000;

pub(super) struct Search<'a> {
    pub net: &'a Net,
    pub query: &'a Query,
    pub start: &'a State,
    pub kin: &'a [BaseId],
    pub progress: &'a Progress,
    pub states: usize,
}

impl Search<'_> {
    /// How the search of one part ended, and whether a trace is proved shortest.
    pub fn part(&mut self, part: &Part) -> (End, bool) {
        let (allowed, shortest) = (self.query.allowed, self.query.shortest);
        if allowed == Allowed::ReverseOnly {
            return (self.with_reversals(part, usize::MAX, usize::MAX), true);
        }
        let distances = Distances::to_goal(self.net, self.kin, part);
        let is_fresh = part.transitions.iter().all(|&t| self.start.history.of(t).is_empty())
            && self.start.marking == Marking::initial(self.net);
        let enough = allowed == Allowed::ForwardOnly || (is_fresh && self.stays_proper(part));
        match self.forward(part, &distances, &self.start.marking) {
            End::Found(trace) => {
                let tight = trace.len()
                    == if is_fresh { distances.bound_in_every_mode(self.net) } else { 1 };
                if tight || enough || !shortest {
                    return (End::Found(trace), tight || shortest);
                }
                match self.with_reversals(part, trace.len() - 1, usize::MAX) {
                    End::Found(shorter) => (End::Found(shorter), true),
                    end => (End::Found(trace), end == End::Exhausted),
                }
            }
            end if enough => (end, false),
            _ if self.stays_proper(part) => self.by_way_of_the_start(part, &distances),
            _ => (self.with_reversals(part, usize::MAX, usize::MAX), true),
        }
    }

    /// In these cases the executions that stand, in order, are a forward run to the same marking.
    fn stays_proper(&self, part: &Part) -> bool {
        let mut inputs = part.transitions.iter().flat_map(|&t| &self.net.transition(t).inputs);
        match self.query.mode {
            Mode::Backtracking | Mode::Causal(Dependence::Flow) => true,
            Mode::Causal(Dependence::Structural | Dependence::Marking) => {
                inputs.all(|arc| arc.absent.is_empty())
            }
            Mode::Causal(Dependence::Co | Dependence::Custom) | Mode::OutOfCausal => false,
        }
    }

    /// What no forward run reaches cannot be reached from here either. What one does reach is
    /// reached by reversing back to it, unless something irreversible stands in the way.
    fn by_way_of_the_start(&mut self, part: &Part, distances: &Distances) -> (End, bool) {
        let long_way = match self.forward(part, distances, &Marking::initial(self.net)) {
            End::Exhausted => return (End::Exhausted, false),
            End::Cut => None,
            End::Found(run) => {
                let standing: Vec<_> = self
                    .start
                    .history
                    .order()
                    .iter()
                    .filter(|t| part.transitions.contains(t))
                    .collect();
                let shared = standing
                    .iter()
                    .zip(&run)
                    .take_while(|(t, next)| ***t == next.step.transition)
                    .count();
                let back = standing[shared..].iter().rev().map(|&&t| Move::from(Step::reverse(t)));
                let (trace, mut state) =
                    (Vec::from_iter(back.chain(run[shared..].iter().copied())), self.start.clone());
                trace
                    .iter()
                    .all(|next| state.fire(self.net, self.query.mode, next.step).is_ok())
                    .then_some(trace)
            }
        };
        let most = if long_way.is_some() && !self.query.shortest {
            MOST_FOR_A_SHORTCUT
        } else {
            usize::MAX
        };
        match (self.with_reversals(part, usize::MAX, most), long_way) {
            (End::Cut, Some(trace)) => (End::Found(trace), false),
            (end, _) => (end, true),
        }
    }

    fn budget(&self) -> usize {
        self.query.max_states.saturating_sub(self.states)
    }

    fn forward(&mut self, part: &Part, distances: &Distances, from: &Marking) -> End {
        let Self { net, kin, progress, .. } = *self;
        let search = Forward {
            net,
            kin,
            progress,
            shortest: self.query.shortest,
            budget: self.budget(),
            states: self.states,
        };
        let (end, states) = search.run(part, distances, from);
        self.states += states;
        end
    }

    fn with_reversals(&mut self, part: &Part, depth: usize, most: usize) -> End {
        if self.budget() == 0 {
            return End::Cut;
        }
        let goes_forward = self.query.allowed != Allowed::ReverseOnly;
        let model = ToGoal {
            net: self.net,
            mode: self.query.mode,
            part,
            goes_forward,
            state: self.start.clone(),
        };
        let bounds = Bounds { states: self.budget().min(most), depth };
        let mut search = BreadthFirst::new(self.net, model, bounds, self.progress);
        search.run_to_end();
        let (space, end) = search.into_result();
        self.states += space.states.len();
        end
    }
}

/// The reversing net alone, kept to the transitions of one part.
#[derive(Clone)]
struct ToGoal<'a> {
    net: &'a Net,
    mode: Mode,
    part: &'a Part,
    goes_forward: bool,
    state: State,
}

impl Model for ToGoal<'_> {
    type UndoRecord = Change;

    fn rpn(&self) -> &State {
        &self.state
    }

    fn list_steps(&mut self, moves: &mut Vec<Move>) -> bool {
        let all = self.part.transitions.iter().flat_map(|&t| [Step::forward(t), Step::reverse(t)]);
        let all = all.filter(|step| self.goes_forward || !step.is_forward());
        moves.clear();
        moves.extend(
            all.filter(|&step| self.state.check(self.net, self.mode, step).is_ok()).map(Move::from),
        );
        !self.is_wanted()
    }

    fn fire(&mut self, Move { step, .. }: Move) -> Change {
        self.state.fire_enabled(self.net, self.mode, step)
    }

    fn is_wanted(&self) -> bool {
        self.state.marking.satisfies(self.net, &self.part.goal)
    }

    fn undo(&mut self, change: Change) {
        self.state.undo(self.net, &change);
    }
}

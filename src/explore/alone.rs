//! The reversing net alone, as a model in which a search fires the transitions of one part.

use super::model::{Listing, Model};
use super::reach::Allowed;
use crate::net::{Goal, Mode, Move, Net, Step, TransitionId};
use crate::rpn::{Change, State};

#[derive(Clone)]
pub(super) struct Alone<'a> {
    pub net: &'a Net,
    pub mode: Mode,
    pub transitions: &'a [TransitionId],
    /// Without one, no state is looked for.
    pub goal: Option<&'a Goal>,
    pub allowed: Allowed,
    pub state: State,
}

impl<'a> Alone<'a> {
    /// It is in the initial state, takes steps of both kinds, and has no goal.
    pub fn new(net: &'a Net, mode: Mode, transitions: &'a [TransitionId]) -> Self {
        Self {
            net,
            mode,
            transitions,
            goal: None,
            allowed: Allowed::Both,
            state: State::initial(net, mode),
        }
    }
}

impl Model for Alone<'_> {
    type UndoRecord = Change;

    fn rpn(&self) -> &State {
        &self.state
    }

    fn list_steps(&mut self, moves: &mut Vec<Move>) -> Listing {
        moves.clear();
        for &t in self.transitions {
            for step in [Step::forward(t), Step::reverse(t)] {
                if self.allowed.admits(step) && self.state.check(self.net, self.mode, step).is_ok()
                {
                    moves.push(step.into());
                }
            }
        }
        if self.is_wanted() { Listing::Found } else { Listing::ToFollow }
    }

    fn fire(&mut self, Move { step, .. }: Move) -> Change {
        self.state.fire_enabled(self.net, self.mode, step)
    }

    fn is_wanted(&self) -> bool {
        self.goal.is_some_and(|goal| self.state.marking.satisfies(self.net, goal))
    }

    fn undo(&mut self, change: Change) {
        self.state.undo(self.net, &change);
    }
}

//! The reversing net alone, as a model in which a search looks for the goal of one part.

use super::parts::Part;
use super::query::Allowed;
use crate::explore::model::Model;
use crate::net::{Mode, Move, Net, Step};
use crate::rpn::{Change, State};

#[derive(Clone)]
pub(super) struct ToGoal<'a> {
    pub net: &'a Net,
    pub mode: Mode,
    pub part: &'a Part,
    pub allowed: Allowed,
    pub state: State,
}

impl Model for ToGoal<'_> {
    type UndoRecord = Change;

    fn rpn(&self) -> &State {
        &self.state
    }

    fn list_steps(&mut self, moves: &mut Vec<Move>) -> bool {
        moves.clear();
        for &t in &self.part.transitions {
            for step in [Step::forward(t), Step::reverse(t)] {
                if self.allowed.admits(step) && self.state.check(self.net, self.mode, step).is_ok()
                {
                    moves.push(step.into());
                }
            }
        }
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

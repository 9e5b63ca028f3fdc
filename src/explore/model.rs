//! What a breadth-first search steps through, and what it looks for.

use crate::net::Move;
use crate::rpn;

pub(super) trait Model: Clone + Send {
    /// What it takes to undo a step.
    type UndoRecord: Clone + Send;

    fn rpn(&self) -> &rpn::State;
    /// Lists the steps to follow, or returns false if this state is the one looked for.
    fn list_steps(&mut self, moves: &mut Vec<Move>) -> bool;
    fn fire(&mut self, chosen: Move) -> Self::UndoRecord;
    fn undo(&mut self, record: Self::UndoRecord);
    /// Whether the state is the one looked for, as far as that shows without listing steps.
    fn is_wanted(&self) -> bool;
    /// Appends what tells apart the models that go with one state of the reversing net, such as
    /// the markings of a user's coloured net.
    fn append_coloured_key(&self, _out: &mut Vec<u8>) {}
}

//! What a breadth-first search steps through, and what it looks for.

use crate::net::{Move, Net};
use crate::rpn;

/// What came of listing the steps of a state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Listing {
    /// The search goes on with the steps.
    ToFollow,
    /// This is the state that is looked for.
    Found,
}

pub(super) trait Model: Clone + Send {
    /// What it takes to undo a step.
    type UndoRecord: Clone + Send;

    fn rpn(&self) -> &rpn::State;
    /// Replaces `moves` by the steps from this state.
    fn list_steps(&mut self, moves: &mut Vec<Move>) -> Listing;
    fn fire(&mut self, chosen: Move) -> Self::UndoRecord;
    fn undo(&mut self, record: Self::UndoRecord);
    /// Whether the state is the one looked for, as far as that shows without listing steps.
    fn is_wanted(&self) -> bool;
    /// Appends the packed marking that the state is stored under.
    fn append_marking(&self, net: &Net, out: &mut Vec<u8>) {
        self.rpn().marking.pack(net, out);
    }
    /// Appends what tells apart the models that go with one state of the reversing net, such as
    /// the markings of a user's coloured net.
    fn append_coloured_key(&self, _out: &mut Vec<u8>) {}
}

//! The two nets in lockstep, as a model in which a search looks for a divergence.

use crate::explore::model::{Listing, Model};
use crate::lockstep::{Enabled, JointChange, Lockstep};
use crate::net::Move;
use crate::rpn;

#[derive(Clone)]
pub(in crate::explore) struct BothNets {
    pair: Lockstep,
    /// This is kept only so that listing the steps allocates nothing.
    enabled: Enabled,
}

impl BothNets {
    pub fn new(pair: Lockstep) -> Self {
        Self { pair, enabled: Enabled::default() }
    }
}

impl Model for BothNets {
    type UndoRecord = JointChange;

    fn rpn(&self) -> &rpn::State {
        self.pair.rpn()
    }

    fn list_steps(&mut self, moves: &mut Vec<Move>) -> Listing {
        self.pair.fill_enabled(&mut self.enabled);
        moves.clear();
        moves.extend(self.pair.moves(&self.enabled));
        if self.pair.corresponds(&self.enabled) { Listing::ToFollow } else { Listing::Found }
    }

    fn fire(&mut self, chosen: Move) -> JointChange {
        self.pair.fire_enabled(chosen)
    }

    fn undo(&mut self, change: JointChange) {
        self.pair.undo(change);
    }

    fn is_wanted(&self) -> bool {
        !self.pair.tokens_agree()
    }

    fn append_coloured_key(&self, out: &mut Vec<u8>) {
        // The search ends where the tokens differ, so such states need not be told apart.
        if self.pair.tokens_agree() {
            self.pair.side().append_key(out);
        }
    }
}

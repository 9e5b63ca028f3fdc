//! Forward execution (Definitions 4 and 5 of the paper).

use super::{Blocked, Marking, Moves};
use crate::net::{Direction, Item, Net, Step, TransitionId};

/// Rules 1 to 3 are the paper's. Rule 4, that no molecule is torn, matters only for forks. It is
/// judged without the bonds that break; those that are made join no two output labels.
pub(super) fn enabled(net: &Net, marking: &Marking, t: TransitionId) -> Result<(), Blocked> {
    let t = net.transition(t);
    marking.covers(net, &t.inputs)?;
    for arc in &t.inputs {
        if let Some(item) = arc.absent.items().find(|&item| marking.holds(net, arc.place, item)) {
            return Err(Blocked::Present(arc.place, item));
        }
    }
    // By rule 1 both ends of such a bond lie in an input place, and no arc requires it.
    if let Some(&bond) = t.effect.iter().find(|&&bond| marking.has_bond(net, bond)) {
        return Err(Blocked::BondExists(marking.place_of(Item::Bond(bond).anchor()), bond));
    }
    marking.separates(net, &t.outputs, &t.breaks)
}

impl Marking {
    /// Forward enabledness, which does not depend on the history.
    pub fn enables(&self, net: &Net, t: TransitionId) -> Result<(), Blocked> {
        enabled(net, self, t)
    }

    /// Fires an enabled transition forward, and returns where each base was taken from.
    pub fn fire(&mut self, net: &Net, t: TransitionId) -> Moves {
        let t = net.transition(t);
        self.change_bonds(net, t, Direction::Forward);
        self.send(net, &t.outputs)
    }

    /// Replaces `out` by the packed marking that the enabled `t` leads to. `self` ends as it began.
    pub fn pack_after(&mut self, net: &Net, t: TransitionId, out: &mut Vec<u8>) {
        let taken = self.fire(net, t);
        out.clear();
        self.pack(net, out);
        self.undo(net, Step::forward(t), &taken);
    }
}

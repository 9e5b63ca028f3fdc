//! Forward execution (Definitions 4 and 5 of the paper).

use super::{Blocked, Marking, Moves};
use crate::net::{Item, Net, TransitionId};

/// Rules 1 to 3 are the paper's. Rule 4, that no molecule is torn, matters only for forks.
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
    marking.separates(net, &t.outputs, &[])
}

pub(super) fn fire(net: &Net, marking: &mut Marking, t: TransitionId) -> Moves {
    let t = net.transition(t);
    marking.set_bonds(net, &t.effect, true);
    marking.send(net, &t.outputs)
}

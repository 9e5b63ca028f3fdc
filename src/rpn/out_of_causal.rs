//! Out-of-causal-order reversing, for which the paper defers to Philippou and Psara.

use super::{Moves, State};
use crate::net::{BaseId, Net, PlaceId, TransitionId};

/// Removes the effect of `t` and sends each molecule to its `last` place. The execution must
/// already be out of the history. A molecule that does not meet `post(t)` is there already.
pub(super) fn fire(net: &Net, state: &mut State, t: TransitionId) -> Moves {
    let t = net.transition(t);
    state.marking.remove_bonds(net, &t.effect);
    let mut moves = Moves::new();
    let mut settled = vec![false; t.post.bases.len()];
    for (at, &base) in t.post.bases.iter().enumerate() {
        if settled[at] {
            continue;
        }
        let place = last(net, state, base);
        for member in state.marking.con(net, base) {
            moves.push((member, place));
            if let Ok(at) = t.post.bases.binary_search(&member) {
                settled[at] = true;
            }
        }
    }
    state.marking.relocate(moves)
}

/// What decides where a piece lands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Landing {
    /// This is the most recent transition whose `post` meets it.
    After(TransitionId),
    Initial,
}

/// Why [`last`] is the place that it is.
pub(super) fn landing(net: &Net, state: &State, base: BaseId) -> Landing {
    latest_touch(net, state, base)
        .map_or(Landing::Initial, |touch| Landing::After(touch.transition))
}

/// Where the most recent transition to touch the molecule of `base` put it, or else its
/// initial place.
fn last(net: &Net, state: &State, base: BaseId) -> PlaceId {
    let output = latest_touch(net, state, base).and_then(|Touch { transition, member, .. }| {
        net.transition(transition).outputs.iter().find(|arc| arc.label.names(member))
    });
    output.map_or(net.initial_place(base), |arc| arc.place)
}

fn latest_touch(net: &Net, state: &State, base: BaseId) -> Option<Touch> {
    let mut latest = None;
    for member in state.marking.con(net, base) {
        for &transition in net.users(member) {
            if let Some(execution) = state.history.latest(transition) {
                latest = latest.max(Some(Touch { execution, transition, member }));
            }
        }
    }
    latest
}

/// An execution of a transition whose `post` names a member of a molecule. A later one is greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Touch {
    execution: usize,
    transition: TransitionId,
    member: BaseId,
}

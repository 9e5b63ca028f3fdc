//! New markings: those that reversing opens up, and that no forward run reaches.

use super::Progress;
use super::interner::Interner;
use super::space::{Space, StateId};
use crate::net::Net;
use crate::rpn::Marking;

/// The nearest state with a new marking. `None` also if forward runs reach more than `limit`
/// markings, since no marking is then known to be new.
pub(super) fn first_new_marking(
    net: &Net,
    space: &Space,
    limit: usize,
    progress: &Progress,
) -> Option<StateId> {
    // A forward step leads to a new marking only from another, so a reversal reaches the first.
    let mut candidates = space
        .first_with_each_marking()
        .filter(|&(state, _)| space.is_reached_by_reversal(state))
        .peekable();
    // Without a candidate, the forward search is not worth making.
    candidates.peek()?;
    let forward = forward_markings(net, limit, progress)?;
    let (state, _) = candidates.find(|(_, packed)| forward.find(packed).is_none())?;
    Some(state)
}

/// Every marking of a forward run, unless there are more than `limit`.
fn forward_markings(net: &Net, limit: usize, progress: &Progress) -> Option<Interner> {
    let (mut markings, mut packed) = (Interner::default(), Vec::new());
    Marking::initial(net).pack(net, &mut packed);
    markings.add(&packed);
    for id in 0.. {
        if id as usize == markings.len() {
            break;
        }
        if markings.len() > limit || progress.is_cancelled() {
            return None;
        }
        let mut marking = Marking::unpack(net, markings.get(id));
        for t in net.transitions.ids() {
            if marking.enables(net, t).is_ok() {
                marking.pack_after(net, t, &mut packed);
                markings.intern(&packed);
            }
        }
    }
    Some(markings)
}

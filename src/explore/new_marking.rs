//! New markings: those that reversing opens up, and that no forward run reaches.

use super::Progress;
use super::markings::{ForwardSearch, MarkingStore, ReversingPart, TransitionIndex};
use super::space::{Space, StateId};
use crate::net::Net;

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
fn forward_markings(
    net: &Net,
    limit: usize,
    progress: &Progress,
) -> Option<MarkingStore<TransitionIndex>> {
    let whole = ReversingPart::whole(net);
    let mut search = ForwardSearch::new(&whole, limit);
    while let Ok(Some(_edges)) = search.follow_next() {
        if search.is_cut() || progress.is_overdue() {
            return None;
        }
    }
    Some(search.into_markings())
}

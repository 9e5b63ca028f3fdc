//! New markings: those that reversing opens up, and that no forward run reaches.

use crate::explore::Progress;
use crate::explore::markings::{ForwardSearch, MarkingStore, ReversingPart, TransitionIndex};
use crate::explore::space::{Space, StateId};
use crate::net::Net;

/// Forward runs reach too many markings to know that any is new.
pub(super) struct TooMany;

/// The nearest state with a new marking, if forward runs reach at most `limit`.
pub(super) fn first_new_marking(
    net: &Net,
    space: &Space,
    limit: usize,
    progress: &Progress,
) -> Result<Option<StateId>, TooMany> {
    // A forward step leads to a new marking only from another, so a reversal reaches the first.
    let mut candidates = space
        .first_with_each_marking()
        .filter(|&(state, _)| space.is_reached_by_reversal(state))
        .peekable();
    // Without a candidate, the forward search is not worth making.
    if candidates.peek().is_none() {
        return Ok(None);
    }
    let forward = forward_markings(net, limit, progress).ok_or(TooMany)?;
    Ok(candidates.find(|(_, packed)| forward.find(packed).is_none()).map(|(state, _)| state))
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

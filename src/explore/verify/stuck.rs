//! Stuck states: those from which reversing alone cannot restore the initial one.

use crate::explore::space::{Space, StateId};

/// Whether reverse steps lead from a state to the initial one. The variants go from worst to best,
/// and a state is as well off as the best of its successors.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum WayHome {
    None,
    /// It depends on a state that was not expanded.
    Unknown,
    Exists,
}

/// The nearest stuck state that is not excused, provided that every nearer one is known not to be.
pub(in crate::explore) fn first_stuck(
    space: &Space,
    is_excused: impl Fn(StateId) -> bool,
) -> Option<StateId> {
    let mut settled: Vec<_> =
        space.ids().map(|state| space.is_home(state).then_some(WayHome::Exists)).collect();
    for state in space.ids().skip(1).filter(|&state| !is_excused(state)) {
        match way_home(space, state, &mut settled) {
            WayHome::Exists => {}
            WayHome::None => return Some(state),
            WayHome::Unknown => return None,
        }
    }
    None
}

/// Settles `state`, and before it every state that its reversals lead to. A reversal shortens the
/// history, so this meets no cycle.
fn way_home(space: &Space, state: StateId, settled: &mut [Option<WayHome>]) -> WayHome {
    let mut stack = Vec::new();
    loop {
        if let Some(way) = settled[state as usize] {
            return way;
        }
        let top = stack.last().copied().unwrap_or(state);
        let way = match space.reversals(top) {
            None => WayHome::Unknown,
            Some(successors) => {
                if let Some(&open) = successors.iter().find(|&&to| settled[to as usize].is_none()) {
                    stack.push(open);
                    continue;
                }
                let ways = successors.iter().filter_map(|&to| settled[to as usize]);
                ways.max().unwrap_or(WayHome::None)
            }
        };
        settled[top as usize] = Some(way);
        stack.pop();
    }
}

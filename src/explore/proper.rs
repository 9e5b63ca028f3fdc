//! Proper states: the executions that stand, played forward from the start, end in the marking.

use hashbrown::HashSet;

use super::Progress;
use super::space::Space;
use crate::net::{Dependence, Histories, HistoryId, Mode, Move, Net, TransitionId};
use crate::rpn::{Marking, State, standing_after};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Improper {
    /// A trace to a state that is not proper. Its last step is the reversal that went wrong.
    pub trace: Vec<Move>,
    /// The transitions that had fired since the reversed one and are flow-dependent on it. The mode
    /// takes them for independent, and any one of these pairs would have blocked the reversal. There
    /// are none where bindings share a history, since that does not say which of them fired.
    pub missing: Vec<(TransitionId, TransitionId)>,
}

#[cfg(feature = "internals")]
pub fn is_proper(net: &Net, mode: Mode, state: &State) -> bool {
    is_run_to(net.histories(mode), &Vec::from_iter(state.history.ids()), &state.marking)
}

/// Where bindings share a history, any of them may have fired an execution.
fn is_run_to(histories: Histories, executions: &[HistoryId], end: &Marking) -> bool {
    let net = histories.net;
    let mut markings: HashSet<_> = HashSet::from([Marking::initial(net)]);
    for &history in executions {
        for marking in std::mem::take(&mut markings) {
            for t in histories.transitions(history) {
                if marking.enables(net, t).is_ok() {
                    let mut next = marking.clone();
                    next.fire(net, t);
                    markings.insert(next);
                }
            }
        }
    }
    markings.contains(end)
}

/// True only if every state that steps of `transitions` reach is proper. `docs/soundness.md` says why.
pub(super) fn stays_proper(net: &Net, mode: Mode, transitions: &[TransitionId]) -> bool {
    match mode {
        Mode::Backtracking | Mode::Causal(Dependence::Flow) => true,
        Mode::Causal(Dependence::Structural | Dependence::Marking) => {
            !transitions.iter().any(|&t| net.transition(t).has_absence())
        }
        Mode::Causal(Dependence::Co | Dependence::Custom)
        | Mode::OutOfCausal
        | Mode::Collective => false,
    }
}

/// A forward step keeps a state proper, so only states first reached by a reversal are looked at.
pub(super) fn first_improper(
    net: &Net,
    mode: Mode,
    space: &Space,
    progress: &Progress,
) -> Option<Improper> {
    let histories = net.histories(mode);
    let in_time = space.ids().take_while(|_| !progress.is_overdue());
    let mut candidates = in_time.filter(|&state| space.is_reached_by_reversal(state));
    let first = candidates.find(|&state| {
        let marking = Marking::unpack(net, space.markings.get(space.marking(state)));
        let steps = space.trace(state).into_iter().map(|chosen| chosen.step);
        !is_run_to(histories, &standing_after(histories, steps).unwrap_or_default(), &marking)
    });
    improper_after(net, mode, space.trace(first?))
}

/// What is wrong with the state after `trace`, which ends in a reversal.
fn improper_after(net: &Net, mode: Mode, trace: Vec<Move>) -> Option<Improper> {
    if net.histories(mode).are_shared() {
        return Some(Improper { trace, missing: Vec::new() });
    }
    let (last, earlier) = trace.split_last()?;
    let mut state = State::initial(net, mode);
    for chosen in earlier {
        state.fire_enabled(net, mode, chosen.step);
    }
    let reversal = state.fire_enabled(net, mode, last.step);
    let t = last.step.transition;
    // The reversal has moved each later execution down by one, so the next has taken its index.
    let fired_since = |&u: &TransitionId| state.history.latest(u) >= Some(reversal.index);
    let later = net.flow().relation.partners(t).filter(fired_since);
    let missing = later.map(|u| (t.min(u), t.max(u))).collect();
    Some(Improper { trace, missing })
}

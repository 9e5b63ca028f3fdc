//! Backtracking and causal reversing (Definitions 7 to 11 of the paper).

use fixedbitset::FixedBitSet;

use super::{Blocked, Marking, Moves, State};
use crate::net::{Dependence, Mode, Net, TransitionId};

/// Conditions 1 and 2 are the paper's `bt`- and `co`-enabledness. It has no conditions 3 and
/// 4, and without them co-dependence would move bases that are not there, or copy them.
pub(super) fn enabled(
    net: &Net,
    mode: Mode,
    state: &State,
    t: TransitionId,
) -> Result<(), Blocked> {
    let k = execution(net, state, t)?;
    if let Some(u) = later_dependent(net, mode, state, t, k, Wanted::Latest) {
        return Err(Blocked::CameLater(u));
    }
    outputs_in_place(net, mode, state, t)?;
    comes_apart(net, mode, state, t)
}

/// [`enabled`] without the reason, which lets the cheap conditions go first.
pub(super) fn is_enabled(net: &Net, mode: Mode, state: &State, t: TransitionId) -> bool {
    execution(net, state, t).is_ok_and(|k| {
        outputs_in_place(net, mode, state, t).is_ok()
            && later_dependent(net, mode, state, t, k, Wanted::Any).is_none()
            && comes_apart(net, mode, state, t).is_ok()
    })
}

pub(super) fn fire(net: &Net, marking: &mut Marking, t: TransitionId) -> Moves {
    let t = net.transition(t);
    marking.set_bonds(net, &t.effect, false);
    marking.send(net, &t.inputs)
}

/// Condition 1: the execution that a reversal would remove.
fn execution(net: &Net, state: &State, t: TransitionId) -> Result<usize, Blocked> {
    let k = state.history.latest(t).ok_or(Blocked::NotExecuted)?;
    if net.transition(t).irreversible { Err(Blocked::Irreversible) } else { Ok(k) }
}

#[derive(Clone, Copy)]
enum Wanted {
    Any,
    Latest,
}

/// Condition 2: a transition that depends on `t` and has an execution after `k`.
fn later_dependent(
    net: &Net,
    mode: Mode,
    state: &State,
    t: TransitionId,
    k: usize,
    wanted: Wanted,
) -> Option<TransitionId> {
    let latest = |u: &TransitionId| state.history.latest(*u);
    let pick = |dependents: &mut dyn Iterator<Item = TransitionId>| {
        let mut later = dependents.filter(|u| latest(u) > Some(k));
        match wanted {
            Wanted::Any => later.next(),
            Wanted::Latest => later.max_by_key(latest),
        }
    };
    match mode {
        Mode::Backtracking => state.history.order().last().copied().filter(|&last| last != t),
        Mode::Causal(Dependence::Structural) => pick(&mut net.structural().partners(t)),
        Mode::Causal(Dependence::Co) => pick(&mut net.co().partners(t)),
        Mode::Causal(Dependence::Marking) => pick(&mut marking_oriented(net, &state.marking, t)),
        Mode::OutOfCausal => None,
    }
}

/// Condition 3.
fn outputs_in_place(net: &Net, mode: Mode, state: &State, t: TransitionId) -> Result<(), Blocked> {
    match mode {
        Mode::OutOfCausal => Ok(()),
        _ => state.marking.covers(net, &net.transition(t).outputs),
    }
}

/// Condition 4.
fn comes_apart(net: &Net, mode: Mode, state: &State, t: TransitionId) -> Result<(), Blocked> {
    let t = net.transition(t);
    match mode {
        Mode::OutOfCausal => Ok(()),
        _ => state.marking.separates(net, &t.inputs, &t.effect),
    }
}

/// The transitions whose `post` meets a molecule that also meets `post(t)`. The paper
/// intersects the molecule with both sets at once and ranges over all reachable states, which
/// contradicts its own examples; this reads the current marking.
fn marking_oriented<'a>(
    net: &'a Net,
    marking: &'a Marking,
    t: TransitionId,
) -> impl Iterator<Item = TransitionId> + 'a {
    marking.con_all(net, &net.transition(t).post.bases).flat_map(|base| net.users(base)).copied()
}

/// The transitions that depend on `t` in this mode and marking, by index. `t` may be among them.
pub fn dependents(net: &Net, mode: Mode, marking: &Marking, t: TransitionId) -> FixedBitSet {
    let mut set = FixedBitSet::with_capacity(net.transitions.len());
    match mode {
        Mode::Backtracking => set.insert_range(..),
        Mode::Causal(Dependence::Structural) => {
            set.extend(net.structural().partners(t).map(usize::from))
        }
        Mode::Causal(Dependence::Co) => set.extend(net.co().partners(t).map(usize::from)),
        Mode::Causal(Dependence::Marking) => {
            set.extend(marking_oriented(net, marking, t).map(usize::from))
        }
        Mode::OutOfCausal => {}
    }
    set
}

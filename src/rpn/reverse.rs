//! Backtracking and causal reversing (Definitions 7 to 11 of the paper). Collective reversing has the
//! same conditions, with no dependent pair and with histories that bindings share.

use fixedbitset::FixedBitSet;

use super::{Blocked, Marking, Moves, State};
use crate::net::{Dependence, Direction, Item, Mode, Net, NoMode, TransitionId};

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
        let cause = match mode {
            Mode::Causal(Dependence::Flow) => net.flow().cause(net, t, u),
            _ => None,
        };
        return Err(Blocked::CameLater(u, cause));
    }
    is_defined(net, mode)?;
    if mode.sends_to_last_places() {
        return Ok(());
    }
    state.marking.gives_back(net, t)
}

/// [`enabled`] without the reason, which lets the cheap conditions go first.
pub(super) fn is_enabled(net: &Net, mode: Mode, state: &State, t: TransitionId) -> bool {
    let Ok(k) = execution(net, state, t) else { return false };
    if is_defined(net, mode).is_err() {
        return false;
    }
    if mode.sends_to_last_places() {
        return true;
    }
    outputs_in_place(net, &state.marking, t).is_ok()
        && later_dependent(net, mode, state, t, k, Wanted::Any).is_none()
        && comes_apart(net, &state.marking, t).is_ok()
}

pub(super) fn fire(net: &Net, marking: &mut Marking, t: TransitionId) -> Moves {
    let t = net.transition(t);
    marking.change_bonds(net, t, Direction::Reverse);
    marking.send(net, &t.inputs)
}

impl Marking {
    /// Conditions 3 and 4, neither of which reads the history.
    pub fn gives_back(&self, net: &Net, t: TransitionId) -> Result<(), Blocked> {
        outputs_in_place(net, self, t)?;
        comes_apart(net, self, t)
    }

    /// The marking after a reversal of `t` that is not out of causal order, if conditions 3 and 4
    /// hold.
    pub fn reversed(&self, net: &Net, t: TransitionId) -> Option<Marking> {
        self.gives_back(net, t).ok()?;
        let mut marking = self.clone();
        fire(net, &mut marking, t);
        Some(marking)
    }
}

/// A net has no reversal in a mode that it does not admit. One that only lacks a relation of its own
/// has the empty one.
fn is_defined(net: &Net, mode: Mode) -> Result<(), Blocked> {
    match net.admits(mode) {
        Ok(()) | Err(NoMode::NoRelation) => Ok(()),
        Err(why) => Err(Blocked::Undefined(why)),
    }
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
    // Every transition depends on `t` here, so the last execution decides.
    if mode.reverses_only_the_last() {
        return state.history.order().last().copied().filter(|&last| last != t);
    }
    let latest = |u: &TransitionId| state.history.latest(*u);
    with_dependents(net, mode, &state.marking, t, |dependents| {
        let mut later = dependents.filter(|u| latest(u) > Some(k));
        match wanted {
            Wanted::Any => later.next(),
            Wanted::Latest => later.max_by_key(latest),
        }
    })
}

/// Condition 3. A bond that `t` broke must still be broken.
fn outputs_in_place(net: &Net, marking: &Marking, t: TransitionId) -> Result<(), Blocked> {
    let t = net.transition(t);
    marking.covers(net, &t.outputs)?;
    if let Some(&bond) = t.breaks.iter().find(|&&bond| marking.has_bond(net, bond)) {
        let restored = Item::Bond(bond);
        return Err(Blocked::Present(marking.place_of(restored.anchor()), restored));
    }
    Ok(())
}

/// Condition 4: without the effect of `t`, no molecule has to go back to two places.
fn comes_apart(net: &Net, marking: &Marking, t: TransitionId) -> Result<(), Blocked> {
    let t = net.transition(t);
    marking.separates(net, &t.inputs, &t.effect)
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

/// Lends the transitions that depend on `t` in this mode and marking, lazily and with repeats.
/// `t` may be among them.
fn with_dependents<R>(
    net: &Net,
    mode: Mode,
    marking: &Marking,
    t: TransitionId,
    read: impl FnOnce(&mut dyn Iterator<Item = TransitionId>) -> R,
) -> R {
    match mode {
        Mode::Backtracking => read(&mut net.transitions.ids()),
        Mode::Causal(dependence) => match net.relation(dependence) {
            Some(relation) => read(&mut relation.partners(t)),
            None => read(&mut marking_oriented(net, marking, t)),
        },
        Mode::OutOfCausal | Mode::Collective => read(&mut std::iter::empty()),
    }
}

/// The transitions that depend on `t` in this mode and marking, as a set of indices.
pub fn dependents(net: &Net, mode: Mode, marking: &Marking, t: TransitionId) -> FixedBitSet {
    let mut set = FixedBitSet::with_capacity(net.transitions.len());
    with_dependents(net, mode, marking, t, |dependents| set.extend(dependents.map(usize::from)));
    set
}

//! Reversing a transition after exactly the executions that stand in its way.

use super::{Blocked, State};
use crate::net::{Mode, Net, Step, TransitionId};

/// `step` is needed, and reversing other transitions does not free it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RollbackError {
    pub step: Step,
    pub reason: Blocked,
}

/// The reversals that end with `target`'s. Each one before it blocks a later one.
pub fn rollback(
    net: &Net,
    mode: Mode,
    from: &State,
    target: TransitionId,
) -> Result<Vec<Step>, RollbackError> {
    let mut state = from.clone();
    let mut steps = Vec::new();
    // Each entry is enabled or has a later execution than the one below it, so the loop ends.
    let mut pending = vec![target];
    while let Some(&t) = pending.last() {
        let step = Step::reverse(t);
        match state.fire(net, mode, step) {
            Ok(_) => {
                steps.push(step);
                pending.pop();
            }
            Err(Blocked::CameLater(u, _)) => pending.push(u),
            Err(reason) => {
                let carrier = if net.histories(mode).are_shared() {
                    fitting_carrier(net, &state, reason)
                } else {
                    later_carrier(net, &state, t, reason)
                };
                let Some(u) = carrier else {
                    return Err(RollbackError { step, reason });
                };
                pending.push(u);
            }
        }
    }
    Ok(steps)
}

/// A transition can be blocked by one that it does not depend on: the latest to have moved or
/// bonded the molecule at fault since `t` fired.
fn later_carrier(
    net: &Net,
    state: &State,
    t: TransitionId,
    reason: Blocked,
) -> Option<TransitionId> {
    let latest = |u: &TransitionId| state.history.latest(*u);
    carriers(net, state, reason).max_by_key(latest).filter(|u| latest(u) > latest(&t))
}

/// A shared history does not say what moved a molecule, so this is a binding that can take it back.
fn fitting_carrier(net: &Net, state: &State, reason: Blocked) -> Option<TransitionId> {
    let fits = |&u: &TransitionId| state.check(net, Mode::Collective, Step::reverse(u)).is_ok();
    carriers(net, state, reason).filter(fits).max_by_key(|&u| state.history.latest(u))
}

/// The transitions whose `post` meets the molecule at fault.
fn carriers<'a>(
    net: &'a Net,
    state: &'a State,
    reason: Blocked,
) -> impl Iterator<Item = TransitionId> + 'a {
    let base = match reason {
        Blocked::Missing(_, item) | Blocked::Present(_, item) => Some(item.anchor()),
        Blocked::Torn([(base, _), _]) => Some(base),
        _ => None,
    };
    let molecule = base.into_iter().flat_map(|base| state.marking.con(net, base));
    molecule.flat_map(|member| net.users(member)).copied()
}

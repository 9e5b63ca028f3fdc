//! Reversing a transition after exactly the executions that stand in its way.

use super::{Blocked, State};
use crate::net::{Mode, Net, Step, TransitionId};

/// `step` is needed, and reversing other transitions does not free it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RollbackError {
    pub step: Step,
    pub reason: Blocked,
}

/// The reversals that end with `target`'s. Each one before it blocks a later one. It follows the
/// order of the executions, so it is not for histories that bindings share.
pub fn rollback(
    net: &Net,
    mode: Mode,
    from: &State,
    target: TransitionId,
) -> Result<Vec<Step>, RollbackError> {
    let mut state = from.clone();
    let mut steps = Vec::new();
    // Each entry has a later execution than the one below it, so the loop ends.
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
                let Some(u) = carrier(net, &state, t, reason) else {
                    return Err(RollbackError { step, reason });
                };
                pending.push(u);
            }
        }
    }
    Ok(steps)
}

/// Under co-dependence or a custom one, a transition can be blocked by one that it does not
/// depend on: the latest to have moved or bonded the molecule at fault since `t` fired.
fn carrier(net: &Net, state: &State, t: TransitionId, reason: Blocked) -> Option<TransitionId> {
    let base = match reason {
        Blocked::Missing(_, item) | Blocked::Present(_, item) => item.anchor(),
        Blocked::Torn([(base, _), _]) => base,
        _ => return None,
    };
    let latest = |u: &TransitionId| state.history.latest(*u);
    let users = state.marking.con(net, base).flat_map(|member| net.users(member)).copied();
    users.max_by_key(latest).filter(|u| latest(u) > latest(&t))
}

//! Reversing an execution after those that stand in its way.

use fixedbitset::FixedBitSet;

use super::run::Causes;
use crate::net::{ExecutionId, Mode, Net, Step, TransitionId};
use crate::rpn::{Blocked, State, dependents};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoRollback {
    /// The step is needed, and nothing was found that frees it.
    Blocked(Step, Blocked),
    /// It takes more reversals than were asked for.
    TooLong,
}

impl Causes {
    /// The reversals that end with that of `target`, if they are no more than `most`.
    pub fn rollback(&self, target: ExecutionId, most: usize) -> Result<Vec<Step>, NoRollback> {
        let first_try = after_blockers(self.net(), self.mode(), self.state(), target, most);
        if !matches!(first_try, Err(NoRollback::Blocked(..))) {
            return first_try;
        }
        // Reversing something in spite of its consequences may be what has got that stuck.
        match self.after_consequences(target, most) {
            Err(NoRollback::Blocked(..)) => first_try,
            second_try => second_try,
        }
    }

    /// Reverses nothing before its consequences. That keeps a proper state proper, so there only an
    /// irreversible transition can stop it.
    fn after_consequences(
        &self,
        target: ExecutionId,
        most: usize,
    ) -> Result<Vec<Step>, NoRollback> {
        let mut state = self.state().clone();
        let mut steps = Vec::new();
        let last = Step::reverse(self.transition(target));
        for k in self.tied_to(target).ones().rev().map(ExecutionId::new) {
            if steps.len() == most {
                return Err(NoRollback::TooLong);
            }
            // The mode may let the target go before all of them have.
            let is_free = state.history.latest(last.transition) == Some(target.number())
                && state.check(self.net(), self.mode(), last).is_ok();
            if is_free {
                steps.push(last);
                break;
            }
            let step = Step::reverse(self.transition(k));
            if let Err(reason) = state.fire(self.net(), self.mode(), step) {
                return Err(NoRollback::Blocked(step, reason));
            }
            steps.push(step);
        }
        Ok(steps)
    }

    /// The positions of `target`, and of each later execution that one of these caused, or that
    /// depends on one of them.
    fn tied_to(&self, target: ExecutionId) -> FixedBitSet {
        let marking = &self.state().marking;
        let mut tied = FixedBitSet::with_capacity(self.count());
        let mut transitions = FixedBitSet::with_capacity(self.net().transitions.len());
        let mut dependent = transitions.clone();
        for k in self.executions().filter(|&k| k >= target) {
            let t = self.transition(k);
            let is_caused = self.causes(k).any(|cause| tied[cause.other.index()]);
            if k != target && !is_caused && !dependent[t.index()] {
                continue;
            }
            tied.insert(k.index());
            if !transitions.put(t.index()) {
                dependent.union_with(&dependents(self.net(), self.mode(), marking, t));
            }
        }
        tied
    }
}

/// Each reversal before the last is of an execution that blocks a later one. It follows the order of
/// the executions, so it is not for histories that bindings share.
pub fn after_blockers(
    net: &Net,
    mode: Mode,
    from: &State,
    target: ExecutionId,
    most: usize,
) -> Result<Vec<Step>, NoRollback> {
    let mut state = from.clone();
    let mut steps = Vec::new();
    let own = state.history.order()[target.index()];
    // A reversal takes the latest execution of its transition, so those after the target go first.
    let indices = state.history.of(own);
    let times = indices.len() - indices.partition_point(|&k| k < target.number());
    // Each entry has a later execution than the one below it, so the loop ends.
    let mut pending = vec![own; times];
    while let Some(&t) = pending.last() {
        if steps.len() + pending.len() > most {
            return Err(NoRollback::TooLong);
        }
        let step = Step::reverse(t);
        match state.fire(net, mode, step) {
            Ok(_) => {
                steps.push(step);
                pending.pop();
            }
            Err(Blocked::CameLater(u, _)) => pending.push(u),
            Err(reason) => {
                let u = carrier(net, &state, t, reason);
                pending.push(u.ok_or(NoRollback::Blocked(step, reason))?);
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

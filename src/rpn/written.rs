//! A state as it looks in the net that its author wrote, where one transition has many bindings.

use fixedbitset::FixedBitSet;

use super::{State, dependents};
use crate::net::{Arc, Direction, Mode, Net, Step, TransitionId};

impl State {
    /// The one of `bindings` that a step means: the first that is enabled, or the latest that can
    /// be reversed. If there is none, the one that comes nearest, whose reason stands for them all.
    pub fn choose(
        &self,
        net: &Net,
        mode: Mode,
        direction: Direction,
        bindings: &[TransitionId],
    ) -> Option<Step> {
        // Of equal steps `max_by_key` takes the last, so the first binding must come last.
        let steps = bindings.iter().rev().map(|&transition| Step { direction, transition });
        let rank = |&step: &Step| {
            let is_enabled = self.check(net, mode, step).is_ok();
            (is_enabled, self.nearness(net, mode, step))
        };
        steps.max_by_key(rank)
    }

    /// Forward, how many required items are in place. In reverse, how late the last execution was,
    /// unless the bindings share their history.
    fn nearness(&self, net: &Net, mode: Mode, step: Step) -> usize {
        let t = step.transition;
        let latest = self.history.latest(t);
        match step.direction {
            Direction::Forward => self.items_in_place(net, &net.transition(t).inputs),
            Direction::Reverse if net.histories(mode).are_shared() => {
                // Of those that fit equally well, the one that fired last is the one meant.
                let fired_last = latest.is_some_and(|k| self.history.order()[k - 1] == t);
                2 * self.items_in_place(net, &net.transition(t).outputs) + usize::from(fired_last)
            }
            Direction::Reverse => latest.unwrap_or(0),
        }
    }

    fn items_in_place(&self, net: &Net, arcs: &[Arc]) -> usize {
        let held = |arc: &Arc| {
            arc.label.items().filter(|&item| self.marking.holds(net, arc.place, item)).count()
        };
        arcs.iter().map(held).sum()
    }

    /// The executions of all the bindings of a written transition, ascending.
    pub fn executions(&self, net: &Net, written: TransitionId) -> Vec<usize> {
        let mut histories: Vec<_> = net.bindings(written).map(|t| self.history.id(t)).collect();
        histories.dedup();
        let mut all: Vec<_> =
            histories.into_iter().flat_map(|id| self.history.indices(id)).copied().collect();
        all.sort_unstable();
        all
    }

    /// The written transitions that have a binding which depends on a different binding of
    /// `written`.
    pub fn written_dependents(&self, net: &Net, mode: Mode, written: TransitionId) -> FixedBitSet {
        let mut all = FixedBitSet::with_capacity(net.transitions.len());
        for t in net.bindings(written) {
            let mut others = dependents(net, mode, &self.marking, t);
            others.remove(t.index());
            all.union_with(&others);
        }
        let mut set = FixedBitSet::with_capacity(net.written().transitions.len());
        set.extend(all.ones().map(|t| net.written_as(TransitionId::new(t)).index()));
        set
    }
}

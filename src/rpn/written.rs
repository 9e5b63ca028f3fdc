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
        steps.max_by_key(|&step| (self.check(net, mode, step).is_ok(), self.nearness(net, step)))
    }

    /// Forward, how many required items are in place. In reverse, how late the last execution was.
    fn nearness(&self, net: &Net, step: Step) -> usize {
        let held = |arc: &Arc| {
            arc.label.items().filter(|&item| self.marking.holds(net, arc.place, item)).count()
        };
        match step.direction {
            Direction::Forward => net.transition(step.transition).inputs.iter().map(held).sum(),
            Direction::Reverse => self.history.latest(step.transition).unwrap_or(0),
        }
    }

    /// The executions of all the bindings of a written transition, ascending.
    pub fn executions(&self, net: &Net, written: TransitionId) -> Vec<usize> {
        let mut all: Vec<_> =
            net.bindings(written).flat_map(|t| self.history.of(t)).copied().collect();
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

//! The current state, with the histories that each mode would have kept of the run so far.

use crate::lockstep::Timeline;
use crate::net::{Mode, Net, Step, TransitionId};
use crate::rpn::{Blocked, State, standing_after};

pub struct Judge<'a> {
    net: &'a Net,
    /// Each binding has a history of its own. There is no such state if the run has reversed a
    /// binding that had not fired.
    apart: Option<State>,
    collective: State,
}

impl<'a> Judge<'a> {
    pub fn of(timeline: &'a Timeline) -> Self {
        let pair = timeline.pair();
        let net = pair.net();
        let state = pair.rpn();
        let collective = state.under(net, Mode::Collective, state.history.order());
        if !pair.histories().are_shared() {
            return Self { net, apart: Some(state.clone()), collective };
        }
        let histories = net.histories(Mode::default());
        let apart = standing_after(histories, timeline.steps()).map(|standing| {
            let fired: Vec<_> =
                standing.into_iter().flat_map(|id| histories.transitions(id)).collect();
            state.under(net, Mode::default(), &fired)
        });
        Self { net, apart, collective }
    }

    /// `None` if the mode could keep no history of the run.
    pub fn state(&self, mode: Mode) -> Option<&State> {
        if mode.shares_histories() { Some(&self.collective) } else { self.apart.as_ref() }
    }

    /// `None` if the mode could keep no history of the run.
    pub fn reversal(&self, mode: Mode, t: TransitionId) -> Option<Result<(), Blocked>> {
        Some(self.state(mode)?.check(self.net, mode, Step::reverse(t)))
    }

    /// The executions of `t` itself if the run allows that, and else those that it shares.
    pub fn executions(&self, t: TransitionId) -> &[usize] {
        self.apart.as_ref().unwrap_or(&self.collective).history.of(t)
    }

    /// The transitions that fired the executions which stand, oldest first.
    pub fn fired(&self) -> &[TransitionId] {
        self.apart.as_ref().unwrap_or(&self.collective).history.order()
    }
}

//! What a search is asked.

use crate::explore::DEFAULT_MAX_STATES;
use crate::net::{Condition, Mode, Move, Net, Step};
use crate::rpn::State;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Allowed {
    Both,
    ForwardOnly,
    ReverseOnly,
}

impl Allowed {
    pub(in crate::explore) fn admits(self, step: Step) -> bool {
        match self {
            Allowed::Both => true,
            Allowed::ForwardOnly => step.is_forward(),
            Allowed::ReverseOnly => !step.is_forward(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Query {
    pub goal: Condition,
    pub mode: Mode,
    /// The run to the state that the search starts from. Each step is enabled.
    pub after: Vec<Move>,
    pub allowed: Allowed,
    /// Whether to prove that no trace is shorter.
    pub shortest: bool,
    pub max_states: usize,
}

impl Query {
    pub fn new(goal: impl Into<Condition>, mode: Mode) -> Self {
        Self {
            goal: goal.into(),
            mode,
            after: Vec::new(),
            allowed: Allowed::Both,
            shortest: false,
            max_states: DEFAULT_MAX_STATES,
        }
    }

    /// The state that the search starts from.
    pub(super) fn start(&self, net: &Net) -> State {
        let mut state = State::initial(net, self.mode);
        for chosen in &self.after {
            // A blocked step changes nothing, and the replay of a trace then rejects the answer.
            let _ = state.fire(net, self.mode, chosen.step);
        }
        state
    }
}

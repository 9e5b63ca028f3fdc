//! How far a search of both nets is to go.

use crate::explore::DEFAULT_MAX_STATES;

/// With neither limit, the search suits itself to whether the states end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scope {
    pub order: Order,
    pub max_states: Option<usize>,
    /// The most executions of one transition that stand at any time in a run.
    pub executions: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    /// Breadth-first, but with a probe and the loops once that is not about to finish.
    #[default]
    Probing,
    BreadthFirst,
}

impl Scope {
    pub fn states(most: usize) -> Self {
        Self { max_states: Some(most), ..Self::default() }
    }

    pub fn most_states(self) -> usize {
        self.max_states.unwrap_or(DEFAULT_MAX_STATES)
    }
}

//! Where a breadth-first search ends.

use crate::net::Step;
use crate::rpn::History;

#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub states: usize,
    /// States this many steps from the start are not expanded.
    pub depth: usize,
    /// A transition with this many executions standing is held back from firing again.
    pub executions: usize,
}

impl Bounds {
    pub const NONE: Self = Self { states: usize::MAX, depth: usize::MAX, executions: usize::MAX };

    pub fn holds_back(self, history: &History, step: Step) -> bool {
        step.is_forward() && history.of(step.transition).len() >= self.executions
    }
}

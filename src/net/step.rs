//! A transition fired in one direction.

use std::fmt;

use unicode_normalization::UnicodeNormalization;

use super::{Net, TransitionId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    Forward,
    Reverse,
}

/// Steps sort as they are listed: forward before reverse, then in file order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Step {
    pub direction: Direction,
    pub transition: TransitionId,
}

impl Step {
    pub fn forward(transition: TransitionId) -> Self {
        Self { direction: Direction::Forward, transition }
    }

    pub fn reverse(transition: TransitionId) -> Self {
        Self { direction: Direction::Reverse, transition }
    }

    pub fn is_forward(self) -> bool {
        self.direction == Direction::Forward
    }

    pub fn name(self, net: &Net) -> StepName {
        StepName { direction: self.direction, transition: net.transitions[self.transition].into() }
    }
}

/// A step as written, `t1` or `_t1`. Unlike a [`Step`] it outlives an edit of the net.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StepName {
    pub direction: Direction,
    pub transition: String,
}

impl StepName {
    /// The words of a trace, which spaces or commas separate.
    pub fn list(text: &str) -> impl Iterator<Item = &str> {
        text.split(|c: char| c.is_whitespace() || c == ',' || c == '›')
            .filter(|word| !word.is_empty())
    }

    pub fn resolve(&self, net: &Net) -> Option<Step> {
        let transition = net.transitions.id(&self.transition)?;
        Some(Step { direction: self.direction, transition })
    }
}

impl From<&str> for StepName {
    fn from(text: &str) -> Self {
        let (direction, name) = match text.trim().strip_prefix('_') {
            Some(name) => (Direction::Reverse, name),
            None => (Direction::Forward, text.trim()),
        };
        Self { direction, transition: name.nfc().collect() }
    }
}

impl fmt::Display for StepName {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.direction == Direction::Reverse {
            f.write_str("_")?;
        }
        f.write_str(&self.transition)
    }
}

//! A transition fired in one direction.

use std::fmt;
use std::num::NonZeroU32;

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

    /// The same transition in the other direction.
    pub fn opposite(self) -> Self {
        match self.direction {
            Direction::Forward => Self::reverse(self.transition),
            Direction::Reverse => Self::forward(self.transition),
        }
    }

    pub fn name(self, net: &Net) -> StepName {
        Move::from(self).name(net)
    }
}

/// One of the markings that a step of a coloured net can lead to, as the 2 in `t1#2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OutcomeNumber(NonZeroU32);

impl OutcomeNumber {
    pub fn from_index(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// A step, and the outcome that the coloured net is to take if its bindings lead to several.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Move {
    pub step: Step,
    /// Without one, an outcome that does not correspond is taken before the first.
    pub outcome: Option<OutcomeNumber>,
}

impl From<Step> for Move {
    fn from(step: Step) -> Self {
        Self { step, outcome: None }
    }
}

impl Move {
    pub fn name(self, net: &Net) -> StepName {
        let Self { step: Step { direction, transition }, outcome } = self;
        StepName { direction, transition: net.transitions[transition].into(), outcome }
    }
}

/// On screen it sets a token's number apart from its type, as in `O2·1`. No name can have it.
pub const TOKEN_DOT: char = '·';

/// A step as written, `t1` or `_t1`, or `t1#2` for its second outcome. Unlike a [`Step`] it
/// outlives an edit of the net.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StepName {
    pub direction: Direction,
    pub transition: String,
    pub outcome: Option<OutcomeNumber>,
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
        if let Some((transition, number)) = name.split_once('#')
            && let Ok(number) = number.parse()
        {
            let outcome = Some(OutcomeNumber(number));
            return Self { direction, transition: as_named(transition), outcome };
        }
        Self { direction, transition: as_named(name), outcome: None }
    }
}

/// A binding can be pasted as the screen spells it.
fn as_named(transition: &str) -> String {
    match transition.split_once(':') {
        Some((written, tokens)) => {
            format!("{written}:{}", tokens.replace(TOKEN_DOT, "")).nfc().collect()
        }
        None => transition.nfc().collect(),
    }
}

impl fmt::Display for StepName {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.direction == Direction::Reverse {
            f.write_str("_")?;
        }
        f.write_str(&self.transition)?;
        if let Some(OutcomeNumber(number)) = self.outcome {
            write!(f, "#{number}")?;
        }
        Ok(())
    }
}

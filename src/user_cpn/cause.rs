//! Why evaluating an inscription, or searching for bindings, gave no answer.

use std::sync::Arc;

use thiserror::Error;

use crate::ml::{Failure, Value};

#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub enum Cause {
    #[error("{failure}{}", function.as_ref().map(|name| format!(", in `{name}`")).unwrap_or_default())]
    Failed { failure: Failure, function: Option<Arc<str>> },
    #[error("{} is outside the colour set {colour}", value.brief())]
    Outside { value: Value, colour: String },
    #[error("it has more than 100,000 bindings to try")]
    Bindings,
    #[error("its inscriptions take more than 50 million steps together")]
    Steps,
}

impl Cause {
    /// Whether the user stopped the evaluation, which is no fault of the net's.
    pub fn is_cancellation(&self) -> bool {
        matches!(self, Cause::Failed { failure: Failure::Cancelled, .. })
    }
}

impl From<Failure> for Cause {
    fn from(failure: Failure) -> Self {
        Cause::Failed { failure, function: None }
    }
}

pub(super) type Evaluated<T> = Result<T, Box<Cause>>;

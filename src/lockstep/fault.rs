//! Why a coloured side could not judge or follow a step.

use crate::generated_cpn::{self, EvalError};
use crate::translate::Role;
use crate::user_cpn::BindingFault;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    NotEnabled,
    /// The place would receive this number, which its colour set does not have.
    OutOfColour(Role, i32),
    Eval(EvalError),
    User(Box<BindingFault>),
}

impl Fault {
    /// Whether the user stopped the evaluation, which is no fault of the net's.
    pub fn is_cancelled(&self) -> bool {
        matches!(self, Fault::User(fault) if fault.cause.is_cancellation())
    }
}

impl From<generated_cpn::FiringError> for Fault {
    fn from(fault: generated_cpn::FiringError) -> Self {
        match fault {
            generated_cpn::FiringError::NotEnabled => Fault::NotEnabled,
            generated_cpn::FiringError::OutOfColour(place, value) => {
                Fault::OutOfColour(place.into(), value)
            }
            generated_cpn::FiringError::Eval(error) => Fault::Eval(error),
        }
    }
}

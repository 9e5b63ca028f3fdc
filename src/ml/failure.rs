//! Why an evaluation gave no value.

use std::sync::{Arc, LazyLock};

use thiserror::Error;

use super::Value;
use super::value::{Constructor, TooLarge, TypeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
pub enum Bound {
    #[error("it does not return within 10 million steps")]
    Steps,
    #[error("it does not return: the recursion is over 100,000 deep")]
    Recursion,
    #[error("a value has over a million parts, or is nested over 300 deep")]
    Size,
}

#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub enum Failure {
    #[error("it raises {}", .0.brief())]
    Raised(Value),
    #[error("{0}")]
    Type(Arc<String>),
    #[error(transparent)]
    Bound(Bound),
    #[error("its evaluation was cancelled")]
    Cancelled,
}

pub(super) type Outcome<T = Value> = Result<T, Failure>;

impl From<TooLarge> for Failure {
    fn from(_: TooLarge) -> Self {
        Failure::Bound(Bound::Size)
    }
}

impl Failure {
    #[cold]
    pub fn expected(what: &str, found: &Value) -> Self {
        Failure::Type(format!("{} is not {what}", found.brief()).into())
    }

    /// `name` is that of a colour set or a constructor.
    #[cold]
    pub fn not_of_type(name: &str, found: &Value) -> Self {
        Self::expected(&format!("of the type of {name}"), found)
    }

    #[cold]
    pub(super) fn incomparable([a, b]: [&Value; 2]) -> Self {
        Failure::Type(format!("{} cannot be compared with {}", a.brief(), b.brief()).into())
    }
}

/// The exceptions that the machine and the primitives raise.
#[derive(Clone, Copy, Debug)]
pub(super) enum Exception {
    Match,
    Bind,
    Div,
    Overflow,
    Subscript,
    Subtract,
    Chr,
    Domain,
}

pub(super) static EXCEPTIONS: LazyLock<[Arc<Constructor>; 8]> = LazyLock::new(|| {
    use Exception::*;
    [Match, Bind, Div, Overflow, Subscript, Subtract, Chr, Domain]
        .map(|exception| Constructor::new(&format!("{exception:?}"), TypeId::EXCEPTION, false))
});

impl From<Exception> for Failure {
    #[cold]
    fn from(exception: Exception) -> Self {
        Failure::Raised(Value::constant(&EXCEPTIONS[exception as usize]))
    }
}

impl Value {
    pub(super) fn int(&self) -> Outcome<i32> {
        if let Value::Int(value) = self {
            Ok(*value)
        } else {
            Err(Failure::expected("an integer", self))
        }
    }

    pub fn bool(&self) -> Outcome<bool> {
        if let Value::Bool(value) = self {
            Ok(*value)
        } else {
            Err(Failure::expected("true or false", self))
        }
    }

    pub(super) fn char(&self) -> Outcome<char> {
        if let Value::Char(value) = self {
            Ok(*value)
        } else {
            Err(Failure::expected("a character", self))
        }
    }

    pub(super) fn str(&self) -> Outcome<&str> {
        if let Value::Str(text) = self {
            Ok(text)
        } else {
            Err(Failure::expected("a string", self))
        }
    }

    pub(super) fn list(&self) -> Outcome<&super::List> {
        self.as_list().ok_or_else(|| Failure::expected("a list or a multiset", self))
    }

    pub(super) fn pair(&self) -> Outcome<(&Value, &Value)> {
        if let Some([a, b]) = self.as_tuple() {
            Ok((a, b))
        } else {
            Err(Failure::expected("a pair", self))
        }
    }
}

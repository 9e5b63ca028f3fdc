//! Why a draft is not a net.

use thiserror::Error;

use super::{Cause, Text};
use crate::ml::{self, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
pub enum Limit {
    #[error("the coloured net has more than the limit of 50,000 places")]
    Places,
    #[error("the coloured net has more than the limit of 10,000 transitions")]
    Transitions,
    #[error("the coloured net has more than the limit of 500,000 arcs")]
    Arcs,
    #[error("a transition has more than the limit of 2,000 variables or conjuncts")]
    Variables,
}

impl Limit {
    pub fn admit(self, count: usize) -> Result<(), Limit> {
        let most = match self {
            Limit::Places => 50_000,
            Limit::Transitions => 10_000,
            Limit::Arcs => 500_000,
            Limit::Variables => 2_000,
        };
        if count > most { Err(self) } else { Ok(()) }
    }
}

#[derive(Clone, Debug, Error)]
pub enum Issue {
    #[error(transparent)]
    Ml(ml::Issue),
    #[error(transparent)]
    Limit(Limit),
    #[error("`{0}` is declared twice")]
    Twice(String),
    #[error("unknown place `{0}`")]
    UnknownPlace(String),
    #[error("`{}` and `{}` are one place, but {}", .0[0], .0[1], .1)]
    Unlike([String; 2], Unlike),
    /// A type error keeps an input arc from binding its variable.
    #[error(transparent)]
    IllTyped(Box<ml::Grounds>),
    #[error("this `use` fails, so what the file declares is missing: {0}")]
    MissingFile(String),
    #[error("there is no inscription")]
    NoInscription,
    #[error("an initial marking cannot use the variable `{0}`")]
    VariableInMarking(String),
    #[error("{0}")]
    Marking(Cause),
    #[error("nothing binds the variable `{variable}`, and {colour} is too large to try all of it")]
    Unbound { variable: String, colour: String },
}

#[derive(Clone, Copy, Debug, Error)]
pub enum Unlike {
    #[error("their colour sets differ")]
    Colours,
    #[error("their initial markings differ")]
    Markings,
}

pub type Problem = Located<Issue>;

/// Something that is said of a part of a text.
#[derive(Clone, Debug)]
pub struct Located<T> {
    pub what: T,
    /// The node and the inscription, as in "the guard of `t1`". `None` in a declaration.
    pub node: Option<String>,
    pub text: Text,
    /// The bytes of `text` that it is about.
    pub span: Span,
}

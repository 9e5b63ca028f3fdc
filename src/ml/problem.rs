//! What can be wrong with a text, before any of it runs.

use std::ops::Range;

use thiserror::Error;

use crate::pasting::Pasted;

/// A range of bytes in the text that was parsed.
pub type Span = Range<usize>;

/// Declarations are numbered in the order in which they are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DeclarationId(pub(super) usize);

/// The limit on brackets within brackets, and on the operators in one chain.
pub(super) const MOST_NESTING: usize = 2_000;

/// A part of CPN ML that has no meaning in a state space, or that is not evaluated here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
pub enum Feature {
    #[error("time")]
    Time,
    #[error("random values")]
    Random,
    #[error("references")]
    References,
    #[error("input or output")]
    InputOutput,
    #[error("real numbers")]
    Reals,
    #[error("words or unbounded integers")]
    OtherIntegers,
    #[error("functors or abstract types")]
    Modules,
    #[error("a library")]
    Library,
}

#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub enum Issue {
    #[error("expected {expected}, found {found}")]
    Expected { expected: String, found: String },
    #[error("{0}")]
    Malformed(&'static str),
    #[error("{0}")]
    Pasted(Pasted),
    #[error("this comment has no `*)` to end it")]
    OpenComment,
    #[error("this is nested deeper than the limit of 2,000")]
    Nesting,
    #[error("unknown {kind} `{name}`")]
    Unknown { kind: &'static str, name: String, nearest: Option<String> },
    #[error("`{0}` is given twice")]
    Twice(String),
    #[error("`{0}` is a variable of the net, which only an inscription can use")]
    VariableOutside(String),
    #[error("`{name}` needs {feature}, which rpnstep does not run")]
    Unsupported { name: String, feature: Feature },
    #[error("`{name}` cannot be evaluated: {cause}")]
    Failed { name: String, cause: String },
    #[error(
        "its type grows past the limit of a million parts or 5,000 levels, or takes too long to work out"
    )]
    TypeTooLarge,
    #[error("`{0}` is a type of ML, and not a colour set")]
    TypeAsColour(String),
    /// That declaration's own errors are the ones to report.
    #[error("this uses a declaration that has an error")]
    Follows(DeclarationId),
}

impl Issue {
    /// In a declaration it is no slip, or not that declaration's. So it is shown where that is used.
    pub fn is_shown_at_use(&self) -> bool {
        match self {
            // In a function, this one is nearly always meant to append lists.
            Issue::Unsupported { name, .. } => name != "@",
            Issue::Failed { .. } | Issue::Follows(_) => true,
            _ => false,
        }
    }

    /// The declaration whose error this follows from.
    pub fn root(&self) -> Option<DeclarationId> {
        if let Issue::Follows(root) = self { Some(*root) } else { None }
    }

    pub(super) fn at(self, span: &Span) -> Problem {
        Problem { issue: self, span: span.clone() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub issue: Issue,
    pub span: Span,
}

/// Runs a recursive pass over syntax, which [`MOST_NESTING`] bounds but a thread's stack may not hold.
pub(super) fn deeper<R>(pass: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(1 << 20, 8 << 20, pass)
}

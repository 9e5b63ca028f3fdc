//! CPN ML: the core of Standard ML, with colour sets, variables and multisets. Nothing here knows
//! of a net.
//!
//! Text is parsed to `syntax`, checked by `types`, compiled once to `code` with every name resolved,
//! and run by the `machine`. A type error is only an objection: such a text still runs, and a value
//! of the wrong type fails where it is used.

mod allowance;
mod code;
mod colour;
mod colset;
mod compile;
mod declaring;
mod failure;
mod fuel;
mod guard;
mod inscription;
mod library;
mod look;
mod machine;
mod matcher;
mod members;
mod objection;
mod outline;
mod parse;
mod pattern;
mod print;
mod problem;
mod program;
mod scope;
mod sharing;
mod syntax;
mod tokens;
mod types;
mod value;

pub use colour::{Colour, Fit, Shape};
pub use declaring::ReadFile;
pub use failure::{Bound, Failure};
pub use fuel::{Fuel, cancelling, watch};
pub use guard::Guard;
pub use inscription::{Compiled, Expression, Reuse, Review};
pub use machine::Machine;
pub use matcher::{Matcher, Snag};
pub use objection::{Grounds, Objection};
pub use outline::{Outline, Outlined, outline};
pub use problem::{DeclarationId, Feature, Issue, Problem, Span};
pub use program::{Declared, Program, Usage};
pub use scope::VariableId;
pub use tokens::{Matching, Tokens};
pub use types::Carries;
pub use value::{List, Value};

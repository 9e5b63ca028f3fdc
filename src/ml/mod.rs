//! CPN ML: the core of Standard ML, with colour sets, variables and multisets. Nothing here knows
//! of a net.
//!
//! Text is parsed to `syntax`, compiled once to `code` with every name resolved, and run by the
//! `machine`. Types are not inferred: a value of the wrong type fails where it is used.

mod code;
mod colour;
mod colset;
mod compile;
mod failure;
mod fuel;
mod guard;
mod inscription;
mod library;
mod machine;
mod members;
mod outline;
mod parse;
mod pattern;
mod print;
mod problem;
mod program;
mod scope;
mod sharing;
mod syntax;
mod value;

pub use colour::{Colour, Fit, Shape};
pub use failure::{Bound, Failure};
pub use fuel::{Fuel, watch};
pub use guard::Guard;
pub use inscription::{Compiled, Matcher};
pub use machine::Machine;
pub use outline::{Outline, Outlined, outline};
pub use problem::{Feature, Issue, Problem, Span};
pub use program::Program;
pub use scope::VariableId;
pub use value::{List, Value};

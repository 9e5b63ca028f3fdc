//! Syntax to code. An error is recorded and compiling goes on, so that one run finds them all.

mod declaration;
mod expression;
mod missing;
mod names;
mod pattern;

pub(super) use names::Compiler;
pub(super) use pattern::Binds;

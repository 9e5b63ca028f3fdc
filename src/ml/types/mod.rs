//! Type inference, as in Standard ML. It reads syntax and yields types and objections, and it never
//! stops a text from running: the compiler resolves names by itself.

mod annotation;
mod checker;
mod colset;
mod declaration;
mod display;
mod environment;
mod expression;
mod generalise;
mod inscription;
mod pattern;
mod ty;
mod unify;

pub(super) use checker::{Checked, Checker};
pub(super) use colset::type_of_colour;
pub(super) use declaration::NewNames;
pub(super) use environment::{Global, Typing, Typings, primitive_types};
pub use inscription::Carries;
pub(super) use ty::Type;

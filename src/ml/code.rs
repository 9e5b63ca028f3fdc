//! Expressions with every name resolved, ready to run.

use std::sync::Arc;

use super::failure::Outcome;
use super::pattern::{Pattern, Slot};
use super::problem::deeper;
use super::sharing::Shared;
use super::value::Labels;
use super::{Fuel, Value};

/// A primitive that takes a pair, which then need not be built.
pub(super) type Binary = fn(&mut Fuel, &Value, &Value) -> Outcome;

#[derive(Debug)]
pub(super) enum Code {
    /// A name of the top level is a constant too, since its value is known when it is used.
    Constant(Value),
    Local(Slot),
    Captured(usize),
    /// One of the functions that were declared together with the one that runs.
    Sibling(usize),
    /// The fields are in written order, each with its position among the sorted labels.
    Fields(Option<Labels>, Box<[(usize, Code)]>),
    List(Box<[Code]>),
    Call(Box<Code>, Box<[Code]>),
    Binary(Binary, Box<[Code; 2]>),
    /// The first operand with this value decides: `false` for `andalso`, `true` for `orelse`.
    Until(bool, Box<[Code]>),
    If(Box<[Code; 3]>),
    Case(Box<Code>, Box<[Rule]>),
    Fn(Group),
    Let(Box<[Definition]>, Box<Code>),
    /// Its value depends only on what these slots hold.
    Shared(Arc<Shared>, Box<[Slot]>, Box<Code>),
    Raise(Box<Code>),
    Handle(Box<Code>, Box<[Rule]>),
}

#[derive(Debug)]
pub(super) struct Rule {
    pub patterns: Box<[Pattern]>,
    pub body: Code,
}

#[derive(Debug)]
pub(super) struct Lambda {
    /// `None` for an `fn`, and in the library.
    pub name: Option<Arc<str>>,
    pub arity: usize,
    pub slots: usize,
    pub rules: Box<[Rule]>,
}

/// Functions that may call each other, and the values that they take along.
#[derive(Debug)]
pub(super) struct Group {
    pub lambdas: Arc<[Lambda]>,
    pub captures: Box<[Code]>,
}

#[derive(Debug)]
pub(super) enum Definition {
    Val(Pattern, Code),
    Fun(Group, Box<[Slot]>),
}

impl Drop for Lambda {
    /// Its constants hold the functions that it calls, in a chain of any length.
    fn drop(&mut self) {
        deeper(|| drop(std::mem::take(&mut self.rules)));
    }
}

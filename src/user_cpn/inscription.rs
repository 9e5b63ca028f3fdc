//! Evaluating one inscription under a binding.

use super::binding::VariableIndex;
use super::cause::Evaluated;
use super::memory::{Memory, Work};
use super::{Bag, Binding, Cause};
use crate::ml::{Colour, Compiled, Failure, Fit, Machine, Value};

/// Which way an arc runs. A token outside the colour set is a fault on an output arc. On an input
/// arc it is just never there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Input,
    Output,
}

/// An expression whose result is read as a `T`.
pub struct Inscription<T> {
    pub compiled: Compiled,
    pub(super) reads: Vec<VariableIndex>,
    memory: Memory<T>,
}

impl<T: Clone> Inscription<T> {
    pub(super) fn new(compiled: Compiled, reads: Vec<VariableIndex>) -> Self {
        Self { compiled, reads, memory: Memory::default() }
    }

    /// `binding` must have every variable that the inscription reads.
    pub(super) fn evaluate(
        &self,
        binding: &Binding,
        work: &mut Work,
        read: impl FnOnce(Value, &mut Machine) -> Result<T, Cause>,
    ) -> Evaluated<T> {
        let store = work.store;
        self.memory.recall(binding.values_of(&self.reads), work, |ids, machine| {
            let values = ids.iter().map(|&id| store.value(id).clone());
            let value = self.compiled.evaluate(values, machine)?;
            read(value, machine)
        })
    }
}

impl Inscription<Value> {
    pub(super) fn value(&self, binding: &Binding, work: &mut Work) -> Evaluated<Value> {
        self.evaluate(binding, work, |value, _| Ok(value))
    }
}

impl Inscription<bool> {
    /// A list of conditions holds if they all do. Each must be true or false.
    pub(super) fn holds(&self, binding: &Binding, work: &mut Work) -> Evaluated<bool> {
        self.evaluate(binding, work, |value, _| {
            let Some(conditions) = value.as_list() else { return Ok(value.bool()?) };
            let mut all_hold = true;
            for condition in conditions.iter() {
                all_hold &= condition.bool()?;
            }
            Ok(all_hold)
        })
    }
}

impl Inscription<Bag> {
    pub(super) fn tokens(
        &self,
        colour: &Colour,
        direction: Direction,
        binding: &Binding,
        work: &mut Work,
    ) -> Evaluated<Bag> {
        let store = work.store;
        self.evaluate(binding, work, |value, machine| {
            let tokens = as_tokens(&value, colour, machine)?;
            if direction == Direction::Output {
                check_legal(&tokens, colour, machine)?;
            }
            Ok(store.bag_of(&tokens))
        })
    }
}

/// CPN Tools tells one token from a multiset by its type, and here the value has to show that.
/// A list is first read as one token, and a multiset as several.
fn as_tokens(value: &Value, colour: &Colour, machine: &mut Machine) -> Result<Vec<Value>, Failure> {
    let is_multiset = matches!(value, Value::Multiset(_));
    if !is_multiset && has_type(value, colour, machine)? {
        return Ok(vec![value.clone()]);
    }
    if let Some(list) = value.as_list() {
        let mut all_have_type = true;
        for token in list.iter() {
            all_have_type &= has_type(token, colour, machine)?;
        }
        if all_have_type {
            return Ok(list.iter().cloned().collect());
        }
    }
    if has_type(value, colour, machine)? {
        return Ok(vec![value.clone()]);
    }
    Err(Failure::not_of_type(&colour.name, value))
}

fn has_type(value: &Value, colour: &Colour, machine: &mut Machine) -> Result<bool, Failure> {
    Ok(colour.fit(value, machine)? != Fit::WrongType)
}

fn check_legal(tokens: &[Value], colour: &Colour, machine: &mut Machine) -> Result<(), Cause> {
    for token in tokens {
        if colour.fit(token, machine)? != Fit::Legal {
            return Err(Cause::Outside { value: token.clone(), colour: colour.name.clone() });
        }
    }
    Ok(())
}

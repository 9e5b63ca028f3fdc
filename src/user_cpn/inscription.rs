//! Evaluating one inscription under a binding.

use smallvec::{SmallVec, smallvec};

use super::binding::VariableIndex;
use super::cause::Evaluated;
use super::memory::{Memory, Work};
use super::{Bag, Binding, Cause};
use crate::ml::{Carries, Colour, Compiled, Failure, Fit, Machine, Value};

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
        carries: Carries,
        colour: &Colour,
        direction: Direction,
        binding: &Binding,
        work: &mut Work,
    ) -> Evaluated<Bag> {
        let store = work.store;
        self.evaluate(binding, work, |value, machine| {
            if let (Carries::Units, &Value::Int(count)) = (carries, &value) {
                return Ok(store.copies(&Value::unit(), count.max(0) as usize));
            }
            let Reading { tokens, outside } = read(&value, carries, colour, machine)?;
            if direction == Direction::Output
                && let Some(token) = outside
            {
                return Err(Cause::Outside { value: token.clone(), colour: colour.name.clone() });
            }
            Ok(store.bag_of(&tokens))
        })
    }
}

/// A value as tokens of a colour set's type.
struct Reading<'a> {
    tokens: SmallVec<[&'a Value; 2]>,
    /// The first of them that is not in the set.
    outside: Option<&'a Value>,
}

/// With a type, the value is always what `carries` says. Without one it may be the other.
fn read<'a>(
    value: &'a Value,
    carries: Carries,
    colour: &Colour,
    machine: &mut Machine,
) -> Result<Reading<'a>, Failure> {
    let mut attempts = [Carries::Token, Carries::Multiset];
    if carries == Carries::Multiset {
        attempts.reverse();
    }
    'attempts: for attempt in attempts {
        let tokens: SmallVec<_> = match (attempt, value.as_list()) {
            (Carries::Token, _) => smallvec![value],
            (_, Some(list)) => list.iter().collect(),
            (_, None) => continue,
        };
        let mut outside = None;
        for &token in &tokens {
            match colour.fit(token, machine)? {
                Fit::Legal => {}
                Fit::Outside => outside = outside.or(Some(token)),
                Fit::WrongType => continue 'attempts,
            }
        }
        return Ok(Reading { tokens, outside });
    }
    Err(Failure::not_of_type(&colour.name, value))
}

//! Giving variables their values: from a token by a pattern, or from an equation in the guard.

use std::sync::Arc;

use super::binding::{Values, VariableIndex};
use super::cause::Evaluated;
use super::inscription::Inscription;
use super::memory::{Memory, Work};
use super::store::{Store, ValueId};
use super::{Binding, Cause};
use crate::ml::{Colour, Failure, Fit, Machine, Matcher, Value};

/// A pattern, with the colour set of each variable that it binds.
pub(super) struct Binder {
    matcher: Matcher,
    pub binds: Vec<VariableIndex>,
    colours: Vec<Arc<Colour>>,
    /// The pattern is one variable of the place's colour set, so it takes any token as it is.
    is_bare: bool,
    memory: Memory<Option<Values>>,
}

impl Binder {
    /// `source` is the colour set of the values that it will be given, if they have one.
    pub fn new(
        matcher: Matcher,
        binds: Vec<VariableIndex>,
        colours: Vec<Arc<Colour>>,
        source: Option<&Arc<Colour>>,
    ) -> Self {
        let is_bare = matcher.is_bare_variable()
            && source.is_some_and(|source| Arc::ptr_eq(source, &colours[0]));
        Self { matcher, binds, colours, is_bare, memory: Memory::default() }
    }

    /// The values of its variables, if `value` matches and each is in its colour set.
    fn values(
        &self,
        value: &Value,
        store: &Store,
        machine: &mut Machine,
    ) -> Result<Option<Values>, Cause> {
        let Some(values) = self.matcher.matches(value, machine)? else { return Ok(None) };
        for (value, colour) in values.iter().zip(&self.colours) {
            match colour.fit(value, machine)? {
                Fit::Legal => {}
                Fit::Outside => return Ok(None),
                Fit::WrongType => return Err(Failure::not_of_type(&colour.name, value).into()),
            }
        }
        Ok(Some(values.iter().map(|value| store.intern(value)).collect()))
    }

    /// Sets the variables, unless one has another value already. Returns whether it did.
    fn assign(&self, values: &[ValueId], binding: &mut Binding) -> bool {
        let pairs = self.binds.iter().zip(values);
        let agrees =
            pairs.clone().all(|(&at, &value)| binding.0[at].is_none_or(|known| known == value));
        if agrees {
            for (&at, &value) in pairs {
                binding.0[at] = Some(value);
            }
        }
        agrees
    }

    #[inline]
    pub fn bind_token(
        &self,
        token: ValueId,
        binding: &mut Binding,
        work: &mut Work,
    ) -> Evaluated<bool> {
        if self.is_bare {
            return Ok(self.assign(&[token], binding));
        }
        let store = work.store;
        let values = self.memory.recall(Values::from(&[token][..]), work, |_, machine| {
            self.values(store.value(token), store, machine)
        })?;
        let Some(values) = values else { return Ok(false) };
        Ok(self.assign(&values, binding))
    }
}

/// A pattern for one of the tokens that an input arc takes.
pub(super) struct InputPattern {
    pub input: usize,
    pub binder: Binder,
}

/// A conjunct read as `pattern = value`.
pub(super) struct Equation {
    pub conjunct: usize,
    pub binder: Binder,
    pub value: Inscription<Option<Values>>,
}

impl Equation {
    pub fn solve(&self, binding: &mut Binding, work: &mut Work) -> Evaluated<bool> {
        let store = work.store;
        let values = self
            .value
            .evaluate(binding, work, |value, machine| self.binder.values(&value, store, machine))?;
        let Some(values) = values else { return Ok(false) };
        Ok(self.binder.assign(&values, binding))
    }
}

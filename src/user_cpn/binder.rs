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
    pub matcher: Matcher,
    pub binds: Vec<VariableIndex>,
    colours: Vec<Arc<Colour>>,
    /// The pattern is one variable of the place's colour set, so it takes any token as it is.
    is_bare: bool,
    memory: Memory<Option<Values>>,
}

/// The values that a match gives the variables of a pattern.
#[derive(Clone)]
pub(super) struct Proposal {
    pub values: Values,
    /// The position of the first that is outside its variable's colour set.
    pub outside: Option<usize>,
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

    /// `None` if `value` does not match.
    fn propose(
        &self,
        value: &Value,
        store: &Store,
        machine: &mut Machine,
    ) -> Result<Option<Proposal>, Cause> {
        let Some(values) = self.matcher.matches(value, machine)? else { return Ok(None) };
        let mut outside = None;
        for (at, (value, colour)) in values.iter().zip(&self.colours).enumerate() {
            match colour.fit(value, machine)? {
                Fit::Legal => {}
                Fit::Outside => outside = outside.or(Some(at)),
                Fit::WrongType => return Err(Failure::not_of_type(&colour.name, value).into()),
            }
        }
        Ok(Some(Proposal {
            values: values.iter().map(|value| store.intern(value)).collect(),
            outside,
        }))
    }

    /// Sets the variables, unless one has another value already. Returns whether it did.
    pub fn assign(&self, values: &[ValueId], binding: &mut Binding) -> bool {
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
            let proposal = self.propose(store.value(token), store, machine)?;
            Ok(proposal.filter(|proposal| proposal.outside.is_none()).map(|legal| legal.values))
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
    pub value: Inscription<Option<Proposal>>,
}

/// A value that an equation gives a variable, and that is outside its colour set. CPN Tools does
/// not check for that.
#[derive(Clone, Copy)]
pub(super) struct Stray {
    pub equation: usize,
    pub variable: VariableIndex,
    pub value: ValueId,
}

impl Equation {
    /// `None` if the value does not match the pattern.
    pub fn solve(&self, binding: &Binding, work: &mut Work) -> Evaluated<Option<Proposal>> {
        let store = work.store;
        self.value
            .evaluate(binding, work, |value, machine| self.binder.propose(&value, store, machine))
    }
}

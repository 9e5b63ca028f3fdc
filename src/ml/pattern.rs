//! Patterns, and matching a value against one.

use std::sync::Arc;

use super::failure::Outcome;
use super::problem::deeper;
use super::value::{Constructor, Labels};
use super::{Failure, Fuel, Value};

/// A position in the frame of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Slot(pub usize);

#[derive(Debug)]
pub(super) enum Pattern {
    Any,
    Bind(Slot),
    Constant(Value),
    Tuple(Box<[Pattern]>),
    Record {
        labels: Labels,
        fields: Box<[Pattern]>,
        partial: bool,
    },
    /// The first elements, and the pattern for the rest if there may be more.
    List(Box<[Pattern]>, Option<Box<Pattern>>),
    Data(Arc<Constructor>, Box<Pattern>),
    Both(Box<[Pattern; 2]>),
}

impl Pattern {
    /// A value of another type is a failure, and not just no match.
    #[inline]
    pub fn bind(&self, value: &Value, slots: &mut [Value], fuel: &mut Fuel) -> Outcome<bool> {
        match self {
            Pattern::Any => {}
            Pattern::Bind(slot) => slots[slot.0] = value.clone(),
            _ => return self.take_apart(value, slots, fuel),
        }
        Ok(true)
    }

    fn take_apart(&self, value: &Value, slots: &mut [Value], fuel: &mut Fuel) -> Outcome<bool> {
        match self {
            Pattern::Any | Pattern::Bind(_) => self.bind(value, slots, fuel),
            Pattern::Constant(constant) => Ok(fuel.compare(value, constant)?.is_eq()),
            Pattern::Tuple(parts) => match value.as_tuple() {
                Some(values) if values.len() == parts.len() => {
                    bind_all(parts.iter().zip(values), slots, fuel)
                }
                _ => Err(Failure::expected(&format!("a tuple of {}", parts.len()), value)),
            },
            Pattern::Record { labels, fields, partial } => {
                let values: Option<Vec<_>> =
                    labels.iter().map(|label| value.field(label)).collect();
                let has_right_size = match value {
                    Value::Fields(record) => *partial || record.values.len() == labels.len(),
                    _ => false,
                };
                match values {
                    Some(values) if has_right_size => {
                        bind_all(fields.iter().zip(values), slots, fuel)
                    }
                    _ => Err(Failure::expected(
                        &format!("a record with {}", labels.join(", ")),
                        value,
                    )),
                }
            }
            Pattern::List(first, rest) => bind_list(first, rest.as_deref(), value, slots, fuel),
            Pattern::Data(constructor, pattern) => match argument_of(constructor, value)? {
                Some(argument) => pattern.bind(argument, slots, fuel),
                None => Ok(false),
            },
            Pattern::Both(both) => deeper(|| bind_all(both.iter().zip([value; 2]), slots, fuel)),
        }
    }
}

fn bind_all<'a>(
    pairs: impl Iterator<Item = (&'a Pattern, &'a Value)>,
    slots: &mut [Value],
    fuel: &mut Fuel,
) -> Outcome<bool> {
    for (pattern, value) in pairs {
        fuel.spend(1)?;
        if !pattern.bind(value, slots, fuel)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn bind_list(
    first: &[Pattern],
    rest: Option<&Pattern>,
    value: &Value,
    slots: &mut [Value],
    fuel: &mut Fuel,
) -> Outcome<bool> {
    let mut list = value.list()?;
    for pattern in first {
        let Some((head, tail)) = list.split() else { return Ok(false) };
        fuel.spend(1)?;
        if !pattern.bind(head, slots, fuel)? {
            return Ok(false);
        }
        list = tail;
    }
    match rest {
        Some(rest) => rest.bind(&Value::List(list.clone()), slots, fuel),
        None => Ok(list.is_empty()),
    }
}

/// `None` if another constructor of the same type made the value.
fn argument_of<'a>(constructor: &Constructor, value: &'a Value) -> Outcome<Option<&'a Value>> {
    match value {
        Value::Data(data) if data.constructor.rank == constructor.rank => {
            Ok(data.argument.as_ref())
        }
        Value::Data(data) if data.constructor.of == constructor.of => Ok(None),
        _ => Err(Failure::not_of_type(&constructor.name, value)),
    }
}

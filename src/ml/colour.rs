//! Colour sets: which values belong to one, and listing them.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::failure::Outcome;
use super::value::{Constructor, Labels};
use super::{Failure, List, Machine, Value};

#[derive(Debug)]
pub struct Colour {
    pub name: String,
    pub(super) kind: Kind,
    /// How many sets it is built on, one within another.
    pub(super) depth: usize,
}

type Range = RangeInclusive<i32>;

#[derive(Debug)]
pub(super) enum Kind {
    Bool,
    Int(Option<Range>),
    String {
        letters: Option<RangeInclusive<char>>,
        length: Option<Range>,
    },
    /// An enumeration, an index or a union.
    Variants(Vec<Alternative>),
    /// A product, a record or `unit`: each part with its position among the sorted labels.
    Fields(Option<Labels>, Vec<(usize, Arc<Colour>)>),
    List(Arc<Colour>, Option<Range>),
    SubsetBy(Arc<Colour>, Value),
    SubsetWith(Arc<Colour>, List),
    Alias(Arc<Colour>),
}

/// One constructor of a colour set. A set has them in the order of their ranks.
#[derive(Debug)]
pub(super) struct Alternative {
    pub constructor: Arc<Constructor>,
    pub argument: Option<Arc<Colour>>,
}

/// How a value stands to a colour set, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Legal,
    /// It has the right type, but is not in the set.
    Outside,
    WrongType,
}

/// The type of a colour set, as far as it tells what a place could hold.
pub enum Shape<'a> {
    Int,
    List(&'a Colour),
    Product(Vec<&'a Colour>),
    /// Its constructors that take no argument.
    Constants(Vec<Value>),
    String,
    Other,
}

fn within(range: &Option<Range>, count: impl TryInto<i32>) -> Fit {
    let inside = |range: &Range| count.try_into().is_ok_and(|count| range.contains(&count));
    if range.as_ref().is_none_or(inside) { Fit::Legal } else { Fit::Outside }
}

/// Every sequence of `items` with such a length, in dictionary order.
fn sequences<T: Clone>(items: &[T], length: &Range, machine: &mut Machine) -> Outcome<Vec<Vec<T>>> {
    let mut all = Vec::new();
    let mut open = vec![Vec::new()];
    while let Some(next) = open.pop() {
        let count = next.len() as i32;
        if count < *length.end() {
            machine.fuel.spend((items.len() * (10 + next.len())) as u64)?;
            for item in items.iter().rev() {
                open.push([&next, std::slice::from_ref(item)].concat());
            }
        }
        if length.contains(&count) {
            all.push(next);
        }
    }
    Ok(all)
}

fn all_variants(variants: &[Alternative], machine: &mut Machine) -> Outcome<Vec<Value>> {
    let mut all = Vec::new();
    for Alternative { constructor, argument } in variants {
        machine.fuel.spend(1)?;
        let Some(colour) = argument else {
            all.push(Value::constant(constructor));
            continue;
        };
        for argument in colour.all(machine)? {
            all.push(Value::data(constructor, argument)?);
        }
    }
    Ok(all)
}

impl Colour {
    fn underlying(&self) -> &Kind {
        match &self.kind {
            Kind::SubsetBy(of, _) | Kind::SubsetWith(of, _) | Kind::Alias(of) => of.underlying(),
            kind => kind,
        }
    }

    pub fn shape(&self) -> Shape<'_> {
        match self.underlying() {
            Kind::Int(_) => Shape::Int,
            Kind::String { .. } => Shape::String,
            Kind::List(of, _) => Shape::List(of),
            Kind::Fields(None, parts) => {
                Shape::Product(parts.iter().map(|(_, part)| &**part).collect())
            }
            Kind::Variants(variants) => {
                let constants = variants.iter().filter(|variant| variant.argument.is_none());
                Shape::Constants(
                    constants.map(|variant| Value::constant(&variant.constructor)).collect(),
                )
            }
            _ => Shape::Other,
        }
    }

    pub fn is_unit(&self) -> bool {
        matches!(self.underlying(), Kind::Fields(None, parts) if parts.is_empty())
    }

    /// How many lists lie around its innermost elements.
    pub fn list_depth(&self) -> usize {
        if let Kind::List(of, _) = self.underlying() { 1 + of.list_depth() } else { 0 }
    }

    pub fn fit(&self, value: &Value, machine: &mut Machine) -> Outcome<Fit> {
        machine.fuel.spend(1)?;
        Ok(match (&self.kind, value) {
            (Kind::Bool, Value::Bool(_)) => Fit::Legal,
            (Kind::Int(range), Value::Int(value)) => within(range, *value),
            (Kind::String { letters, length }, Value::Str(text)) => {
                machine.fuel.spend(value.parts() / 8)?;
                let spelled = letters
                    .as_ref()
                    .is_none_or(|letters| text.chars().all(|c| letters.contains(&c)));
                if spelled { within(length, text.chars().count()) } else { Fit::Outside }
            }
            (Kind::Variants(variants), Value::Data(data)) => {
                match variants.binary_search_by_key(&data.constructor.rank, |variant| {
                    variant.constructor.rank
                }) {
                    Ok(at) => match (&variants[at].argument, &data.argument) {
                        (Some(colour), Some(argument)) => colour.fit(argument, machine)?,
                        _ => Fit::Legal,
                    },
                    Err(_) => Fit::WrongType,
                }
            }
            (Kind::Fields(labels, parts), Value::Fields(fields))
                if fields.labels == *labels && fields.values.len() == parts.len() =>
            {
                let mut worst = Fit::Legal;
                for (at, part) in parts {
                    worst = worst.max(part.fit(&fields.values[*at], machine)?);
                }
                worst
            }
            (Kind::List(of, length), Value::List(list) | Value::Multiset(list)) => {
                let mut worst = within(length, list.iter().count());
                for item in list.iter() {
                    worst = worst.max(of.fit(item, machine)?);
                }
                worst
            }
            (Kind::SubsetBy(of, _) | Kind::SubsetWith(of, _) | Kind::Alias(of), _) => {
                match of.fit(value, machine)? {
                    Fit::Legal if !self.keeps(value, machine)? => Fit::Outside,
                    fit => fit,
                }
            }
            _ => Fit::WrongType,
        })
    }

    /// Whether a subset keeps a value of the set that it is taken from.
    fn keeps(&self, value: &Value, machine: &mut Machine) -> Outcome<bool> {
        match &self.kind {
            Kind::SubsetBy(_, test) => machine.apply(test, value)?.bool(),
            Kind::SubsetWith(_, members) => {
                machine.fuel.spend(members.iter().count() as u64)?;
                Ok(members.iter().any(|member| member == value))
            }
            _ => Ok(true),
        }
    }

    /// Every value, in order.
    pub fn all(&self, machine: &mut Machine) -> Outcome<Vec<Value>> {
        machine.fuel.spend(1)?;
        Ok(match &self.kind {
            Kind::Bool => vec![Value::Bool(false), Value::Bool(true)],
            Kind::Int(Some(range)) => {
                machine.fuel.spend(10 * u64::from(range.end().abs_diff(*range.start())))?;
                range.clone().map(Value::Int).collect()
            }
            Kind::Variants(variants) => all_variants(variants, machine)?,
            Kind::Fields(_, parts) => {
                let factors: Outcome<Vec<_>> =
                    parts.iter().map(|(_, part)| part.all(machine)).collect();
                self.product(&factors?, machine)?
            }
            Kind::SubsetWith(_, members) => {
                machine.fuel.spend(members.iter().count() as u64)?;
                members.iter().cloned().collect()
            }
            Kind::SubsetBy(of, _) | Kind::Alias(of) => {
                let mut kept = Vec::new();
                for value in of.all(machine)? {
                    if self.keeps(&value, machine)? {
                        kept.push(value);
                    }
                }
                kept
            }
            Kind::List(of, Some(length)) => {
                let lists = sequences(&of.all(machine)?, length, machine)?.into_iter();
                lists.map(|items| Ok(Value::List(List::of(items)?))).collect::<Outcome<_>>()?
            }
            Kind::String { letters: Some(letters), length: Some(length) } => {
                let words =
                    sequences(&Vec::from_iter(letters.clone()), length, machine)?.into_iter();
                words.map(|word| Value::Str(String::from_iter(word).into())).collect()
            }
            Kind::Int(None) | Kind::String { .. } | Kind::List(..) => {
                return Err(Failure::Type(format!("{} is too large to list", self.name).into()));
            }
        })
    }

    /// `.mult`: the product of a multiset for each part.
    pub(super) fn mult(&self, factors: &Value, machine: &mut Machine) -> Outcome<Vec<Value>> {
        let (labels, parts) = self.fields();
        let fields = match factors {
            Value::Fields(fields)
                if fields.labels == *labels && fields.values.len() == parts.len() =>
            {
                fields
            }
            _ => {
                return Err(Failure::expected(
                    &format!("a multiset for each part of {}", self.name),
                    factors,
                ));
            }
        };
        machine.fuel.spend(factors.parts())?;
        let mut listed = Vec::new();
        for (at, _) in parts {
            listed.push(fields.values[*at].list()?.iter().cloned().collect());
        }
        self.product(&listed, machine)
    }

    /// Its labels and parts. It has none unless it is a product or a record.
    pub(super) fn fields(&self) -> (&Option<Labels>, &[(usize, Arc<Colour>)]) {
        if let Kind::Fields(labels, parts) = self.underlying() {
            (labels, parts)
        } else {
            (&None, &[])
        }
    }

    /// Each way to take one value from every factor. The last factor varies fastest.
    fn product(&self, factors: &[Vec<Value>], machine: &mut Machine) -> Outcome<Vec<Value>> {
        let (labels, parts) = self.fields();
        let count = factors.iter().fold(1usize, |count, factor| count.saturating_mul(factor.len()));
        machine.fuel.spend((count as u64).saturating_mul(10 + parts.len() as u64))?;
        let nth = |mut index: usize| {
            let mut values = vec![Value::Bool(false); parts.len()];
            for (factor, (at, _)) in factors.iter().zip(parts).rev() {
                values[*at] = factor[index % factor.len()].clone();
                index /= factor.len();
            }
            Ok(Value::fields(labels.clone(), values.into())?)
        };
        (0..count).map(nth).collect()
    }
}

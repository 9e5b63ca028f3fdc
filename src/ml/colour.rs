//! Colour sets: which values belong to one, and listing them.

use std::collections::VecDeque;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::failure::Outcome;
use super::types::{Type, type_of_colour};
use super::value::{Constructor, Labels};
use super::{Failure, List, Machine, Value};

#[derive(Debug)]
pub struct Colour {
    pub name: String,
    pub(super) kind: Kind,
    pub(super) spelling: Spelling,
    pub(super) ty: Type,
    /// It has `declare all`, with which CPN Tools tries a variable over any number of values.
    pub declares_all: bool,
    /// How many sets it is built on, one within another.
    pub(super) depth: usize,
    /// Whether it involves each [`Ingredient`].
    ingredients: [bool; 2],
}

/// A kind of colour set that affects every set built on it.
#[derive(Clone, Copy)]
pub(super) enum Ingredient {
    /// A list or a string.
    Sequence,
    SubsetBy,
}

pub(super) type Range = RangeInclusive<i32>;

/// How its values are declared, where their kind does not say. `.mkstr` and `.of_` depend on it.
#[derive(Debug)]
pub(super) enum Spelling {
    Usual,
    /// The names that `unit with` or `bool with` gives them, in order.
    Names(Vec<String>),
    /// A negative index has no brackets of its own.
    Index,
    /// It is written as usual, and only such a set has `.of_`.
    Union,
}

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

/// Every sequence of `items` with such a length: the shortest first, and then in dictionary order.
fn sequences<T: Clone>(items: &[T], length: &Range, machine: &mut Machine) -> Outcome<Vec<Vec<T>>> {
    let mut all = Vec::new();
    let mut open = VecDeque::from([Vec::new()]);
    while let Some(next) = open.pop_front() {
        let count = next.len() as i32;
        if count < *length.end() {
            machine.fuel.spend((items.len() * (10 + next.len())) as u64)?;
            for item in items {
                open.push_back([&next, std::slice::from_ref(item)].concat());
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

impl Kind {
    /// The sets that it is built on.
    pub(super) fn parts(&self) -> Vec<&Colour> {
        match self {
            Kind::Bool | Kind::Int(_) | Kind::String { .. } => Vec::new(),
            Kind::Variants(variants) => {
                variants.iter().filter_map(|variant| variant.argument.as_deref()).collect()
            }
            Kind::Fields(_, parts) => parts.iter().map(|(_, part)| &**part).collect(),
            Kind::List(of, _)
            | Kind::SubsetBy(of, _)
            | Kind::SubsetWith(of, _)
            | Kind::Alias(of) => {
                vec![of]
            }
        }
    }
}

impl Colour {
    /// `None` if its type would be too large.
    pub(super) fn new(name: &str, kind: Kind, spelling: Spelling) -> Option<Self> {
        let ty = type_of_colour(name, &kind)?;
        let parts = kind.parts();
        let in_a_part = |wanted| parts.iter().any(|part| part.involves(wanted));
        let is_sequence = matches!(kind, Kind::List(..) | Kind::String { .. });
        let ingredients = [
            is_sequence || in_a_part(Ingredient::Sequence),
            matches!(kind, Kind::SubsetBy(..)) || in_a_part(Ingredient::SubsetBy),
        ];
        let depth = parts.iter().map(|part| part.depth + 1).max().unwrap_or(0);
        Some(Self {
            name: name.to_owned(),
            kind,
            spelling,
            ty,
            declares_all: false,
            depth,
            ingredients,
        })
    }

    /// What a place holds if it names no colour set, and none is called `UNIT`.
    pub fn unit() -> Self {
        Self::new("UNIT", Kind::Fields(None, Vec::new()), Spelling::Usual).expect("it has no parts")
    }

    /// Whether the two have the same values because one is another name for the other.
    pub fn is_alias_of(&self, other: &Colour) -> bool {
        std::ptr::eq(self.unaliased(), other.unaliased())
            || (self.is_plain_unit() && other.is_plain_unit())
    }

    pub(super) fn unaliased(&self) -> &Colour {
        if let Kind::Alias(of) = &self.kind { of.unaliased() } else { self }
    }

    fn is_plain_unit(&self) -> bool {
        matches!(&self.unaliased().kind, Kind::Fields(None, parts) if parts.is_empty())
    }

    pub(super) fn underlying(&self) -> &Kind {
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

    /// Whether this set, or one that it is built on, is of such a kind.
    pub(super) fn involves(&self, wanted: Ingredient) -> bool {
        self.ingredients[wanted as usize]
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
            (Kind::List(of, length), Value::List(list)) => {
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

    /// Every value, in the order of `.all` in CPN Tools.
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
                // In CPN Tools a list varies fastest at its head, and a string at its end.
                let mut lists = Vec::new();
                for items in sequences(&of.all(machine)?, length, machine)? {
                    lists.push(Value::List(List::of(items.into_iter().rev())?));
                }
                lists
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

    /// Its `.size` in CPN Tools, which counts a `subset by` as the whole set that it is taken from.
    /// It is `None` if that cannot be counted.
    pub fn size_in_cpn_tools(&self, machine: &mut Machine) -> Option<usize> {
        match &self.kind {
            Kind::SubsetBy(of, _) => Some(of.all(machine).ok()?.len()),
            Kind::Alias(of) => of.size_in_cpn_tools(machine),
            Kind::Fields(_, parts) if self.involves(Ingredient::SubsetBy) => {
                let mut size = 1usize;
                for (_, part) in parts {
                    size = size.checked_mul(part.size_in_cpn_tools(machine)?)?;
                }
                Some(size)
            }
            _ => Some(self.all(machine).ok()?.len()),
        }
    }

    /// Every value, in the order in which a variable takes them. That order numbers the outcomes
    /// in saved runs, so it must not change.
    pub fn choices(&self, machine: &mut Machine) -> Outcome<Vec<Value>> {
        let mut values = self.all(machine)?;
        if self.involves(Ingredient::Sequence) {
            values.sort_by(|a, b| self.compare(a, b));
        }
        Ok(values)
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
    pub(super) fn product(
        &self,
        factors: &[Vec<Value>],
        machine: &mut Machine,
    ) -> Outcome<Vec<Value>> {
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

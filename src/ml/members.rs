//! The functions that come with a colour set, such as `.all`, with the answers of CPN Tools.

use std::cmp::Ordering;
use std::sync::Arc;

use super::colour::{Kind, Range, Spelling};
use super::failure::{Exception, Outcome};
use super::library::{int, order};
use super::machine::Callable;
use super::{Colour, Failure, Fit, List, Machine, Value};

#[derive(Clone, Copy, Debug)]
pub(super) enum Member {
    All,
    Size,
    Legal,
    Ord,
    Col,
    Mult,
    Lt,
    Cmp,
    Mkstr,
    MkstrMs,
    /// `set_` for a part of a product or a record, by its declared position.
    Set(usize),
    /// `of_` for a constructor of a union, by its position.
    Of(usize),
}

const OF_EVERY_SET: [(&str, Member); 10] = [
    ("all", Member::All),
    ("size", Member::Size),
    ("legal", Member::Legal),
    ("ord", Member::Ord),
    ("col", Member::Col),
    ("mult", Member::Mult),
    ("lt", Member::Lt),
    ("cmp", Member::Cmp),
    ("mkstr", Member::Mkstr),
    ("mkstr_ms", Member::MkstrMs),
];

impl Colour {
    /// Each function with its whole name, as in `Bond.set_1`.
    pub(super) fn members(&self) -> Vec<(String, Member)> {
        let set = &self.name;
        let mut members = Vec::new();
        for (name, member) in OF_EVERY_SET {
            members.push((format!("{set}.{name}"), member));
        }
        let (labels, parts) = self.fields();
        for (declared, &(sorted, _)) in parts.iter().enumerate() {
            let name = match labels {
                Some(labels) => format!("{set}.set_{}", labels[sorted]),
                None => format!("{set}.set_{}", sorted + 1),
            };
            members.push((name, Member::Set(declared)));
        }
        if let Kind::Variants(variants) = self.underlying()
            && let Spelling::Union = self.unaliased().spelling
        {
            for (at, variant) in variants.iter().enumerate() {
                members.push((format!("{set}.of_{}", variant.constructor.name), Member::Of(at)));
            }
        }
        members
    }

    pub(super) fn call(
        self: &Arc<Self>,
        member: Member,
        argument: &Value,
        machine: &mut Machine,
    ) -> Outcome {
        Ok(match member {
            Member::All => Value::List(List::of(self.all(machine)?)?),
            Member::Size => Value::Int(self.all(machine)?.len() as i32),
            Member::Legal => Value::Bool(self.is_legal(argument, machine)?),
            Member::Ord => int(self.ord(argument, machine)?)?,
            Member::Col => {
                let position = usize::try_from(argument.int()?).map_err(|_| Exception::Domain)?;
                self.all(machine)?.into_iter().nth(position).ok_or(Exception::Domain)?
            }
            Member::Mult => Value::List(List::of(self.mult(argument, machine)?)?),
            Member::Lt => Value::Bool(self.compare_pair(argument, machine)?.is_lt()),
            Member::Cmp => order(self.compare_pair(argument, machine)?),
            Member::Mkstr => {
                machine.fuel.spend(argument.parts())?;
                Value::string(self.mkstr(argument))?
            }
            Member::MkstrMs => Value::string(self.mkstr_ms(argument, machine)?)?,
            Member::Set(declared) => {
                // A value of this type holds no function, so setters cannot nest without bound.
                self.is_legal(argument, machine)?;
                let colour = self.clone();
                let whole = argument.clone();
                Callable::unary(move |machine, part| colour.set(&whole, declared, part, machine))
            }
            Member::Of(at) => {
                let is_legal = self.is_legal(argument, machine)?;
                Value::Bool(is_legal && self.variant_of(argument) == Some(at))
            }
        })
    }

    fn is_legal(&self, value: &Value, machine: &mut Machine) -> Outcome<bool> {
        match self.fit(value, machine)? {
            Fit::WrongType => Err(Failure::not_of_type(&self.name, value)),
            fit => Ok(fit == Fit::Legal),
        }
    }

    /// The position of the constructor that made `value`.
    fn variant_of(&self, value: &Value) -> Option<usize> {
        let Kind::Variants(variants) = self.underlying() else { return None };
        let Value::Data(data) = value else { return None };
        let rank = data.constructor.rank;
        variants.binary_search_by_key(&rank, |variant| variant.constructor.rank).ok()
    }

    /// The argument of the constructor that made `value`, with its colour set.
    fn argument_of<'a>(&self, value: &'a Value) -> Option<(&Colour, &'a Value)> {
        let Kind::Variants(variants) = self.underlying() else { return None };
        let Value::Data(data) = value else { return None };
        Some((variants[self.variant_of(value)?].argument.as_ref()?, data.argument.as_ref()?))
    }

    fn ord(&self, value: &Value, machine: &mut Machine) -> Outcome<i64> {
        let position = self.all(machine)?.iter().position(|known| known == value);
        let position = position.ok_or(Exception::Domain)?;
        match &self.kind {
            Kind::Alias(of) => of.ord(value, machine),
            Kind::List(of, Some(length)) => {
                let mut digits = Vec::new();
                for item in value.list()?.iter() {
                    digits.push(of.ord(item, machine)?);
                }
                Ok(ord_of_sequence(&digits, of.all(machine)?.len() as i64, length))
            }
            Kind::String { letters: Some(letters), length: Some(length) } => {
                let digit = |letter: char| letter as i64 - *letters.start() as i64;
                let digits: Vec<_> = value.str()?.chars().map(digit).collect();
                Ok(ord_of_sequence(&digits, digit(*letters.end()) + 1, length))
            }
            _ => Ok(position as i64),
        }
    }

    /// The product of a multiset for each part. CPN Tools takes them as a tuple, even for a record.
    fn mult(&self, factors: &Value, machine: &mut Machine) -> Outcome<Vec<Value>> {
        let (labels, parts) = self.fields();
        let wrong =
            || Failure::expected(&format!("a multiset for each part of {}", self.name), factors);
        let declared: Vec<_> = match factors {
            _ if parts.len() == 1 && factors.as_list().is_some() => vec![factors],
            Value::Fields(fields) if fields.values.len() != parts.len() => return Err(wrong()),
            Value::Fields(fields) if fields.labels.is_none() => fields.values.iter().collect(),
            Value::Fields(fields) if fields.labels == *labels => {
                parts.iter().map(|&(sorted, _)| &fields.values[sorted]).collect()
            }
            _ => return Err(wrong()),
        };
        machine.fuel.spend(factors.parts())?;
        let mut listed = Vec::new();
        for factor in declared {
            listed.push(factor.list()?.iter().cloned().collect());
        }
        self.product(&listed, machine)
    }

    fn set(&self, whole: &Value, declared: usize, part: &Value, machine: &mut Machine) -> Outcome {
        let (labels, parts) = self.fields();
        let (sorted, colour) = &parts[declared];
        if !colour.is_legal(part, machine)? {
            return Err(Exception::Domain.into());
        }
        let Value::Fields(fields) = whole else {
            return Err(Failure::not_of_type(&self.name, whole));
        };
        machine.fuel.spend(parts.len() as u64)?;
        let mut values = fields.values.clone();
        values[*sorted] = part.clone();
        Ok(Value::fields(labels.clone(), values)?)
    }

    fn compare_pair(&self, pair: &Value, machine: &mut Machine) -> Outcome<Ordering> {
        let (a, b) = pair.pair()?;
        // This charges the steps, and fails if the types differ.
        machine.fuel.compare(a, b)?;
        Ok(self.compare(a, b))
    }

    /// Unlike [`Value::order`], it takes the fields of a record in their declared order.
    pub(super) fn compare(&self, a: &Value, b: &Value) -> Ordering {
        fn first_difference(mut orders: impl Iterator<Item = Ordering>) -> Option<Ordering> {
            orders.find(|order| order.is_ne())
        }
        let decided = match (self.underlying(), a, b) {
            (Kind::Fields(_, parts), Value::Fields(a), Value::Fields(b)) => {
                first_difference(parts.iter().filter_map(|(at, part)| {
                    Some(part.compare(a.values.get(*at)?, b.values.get(*at)?))
                }))
            }
            (Kind::List(of, _), ..) => a.as_list().zip(b.as_list()).and_then(|(a, b)| {
                first_difference(a.iter().zip(b.iter()).map(|(a, b)| of.compare(a, b)))
            }),
            _ if self.variant_of(a) == self.variant_of(b) => {
                let arguments = self.argument_of(a).zip(self.argument_of(b));
                arguments.map(|((colour, a), (_, b))| colour.compare(a, b))
            }
            _ => None,
        };
        decided.unwrap_or_else(|| a.order(b))
    }

    fn mkstr(&self, value: &Value) -> String {
        if let Kind::SubsetBy(of, _) | Kind::SubsetWith(of, _) | Kind::Alias(of) = &self.kind {
            return of.mkstr(value);
        }
        match (&self.spelling, value) {
            (Spelling::Names(names), Value::Bool(true)) => return names[names.len() - 1].clone(),
            (Spelling::Names(names), _) => return names[0].clone(),
            (Spelling::Index, _) => return value.to_string(),
            (Spelling::Usual | Spelling::Union, _) => {}
        }
        match (&self.kind, value) {
            (_, Value::Int(..0)) => format!("({value})"),
            (_, Value::Str(text)) => format!("\"{text}\""),
            (Kind::List(of, _), Value::List(list)) => {
                let items: Vec<_> = list.iter().map(|item| of.mkstr(item)).collect();
                format!("[{}]", items.join(","))
            }
            (Kind::Fields(labels, parts), Value::Fields(fields))
                if fields.values.len() == parts.len() =>
            {
                let mut written = Vec::new();
                for (at, part) in parts {
                    let label = labels.as_ref().map(|labels| format!("{}=", labels[*at]));
                    written.push(label.unwrap_or_default() + &part.mkstr(&fields.values[*at]));
                }
                let written = written.join(",");
                if labels.is_some() { format!("{{{written}}}") } else { format!("({written})") }
            }
            (_, Value::Data(data)) => match self.argument_of(value) {
                Some((of, argument)) => {
                    format!("{}({})", data.constructor.name, of.mkstr(argument))
                }
                None => value.to_string(),
            },
            _ => value.to_string(),
        }
    }

    fn mkstr_ms(&self, tokens: &Value, machine: &mut Machine) -> Outcome<String> {
        machine.fuel.spend(tokens.parts())?;
        let mut sorted: Vec<_> = tokens.list()?.iter().collect();
        // Tokens of several types have no order, and a sort may then panic.
        for token in &sorted {
            self.is_legal(token, machine)?;
        }
        sorted.sort_by(|a, b| self.compare(a, b));
        let mut terms = Vec::new();
        for equal in sorted.chunk_by(|a, b| a == b) {
            terms.push(format!("{}`{}", equal.len(), self.mkstr(equal[0])));
        }
        Ok(if terms.is_empty() { "empty".to_owned() } else { terms.join("++\n") })
    }
}

/// CPN Tools weighs each element by its distance from the end, and not by a power of `base`. So
/// there `.col` does not always undo `.ord`. The whole set has been listed, so nothing overflows.
fn ord_of_sequence(digits: &[i64], base: i64, length: &Range) -> i64 {
    let shorter: i64 =
        (*length.start().max(&0) as u32..digits.len() as u32).map(|count| base.pow(count)).sum();
    let weighed: i64 = digits.iter().rev().zip(1..).map(|(digit, weight)| digit * weight).sum();
    shorter + weighed
}

//! What cannot be written in ML, or would be slow there. Those under `Primitive` are seen only by
//! the rest of the library.

use std::cmp::Ordering;

use crate::ml::code::Binary;
use crate::ml::failure::{EXCEPTIONS, Exception, Outcome};
use crate::ml::machine::Callable;
use crate::ml::parse::unescaped_start;
use crate::ml::scope::{Meaning, type_key};
use crate::ml::value::INTS;
use crate::ml::{Failure, Fuel, List, Value};

type Unary = fn(&mut Fuel, &Value) -> Outcome;

pub fn int(value: i64) -> Outcome {
    let fitting = i32::try_from(value).ok().filter(|value| INTS.contains(value));
    Ok(Value::Int(fitting.ok_or(Exception::Overflow)?))
}

fn arithmetic(a: &Value, b: &Value, run: fn(i64, i64) -> i64) -> Outcome {
    int(run(a.int()?.into(), b.int()?.into()))
}

fn division(a: &Value, b: &Value, run: fn(i64, i64) -> i64) -> Outcome {
    if b.int()? == 0 { Err(Exception::Div.into()) } else { arithmetic(a, b, run) }
}

/// Rounds down, where Rust's rounds towards zero.
fn div(a: i64, b: i64) -> i64 {
    let was_rounded_up = a % b != 0 && (a < 0) != (b < 0);
    a / b - i64::from(was_rounded_up)
}

fn ordered(fuel: &mut Fuel, a: &Value, b: &Value, test: fn(Ordering) -> bool) -> Outcome {
    match a {
        Value::Int(_) | Value::Str(_) | Value::Char(_) => {
            Ok(Value::Bool(test(fuel.compare(a, b)?)))
        }
        _ => Err(Failure::expected("a number, a string or a character", a)),
    }
}

/// Copies the elements, at a step for each.
fn items(fuel: &mut Fuel, list: &Value) -> Outcome<Vec<Value>> {
    let items: Vec<_> = list.list()?.iter().cloned().collect();
    fuel.spend(items.len() as u64)?;
    Ok(items)
}

fn append(fuel: &mut Fuel, a: &Value, b: &Value) -> Outcome<List> {
    Ok(b.list()?.clone().after(items(fuel, a)?)?)
}

fn position<'a>(
    fuel: &mut Fuel,
    items: impl Iterator<Item = &'a Value>,
    wanted: &Value,
) -> Outcome<Option<usize>> {
    for (at, item) in items.enumerate() {
        if fuel.compare(item, wanted)?.is_eq() {
            return Ok(Some(at));
        }
    }
    Ok(None)
}

fn subtract(fuel: &mut Fuel, a: &Value, b: &Value) -> Outcome {
    let mut rest = items(fuel, a)?;
    for taken in b.list()?.iter() {
        fuel.spend(rest.len() as u64 / 16)?;
        let at = position(fuel, rest.iter(), taken)?.ok_or(Exception::Subtract)?;
        rest.remove(at);
    }
    Ok(Value::Multiset(List::of(rest)?))
}

fn copies(fuel: &mut Fuel, count: &Value, token: &Value) -> Outcome {
    let count = usize::try_from(count.int()?).unwrap_or(0);
    fuel.spend(count as u64)?;
    let mut list = List::default();
    for _ in 0..count {
        list = list.cons(token.clone())?;
    }
    Ok(Value::Multiset(list))
}

fn text<'a>(fuel: &mut Fuel, value: &'a Value) -> Outcome<&'a str> {
    fuel.spend(value.parts() / 4)?;
    value.str()
}

const BINARY: &[(&str, Binary)] = &[
    ("+", |_, a, b| arithmetic(a, b, |a, b| a + b)),
    ("-", |_, a, b| arithmetic(a, b, |a, b| a - b)),
    ("*", |_, a, b| arithmetic(a, b, |a, b| a * b)),
    ("div", |_, a, b| division(a, b, div)),
    ("mod", |_, a, b| division(a, b, |a, b| a - b * div(a, b))),
    ("Primitive.quot", |_, a, b| division(a, b, |a, b| a / b)),
    ("Primitive.rem", |_, a, b| division(a, b, |a, b| a % b)),
    ("=", |fuel, a, b| Ok(Value::Bool(fuel.compare(a, b)?.is_eq()))),
    ("<>", |fuel, a, b| Ok(Value::Bool(fuel.compare(a, b)?.is_ne()))),
    ("<", |fuel, a, b| ordered(fuel, a, b, Ordering::is_lt)),
    ("<=", |fuel, a, b| ordered(fuel, a, b, Ordering::is_le)),
    (">", |fuel, a, b| ordered(fuel, a, b, Ordering::is_gt)),
    (">=", |fuel, a, b| ordered(fuel, a, b, Ordering::is_ge)),
    ("^", |fuel, a, b| Ok(Value::string([text(fuel, a)?, text(fuel, b)?].concat())?)),
    ("::", |_, head, tail| Ok(tail.same_kind(tail.list()?.clone().cons(head.clone())?))),
    ("^^", |fuel, a, b| Ok(Value::List(append(fuel, a, b)?))),
    ("++", |fuel, a, b| Ok(Value::Multiset(append(fuel, a, b)?))),
    ("--", subtract),
    ("`", copies),
    ("Primitive.member", |fuel, list, item| {
        Ok(Value::Bool(position(fuel, list.list()?.iter(), item)?.is_some()))
    }),
    ("Primitive.sameKind", |_, model, list| Ok(model.same_kind(list.list()?.clone()))),
];

const UNARY: &[(&str, Unary)] = &[
    ("~", |_, a| int(-i64::from(a.int()?))),
    ("not", |_, a| Ok(Value::Bool(!a.bool()?))),
    ("ord", |_, a| int(u32::from(a.char()?).into())),
    ("chr", |_, a| Ok(Value::Char(u8::try_from(a.int()?).map_err(|_| Exception::Chr)?.into()))),
    ("explode", |fuel, a| Ok(Value::List(List::of(text(fuel, a)?.chars().map(Value::Char))?))),
    ("implode", |fuel, a| {
        let letters: Outcome<String> = items(fuel, a)?.iter().map(Value::char).collect();
        Ok(Value::string(letters?)?)
    }),
    ("length", |fuel, a| int(items(fuel, a)?.len() as i64)),
    ("rev", |fuel, a| {
        let reversed = items(fuel, a)?.into_iter().try_fold(List::default(), List::cons)?;
        Ok(a.same_kind(reversed))
    }),
    ("list_to_ms", |_, a| Ok(Value::Multiset(a.list()?.clone()))),
    ("ms_to_list", |_, a| Ok(Value::List(a.list()?.clone()))),
    ("Primitive.unescape", |fuel, a| Ok(Value::string(unescaped_start(text(fuel, a)?))?)),
    ("Primitive.intToString", |_, a| Ok(Value::string(Value::Int(a.int()?).to_string())?)),
];

pub(in crate::ml) fn primitives() -> impl Iterator<Item = (String, Meaning)> {
    let binary = BINARY.iter().map(|&(name, run)| (name, Callable::Binary(run).value()));
    let unary = UNARY.iter().map(|&(name, run)| {
        (name, Callable::unary(move |machine, argument| run(&mut machine.fuel, argument)))
    });
    let constants = [
        ("true", Value::Bool(true)),
        ("false", Value::Bool(false)),
        ("nil", Value::List(List::default())),
        ("empty", Value::Multiset(List::default())),
    ];
    let values = binary
        .chain(unary)
        .chain(constants)
        .map(|(name, value)| (name.to_owned(), Meaning::Value(value)));
    let exceptions =
        EXCEPTIONS.iter().map(|known| (known.name.clone(), Meaning::Constructor(known.clone())));
    let types = ["int", "bool", "char", "string", "unit", "list", "ms", "exn"]
        .map(|name| (type_key(name), Meaning::Type));
    values.chain(exceptions).chain(types)
}

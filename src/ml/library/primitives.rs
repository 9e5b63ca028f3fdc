//! What cannot be written in ML, or would be slow there. Those under `Primitive` are seen only by
//! the rest of the library.

use std::cmp::Ordering;

use crate::ml::code::Binary;
use crate::ml::failure::{EXCEPTIONS, Exception, Outcome};
use crate::ml::machine::Callable;
use crate::ml::parse::unescaped_start;
use crate::ml::scope::Meaning;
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
    Ok(Value::List(List::of(rest)?))
}

fn copies(fuel: &mut Fuel, count: &Value, token: &Value) -> Outcome {
    let count = usize::try_from(count.int()?).unwrap_or(0);
    fuel.spend(count as u64)?;
    let mut list = List::default();
    for _ in 0..count {
        list = list.cons(token.clone())?;
    }
    Ok(Value::List(list))
}

fn text<'a>(fuel: &mut Fuel, value: &'a Value) -> Outcome<&'a str> {
    fuel.spend(value.parts() / 4)?;
    value.str()
}

const ARITHMETIC: &str = "int * int -> int";
const COMPARISON: &str = "'ordered * 'ordered -> bool";

/// Each row is a name, its type and what it does.
const BINARY: &[(&str, &str, Binary)] = &[
    ("+", ARITHMETIC, |_, a, b| arithmetic(a, b, |a, b| a + b)),
    ("-", ARITHMETIC, |_, a, b| arithmetic(a, b, |a, b| a - b)),
    ("*", ARITHMETIC, |_, a, b| arithmetic(a, b, |a, b| a * b)),
    ("div", ARITHMETIC, |_, a, b| division(a, b, div)),
    ("mod", ARITHMETIC, |_, a, b| division(a, b, |a, b| a - b * div(a, b))),
    ("Primitive.quot", ARITHMETIC, |_, a, b| division(a, b, |a, b| a / b)),
    ("Primitive.rem", ARITHMETIC, |_, a, b| division(a, b, |a, b| a % b)),
    ("=", "''a * ''a -> bool", |fuel, a, b| Ok(Value::Bool(fuel.compare(a, b)?.is_eq()))),
    ("<>", "''a * ''a -> bool", |fuel, a, b| Ok(Value::Bool(fuel.compare(a, b)?.is_ne()))),
    ("<", COMPARISON, |fuel, a, b| ordered(fuel, a, b, Ordering::is_lt)),
    ("<=", COMPARISON, |fuel, a, b| ordered(fuel, a, b, Ordering::is_le)),
    (">", COMPARISON, |fuel, a, b| ordered(fuel, a, b, Ordering::is_gt)),
    (">=", COMPARISON, |fuel, a, b| ordered(fuel, a, b, Ordering::is_ge)),
    ("^", "string * string -> string", |fuel, a, b| {
        Ok(Value::string([text(fuel, a)?, text(fuel, b)?].concat())?)
    }),
    ("::", "'a * 'a list -> 'a list", |_, head, tail| {
        Ok(Value::List(tail.list()?.clone().cons(head.clone())?))
    }),
    ("^^", "'a list * 'a list -> 'a list", |fuel, a, b| Ok(Value::List(append(fuel, a, b)?))),
    ("--", "''a list * ''a list -> ''a list", subtract),
    ("`", "int * 'a -> 'a list", copies),
    ("Primitive.member", "''a list * ''a -> bool", |fuel, list, item| {
        Ok(Value::Bool(position(fuel, list.list()?.iter(), item)?.is_some()))
    }),
];

const UNARY: &[(&str, &str, Unary)] = &[
    ("~", "int -> int", |_, a| int(-i64::from(a.int()?))),
    ("not", "bool -> bool", |_, a| Ok(Value::Bool(!a.bool()?))),
    ("ord", "char -> int", |_, a| int(u32::from(a.char()?).into())),
    ("chr", "int -> char", |_, a| {
        Ok(Value::Char(u8::try_from(a.int()?).map_err(|_| Exception::Chr)?.into()))
    }),
    ("explode", "string -> char list", |fuel, a| {
        Ok(Value::List(List::of(text(fuel, a)?.chars().map(Value::Char))?))
    }),
    ("implode", "char list -> string", |fuel, a| {
        let letters: Outcome<String> = items(fuel, a)?.iter().map(Value::char).collect();
        Ok(Value::string(letters?)?)
    }),
    ("length", "'a list -> int", |fuel, a| int(items(fuel, a)?.len() as i64)),
    ("rev", "'a list -> 'a list", |fuel, a| {
        let reversed = items(fuel, a)?.into_iter().try_fold(List::default(), List::cons)?;
        Ok(Value::List(reversed))
    }),
    ("Primitive.unescape", "string -> string", |fuel, a| {
        Ok(Value::string(unescaped_start(text(fuel, a)?))?)
    }),
    ("Primitive.intToString", "int -> string", |_, a| {
        Ok(Value::string(Value::Int(a.int()?).to_string())?)
    }),
];

/// A name that the library does not declare in ML.
pub(in crate::ml) struct Primitive {
    pub name: &'static str,
    pub ty: &'static str,
    pub meaning: Meaning,
}

impl Primitive {
    /// A pattern can have it, although the compiler does not keep it as a constructor.
    pub fn is_constructor(&self) -> bool {
        matches!(self.name, "true" | "false" | "nil" | "::") || self.ty == "exn"
    }
}

pub(in crate::ml) fn primitives() -> Vec<Primitive> {
    let value = |name, ty, value| Primitive { name, ty, meaning: Meaning::Value(value) };
    let mut all = vec![
        value("true", "bool", Value::Bool(true)),
        value("false", "bool", Value::Bool(false)),
        value("nil", "'a list", Value::List(List::default())),
    ];
    for &(name, ty, run) in BINARY {
        all.push(value(name, ty, Callable::Binary(run).value()));
    }
    for &(name, ty, run) in UNARY {
        let function = Callable::unary(move |machine, argument| run(&mut machine.fuel, argument));
        all.push(value(name, ty, function));
    }
    for known in EXCEPTIONS.iter() {
        let meaning = Meaning::Constructor(known.clone());
        all.push(Primitive { name: &known.name, ty: "exn", meaning });
    }
    all
}

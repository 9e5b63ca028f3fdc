//! The functions that every net can use: a few primitives, and the rest written in ML.

mod primitives;

pub(super) use primitives::{int, primitives};

use std::cmp::Ordering;

use super::scope::Meaning;
use super::{Feature, Program, Value};

pub(super) const PRELUDE: &str = concat!(include_str!("basis.sml"), include_str!("cpn_tools.sml"));

/// The members that the structures here have in Standard ML, and lack here.
const LEFT_OUT: [&str; 12] = [
    "String.scan",
    "String.fromCString",
    "Char.scan",
    "Char.fromCString",
    "Bool.scan",
    "Int.scan",
    "Int.fmt",
    "Int.precision",
    "Int.toLarge",
    "Int.fromLarge",
    "Int.toInt",
    "Int.fromInt",
];

/// `LESS`, `EQUAL` or `GREATER`.
pub(super) fn order(ordering: Ordering) -> Value {
    let name = match ordering {
        Ordering::Less => "LESS",
        Ordering::Equal => "EQUAL",
        Ordering::Greater => "GREATER",
    };
    let Meaning::Constructor(constructor) = &Program::library().globals[name] else {
        unreachable!("the library declares `order`")
    };
    Value::constant(constructor)
}

/// Why a function that a colour set has in CPN Tools is not here.
pub(super) fn unsupported_member(member: &str) -> Option<Feature> {
    match member {
        "ran" => Some(Feature::Random),
        "input" | "output" | "input_ms" | "output_ms" => Some(Feature::InputOutput),
        "base" | "illegal_msg" => Some(Feature::Library),
        _ => None,
    }
}

/// Why a name that CPN Tools has is not here.
pub(super) fn unsupported(name: &str) -> Option<Feature> {
    if LEFT_OUT.contains(&name) {
        return Some(Feature::Library);
    }
    Some(match name.split('.').next()? {
        "@" | "@+" | "@++" | "+++" | "---" | "time" | "step" | "tms" | "ModelTime" | "Time"
        | "Timer" | "Date" => Feature::Time,
        "random" | "bernoulli" | "beta" | "binomial" | "chisq" | "discrete" | "erlang"
        | "exponential" | "gamma" | "normal" | "poisson" | "rayleigh" | "student" | "uniform"
        | "weibull" | "Random" => Feature::Random,
        "ref" | "!" | ":=" | "inc" | "dec" | "array" | "Array" | "Array2" => Feature::References,
        "print" | "use" | "TextIO" | "BinIO" | "OS" | "IO" => Feature::InputOutput,
        "real" | "/" | "floor" | "ceil" | "round" | "trunc" | "Real" | "Math" => Feature::Reals,
        "word" | "intinf" | "Word" | "IntInf" | "LargeInt" => Feature::OtherIntegers,
        "vector" | "exnName" | "exnMessage" | "inst" => Feature::Library,
        _ => return None,
    })
}

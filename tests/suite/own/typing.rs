//! Types, the messages about them, and their limits. `sml_types.rs` has SML/NJ judge the rest.

use super::{objections, own, own_errors, program};

const DECLARATIONS: &str = "colset Base = with a | b; colset Bond = product Base * Base;
    colset Bases = list Base; colset Bonds = list Bond; colset R = record z : Base * k : Bases;
    colset U = union One : Bond + Nothing; colset D = index d with 1..2; var xs : Bases; var bonds : Bonds;
    type edge = Base * Base; datatype ('a, 'b) either = Left of 'a | Right of 'b;";

#[test]
fn a_type_is_written_in_the_names_of_the_user() {
    let program = program(DECLARATIONS);
    for (text, expected) in [
        ("(xs, bonds)", "Bases * Bonds"),
        ("hd bonds", "Bond"),
        ("1`xs ++ empty", "Bases list"),
        ("(a, b) : edge", "edge"),
        ("mem", "''a list -> ''a -> bool"),
        ("fn (f, (x, y)) => [f x < y]", "('a -> int) * ('a * int) -> bool list"),
        ("Left {z = (), k = d 1}", "({k : D, z : unit}, 'a) either"),
        ("(R.set_k, R.mult)", "(R -> Bases -> R) * (Base list * Bases list -> R list)"),
        ("(U.of_One, U.cmp, One)", "(U -> bool) * (U * U -> order) * (Bond -> U)"),
        ("[] : R.cs ms", "R list"),
    ] {
        let ty = program.expression(text).unwrap().unwrap().ty;
        assert_eq!(ty.as_deref(), Some(expected), "{text}");
    }
}

fn net_with(declarations: &str, output: &str) -> String {
    format!(
        "declarations = '''{DECLARATIONS}\n{declarations}'''
         places = {{ p = 'Bases', q = 'Bonds', r = 'Bond' }}
         transitions.t = {{ in = {{ p = 'xs', q = 'bonds' }}, out.r = '''{output}''' }}"
    )
}

#[test]
fn a_type_error_names_the_smallest_expression_at_fault() {
    for (output, expected) in [
        ("(a, 1)", "`1` has type int, where Base is expected"),
        (
            "1`(a, b) ++ 2`(hd xs, xs)",
            "`xs` has type Bases, where Base is expected; that is a list",
        ),
        ("List.filter (fn (p, q) => p = 0) bonds", "`0` has type int, where Base is expected"),
        ("let val n = 1 in case xs of [] => (a, a) | p :: _ => (n, p) end", "`n` has type int"),
        (
            "map (fn p => (p, p))",
            "`map (fn p => (p, p))` has type 'a list -> ('a * 'a) list, where Bond is expected; it is still a function",
        ),
        ("if a < b then bonds else []", "`a` has type Base, where int, string or char is expected"),
        (
            "if hd = hd then bonds else []",
            "`hd` has type 'a list -> 'a, where ''b is expected; `=` cannot",
        ),
        ("if mem a xs then bonds else []", "; `mem` has type ''a list -> ''a -> bool"),
        ("if length xs == 2 then bonds else []", "; `==` compares multisets"),
        ("(a b)", "`a` has type Base, where a function is expected"),
        ("#3 (hd bonds)", "`(hd bonds)` has type Bond, where {3 : Bond, ...} is expected"),
        ("(fn f => f f) 1", "a type cannot contain itself"),
        ("hd bonds : Bond list list int", "the type `int` takes 0 type arguments, not 1"),
        ("map (fn (a, n) => (a + 1, n)) []", "the parameter `a` is the constant `a` of Base"),
    ] {
        let found = objections(&own(&net_with("", output)));
        assert!(found.len() == 1 && found[0].contains(expected), "{output}: {found:?}");
    }
}

#[test]
fn a_constant_in_a_pattern_is_suspect_only_if_no_clause_takes_the_others() {
    for (function, count) in [
        ("fun f (a, b) = (b, a);", 1),
        ("fun f (p, a) = (p, a) | f (p, b) = (b, p);", 0),
        ("fun f (a, p) = (p, p) | f other = other;", 0),
    ] {
        assert_eq!(objections(&own(&net_with(function, "map f bonds"))).len(), count, "{function}");
    }
}

#[test]
fn a_type_that_grows_exponentially_is_refused_where_the_net_uses_it() {
    const LIMIT: &str = "its type grows past the limit of a million parts";
    let doubling = |first: &str| {
        let later = (1..40).map(|n| format!("fun f{n} y = f{0} (f{0} y);", n - 1));
        format!("fun f0 y = {first};") + &later.collect::<String>()
    };
    let pairs: String = (1..60).map(|n| format!(" val v{n} = (v{0}, v{0})", n - 1)).collect();
    let applied = format!("{}0{}", "f0 (".repeat(60), ")".repeat(60));
    for (declarations, output) in [
        (doubling("(y, y)"), "(f39; [])".to_owned()),
        (doubling("[y]"), "(f39; [])".to_owned()),
        (String::new(), format!("let val v0 = fn y => y{pairs} in [] end")),
        (doubling("(y, y)"), format!("if {applied} = {applied} then [] else []")),
    ] {
        assert_eq!(objections(&own(&net_with(&declarations, "[]"))), [""; 0]);
        let errors = own_errors(&net_with(&declarations, &output));
        assert!(errors.len() == 1 && errors[0].contains(LIMIT), "{output}: {errors:?}");
    }
}

#[test]
fn colour_sets_that_double_at_each_level_cost_nothing() {
    let sets: String =
        (1..90).map(|n| format!("colset C{n} = product C{0} * C{0};", n - 1)).collect();
    let declarations =
        format!("colset C0 = int; {sets} fun f (c : C89) = if c = c then [] else [];");
    assert_eq!(objections(&own(&net_with(&declarations, "(f; [])"))), [""; 0]);
}

//! What CPN ML adds to Standard ML, and the bounds on evaluation. The expected values of the list
//! and multiset functions are those of CPN Tools' documentation and simulator.

use std::cell::Cell;
use std::rc::Rc;

use rpnstep::internals::ml::{Machine, Program, Value, watch};

use super::{evaluate, program};

#[track_caller]
fn each(program: &Program, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(evaluate(program, text).unwrap_or_else(|why| why), *expected, "{text}");
    }
}

#[test]
fn the_list_functions_of_cpn_tools() {
    each(
        &Program::new(),
        &[
            ("(mem [1,2,3] 2, mem [1,2,3] 4)", "(true,false)"),
            ("remdupl [1,2,3,2,4,2,5,3]", "[1,4,2,5,3]"),
            (
                "(rm 3 [1,2,3,4,3,5], rm 3 [1,2], rmall 3 [1,2,3,4,3,5])",
                "([1,2,4,3,5],[1,2],[1,2,4,5])",
            ),
            ("map (contains [1,2,3]) [[3,2], [3,2,3], [3,4,2]]", "[true,true,false]"),
            ("map (contains_all [1,2,3]) [[3,2], [3,2,3], [3,4,2]]", "[true,false,false]"),
            ("intersect [1,2,2,3] [3,2,4]", "[2,3]"),
            ("union [1,2] [2,3]", "[1,2,2,3]"),
            ("listsub [1,2,3,2] [2,1]", "[3,2]"),
            ("listsub [1] [2]", "it raises Subtract"),
            ("(ins [1,2] 1, ins_new [1,2] 1, ins_new [1,2] 3)", "([1,2,1],[1,2],[1,2,3])"),
            ("sort Int.< [3,1,2,1]", "[1,1,2,3]"),
            (
                "sort (fn ((a,_),(b,_)) => a < b) [(1,1),(0,0),(1,2),(1,3)]",
                "[(0,0),(1,1),(1,2),(1,3)]",
            ),
            (
                "sort (fn ((a,_),(b,_)) => a <= b) [(1,1),(0,0),(1,2),(1,3)]",
                "[(0,0),(1,2),(1,3),(1,1)]",
            ),
            ("unique_sort Int.> [1,7,43,2,7]", "[43,7,2,1]"),
            (
                "ListMergeSort.sort (fn ((a,_),(b,_)) => a > b) [(1,1),(0,0),(1,2),(0,3)]",
                "[(0,0),(0,3),(1,1),(1,2)]",
            ),
            ("ListMergeSort.uniqueSort Int.compare [2,1,2,3,1]", "[1,2,3]"),
            ("map (ListMergeSort.sorted op >) [[], [1,1,2], [2,1]]", "[true,true,false]"),
            ("fmap (fn n => [n, n]) [1, 2]", "[1,1,2,2]"),
            ("([true] % 1, [true, false] % 1, [] // [1, 2], [false] // [1])", "([1],[],[1,2],[])"),
            ("pos 5 [4,5]", "1"),
        ],
    );
}

#[test]
fn multisets() {
    each(
        &Program::new(),
        &[
            ("2`1 ++ 1`3 ++ 1`1", "[1,1,3,1]"),
            ("3`1 ++ 1`2 -- 2`1", "[1,2]"),
            ("1`1 -- 1`2", "it raises Subtract"),
            ("2 ** 1`7 ++ 1`8", "[7,7,8]"),
            ("0`1 ++ ~1 ** 1`2", "[]"),
            ("(size (2`1 ++ 1`5), cf (1, 2`1 ++ 1`5), ms_to_col (1`9))", "(3,2,9)"),
            ("ms_to_list (2`\"a\")", "[\"a\",\"a\"]"),
            ("list_to_ms [[], [1]]", "[[],[1]]"),
            (
                "[1`1 ++ 1`2 == 1`2 ++ 1`1, 1`1 <><> 1`1, 1`1 << 2`1, 2`1 << 2`1, 2`1 >>= 2`1]",
                "[true,false,true,false,true]",
            ),
            ("filter (fn n => n > 1) (1`1 ++ 2`2)", "[2,2]"),
            ("ext_ms (fn n => n`n) (1`1 ++ 1`2)", "[1,2,2]"),
            // The backquote binds more tightly than arithmetic.
            ("1`2 + 3", "[2] is not an integer"),
        ],
    );
}

#[test]
fn every_kind_of_colour_set() {
    let program = program(
        "val n = 2; colset U = unit with e; colset B = bool with (no, yes); colset I = int with ~1..n - 1;
         colset S = string with \"a\"..\"c\" and 1..2; colset E = with z | y; colset D = index d with 1..n;
         colset P = product E * B; colset R = record late : E * early : D; colset L = list I with 0..1;
         colset N = union Num : I + Nothing; colset Odd = subset I by (fn i => i mod 2 = 1);
         colset Few = subset I with [1, 0]; colset A = E declare all;",
    );
    each(
        &program,
        &[
            ("(U.all (), B.all (), I.all (), A.all ())", "([()],[false,true],[~1,0,1],[z,y])"),
            ("(e, if yes then 1 else 0)", "((),1)"),
            ("ms_to_list (P.all ())", "[(z,false),(z,true),(y,false),(y,true)]"),
            ("(R.size (), R.col 1)", "(4,{early=d(2),late=z})"),
            ("ms_to_list (N.all ())", "[Num(~1),Num(0),Num(1),Nothing]"),
            ("(Odd.all (), Few.size ())", "([~1,1],2)"),
            ("(I.ord ~1, E.ord y, D.ord (d 2), I.col 2, D.col 0)", "(0,1,1,1,d(1))"),
            ("I.col 3", "it raises Domain"),
            ("map S.legal [\"ab\", \"ad\", \"abc\", \"\"]", "[true,false,false,false]"),
            (
                "(map L.legal [[], [1], [2], [0, 0]], D.legal (d 3), Odd.legal 0)",
                "([true,true,false,false],false,false)",
            ),
            ("ms_to_list (P.mult (2`z, B.all ()))", "[(z,false),(z,true),(z,false),(z,true)]"),
            ("R.mult {early = 1`(d 1), late = 1`y}", "[{early=d(1),late=y}]"),
            ("(E.lt (z, y), D.mkstr (d 1))", "(true,\"d(1)\")"),
            ("L.all ()", "[[],[~1],[0],[1]]"),
        ],
    );
}

#[test]
fn the_functions_of_a_colour_set_answer_as_in_cpn_tools() {
    let program = program(
        "colset I = int; colset B = bool with (no, yes); colset U = unit with e; colset S = string;
         colset R = record z : I * k : B; colset Rs = list R; colset P = product I * S;
         colset N = union Pair : P + Rec : R + Nothing; colset D = index d with ~1..1;
         colset W = list B with 0..2; colset T = string with \"a\"..\"b\" and 1..2;
         colset Small = int with 0..1; colset Q = product Small * B;",
    );
    each(
        &program,
        &[
            ("R.lt ({z = 1, k = yes}, {z = 2, k = no})", "true"),
            ("Rs.cmp ([{z = 1, k = yes}], [{z = 2, k = no}])", "LESS"),
            ("N.cmp (Rec {z = 2, k = no}, Rec {z = 1, k = yes})", "GREATER"),
            ("(N.cmp (Nothing, Nothing), Rs.lt ([], [{z = 1, k = no}]))", "(EQUAL,true)"),
            ("R.mkstr {z = ~1, k = yes}", r#""{z=(~1),k=yes}""#),
            ("(U.mkstr (), D.mkstr (d ~1))", r#"("e","d(~1)")"#),
            (r#"N.mkstr (Pair (1, "\t"))"#, r#""Pair((1,\"\t\"))""#),
            ("(I.mkstr_ms (1`2 ++ 2`1), I.mkstr_ms empty)", r#"("2`1++\n1`2","empty")"#),
            (
                "ms_to_list (W.all ())",
                "[[],[false],[true],[false,false],[true,false],[false,true],[true,true]]",
            ),
            ("ms_to_list (T.all ())", r#"["a","b","aa","ab","ba","bb"]"#),
            ("(map W.ord (ms_to_list (W.all ())), T.ord \"ba\")", "([0,1,2,3,5,4,6],4)"),
            ("(R.set_z {z = 0, k = no} 5, Q.set_2 (1, no) yes)", "({k=false,z=5},(1,true))"),
            ("Q.set_1 (1, no) 2", "it raises Domain"),
            ("(N.of_Nothing Nothing, N.of_Pair Nothing)", "(true,false)"),
            ("ms_to_list (R.mult (1`1, 1`no))", "[{k=false,z=1}]"),
            ("I.base", "`I.base` needs a library, which rpnstep does not run"),
        ],
    );
}

#[test]
fn a_value_of_the_wrong_type_fails_where_it_is_used() {
    each(
        &program("colset E = with a; colset F = with b;"),
        &[
            ("1 + true", "true is not an integer"),
            ("if 1 then 2 else 3", "1 is not true or false"),
            ("a = b", "a cannot be compared with b"),
            ("mem [(1, 2)] (1, \"x\")", "2 cannot be compared with \"x\""),
            ("a < a", "a is not a number, a string or a character"),
            ("(fn (x, y) => x) (1, 2, 3)", "(1,2,3) is not a tuple of 2"),
            ("3 4", "3 is not a function"),
            ("#size (1, 2)", "(1,2) is not a value with a part #size"),
            ("hd = hd", "fn cannot be compared with fn"),
            ("raise a", "a is not an exception"),
            ("(1 + true) handle _ => 0", "true is not an integer"),
        ],
    );
}

/// A test's thread has a small stack, as the searches' threads do.
#[test]
fn nothing_runs_or_grows_without_bound() {
    const STEPS: &str = "it does not return within 10 million steps";
    const SIZE: &str = "a value has over a million parts, or is nested over 300 deep";
    let program = program(
        "datatype n = Z | S of n; fun spin x = spin x; fun deep x = 1 + deep x; colset I = int with 0..1000000000;
         fun again f x = again f (f x);",
    );
    each(
        &program,
        &[
            ("spin 0", STEPS),
            ("spin 0 handle _ => 0", STEPS),
            ("deep 0", "it does not return: the recursion is over 100,000 deep"),
            ("again S Z", SIZE),
            ("again (fn x => (x, x)) 0", SIZE),
            ("again (fn x => x ^ x) \"a\"", SIZE),
            ("again (fn x => x ^^ x) [0]", SIZE),
            ("again (fn f => fn x => f x) abs", SIZE),
            ("1000000000`1", STEPS),
            ("I.all ()", STEPS),
            ("let fun sum 0 = 0 | sum n = 1 + sum (n - 1) in sum 20000 end", "20000"),
            ("length (rev (900000`1))", "900000"),
        ],
    );
}

#[test]
fn nesting_is_refused_past_its_limit_and_works_up_to_it() {
    let program = Program::new();
    for (open, middle, close) in [
        ("(", "1", ")"),
        ("1 + ", "1", ""),
        ("1 :: ", "[]", ""),
        ("if true then ", "1", " else 0"),
        ("let val x = 1 in ", "x", " end"),
    ] {
        let nested =
            |depth: usize| format!("{}{middle}{}", open.repeat(depth), close.repeat(depth));
        assert!(evaluate(&program, &nested(1900)).is_ok(), "{open}");
        assert_eq!(
            evaluate(&program, &nested(100_000)).unwrap_err(),
            "this is nested deeper than the limit of 2,000"
        );
    }
    let chain: String = (1..20_000).map(|n| format!("fun f{n} x = f{} x;", n - 1)).collect();
    assert_eq!(
        evaluate(&super::program(&format!("fun f0 x = x; {chain}")), "f19999 5").unwrap(),
        "5"
    );
}

#[test]
fn a_watcher_can_cancel_an_evaluation() {
    let program = program("fun spin x = spin x;");
    let mut looks = 0;
    watch(move || {
        looks += 1;
        looks < 3
    });
    assert_eq!(evaluate(&program, "spin 0").unwrap_err(), "its evaluation was cancelled");
}

const SUM: &str = "colset N = int; var x, y : N; fun sum 0 = 0 | sum n = n + sum (n - 1);";

struct Evaluated {
    value: String,
    steps: u64,
}

/// `values` are those of the inscription's variables, in order of first use.
fn evaluate_with(program: &Program, text: &str, values: &[i32]) -> Evaluated {
    let compiled = program.expression(text).unwrap().unwrap().compiled;
    let mut machine = Machine::default();
    let value = compiled.evaluate(values.iter().map(|&n| Value::Int(n)), &mut machine).unwrap();
    Evaluated { value: value.to_string(), steps: machine.fuel.spent() }
}

/// Fuel cannot show the saving, since a shared value is charged its steps again. But they are
/// charged all at once, so the watcher is asked once and not every few thousand steps.
#[test]
fn inscriptions_that_begin_alike_compute_their_let_once() {
    let program = program(SUM);
    let looks = Rc::new(Cell::new(0));
    let counter = looks.clone();
    watch(move || {
        counter.set(counter.get() + 1);
        true
    });

    let first = evaluate_with(&program, "let val s = sum x in s + y end", &[10_000, 1]);
    assert_eq!(first.value, "50005001");
    assert!(looks.take() > 10);

    let second = evaluate_with(&program, "let val s = sum x in s - y end", &[10_000, 1]);
    assert_eq!(second.value, "50004999");
    assert_eq!(looks.take(), 1);
    assert_eq!(second.steps, first.steps);
}

#[test]
fn a_shared_value_is_not_used_where_it_would_be_wrong() {
    let program = program(SUM);
    let run = |text: &str, values: &[i32]| evaluate_with(&program, text, values).value;
    assert_eq!(run("let val s = sum x in s + y end", &[90, 1]), "4096");
    assert_eq!(run("let val s = sum x in s - y end", &[90, 1]), "4094");
    assert_eq!(run("let val s = sum x in s - y end", &[80, 1]), "3239");
    assert_eq!(run("let val s = sum x + 1 in s end", &[90]), "4096");
    let local =
        "let datatype t = A of int | B val s = A (sum x) in case s of A n => n | B => 0 end";
    assert_eq!([run(local, &[90]), run(local, &[90])], ["4095"; 2]);
    assert_eq!(run("map (fn n => let val s = sum n in s end) [90, 80]", &[]), "[4095,3240]");
}

//! Where the objections begin and end, and how each front end shows them.

use rpnstep::ColouredNet;

use super::{FIGURE2, answer, edited, objections, own, put_in_q, state_space};
use crate::support::screen::Screen;
use crate::support::*;

const DECLARATIONS: &str = "colset I = int; colset L = list I; colset P = product I * I;
    colset Few = int with 1..100; colset Many = int with 1..101; colset All = int with 1..101 declare all;
    colset Odd = subset Many by (fn i => i < 3); colset Pair = product Odd * Odd;
    var x, y : I; var l : L; var few : Few; var many : Many; var any : All; var odd : Odd; val k = 1;";

fn net_with(declarations: &str, transition: &str) -> String {
    format!(
        "declarations = '''{DECLARATIONS} {declarations}'''
         [places]
         p = {{ colour = 'I', initial = '1' }}
         pairs = {{ colour = 'P', initial = '(1, 2)' }}
         lists = {{ colour = 'L', initial = 'let fun f n = [n] in f 1 end' }}
         q = 'I'
         [transitions.t]
         {transition}"
    )
}

#[test]
fn what_cpn_tools_can_bind_draws_no_objection() {
    for transition in [
        "guard = '[y = x + 1, x > 0]'\nin.p = 'x'\nout.q = 'y'",
        "guard = '(x + 1 = y)'\nin.p = 'x'\nout.q = 'y'",
        "guard = 'x > 0 andalso few = x'\nin.p = 'x'",
        "guard = '(x > 0) :: nil'\nin.p = 'x'",
        "out.q = 'few + any'",
        "in.p = '[x]'\nin.pairs = '(x, y)'",
        "in.pairs = '(k, y)'",
        "in.lists = 'x :: l'",
        "in.p = 'x'\nout.q = '(fn x => x) 1 + (fn few => few) 1 + (fn y => 0) 1'",
        "out.q = 'let val y = 1 val rec f = fn y => y in f y end'",
    ] {
        assert_eq!(objections(&own(&net_with("", transition))), [""; 0], "{transition}");
    }
}

#[test]
fn each_slip_draws_one_objection() {
    for (declarations, transition, words) in [
        ("", "out.q = 'many'", "more than 100 values in Many"),
        ("", "out.q = 'odd'", "more than 100 values in Odd"),
        ("", "in.pairs = '(k + 0, y)'", "`y`, since part of this is no pattern"),
        ("", "guard = '[k > 0 andalso x = 1, y = x]'", "`x`, since it solves no `=`"),
        ("", "out.q = 'case k of y => y + y'", "`y`, and mistakes this parameter"),
        ("", "guard = 'let datatype t = T in true end'", "only `val` in the `let`"),
        ("", "guard = '[true] ^^ []'", "ignores a guard"),
        ("", "out.q = 'Pair.size ()'", "`Pair.size` counts"),
        ("val n = Odd.size (); fun f z = z + n;", "out.q = 'f 1 + f 2'", "`Odd.size` counts"),
        (
            "val n = if true then [] else true; val m = n; val ok = m = [1] andalso m = [true];",
            "guard = 'ok'\nout.q = 'm'",
            "`true` has type",
        ),
        (
            "type t = int list int; type u = t; datatype d = D of u;",
            "out.q = '(D 1; 1 : u)'",
            "takes 0 type",
        ),
        ("", "in.lists = 'l'\nguard = '[l + 1 = 2]'\nout.q = '1 + l'", "`l` has type L"),
        ("open List;", "", "does not allow `open`"),
        ("colset Node = int;", "", "`Node` is a reserved word"),
        ("colset R = record size : I;", "", "`size` is a reserved word"),
        ("colset E = with some | all;", "", "`all` is a reserved word"),
        ("fun by z = z;", "", "`by` is a reserved word"),
        (
            "fun f z = if z then 1 else z; fun g z = #1 (f z);",
            "out.q = 'g 1 + f 1'",
            "`z` has type bool",
        ),
        (
            "colset S = subset I by (fn i => i < 9 orelse i); var s : S;",
            "in.p = 's'",
            "`i` has type S",
        ),
    ] {
        let found = objections(&own(&net_with(declarations, transition)));
        assert!(found.len() == 1 && found[0].contains(words), "{transition}: {found:?}");
    }
}

#[test]
fn a_type_error_that_the_net_does_not_use_draws_none() {
    assert_eq!(
        objections(&own(&net_with("fun f z = z + true; val n = Odd.size ();", ""))),
        [""; 0]
    );
}

#[test]
fn a_stray_value_counts_only_where_cpn_tools_would_fire_with_it() {
    for (guard, count) in [
        ("[few = x - 1]", 1),
        ("[few = x]", 0),
        ("[few = x - 1, few > 0]", 0),
        ("[few = x - 1, 1 div few = 0]", 0),
        ("x > 0 andalso few = x - 1", 0),
    ] {
        let document = own(&net_with("", &format!("guard = '{guard}'\nin.p = 'x'")));
        assert_eq!(state_space(&document.net).1, usize::from(guard == "[few = x]"), "{guard}");
        assert_eq!(objections(&document).len(), count, "{guard}");
    }
}

#[test]
#[ignore = "long"]
fn following_a_stray_value_takes_nothing_from_the_bounds_of_the_search() {
    let declarations = "fun down 0 = true | down n = down (n - 1); var other : Few;";
    for guard in
        ["[few = x - 5, down few]", "[few = x - 5, other + any = few + 300 orelse other + any = 2]"]
    {
        let text = net_with(declarations, &format!("guard = '{guard}'\nin.p = 'x'"));
        let document =
            own(&text.replace("initial = '1'", "initial = 'List.tabulate (20, fn i => i - 13)'"));
        assert_eq!(state_space(&document.net), (2, 1, 1), "{guard}");
    }
}

#[test]
fn an_inscription_with_no_type_is_judged_by_its_values() {
    let declarations = "fun first z = #1 z; fun some z = if #2 z then 1`(#1 z) else empty;
        fun through z = some (z, false); fun typed z = tl [z ^^ [first (1, 2)]];";
    for (output, tokens) in [
        ("if true then l else 1`l", "1`[1]"),
        ("if false then l else 2`l", "2`[1]"),
        ("if false then first (l, 0) else empty", "empty"),
        ("if false then 0 else []", "1`[]"),
        ("some (l, false)", "empty"),
        ("through l", "empty"),
        ("typed l", "empty"),
    ] {
        let text = net_with(declarations, &format!("in.lists = 'l'\nout.q = '{output}'"));
        let document = own(&text.replace("q = 'I'", "q = 'L'"));
        assert_eq!(objections(&document).len(), 1, "{output}");
        assert_eq!(put_in_q(&document), tokens, "{output}");
    }
}

#[test]
fn empty_gets_its_note_also_where_a_declaration_gives_it() {
    let declarations = "val none = empty; fun f z = if z > 0 then none else [z]; fun g z = [z];";
    for (output, notes) in [("none", 1), ("f 1", 1), ("g 1", 0), ("1`(f 1)", 0), ("none : L ms", 0)]
    {
        let document = own(&net_with(declarations, &format!("out.lists = '{output}'")));
        assert_eq!(document.remarks.len(), notes, "{output}");
    }
}

#[test]
fn a_function_named_like_an_operator_of_cpn_tools_runs_with_an_objection() {
    let declarations = "fun % z = z + 1; val // = op div;";
    let document = own(&net_with(declarations, "out.q = 'map % [// (4, 2)]'"));
    assert_eq!((put_in_q(&document).as_str(), objections(&document).len()), ("1`3", 2));
}

#[test]
fn strict_also_refuses_a_part_that_is_not_compared() {
    let whole = "verify @figure2 --cpn tests/nets/paper-style/figure2.cpn.toml --strict";
    assert_eq!(answer(whole).0, 0);
    assert_eq!(answer("verify @figure2 --strict").0, 0);
    let partial = "verify @single --cpn tests/nets/judged/sort-ties.cpn.toml";
    assert_eq!((answer(partial).0, answer(&format!("{partial} --strict")).0), (0, 1));
}

#[test]
fn run_reach_and_the_api_name_the_objections() {
    let file = "tests/nets/judged/refused-let-fun.cpn.toml";
    for command in ["run @single t1", "reach @single --goal 'p2: a'"] {
        let command = format!("{command} --cpn {file}");
        let (code, out, _) = outcome(&mut rpnstep(&command));
        assert!(code == 0 && out.contains("objection    line 22, in the arc from `t1`"), "{out}");
        assert_eq!(answer(&command).1["objections"][0]["line"], 22);
    }
    assert!(ColouredNet::open(file).unwrap().objections()[0].starts_with("line 22, in the arc"));
}

#[test]
fn the_stepper_shows_no_tick_until_the_objection_is_mended() {
    let text = edited(FIGURE2, &[("\"n2-1\"", "\"if true then n2-1 else empty\"")]);
    let (mut screen, _folder) = Screen::of("@figure2").with_coloured(&text);
    screen.shows("agree here, 1 objection").shows("but CPN Tools has 1 objection");
    screen.command("verify").finish_search().shows("The nets agree here in every state");
    screen.shows("1 objection, which the editor");
    screen.command("eval ends").shows("ends = fn :");
    screen.command("eval if true then 1 else []").shows("= 1, but it has no type: `[]` has");
    screen.keys("c").shows("!44").shows("! 1 objection");
    screen.shows("↑ objection: in the arc from `tr1` to `h12`: `empty` has type 'a list");
    screen.keys(&"<Delete>".repeat(5)).keys("0").shows("✓ well-formed");
    screen.keys("<Esc>").shows("RPN = CPN ✓");
}

//! The culprit is the cause, also where that is something missing. `tests/nets/blame` has a right
//! translation, and slips that a new user could make in it.

use rpnstep::internals::file::builtin;
use serde_json::{Value, json};

use super::{FIGURE2, answer, beside, edited, own, own_errors, report, sample};
use crate::support::screen::Screen;
use crate::support::*;

const NET: &str = include_str!("../../nets/blame/net.toml");
const RIGHT: &str = include_str!("../../nets/blame/right.cpn.toml");

fn verify(name: &str) -> String {
    format!("verify tests/nets/blame/net.toml --cpn tests/nets/blame/{name}.cpn.toml")
}

/// The output of `verify` on a net and a translation that are given as texts.
fn verified(net: &str, text: &str, flags: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("mine.cpn.toml"), text).unwrap();
    let mut command = rpnstep(&format!("verify - --cpn mine.cpn.toml {flags}"));
    outcome(command.current_dir(&folder).write_stdin(net)).1
}

fn culprit(text: &str) -> Value {
    serde_json::from_str::<Value>(&verified(NET, text, "--json")).unwrap()["divergence"]["culprit"]
        .take()
}

#[test]
fn the_right_translation_agrees_and_so_does_empty_for_nil() {
    for name in ["right", "empty-is-nil"] {
        let (code, report) = answer(&format!("{} --strict", verify(name)));
        assert_eq!((code, &report["complete"]), (0, &json!(true)), "{name}");
    }
}

#[test]
fn what_is_missing_is_named_with_its_line() {
    for (name, line, message) in [
        ("no-initial", Some(25), "h1 has no token, since it has no initial marking"),
        ("missing-out-arc", Some(42), "t3 has no arc back to h23"),
        ("no-tr3", None, "no transition stands for _t3"),
    ] {
        let (code, report) = answer(&verify(name));
        assert_eq!(
            (code, &report["divergence"]["culprit"]),
            (1, &json!({ "line": line, "message": message }))
        );
        let line = line.map(|line| format!("line {line} of ")).unwrap_or_default();
        let (_, out, _) = outcome(&mut rpnstep(&verify(name)));
        assert!(
            out.contains(&format!(
                "look at      {line}tests/nets/blame/{name}.cpn.toml: {message}"
            )),
            "{out}"
        );
    }
}

#[test]
fn an_arc_that_finds_no_token_points_to_what_last_took_one() {
    // `tr1` leaves `h1` without its list, which shows only when `t1` wants it again.
    let forgets = edited(RIGHT, &[("h1 = \"[]\", h2 = \"dec", "h2 = \"dec")]);
    assert_eq!(culprit(&forgets), json!({ "line": 47, "message": "tr1 has no arc back to h1" }));
    let gives_none =
        edited(RIGHT, &[("h1 = \"[]\", h2 = \"dec", "h1 = \"[] : HIST ms\", h2 = \"dec")]);
    assert_eq!(culprit(&gives_none), json!({ "line": 50, "message": "the arc from tr1 to h1" }));
}

#[test]
fn a_counter_that_gets_a_second_token_lacks_its_input_arc() {
    let keeps_old = edited(
        RIGHT,
        &[
            ("h1 = \"l1\", h12 = \"n12\", h13 = \"n13\" }", "h1 = \"l1\", h12 = \"n12\" }"),
            (
                "(n13+1,3,1)]\", h12 = \"n12+1\", h13 = \"n13+1\"",
                "(1,3,1)]\", h12 = \"n12+1\", h13 = \"1\"",
            ),
        ],
    );
    assert_eq!(culprit(&keeps_old), json!({ "line": 32, "message": "t1 has no arc from h13" }));
}

#[test]
fn a_slip_that_keeps_the_net_from_loading_is_named_where_it_is() {
    for (edit, error) in [
        (
            ("out = { p3 = \"(x,bx)\", h1", "out = { P3 = \"(x,bx)\", h1"),
            "35: unknown place `P3`; did you mean `p3`?",
        ),
        (
            ("else pos j r", "else pos j (r @ r)"),
            "17: `@` needs time, which rpnstep does not run; CPN ML appends lists with ^^",
        ),
        (
            ("h3 = { colour = \"HIST\"", "h3 = { colour = \"INT\""),
            "44: in the arc from `h3` to `t3`: `l3` has type HIST",
        ),
    ] {
        let text = edited(RIGHT, &[edit]);
        assert!(own_errors(&text)[0].starts_with(error), "{:?}", own_errors(&text));
    }
}

#[test]
fn an_arc_from_a_place_that_is_rightly_empty_is_itself_to_blame() {
    let wrong_place = edited(RIGHT, &[("in = { p1 = ", "in = { p5 = ")]);
    assert_eq!(culprit(&wrong_place), json!({ "line": 34, "message": "the arc from p5 to t1" }));
}

#[test]
fn c_opens_the_line_of_what_is_missing() {
    let text = include_str!("../../nets/blame/no-initial.cpn.toml");
    let (mut screen, _folder) = Screen::of(NET).with_coloured(text);
    screen.keys("4").shows("The cause, which c opens: h1 has no token");
    screen.keys("c").shows("missing here: h1 has no token, since it has no initial marking");
    screen.keys("<End><Left><Left>, initial = \"[]\"<Esc>").shows("RPN = CPN ✓");

    let text = include_str!("../../nets/blame/no-tr3.cpn.toml");
    let (mut screen, _folder) = Screen::of(NET).with_coloured(text);
    screen.command("verify").finish_search().keys("wc").shows("no transition stands for _t3");
}

#[test]
fn a_parameter_that_is_a_base_is_named_on_loading_and_its_fault_stands_alone() {
    let (code, report) = answer(&verify("shadow"));
    assert_eq!((code, &report["objections"][0]["line"]), (1, &json!(15)));
    let objections = report["objections"].as_array().unwrap();
    assert_eq!(objections.len(), 1);
    assert!(
        objections[0]["message"]
            .as_str()
            .unwrap()
            .starts_with("the parameter `a` is the constant `a` of Base")
    );
    let differences = report["divergence"]["differences"].as_array().unwrap();
    assert_eq!((differences.len(), &differences[0]["kind"]), (1, &json!("fault")));
}

#[test]
fn a_name_in_another_case_matches_with_a_note() {
    let (code, out, err) = outcome(&mut rpnstep(&verify("upper")));
    assert!(code == 1 && !out.contains("not compared"), "{out}");
    assert!(err.contains("match only if case is ignored: H1 H2 H3 H12 H13 H23"), "{err}");

    let constants =
        [("with a | b", "with A | b"), ("[a]", "[A]"), ("x a", "x A"), ("(a,b)", "(A,b)")];
    let shouting =
        edited(&edited(RIGHT, &constants), &[("transitions.tr2", "transitions.TR2"), ("p4", "P4")]);
    assert!(verified(NET, &shouting, "").contains("RPN = CPN in every state"));
}

#[test]
fn a_name_in_another_case_takes_nothing_from_one_that_matches() {
    let spare =
        edited(RIGHT, &[("[places]", "[places]\nH1 = { colour = 'HIST', initial = '[(9,9,9)]' }")]);
    let out = verified(NET, &spare, "");
    assert!(out.contains("the compared parts agree") && out.contains("not compared H1\n"), "{out}");

    let twice = format!("{RIGHT}\n[transitions.T1]");
    let errors = messages(&own(&twice).matched(&net(NET), STRUCTURAL).unwrap_err());
    assert!(errors[0].contains("`T1` stands for no step"), "{errors:?}");
}

#[test]
fn a_type_of_ml_for_a_colour_set_says_what_to_declare() {
    assert_eq!(
        own_errors(include_str!("../../nets/blame/int.cpn.toml")),
        [
            "1: `int` is a type of ML, and not a colour set; declare `colset INT = int;` and write INT here"
        ]
    );
}

#[test]
fn the_lines_that_a_verdict_proposes_compare_the_rest() {
    let histories = [
        ("h12", "N12"),
        ("h13", "N13"),
        ("h23", "N23"),
        ("h1", "Log1"),
        ("h2", "Log2"),
        ("h3", "Log3"),
    ];
    let places = [("p1", "in1"), ("p2", "in2"), ("p3", "in3"), ("p4", "in4"), ("p5", "in5")];
    let bases = [
        ("with a | b", "with xa | xb"),
        ("[a]", "[xa]"),
        ("[b]", "[xb]"),
        ("x a", "x xa"),
        ("x b]", "x xb]"),
        ("y b]", "y xb]"),
        ("(a,b)", "(xa,xb)"),
    ];
    let renamed = edited(&edited(&edited(RIGHT, &histories), &places), &bases);
    let out = verified(NET, &renamed, "");
    assert!(
        out.contains("to compare   check these guesses, and merge them into mine.cpn.toml:"),
        "{out}"
    );
    let lines: Vec<_> = out.lines().filter(|line| line.starts_with("    ")).collect();
    let out = verified(NET, &format!("{renamed}\n{}", lines.join("\n")), "");
    assert!(out.contains("RPN = CPN in every state") && !out.contains("to compare"), "{out}");
}

#[test]
fn where_no_place_could_be_compared_the_verdict_shows_what_an_entry_is_like() {
    let (_, out, _) =
        outcome(&mut rpnstep("verify @single --cpn tests/nets/judged/sort-ties.cpn.toml"));
    assert!(
        out.contains("add the places that") && out.contains("    histories.NAME = \"t1\"\n"),
        "{out}"
    );
}

#[test]
fn a_name_ends_where_cpn_tools_ends_it_and_still_matches_whole() {
    let (_, found) = answer("check tests/nets/judged/name-with-note.cpn");
    assert_eq!((&found["places"], &found["transitions"]), (&json!(["p1"]), &json!(["t1"])));
    let noted = sample("judged/name-with-note.cpn");
    assert!(noted.matched(&net("@single"), STRUCTURAL).is_ok());

    let labelled = edited(
        FIGURE2,
        &[
            ("transitions.t1]", "transitions.'t1_(a/b)']"),
            ("transitions.t2]", "transitions.'go_(on)']"),
        ],
    );
    for name in ["go", "'go_(on)'"] {
        let text = format!("{labelled}\n[correspondence.transitions]\n{name} = 't2'");
        assert!(report(&beside("@figure2", STRUCTURAL, &text), 10).verdict.agrees(), "{name}");
    }
}

/// A translation of `@single` that keeps a stack in place of `h_1`.
fn with_a_stack(guard: &str) -> String {
    format!(
        "declarations = 'colset I = int; colset Stack = list I; var s : Stack; var n : I;'
        places.p = {{ colour = 'I', initial = '1' }}
        places.log = {{ colour = 'Stack', initial = '[]' }}
        transitions.t1 = {{ guard = '{guard}', in = {{ p = 'n', log = 's' }}, out.log = 'n :: s' }}
        correspondence.histories.log = 't1'"
    )
}

#[test]
fn a_place_that_cannot_hold_what_its_entry_says_is_explained() {
    let out = verified(builtin::text("single").unwrap(), &with_a_stack("true"), "");
    assert!(out.contains("log cannot stand for h_1, which needs triples of integers"), "{out}");
}

#[test]
fn an_arc_that_a_fault_kept_from_being_tried_is_not_marked_as_failing() {
    let (mut screen, _folder) = Screen::of("@single").with_coloured(&with_a_stack("n div 0 = 1"));
    screen.keys("4<Tab>z").shows("✗ n div 0 = 1").shows("✓ p → n").shows("? log → s");
}

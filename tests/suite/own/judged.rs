//! The cases in `tests/nets/judged`. Their answers are those of CPN Tools 4.0's simulator.

use serde_json::json;

use super::{answer, edited, objections, own, put_in_q, sample, state_space};
use crate::support::*;

#[test]
fn each_inscription_puts_out_what_it_does_in_cpn_tools_or_draws_one_objection() {
    let net = include_str!("../../nets/judged/inscriptions.cpn.toml");
    let rows = tsv_rows(include_str!("../../nets/judged/inscriptions.tsv"));
    assert_eq!(rows.len(), 47);
    for row in rows {
        let [colour, inscription, expected] = row[..] else { panic!("{row:?}") };
        let place = format!("q = {{ colour = \"{colour}\" }}");
        let arc = format!("out.q = '{inscription}'");
        let document =
            own(&edited(net, &[("q = { colour = \"I\" }", &place), ("out.q = 'x'", &arc)]));
        let objections = objections(&document);
        if expected == "refused" {
            assert_eq!(objections.len(), 1, "{inscription}");
            assert!(objections[0].starts_with("28: in the arc from `t1` to `q`"), "{objections:?}");
        } else {
            assert_eq!(objections, [""; 0], "{inscription}");
            // We write a record's fields in the order of the alphabet.
            let expected = expected.replace("{z=1,k=2}", "{k=2,z=1}");
            assert_eq!(put_in_q(&document), expected, "{inscription}");
        }
    }
}

/// Each file with the lines of its objections, and the start of the first.
const OBJECTED: [(&str, &[usize], &str); 13] = [
    ("type1-if-token-else-empty.cpn.toml", &[22], "`empty` has type 'a list, where Molecule is"),
    ("type3-unresolved-selector.cpn.toml", &[13], "nothing tells which tuple or record"),
    ("type4-bases-against-bonds.cpn.toml", &[25], "`bonds` has type Bonds, where Bases is"),
    ("type6-branches-differ.cpn.toml", &[13], "has type (Base * Base) list, where int is"),
    ("refused-reserved-name.cpn.toml", &[13], "`ms` is a reserved word"),
    ("refused-let-fun.cpn.toml", &[22], "only `val` in the `let`"),
    ("refused-lambda-reuses-var.cpn.toml", &[20], "variable `n`, and mistakes this parameter"),
    ("refused-list-as-input.cpn.toml", &[21], "variable `xs`, since a list of tokens"),
    ("refused-andalso-binds.cpn.toml", &[20], "variable `bonds`, since it solves no `=`"),
    ("small-101.cpn.toml", &[8], "more than 100 values in N"),
    ("fusion-one-blank.cpn", &[3], "only one has an initial marking"),
    ("guard-list-ignored.cpn.toml", &[20, 25], "ignores a guard that is a list"),
    ("subset-size.cpn.toml", &[10], "`T.size` counts the whole set"),
];

#[test]
fn what_cpn_tools_refuses_is_a_warning_and_under_strict_an_error() {
    for (file, lines, words) in OBJECTED {
        let (code, found) = answer(&format!("check tests/nets/judged/{file}"));
        let objections = found["objections"].as_array().unwrap();
        assert_eq!(code, 0, "{file}");
        assert_eq!(
            json!(objections.iter().map(|each| &each["line"]).collect::<Vec<_>>()),
            json!(lines)
        );
        assert!(objections[0]["message"].as_str().unwrap().contains(words), "{found}");
        assert!(objections[0]["help"].is_string());
        assert_eq!(found["warnings"], found["objections"]);

        let (code, strict) = answer(&format!("check --strict tests/nets/judged/{file}"));
        assert_eq!((code, &strict["errors"]), (2, &found["objections"]), "{file}");
    }
}

#[test]
fn no_other_case_draws_an_objection_on_loading() {
    let mut others = 0;
    for entry in std::fs::read_dir("tests/nets/judged").unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        if name.contains(".cpn") && OBJECTED.iter().all(|(file, ..)| *file != name) {
            assert_eq!(objections(&sample(&format!("judged/{name}"))), [""; 0], "{name}");
            others += 1;
        }
    }
    assert_eq!(others, 18);
}

#[test]
fn a_translation_with_an_objection_still_runs_and_its_verdict_says_so() {
    let translations = [
        "type1-if-token-else-empty",
        "type3-unresolved-selector",
        "type4-bases-against-bonds",
        "type6-branches-differ",
        "refused-reserved-name",
        "refused-let-fun",
        "refused-lambda-reuses-var",
        "refused-list-as-input",
        "refused-andalso-binds",
    ];
    for name in translations {
        let verify = format!("verify @single --cpn tests/nets/judged/{name}.cpn.toml");
        let (code, out, _) = outcome(&mut rpnstep(&verify));
        assert_eq!(code, 0, "{out}");
        assert!(out.contains("agree here in every state, but CPN Tools has 1 objection"), "{out}");
        assert!(out.contains("\n  objection    line "), "{out}");

        let (code, report) = answer(&format!("{verify} --strict"));
        assert_eq!((code, report["objections"].as_array().unwrap().len()), (1, 1), "{name}");
    }
}

#[test]
fn a_value_outside_its_colour_set_is_an_objection_once_a_guard_gives_it() {
    let document = sample("judged/guard-binds-out-of-range.cpn.toml");
    assert_eq!(state_space(&document.net), (1, 0, 1));
    let objections = objections(&document);
    let expected = "9: in the guard of `t1`: `n` gets 1, which is outside N, and CPN Tools fires";
    assert!(objections.len() == 1 && objections[0].starts_with(expected), "{objections:?}");

    let (_, _, err) =
        outcome(&mut rpnstep("analyse tests/nets/judged/guard-binds-out-of-range.cpn.toml"));
    assert!(err.contains("`n` gets 1, which is outside N"), "{err}");
}

#[test]
fn on_a_place_of_lists_empty_is_a_token_and_gets_a_note() {
    let (code, report) = answer("verify @single --cpn tests/nets/judged/list-place-empty.cpn.toml");
    let divergence = &report["divergence"];
    assert_eq!((code, &divergence["trace"]), (1, &json!([])));
    assert_eq!(divergence["differences"][0]["at"], "_t1");
    assert_eq!(divergence["differences"][0]["actual"], true);

    let (_, found) = answer("check tests/nets/judged/list-place-empty.cpn.toml");
    assert_eq!(found["notes"][0]["line"], 17);
    assert!(found["notes"][0]["message"].as_str().unwrap().contains("`empty` is one token here"));
}

#[test]
fn the_translations_that_agree_in_cpn_tools_agree_here() {
    for name in ["list-place-minus", "list-place-no-token", "sort-ties"] {
        let (code, report) =
            answer(&format!("verify @single --cpn tests/nets/judged/{name}.cpn.toml"));
        assert_eq!(
            (code, &report["complete"], &report["objections"]),
            (0, &json!(true), &json!([])),
            "{name}"
        );
    }
}

#[test]
fn each_small_net_has_the_markings_and_the_tokens_that_it_has_in_cpn_tools() {
    for (file, markings, edges) in [
        ("list-place-input-empty.cpn.toml", 1, 0),
        ("nested-empty.cpn.toml", 3, 2),
        ("nested-empty-with-junk.cpn.toml", 3, 2),
        ("port-alias.cpn", 2, 1),
        ("fusion-alias.cpn", 2, 1),
        ("fusion-equal-markings.cpn", 4, 4),
        ("fusion-one-blank.cpn", 2, 1),
        ("unit-shorthand.cpn", 2, 1),
        ("name-with-note.cpn", 2, 1),
    ] {
        let (found, found_edges, _) = state_space(&sample(&format!("judged/{file}")).net);
        assert_eq!((found, found_edges), (markings, edges), "{file}");
    }
    for (name, tokens) in [
        ("constant-coefficient", "1`1"),
        ("list-all-order", "1`[true]"),
        ("percent", "1`1"),
        ("small-101", "1`101"),
        ("subset-size", "1`2"),
        ("var-twice", "1`1"),
    ] {
        assert_eq!(put_in_q(&sample(&format!("judged/{name}.cpn.toml"))), tokens, "{name}");
    }
}

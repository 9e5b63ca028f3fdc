//! Cues in files and in `run`. What each mode refuses is from Section 5 of the paper.

use serde_json::{Value, json};

use crate::screen::cues::{TALK, figure3a_with};
use crate::support::*;

fn run(steps: &str, flags: &str) -> (i32, String, String) {
    outcome(rpnstep(&format!("run - --scenario talk {flags}")).write_stdin(figure3a_with(steps)))
}

#[test]
fn run_prints_each_cue_and_replays_under_its_mode() {
    let (code, out, _) = run(TALK, "");
    assert_eq!(code, 0);
    for part in [
        "\n  # Two cycles share p1.\n\n1. t1: RPN = CPN",
        "  # Structural dependence blocks it.\n  _t3 is refused: t4 came later\n",
        "\nthe same run under causal, marking: RPN = CPN\n  # The same run, under other rules.",
        "\n6. _t3: RPN = CPN",
    ] {
        assert!(out.contains(part), "{part}\n{out}");
    }
}

#[test]
fn in_json_a_cue_adds_no_state() {
    let run: Value = serde_json::from_str(&run(TALK, "--json").1).unwrap();
    let states = run["states"].as_array().unwrap();
    assert_eq!((states.len(), &run["dependence"]), (7, &json!("structural")));
    assert_eq!(states[5].get("mode"), None);
    assert_eq!(states[6]["mode"], json!({ "semantics": "causal", "dependence": "marking" }));
    assert_eq!(run["cues"][1]["refused"], json!({ "step": "_t3", "reason": "t4 came later" }));
    assert_eq!((&run["cues"][1]["after"], &run["refused"]), (&json!(5), &Value::Null));
}

#[test]
fn a_wrong_cue_exits_1_and_says_why() {
    let (code, out, err) = run(TALK, "-d marking --json");
    assert!(code == 1 && out.contains("wrong_cue"), "{out}");
    assert!(err.contains("says that _t3 is refused, but it is enabled under causal, marking"));
    assert!(err.ends_with("note: that is item 7 of the steps of scenario talk\n"), "{err}");

    let (code, _, err) = run(&format!("{TALK} {{ semantics = 'backtracking' }}"), "");
    assert_eq!(code, 1);
    assert!(err.contains("cannot be replayed under backtracking, where _t3 is not"), "{err}");
}

/// The paper's co-dependence guard, as printed, is wrong in `@one-hub` after `t1 t2`.
#[test]
fn a_divergence_that_only_a_cues_mode_shows_is_reported() {
    let scenario =
        "[[scenarios]]\ndependence = 'structural'\nsteps = ['t1', 't2', { dependence = 'co' }]";
    let command = "run @one-hub --scenario - --variant printed-co --json";
    let (code, out, _) = outcome(rpnstep(command).write_stdin(scenario));
    let run: Value = serde_json::from_str(&out).unwrap();
    assert_eq!((code, &run["states"][2]["corresponds"]), (1, &json!(true)));
    assert_eq!(run["cues"][0]["corresponds"], json!(false));
}

#[test]
fn coming_back_to_a_mode_catches_up_with_the_run() {
    let steps = "'t1', { dependence = 'co' }, 't2', { dependence = 'structural' }, 't3',
        { semantics = 'backtracking' }, 't4', { semantics = 'causal', step = 't5' },
        { refused = '_t3' }, { dependence = 'co', step = '_t3' }";
    let last = |out: &str| {
        let run: Value = serde_json::from_str(out).unwrap();
        (run["states"][6]["rpn"].clone(), run["states"][6]["cpn"].clone())
    };
    let (code, out, _) = run(steps, "--json");
    let plain = outcome(&mut rpnstep("run @figure3a -d co t1 t2 t3 t4 t5 _t3 --json")).1;
    assert_eq!((code, last(&out)), (0, last(&plain)));
}

#[test]
fn a_bad_cue_is_an_error_at_its_line() {
    for (cue, error) in [
        ("{ refuse = '_t1' }", "unknown key `refuse`"),
        ("{ view = 8 }", "unknown view `8`"),
        ("{ view = 'mpa' }", "the views are: 1 step, 2 diagram"),
        ("{ view = 2.5 }", "expected an integer, found a float"),
        ("{ refused = '_t9' }", "unknown transition `t9`"),
        ("{ step = 't9', note = 'x' }", "unknown transition `t9`"),
        ("{ refused = true }", "expected a string, found a boolean"),
        ("{ pause = 'yes' }", "expected true or false"),
        ("{ dependence = 'markng' }", "did you mean `marking`?"),
        ("{ dependence = 'custom' }", "custom dependence needs the net's own pairs"),
    ] {
        let steps = format!("'t1',\n{cue}");
        let line = figure3a_with(&steps).lines().count();
        let (code, _, err) = run(&steps, "");
        assert!(code == 2 && err.contains(error) && err.contains(&format!(":{line}:")), "{err}");
    }
}

#[test]
fn toml_keeps_every_cue() {
    let text = figure3a_with(TALK);
    let written = outcome(rpnstep("export - --to toml").write_stdin(text.clone())).1;
    let entries = |text: &str| document(text).scenarios[0].entries(STRUCTURAL.into());
    assert_eq!(entries(&written), entries(&text));
}

#[test]
fn an_unfolded_net_keeps_the_cues_of_a_typed_one() {
    let text = document("@pens").source.text
        + "[[scenarios]]\nname = 'talk'\nsteps = [{ refused = '_fill' }, 'fill', { dependence = 'co', step = '_fill' }]";
    let unfolded = outcome(rpnstep("export - --to toml --unfold").write_stdin(text)).1;
    let (code, out, err) = outcome(rpnstep("run - --scenario talk").write_stdin(unfolded));
    assert!(code == 0 && out.contains("_fill:ink1:cup1 is refused: it has not fired"), "{err}");
}

#[test]
fn the_manuals_example_plays() {
    let page = include_str!("../../docs/net-format.md");
    let example = page.split("### Cues").nth(1).unwrap().split("```").nth(1).unwrap();
    let scenario = example.strip_prefix("toml").unwrap();
    let (code, out, _) = outcome(rpnstep("run @figure3a --scenario -").write_stdin(scenario));
    assert!(code == 0 && out.contains("6. _t3"), "{out}");
}

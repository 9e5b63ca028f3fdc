//! The commands: their output, their JSON and their exit codes.

use serde_json::{Value, json};

use crate::support::*;

fn objects(arguments: &str) -> (i32, Vec<Value>) {
    let (code, out, _) = outcome(&mut rpnstep(arguments));
    (code, out.lines().map(|line| serde_json::from_str(line).unwrap()).collect())
}

#[test]
fn run_prints_both_nets_as_json() {
    let (code, objects) = objects("run @figure2 t1 --json");
    let marking = json!({"p3": [{"bases": ["a", "c"], "bonds": [["a", "c"]]}]});
    let start =
        json!({"p1": [{"bases": ["a"], "bonds": []}], "p2": [{"bases": ["c"], "bonds": []}]});
    let expected = json!({"semantics": "causal", "dependence": "structural", "refused": null, "states": [
        {"step": null, "corresponds": true,
         "rpn": {"marking": start, "history": {"t1": [], "t2": []}, "forward": ["t1"], "reverse": []},
         "cpn": {"marking": start, "history": {"t1": [], "t2": []}, "counters": [[1, 2, 0]], "forward": ["t1"], "reverse": []}},
        {"step": "t1", "corresponds": true,
         "rpn": {"marking": marking, "history": {"t1": [1], "t2": []}, "forward": ["t2"], "reverse": ["t1"]},
         "cpn": {"marking": marking, "history": {"t1": [[1, 2, 1]], "t2": []}, "counters": [[1, 2, 1]], "forward": ["t2"], "reverse": ["t1"]}}]});
    assert_eq!((code, objects), (0, vec![expected]));
}

#[test]
fn run_prints_both_nets_as_text() {
    insta::assert_snapshot!(
        outcome(&mut rpnstep("run @figure1 t1 t2 _t1 --variant no-renumbering")).1
    );
}

#[test]
fn a_step_that_is_not_enabled_ends_the_run() {
    let (code, objects) = objects("run @figure1 't1 t2' _t1 t3 --semantics BACKTRACKING --json");
    assert_eq!(
        (code, &objects[0]["refused"]),
        (1, &json!({"step": "_t1", "reason": "t2 came later"}))
    );
    assert_eq!(
        (objects[0]["states"].as_array().unwrap().len(), &objects[0]["dependence"]),
        (3, &Value::Null)
    );
}

#[test]
fn the_coloured_side_of_the_json_is_the_coloured_nets_own() {
    let (code, objects) = objects("run @never-fired t1 --variant printed-guard --json");
    let state = &objects[0]["states"][1];
    assert_eq!((code, &state["corresponds"]), (1, &json!(false)));
    assert_eq!(
        (&state["rpn"]["reverse"], &state["cpn"]["reverse"]),
        (&json!(["t1"]), &json!(["t1", "t2"]))
    );
}

#[test]
fn flags_win_over_the_scenario_and_that_over_the_net() {
    let text = "semantics = 'backtracking'\ndependence = 'co'\n[places]\np = 'a'\n[[scenarios]]\nname = 's'\nsemantics = 'out-of-causal'\nsteps = []";
    let table = [
        ("", "backtracking"),
        ("--scenario s", "out-of-causal"),
        ("--scenario s -s causal", "causal, co"),
        ("-d marking", "causal, marking"),
    ];
    for (flags, mode) in table {
        let (_, out, _) = outcome(rpnstep(&format!("run - {flags}")).write_stdin(text));
        assert!(out.starts_with(&format!("<stdin> ({mode})\n")), "{flags}: {out}");
    }
}

#[test]
fn every_built_in_net_has_a_scenario_that_plays_with_notes() {
    let (_, nets) = objects("examples --json");
    assert_eq!(
        nets.len(),
        std::fs::read_dir("nets").unwrap().flatten().filter(|entry| entry.path().is_file()).count()
    );
    for net in nets.iter().map(|net| net["net"].as_str().unwrap()) {
        let scenarios = document(net).scenarios;
        assert!(!scenarios.is_empty(), "{net}");
        for scenario in scenarios {
            let (code, runs) = objects(&format!("run {net} --scenario {} --json", scenario.name));
            assert_eq!(
                (code, runs[0]["states"].as_array().unwrap().len()),
                (0, scenario.step_count() + 1),
                "{net}"
            );
            assert!(scenario.steps.iter().all(|step| step.cue.note.is_some()));
        }
    }
}

#[test]
fn check_describes_a_net() {
    insta::assert_snapshot!(outcome(&mut rpnstep("check @figure3c")).1);
    let (code, objects) = objects("check missing.toml @figure3c --json");
    assert_eq!((code, &objects[0]["ok"], &objects[1]["ok"]), (2, &json!(false), &json!(true)));
    assert_eq!(objects[1]["dependence"]["co"], json!([["t1", "t4"], ["t1", "t6"]]));
    assert_eq!(objects[1]["cycles"], json!([["t2", "t3", "t4", "t5", "t6"]]));
}

#[test]
fn verify_prints_one_object_for_each_net_and_mode() {
    let (code, objects) = objects("verify @figure4 @never-fired --all-modes --json");
    let trace = json!({"trace": ["t1", "t2", "t3", "t4", "_t2"]});
    let co = json!({"net": "@figure4", "semantics": "causal", "dependence": "co", "states": 16, "edges": 30, "markings": 7,
        "complete": true, "divergence": null, "stuck": trace, "new_marking": trace, "dead_transitions": [],
 "improper": trace, "always_proper": false, "stopped_by": null, "every_marking": true, "endless": null, "executions": null, "undecided": [], "depth": null, "untried": [], "impossible": [], "not_compared": [], "objections": []});
    assert_eq!(
        (code, objects.len(), &objects[3], &objects[5]["dead_transitions"]),
        (0, 10, &co, &json!(["t2"]))
    );
}

#[test]
fn a_divergence_lists_its_differences() {
    let (code, objects) = objects("verify @figure2 --variant printed-counter --json");
    let first = &objects[0]["divergence"]["differences"][0];
    assert_eq!((code, &objects[0]["divergence"]["trace"]), (1, &json!(["t1"])));
    assert_eq!(
        (&first["kind"], &first["expected"], &first["actual"]),
        (&json!("triples"), &json!([[1, 2, 1]]), &json!([[0, 2, 1]]))
    );
}

#[test]
fn reach_prints_its_answer() {
    let (code, found) =
        objects("reach @figure2 --goal 'p4: a-c' --goal 'p3: !a' --shortest --json");
    let answer = json!({
        "net": "@figure2", "semantics": "causal", "dependence": "structural",
        "result": "found", "trace": ["t1", "t2"], "shortest": true, "states": 3
    });
    assert_eq!((code, found), (0, vec![answer]));
}

#[test]
fn exit_codes_say_yes_no_bad_input_or_limit() {
    let table = [
        ("run @figure1 t9", 2),
        ("run @figur1", 2),
        ("run @figure1 --scenario nope", 2),
        ("run @figure1 --semantics sideways", 2),
        ("verify @figure1 --max-states 8", 3),
        ("verify @figure1 --max-states 9", 0),
        ("verify @figure3b -s out-of-causal --walks 3 --seed 1", 0),
        ("verify @figure3a @figure1 --variant no-renumbering -s backtracking --max-states 20", 3),
        ("verify @figure3b @never-fired --variant printed-guard --max-states 3", 1),
        ("verify missing.toml @never-fired --variant printed-guard", 2),
        ("reach @erk --goal 'PRE: r-p'", 1),
        ("reach @erk -s out-of-causal --goal 'PRE: r-p' --forward-only", 1),
        ("reach @erk -s out-of-causal --goal 'PRE: r-p' --max-states 10", 3),
        ("reach @figure2 --goal 'p4: a' --variant printed-counter", 1),
        ("reach @erk --goal PRE", 2),
        ("reach @erk", 2),
        ("export @figure1 --to dot --after t3", 1),
        ("export @figure1 --to toml --after t1", 2),
    ];
    for (arguments, code) in table {
        assert_eq!(outcome(&mut rpnstep(arguments)).0, code, "{arguments}");
    }
}

#[test]
fn a_bad_net_does_not_stop_the_rest() {
    let (_, out, err) = outcome(&mut rpnstep("verify figure1 @single"));
    assert!(out.starts_with("@single (causal, structural): RPN = CPN in every state"));
    assert_eq!(
        err,
        "error: figure1: there is no such file; for the built-in net, write @figure1\n"
    );
}

#[test]
fn each_subcommand_has_an_example_and_is_in_the_manual_and_the_completions() {
    let (manual, completions) =
        (outcome(&mut rpnstep("man")).1, outcome(&mut rpnstep("completions fish")).1);
    for name in [
        "run",
        "check",
        "verify",
        "reach",
        "map",
        "analyse",
        "export",
        "examples",
        "new",
        "completions",
        "man",
    ] {
        let help = outcome(&mut rpnstep(&format!("{name} --help"))).1;
        assert!(
            help.split("Example").nth(1).unwrap().contains(&format!("rpnstep {name}")),
            "{name}"
        );
        assert!(
            manual.contains(&format!(".SH \"RPNSTEP {}\"", name.to_uppercase()))
                && completions.contains(&format!("-a \"{name}\""))
        );
    }
    for word in ["executions", "time-limit", "strict", "collective", "map-dot", "html", "beamer"] {
        assert!(manual.contains(&word.replace('-', "\\-")) && completions.contains(word), "{word}");
    }
}

#[test]
fn the_library_reports_what_went_wrong() {
    use rpnstep::{Error, Net, Stepper, Variant};
    assert!(
        matches!(Net::parse("[places]\np = 3"), Err(Error::BadNet(message)) if message.contains("net:2:5"))
    );
    let net = Net::open("@figure2").unwrap();
    assert_eq!(
        (net.places().count(), net.transitions().collect::<Vec<_>>()),
        (4, vec!["t1", "t2"])
    );
    let mut stepper = Stepper::with_variant(&net, STRUCTURAL, Variant::PrintedCounter);
    assert_eq!(stepper.fire("t2"), Err(Error::NotEnabled("t2 is not enabled: no a in p3".into())));
    assert!(matches!(stepper.history("t3"), Err(Error::UnknownName(_))));
    stepper.fire("t1").unwrap();
    assert_eq!(stepper.differences()[0], "h_1: expected (1,2,1), actual (0,2,1)");
    assert!(stepper.undo() && stepper.corresponds() && !stepper.undo());
}

#[test]
fn a_mistyped_subcommand_gets_a_suggestion() {
    let error =
        "error: there is no such file or command; did you mean `rpnstep verify`?\n".to_owned();
    assert_eq!(outcome(&mut rpnstep("veriy @figure1")), (2, String::new(), error));
    assert_eq!(outcome(&mut rpnstep("analyze @single")), outcome(&mut rpnstep("analyse @single")));
}

#[test]
fn a_word_that_is_no_command_is_told_so() {
    for (line, error) in [
        ("rollback x.toml", "there is no such command as `rollback`"),
        ("roll-back --json x.toml", "there is no such command as `roll-back`"),
        ("@figure1 t1 t2", "a command comes first"),
        ("@figure1 verify", "a command comes first"),
    ] {
        let (code, _, err) = outcome(&mut rpnstep(line));
        assert!(code == 2 && err.contains(error), "{line}: {err}");
    }
}

#[test]
fn other_notations_for_absences_and_reversals_get_a_pointer() {
    for (command, pointer) in [
        ("reach @figure1 --goal 'p5: ~a'", "`!a`?"),
        ("run @figure1 undo t1", "_NAME"),
        ("run @figure1 t1 -t1", "'_t1'"),
    ] {
        let (code, _, errors) = outcome(&mut rpnstep(command));
        assert!(code == 2 && errors.contains(pointer), "{errors}");
    }
}

#[test]
fn a_stray_argument_is_not_taken_for_a_reversal() {
    for line in ["man é1", "examples t1"] {
        let (code, _, err) = outcome(&mut rpnstep(line));
        assert!(code == 2 && err.contains("unexpected argument") && !err.contains('_'), "{err}");
    }
}

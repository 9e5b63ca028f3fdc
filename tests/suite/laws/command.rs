//! `rpnstep laws`, the library's, and what `verify` says beside them.

use std::time::Duration;

use rpnstep::internals::file::builtin;
use rpnstep::{Law, Limit, Limits, Truth, Workbench};
use serde_json::{Value, json};

use crate::dependence::json_of;
use crate::support::families::{Family, side_by_side};
use crate::support::*;

const SAGA: &str = include_str!("../../nets/saga.toml");

/// The rows come from a separate implementation. That of `transaction` out of causal order is
/// corrected: it had every law hold, though `a s _a` leads to a marking of no forward run.
#[test]
fn every_row_of_the_table_holds() {
    let rows = tsv_rows(include_str!("../../nets/laws.tsv"));
    assert_eq!(rows.len(), 108);
    for row in rows {
        let limit = if row.contains(&"?") { "--max-states 2000" } else { "" };
        let answer = json_of(&format!("laws @{} --modes {} {limit}", row[0], row[1]), "");
        for (law, &expected) in Law::ALL.iter().zip(&row[2..]) {
            let ruling = &answer["laws"][law.to_string()];
            let found = match ruling["trace"].as_array() {
                Some(trace) if *law != Law::Exact => trace.len().to_string(),
                _ => ruling["result"].as_str().unwrap().to_owned(),
            };
            assert!(expected == "?" || found == expected, "{row:?}: {law} is {ruling}");
        }
    }
}

fn results(answer: &Value) -> String {
    let laws = answer["laws"].as_object().unwrap();
    let each =
        laws.iter().map(|(law, ruling)| format!("{law} {}", ruling["result"].as_str().unwrap()));
    each.collect::<Vec<_>>().join(", ")
}

#[test]
fn the_json_has_the_laws_that_were_asked_for() {
    let expected = json!({
        "net": "@figure4",
        "semantics": "causal",
        "dependence": "co",
        "rule": null,
        "laws": {
            "safety": {
                "result": "fails",
                "trace": ["t1", "t2", "t3", "t4"],
                "step": "_t2",
                "shortest": true,
                "message": "after t1 t2 t3 t4, t2 can be reversed, although t3 has taken the a-b-c that t2 put out",
            },
            "return": { "result": "holds", "trace": null, "step": null },
        },
    });
    assert_eq!(json_of("laws @figure4 -d co --law return,SAFETY,return", ""), expected);
    let exact = &json_of("laws @absence --law exact", "")["laws"]["exact"];
    assert_eq!(exact["pairs"], json!([["t1", "t2"]]));
    let inexact = &json_of("laws @no-exact-relation --law exact", "")["laws"]["exact"];
    assert_eq!((&inexact["step"], &inexact["pairs"]), (&json!("_t1"), &Value::Null));
    assert_eq!(inexact["bars"][1], json!({ "pair": ["t1", "t3"], "trace": ["t1", "t3"] }));
}

#[test]
fn the_exit_code_is_1_for_a_failure_and_else_3_for_an_undecided_law() {
    let table = [
        ("@figure4", 0),
        ("@figure4 --modes structural,co", 1),
        ("@figure4 @figure3a", 1),
        ("@figure4 --rule 'pre(t) meets post(u)' --law safety,liveness", 0),
        ("@figure3b -s out-of-causal --law home", 3),
        ("@figure3b -s out-of-causal --law home,proper", 1),
        ("@figure4 --max-states 2", 3),
        ("@haemoglobin --law safety,liveness,exact", 0),
        ("@figure4 -d custom", 2),
        ("@water -s out-of-causal", 2),
        ("@figure4 --law saftey", 2),
    ];
    for (arguments, expected) in table {
        assert_eq!(outcome(&mut rpnstep(&format!("laws {arguments}"))).0, expected, "{arguments}");
    }
}

#[test]
fn each_kind_of_failure_has_its_sentence() {
    let table = [
        (
            "@absence",
            "safety",
            "after t1 t2, t1 can be reversed, although t2 could fire only because t1 took",
        ),
        ("@figure1 -s backtracking", "liveness", "after t1 t2, t2 keeps t1 from being reversed"),
        ("@figure2 -s out-of-causal", "loop", "t1 can be reversed, but cannot then fire again: no"),
        ("@figure4 -d co", "square", "t2 and t4 can each be reversed, but once t2 is, t4 cannot"),
        ("@figure4 -d co", "proper", "_t2, the history is t1 t3 t4, but firing that does not lead"),
        (
            "@no-way-home -d co",
            "return",
            "is (p1: b-c; p2: a), and not the initial (p1: a; p2: b-c)",
        ),
        ("@figure4 -d co", "home", "after t1 t2 t3 t4 _t2, no order of reversals leads back"),
        (
            "@haemoglobin",
            "square",
            "can each be reversed, but not both, as they share one execution",
        ),
        ("@no-exact-relation", "exact", "a safe relation must make t1 dependent on t4 or t3"),
    ];
    for (how, law, expected) in table {
        let (_, out, _) = outcome(&mut rpnstep(&format!("laws {how} --law {law}")));
        assert!(out.contains(&format!(": {law} fails\n")) && out.contains(expected), "{out}");
        assert_eq!(out.contains("not that of `analyse`"), law == "liveness");
    }
}

#[test]
fn where_the_states_never_end_the_answer_says_how_far_it_goes() {
    let (_, out, _) = outcome(&mut rpnstep("laws @figure3b -s out-of-causal --law home,liveness"));
    assert!(out.contains("no law fails as far as checked\n"), "{out}");
    assert!(out.contains("home in every run with at most 3 unreversed executions"), "{out}");
    assert!(out.contains("rpnstep laws @figure3b -s out-of-causal --law home --executions 4\n"));
    let home = &json_of("laws @figure3b -s out-of-causal --executions 2", "")["laws"]["home"];
    assert_eq!((&home["stopped_by"], &home["executions"]), (&json!("executions"), &json!(2)));
}

#[test]
fn under_collective_reversing_the_laws_about_causes_are_undefined() {
    let found = results(&json_of("laws @haemoglobin --law safety,liveness,proper,exact", ""));
    assert_eq!(found, "safety undefined, liveness undefined, proper fails, exact undefined");
}

#[test]
fn thirty_independent_transitions_are_decided_in_a_few_states_each() {
    let net = Family::Independent.text(30);
    let answer = json_of("laws - --max-states 10", &net);
    assert_eq!(results(&answer).matches("holds").count(), 8);
    assert_eq!(answer["laws"]["exact"]["pairs"], json!([]));
    let strict = json_of("laws - --max-states 10 -s backtracking", &net);
    assert_eq!(strict["laws"]["liveness"]["trace"], json!(["t1", "t2"]));
}

/// Thirty tokens that move freely, and a last transition that joins them into one part.
fn too_large() -> String {
    let all: Vec<_> = (1..=30).map(|i| format!("q{i} = 'a{i}'")).collect();
    let arcs = all.join(", ");
    format!(
        "{}[transitions.all]\nin = {{ {arcs} }}\nout = {{ {arcs} }}\n",
        Family::Independent.text(30)
    )
}

#[test]
fn at_a_limit_the_laws_that_were_decided_are_still_given() {
    let net = side_by_side([&*too_large(), builtin::text("figure4").unwrap()]);
    let laws = "--law safety,liveness,home --max-states 500";
    let found = results(&json_of(&format!("laws - -d co {laws}"), &net));
    assert_eq!(found, "safety fails, liveness unknown, home fails");
    let found = results(&json_of(&format!("laws - -d flow {laws}"), &net));
    assert_eq!(found, "safety holds, liveness unknown, home holds");

    let limits = Limits::default().states(usize::MAX).time(Duration::from_millis(300));
    let found = Workbench::parse(&net).unwrap().with_mode(CO).laws(Law::ALL, limits).unwrap();
    assert_eq!(found.of(Law::Safety).unwrap().truth, Some(Truth::Fails));
    assert_eq!(found.of(Law::Liveness).unwrap().stopped_by, Some(Limit::Time));
}

#[test]
fn the_pairs_of_an_exact_relation_are_a_custom_dependence_with_both_laws() {
    for name in ["figure3a", "absence", "pens"] {
        let pairs = &json_of(&format!("laws @{name} --law exact"), "")["laws"]["exact"]["pairs"];
        let net = format!("dependent = {pairs}\n{}", builtin::text(name).unwrap());
        let found = results(&json_of("laws - -d custom --law safety,liveness", &net));
        assert_eq!(found, "safety holds, liveness holds");
    }
}

#[test]
fn the_library_gives_the_bars_of_a_net_with_no_exact_relation() {
    let bench = Workbench::open("@no-exact-relation").unwrap();
    let laws = bench.laws(&[Law::Exact], Limits::default()).unwrap();
    let breach = laws.rulings[0].breach.as_ref().unwrap();
    assert_eq!(breach.trace, ["t1", "t3", "t2", "t1", "t4", "t3"]);
    let bars: Vec<_> = breach.bars.iter().map(|bar| bar.trace.join(" ")).collect();
    assert_eq!(bars, ["t1 t3 t4", "t1 t3"]);
    assert!(laws.exact_pairs.is_none() && laws.of(Law::Home).is_none());
}

#[test]
fn verify_blames_irreversibility_and_home_finds_the_real_stuck_state() {
    let saga = SAGA.replace("[transitions.signal]", "[transitions.signal]\nirreversible = true");
    let (_, out, _) = outcome(rpnstep("verify - -d co --executions 1").write_stdin(&*saga));
    assert!(
        out.contains("after signal: signal is irreversible") && out.contains("--law home"),
        "{out}"
    );
    assert_eq!(
        json_of("verify - -d co --executions 1", &saga)["stuck"],
        json!({ "trace": ["signal"] })
    );
    let home = &json_of("laws - -d co --law home", &saga)["laws"]["home"];
    assert_eq!(home["trace"], json!(["reserve", "attempt", "timeout", "retry", "_reserve"]));
}

#[test]
fn under_a_divergence_verify_says_that_its_last_lines_are_not_about_the_translation() {
    let warning = "say nothing of the translation\n  stuck";
    assert!(outcome(&mut rpnstep("verify @figure1 --cpn @wrong-shift")).1.contains(warning));
    assert!(!outcome(&mut rpnstep("verify @figure1")).1.contains(warning));
}

#[test]
fn a_law_that_fails_near_the_start_refutes_safety_even_at_a_limit() {
    let laws = &json_of("laws @figure4 -d co --law safety,square --max-states 8", "")["laws"];
    assert_eq!(
        (&laws["safety"]["step"], &laws["safety"]["shortest"]),
        (&json!("_t2"), &json!(false))
    );
    assert_eq!(laws["safety"]["trace"], json!(["t1", "t2", "t3", "t4"]));
}

#[test]
fn two_parts_that_block_each_other_get_stuck_though_neither_does_alone() {
    let net = "
        [places]
        p = 'x'
        q = []
        r = 'y'
        s = []
        [transitions]
        go = { in.p = 'x', out.q = 'x' }
        back = { in.q = 'x', out.p = 'x' }
        again = { in.p = 'x', out.q = 'x' }
        aside = { in.r = 'y', out.s = 'y' }";
    let home = |pairs: &str| {
        let text = format!("dependent = {pairs}\n{net}");
        json_of("laws - -d custom --law home --max-states 2000", &text)["laws"]["home"].clone()
    };
    assert_eq!(home("[]")["result"], "unknown");
    let stuck = home("[['back', 'aside'], ['aside', 'again']]");
    assert_eq!(stuck["trace"], json!(["go", "back", "aside", "again", "_go"]));
}

#[test]
fn a_trace_that_a_bound_on_executions_hides_is_still_the_one_that_is_given() {
    let net = "
        dependent = []
        [places]
        p = 'a, b'
        q = []
        r = []
        s = []
        [transitions]
        t1 = { in.p = 'a', out.q = 'a' }
        t2 = { in.p = 'b', out.q = 'b' }
        t3 = { in.q = 'a, b, !a-b', out.p = 'a-b' }
        t4 = { in.p = 'a-b', out.r = 'a-b' }
        t5 = { in.r = 'a', out.s = 'a' }
        t6 = { in.s = 'a', out.q = 'a' }";
    // Without firing a transition twice, the molecule gets back to q only by the last three.
    let proper = &json_of("laws - -d custom --law proper --executions 1", net)["laws"]["proper"];
    assert_eq!(proper["trace"], json!(["t1", "t2", "t3", "t1", "_t2"]));
    assert_eq!(proper["shortest"], true);
}

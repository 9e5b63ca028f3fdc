//! The time limit. Without it, none of these commands would end in any time that a test can wait.

use serde_json::{Value, json};

use crate::support::families::lanes;
use crate::support::*;

const FOR_EVER: &str = "--max-states 4000000000 --time-limit 0.3";

/// The guard of `t1` takes minutes of ML in all, though no one evaluation is past its bound.
fn slow_translation() -> String {
    let mut text = r#"declarations = """
colset INT = int;
var n : INT;
fun spin 0 = true | spin k = spin (k - 1);
"""
[places]
count = { colour = "INT", initial = "0" }
"#
    .to_owned();
    for copy in 0..2000 {
        text += &format!("[transitions.slow{copy}]\nguard = 'not (spin (500000 + {copy} + n))'\n");
        text += "in.count = 'n'\nout.count = 'n'\n";
    }
    text += "[transitions.t1]\nin.count = 'n'\nout.count = 'n + 1'\n";
    text += "[correspondence.transitions]\n";
    for copy in 0..2000 {
        text += &format!("slow{copy} = 't1'\n");
    }
    text
}

fn answer(arguments: &str, input: &str) -> (i32, Value) {
    let (code, out, err) = outcome(rpnstep(&format!("{arguments} --json")).write_stdin(input));
    (code, serde_json::from_str(&out).expect(&err))
}

#[test]
fn it_ends_each_search_with_what_was_shown() {
    let (code, report) = answer(&format!("verify @figure3b -s out-of-causal {FOR_EVER}"), "");
    assert_eq!((code, &report["stopped_by"]), (3, &json!("time-limit")));
    assert_eq!((&report["complete"], &report["divergence"]), (&json!(false), &Value::Null));

    let walks = "verify @figure3b --walks 4000000000 --walk-length 4000000000 --time-limit 0.3";
    let (code, report) = answer(walks, "");
    assert_eq!((code, &report["stopped_by"]), (3, &json!("time-limit")));

    let (code, out, _) = outcome(rpnstep(&format!("map - {FOR_EVER}")).write_stdin(lanes(12, 9)));
    assert!(code == 3 && out.contains("the time limit came first"), "{out}");

    let (code, analysis) = answer(&format!("analyse - {FOR_EVER}"), &lanes(12, 9));
    assert_eq!((code, &analysis["stopped_by"]), (3, &json!("time-limit")));
    assert_eq!((&analysis["complete"], &analysis["home"]), (&json!(false), &Value::Null));
}

#[test]
fn it_ends_an_evaluation_which_is_then_no_fault() {
    let slow = slow_translation();
    for command in ["verify @single --cpn -", "verify @single --cpn - --walks 5"] {
        let (code, report) = answer(&format!("{command} {FOR_EVER}"), &slow);
        assert_eq!((code, &report["stopped_by"]), (3, &json!("time-limit")), "{command}");
        assert_eq!((&report["states"], &report["divergence"]), (&json!(0), &Value::Null));
    }

    let (_, out, _) =
        outcome(rpnstep(&format!("verify @single --cpn - {FOR_EVER}")).write_stdin(slow.clone()));
    assert!(out.contains("not known: nothing was compared") && !out.contains("agree"), "{out}");

    let (code, analysis) = answer(&format!("analyse - {FOR_EVER}"), &slow);
    assert_eq!((code, &analysis["stopped_by"]), (3, &json!("time-limit")));
    assert_eq!((&analysis["deadlocks"], &analysis["persistent"]), (&Value::Null, &Value::Null));

    let (code, reached) = answer(&format!("reach @single --goal p2:a --cpn - {FOR_EVER}"), &slow);
    assert_eq!((code, &reached["stopped_by"]), (3, &json!("time-limit")));
    assert_eq!((&reached["trace"], &reached["divergence"]), (&json!(["t1"]), &Value::Null));
}

#[test]
fn it_is_a_number_of_seconds_above_zero() {
    for bad in ["0", "-1", "nan", "5s", "0,5"] {
        let (code, _, err) = outcome(&mut rpnstep(&format!("verify @single --time-limit {bad}")));
        assert!(code == 2 && err.contains("a number of seconds above zero"), "{bad}: {err}");
    }
    for good in ["600", "inf", "1e30"] {
        assert_eq!(outcome(&mut rpnstep(&format!("verify @figure1 --time-limit {good}"))).0, 0);
    }
}

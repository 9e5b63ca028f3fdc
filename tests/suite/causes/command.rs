//! `rpnstep why`, the figure and the library.

use rpnstep::{Error, Net, Reversal, Script, Stepper, Workbench};
use serde_json::{Value, json};

use crate::support::*;

const SAGA: &str = "tests/nets/saga.toml --scenario tests/nets/saga-run.toml";

fn why(arguments: &str) -> Value {
    let (code, out, err) = outcome(&mut rpnstep(&format!("why {arguments} --json")));
    assert_eq!(code, 0, "{err}");
    serde_json::from_str(&out).unwrap()
}

fn text(arguments: &str) -> String {
    outcome(&mut rpnstep(&format!("why {arguments}"))).1
}

#[test]
fn the_cycles_of_figure_3a_share_no_cause() {
    assert_eq!(
        why("@figure3a t1 t2 t3 t4 t5 --execution 3 --item c"),
        json!({
            "net": "@figure3a", "semantics": "causal", "dependence": "structural",
            "executions": [
                { "index": 1, "transition": "t1", "load": ["a"], "causes": [] },
                { "index": 2, "transition": "t2", "load": ["a", "c"], "causes": [1] },
                { "index": 3, "transition": "t3", "load": ["a", "c"], "causes": [2] },
                { "index": 4, "transition": "t4", "load": ["b", "d"], "causes": [] },
                { "index": 5, "transition": "t5", "load": ["b", "d"], "causes": [4] },
            ],
            "past": [1, 2], "future": [], "rollback": ["_t5", "_t4", "_t3"], "steps": [2, 3],
        })
    );
    let freed = why("@figure3a t1 t2 t3 t4 t5 --execution 1 -d marking");
    assert_eq!(
        (&freed["future"], &freed["rollback"]),
        (&json!([2, 3]), &json!(["_t3", "_t2", "_t1"]))
    );
}

#[test]
fn loads_are_those_of_the_time_of_firing() {
    let stuck = why("@figure4 -d co t1 t2 t3 t4 _t2 --execution 2 --item b-c");
    let third =
        json!({ "index": 2, "transition": "t3", "load": ["a", "b", "c", "d"], "causes": [1] });
    assert_eq!(stuck["executions"][1], third);
    assert_eq!((&stuck["rollback"], &stuck["steps"]), (&Value::Null, &json!([2, 5])));
    assert!(text("@figure4 -d co t1 t2 t3 t4 _t2").contains("blocked, though it caused nothing"));
}

#[test]
fn an_earlier_round_of_a_loop_can_be_rolled_back() {
    let found = why(&format!("{SAGA} --execution 13"));
    let rollback = "_restock _refund _ship _charge _attempt _retry _timeout _attempt";
    assert_eq!(found["rollback"], json!(Vec::from_iter(rollback.split(' '))));
    assert_eq!(found["executions"][17]["causes"], json!([1, 17]));
    assert_eq!(found["executions"][18]["causes"], json!([8, 18]));
}

#[test]
fn an_absent_bond_has_the_step_that_broke_it_as_its_cause() {
    let net = "places = { p = 'a-b, c', q = [] }
        transitions.part = { in.p = 'a-b', breaks = 'a-b', out.p = 'a, b' }
        transitions.go = { in.p = 'c, !a-b', out.q = 'c' }";
    let causes = Workbench::parse(net).unwrap().why(&Script::steps("part go")).unwrap();
    assert_eq!(causes.executions()[1].causes, [1]);
}

#[test]
fn out_of_causal_order_it_says_what_decided_where_a_piece_landed() {
    let run = "@catalysis -s out-of-causal t1 t2 _t1";
    assert!(
        text(&format!("{run} --item c")).contains("to u, its initial place, since the arcs of no")
    );
    let stays = "_t1 left a in y, since t2 was the latest whose arcs name that piece";
    assert!(text(&format!("{run} --item a")).contains(stays));
    assert_eq!(why(&format!("{run} --item a"))["steps"], json!([1, 2]));
    let landed = "_t2 moved a from y to x, since t1 was the latest whose arcs name that piece";
    assert!(text("@catalysis -s out-of-causal t1 t2 _t2 --item a").contains(landed));
}

#[test]
fn a_scenario_is_judged_in_the_mode_that_it_ends_in() {
    assert_eq!(why("@figure3a --scenario three-dependences t1")["dependence"], "co");
}

#[test]
fn what_does_not_exist_is_an_error_that_says_what_does() {
    for (arguments, code, error) in [
        ("@figure1 --execution 1", 2, "there is no execution 1; none stands"),
        ("@figure1 t1 --execution 0", 2, "there is no execution 0; only execution 1 stands"),
        ("@figure1 t1 t2 --execution 3", 2, "executions 1 to 2 stand"),
        ("@figure1 --item x", 2, "there is no base `x`; the bases are a b c"),
        ("@figure1 --item a-c", 2, "never has the bond a-c; its bonds are a-b b-c"),
        ("@figure1 --item a-a", 2, "never has the bond a-a"),
        ("@figure1 --item a-b-c", 2, "`a-b-c` is not one base, such as a, or one bond"),
        ("@figure1 --item !a", 2, "is not one base"),
        ("@figure1 --item ''", 2, "is not one base"),
        ("@pens --item ink", 2, "did you mean `ink1`?"),
        ("@pens -s collective", 2, "under collective reversing tokens have no past"),
        ("@figure1 t9", 2, "there is no such transition"),
        ("@figure1 t3", 1, "t3 is not enabled"),
    ] {
        let (exit, out, err) = outcome(&mut rpnstep(&format!("why {arguments}")));
        assert!(exit == code && out.is_empty() && err.contains(error), "{arguments}: {err}");
    }
}

#[test]
fn an_item_can_be_pasted_as_the_screen_spells_it() {
    assert_eq!(why("@figure3a t1 t2 --item 'c ─ a'")["steps"], json!([2]));
    assert_eq!(why("@haemoglobin -s causal bind1 --item O2·1")["steps"], json!([1]));
}

#[test]
fn the_figure_has_an_arrow_for_each_cause() {
    let figure =
        |arguments: &str| outcome(&mut rpnstep(&format!("export {arguments} --to causes-dot")));
    let (_, dot, _) = figure("@figure3a --after t1 t2 t3 t4 t5");
    let arrows = dot.lines().filter_map(|line| line.trim().split(" [").next());
    assert!(arrows.filter(|arrow| arrow.contains("->")).eq(["e1 -> e2", "e2 -> e3", "e4 -> e5"]));
    assert_eq!(dot.matches("filled").count(), 1);
    assert!(figure("@absence --after t1 t2").1.contains("no a in p1 >, style=dashed"));
    let (code, _, err) = figure("@pens -s collective");
    assert!(code == 2 && err.contains("no past"));
}

#[test]
fn a_molecule_that_is_cut_leaves_the_figure_no_empty_subscript() {
    let mut cut_after_the_dot = 0;
    for length in 30..40 {
        let name = "A".repeat(length);
        let net = format!(
            "types = ['O2']\nplaces = {{ p = '{name}-O2', q = [] }}
            transitions.t = {{ in.p = '{name}', out.q = '{name}' }}
            transitions.u = {{ in.q = '{name}', out.p = '{name}' }}"
        );
        let (_, dot, _) = outcome(rpnstep("export - --to causes-dot --after t u").write_stdin(net));
        assert!(dot.contains("e1 -> e2") && !dot.contains("<sub></sub>"), "{dot}");
        cut_after_the_dot += usize::from(dot.contains("O2…"));
    }
    assert_eq!(cut_after_the_dot, 2);
}

#[test]
fn the_library_has_the_causes_of_a_stepper() {
    let mut stepper = Stepper::new(&Net::open("@figure4").unwrap(), CO);
    for step in ["t1", "t2", "t3", "t4"] {
        stepper.fire(step).unwrap();
    }
    let causes = stepper.causes().unwrap();
    let reversals = causes.executions().into_iter().map(|execution| execution.reversal);
    assert!(reversals.eq([Reversal::Waits, Reversal::InSpite, Reversal::Waits, Reversal::Free]));
    assert!(matches!(causes.past(5), Err(Error::NoExecution(_))));
    assert!(matches!(causes.steps("e"), Err(Error::UnknownName(_))));
    let collective = Stepper::new(&Net::open("@pens").unwrap(), COLLECTIVE);
    assert!(matches!(collective.causes(), Err(Error::NoMode(_))));
}

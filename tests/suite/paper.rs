//! What the paper says about its figures.

use rpnstep::internals::net::Relation;

use crate::support::*;

#[test]
fn each_mode_can_reverse_what_the_paper_says() {
    let table = [
        ("@figure1", "t1 t2", ["_t2", "_t1 _t2", "_t1 _t2", "_t1 _t2"]),
        ("@figure3a", "t1 t2 t3 t4 t5", ["_t5", "_t5", "_t3 _t5", "_t3 _t5"]),
        ("@figure3b", "t1 t2 t3 t4 t5", ["_t5", "_t5", "_t5", "_t3 _t5"]),
        ("@figure3c", "t1 t2 t3 t4 t5 t6", ["_t6", "_t6", "_t6", "_t4 _t6"]),
        ("@figure4", "t1 t2 t3 t4", ["_t4", "_t4", "_t4", "_t2 _t4"]),
    ];
    for (net, steps, reversible) in table {
        assert_eq!(
            [BACKTRACKING, STRUCTURAL, MARKING, CO].map(|mode| Run::of(net, mode, steps).reverse()),
            reversible,
            "{net}"
        );
    }
}

fn numbered(relation: &Relation) -> Vec<(usize, usize)> {
    relation.pairs().map(|(t, u)| (t.number(), u.number())).collect()
}

#[test]
fn figure_3a_has_the_eight_structural_pairs() {
    assert_eq!(
        numbered(net("@figure3a").structural()),
        [(1, 2), (1, 3), (1, 5), (2, 3), (3, 4), (3, 6), (4, 5), (5, 6)]
    );
}

#[test]
fn figure_3c_has_two_co_dependent_pairs() {
    assert_eq!(numbered(net("@figure3c").co()), [(1, 4), (1, 6)]);
}

#[test]
fn figure_4_leaves_d_stuck_until_t2_fires_again() {
    assert_eq!(Run::of("@figure4", CO, "t1 t2 t3 t4").marking(), "p1: a-b-c-d");
    assert_eq!(Run::of("@figure4", CO, "t1 t2 t3 t4 _t2").marking(), "p3: a-b | p4: c-d");
    let stuck = Run::of("@figure4", CO, "t1 t2 t3 t4 _t2 _t1");
    assert_eq!(
        (stuck.marking().as_str(), stuck.reverse().as_str()),
        ("p1: a | p2: b | p4: c-d", "")
    );
    let home = Run::of("@figure4", CO, "t1 t2 t3 t4 _t2 t2 _t4 _t3 _t2 _t1");
    assert_eq!(home.0.rpn(), Run::of("@figure4", CO, "").0.rpn());
}

#[test]
fn figure_3a_keeps_t4_enabled_where_the_paper_has_nothing() {
    assert_eq!(Run::of("@figure3a", STRUCTURAL, "t1 t2 t3").forward(), "t1 t4 t6");
    assert_eq!(Run::of("@figure3a", STRUCTURAL, "t1 t2 t3 t1").forward(), "t4");
}

#[test]
fn the_catalyst_leaves_out_of_causal_order() {
    assert_eq!(Run::of("@catalysis", OUT_OF_CAUSAL, "t1 t2 _t1").marking(), "u: c | y: a-b");
}

#[test]
fn erk_passes_the_phosphate_to_rkip() {
    let run = Run::of("@erk", OUT_OF_CAUSAL, "a2 p1 _a2 a1 c _p1 p2 b _a1 _p2 p3");
    assert_eq!(run.marking(), "F: f | PRE: m-e-r-p");
}

#[test]
fn figure_1_has_these_history_tokens() {
    let run = Run::of("@figure1", STRUCTURAL, "t1 t2 t3");
    assert_eq!(run.triples("t2"), [(2, 1, 2), (1, 3, 2), (1, 4, 2)]);
    assert_eq!((run.counter("t1", "t2"), run.counter("t1", "t4")), (2, 1));
    let run = Run::of("@figure1", STRUCTURAL, "t1 t2 _t1");
    assert_eq!(run.history("t2"), [1]);
    assert_eq!(run.triples("t2"), [(1, 1, 2), (1, 3, 2), (1, 4, 2)]);
    assert_eq!(run.counter("t1", "t2"), 1);
}

#[test]
fn each_forward_rule_gives_its_own_reason() {
    assert_eq!(Run::of("@figure1", STRUCTURAL, "t1").why_not("t3"), "no b in p4");
    assert_eq!(Run::of("@absence", STRUCTURAL, "").why_not("t2"), "a must not be in p1");
    let again = "[places]\np = 'a, b'\n[transitions.t]\nin.p = 'a, b'\nout.p = 'a-b'";
    assert_eq!(Run::of(again, STRUCTURAL, "t").why_not("t"), "a-b is already in p");
    assert_eq!(
        Run::of("@fork", STRUCTURAL, "t2").why_not("t1"),
        "a and b are joined, yet bound for p2 and p3"
    );
}

#[test]
fn an_irreversible_transition_has_no_reversal_in_any_mode() {
    for &mode in rpnstep::Mode::ALL {
        let run = Run::of(AWKWARD, mode, "h1");
        assert_eq!(run.why_not("_h1"), "it is irreversible");
        let steps: Vec<_> = run
            .0
            .side()
            .trees()
            .unwrap()
            .translation
            .steps()
            .map(|(step, _)| step.name(run.0.net()).to_string())
            .collect();
        assert_eq!(steps, ["tr1", "t1", "h1", "_tr1", "_t1"]);
    }
}

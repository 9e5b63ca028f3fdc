//! Each point where the paper cannot be followed to the letter, as `docs/semantics.md` lists them.

use rpnstep::internals::generated_cpn::Colour;
use rpnstep::internals::lockstep::decode;
use rpnstep::{Mode, Variant};

use crate::support::*;

#[test]
fn the_triple_stores_the_counter_after_the_increment() {
    assert_eq!(Run::of("@figure2", STRUCTURAL, "t1").triples("t1"), [(1, 2, 1)]);
    assert_eq!(
        Run::variant("@figure2", STRUCTURAL, Variant::PrintedCounter, "t1").triples("t1"),
        [(0, 2, 1)]
    );
}

#[test]
fn the_reverse_guard_needs_an_execution() {
    assert_eq!(Run::of("@never-fired", STRUCTURAL, "t1").reverse(), "_t1");
    let printed = Run::variant("@never-fired", STRUCTURAL, Variant::PrintedGuard, "t1");
    assert_eq!(printed.differences(), ["tr_2 (_t2): expected blocked, actual enabled"]);
}

#[test]
fn every_transition_uses_p_bhp() {
    assert_eq!(Run::of("@one-hub", CO, "t1 t2").why_not("_t1"), "t2 came later");
    let printed = Run::variant("@one-hub", CO, Variant::PrintedCo, "t1 t2");
    assert_eq!(printed.differences(), ["tr_1 (_t1): expected blocked, actual enabled"]);
}

#[test]
fn a_single_transition_counts_its_own_executions() {
    assert_eq!(Run::of("@single", STRUCTURAL, "t1").triples("t1"), [(1, 1, 1)]);
    let loops = "[places]\np = 'a'\n[transitions.t]\nin.p = 'a'\nout.p = 'a'";
    for &mode in Mode::ALL {
        assert_eq!(
            Run::of(loops, mode, "t t t t _t").triples("t"),
            [(1, 1, 1), (2, 1, 1), (3, 1, 1)]
        );
    }
}

#[test]
fn a_history_has_any_size() {
    let run = Run::of("@three-times", STRUCTURAL, "t1 t2 t1 t3 t1");
    assert!(run.0.net().cycles().is_trans_acyclic());
    assert_eq!(run.history("t1"), [1, 3, 5]);
    let t1 = run.0.histories().named("t1").unwrap();
    assert_eq!(decode(&run.0.side().triples(t1).unwrap()).collect::<Vec<_>>(), [1, 3, 5]);
}

#[test]
fn a_trans_acyclic_net_can_have_infinitely_many_states() {
    let run = Run::of("@figure3b", OUT_OF_CAUSAL, &"t1 t2 t3 _t2 ".repeat(20));
    assert_eq!((run.history("t1").len(), run.counter("t1", "t3")), (20, 40));
    let (code, out, _) =
        outcome(&mut rpnstep("verify @figure3b --semantics out-of-causal --max-states 500"));
    assert!(code == 3 && out.contains("the states never end"), "{out}");
}

#[test]
fn counters_are_bounded_only_where_that_is_true() {
    let bound = |net, mode| {
        Run::of(net, mode, "").0.side().trees().unwrap().translation.coloured.families[2]
            .colour
            .clone()
    };
    for mode in [BACKTRACKING, STRUCTURAL, MARKING] {
        assert_eq!(bound("@figure3b", mode), Colour::Int(Some(0..=10)));
    }
    let cycle = "[places]\np = 'a'\n[transitions.t]\nin.p = 'a'\nout.p = 'a'";
    for (net, mode) in [("@figure3b", CO), ("@figure3b", OUT_OF_CAUSAL), (cycle, STRUCTURAL)] {
        assert_eq!(bound(net, mode), Colour::Int(None));
    }
}

#[test]
fn marking_dependence_needs_no_shared_label() {
    assert_eq!(Run::of("@figure3b", MARKING, "t1 t2 t3 t4 t5").why_not("_t3"), "t5 came later");
}

#[test]
fn co_enabledness_also_reads_the_marking() {
    assert_eq!(Run::of("@figure4", CO, "t1 t2 t3 t4 _t2").why_not("_t4"), "no d in p1");
    assert_eq!(
        Run::of("@ring", CO, "t1 t2 t3 t4").why_not("_t1"),
        "a and b are joined, yet bound for p1 and p2"
    );
}

#[test]
fn theorem_1_fails_under_co_dependence() {
    let run = Run::of("@no-way-home", CO, "t1 t2 t3 _t1 _t2 _t3");
    assert!(run.0.rpn().history.order().is_empty());
    assert_eq!(run.marking(), "p1: b-c | p2: a");
}

#[test]
fn an_absence_is_no_cause() {
    for mode in [STRUCTURAL, MARKING, CO] {
        assert_eq!(Run::of("@absence", mode, "t1 t2 _t1").marking(), "p1: a | p3: b");
    }
}

#[test]
fn a_place_has_one_list_so_that_a_guard_can_test_an_absence() {
    let two = "[places]\np = 'a, b'\nq = []\n[transitions.t]\nin.p = 'a, !b'\nout.q = 'a'";
    assert_eq!(Run::of(two, STRUCTURAL, "").forward(), "");
    let listed = outcome(rpnstep("export - --to cpn-toml").write_stdin(two)).1;
    assert!(listed.contains("1`[([b_a],[]), ([b_b],[])]"), "{listed}");

    let one_each = "declarations = '''colset B = with a | b; colset Bs = list B;
        colset Bond = product B * B; colset Bonds = list Bond; colset M = product Bs * Bonds;
        var xs : Bs;'''
        places.p = { colour = 'M', initial = '1`([a],[]) ++ 1`([b],[])' }
        places.q = { colour = 'M' }
        [transitions.t]
        guard = '[mem xs a, not (mem xs b)]'
        in.p = '(xs, [])'
        out.q = '(xs, [])'";
    let pair = crate::own::beside(two, STRUCTURAL, one_each);
    assert_eq!(Run(pair).differences(), ["t_1 (t): expected blocked, actual enabled"]);
}

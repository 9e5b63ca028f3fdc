//! The search against the plain reading, on generated nets.

use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use rpnstep::internals::explore::{Breach, Progress, Ruling, Scope, Trial, judge};
use rpnstep::internals::net::{Net, TransitionId};
use rpnstep::{Law, Mode};

use super::plain::{End, Ends, Latest, is_exact};
use crate::support::generate::{any_nets, nets};
use crate::support::tally::{Tally, check_counting};
use crate::support::*;

const OF_STATES: [Law; 5] = [Law::Loop, Law::Square, Law::Proper, Law::Return, Law::Home];

fn trial(net: &Arc<Net>, mode: Mode, laws: &[Law], scope: Scope) -> Trial {
    judge(net, mode, laws, scope, &Progress::default())
}

fn forward_runs(net: &Net) -> Ends {
    Ends::of(net, STRUCTURAL, |step| step.is_forward())
}

/// The breach must replay to a state that breaks the law with its step, and be as near as it says.
fn agrees(trial: &Trial, law: Law, ruling: &Ruling, ends: &Ends) -> TestCaseResult {
    let Trial { net, mode, .. } = trial;
    let nearest = ends.nearest_breach(net, *mode, law);
    match ruling {
        Ruling::Holds => prop_assert_eq!(nearest, None, "{} under {}", law, mode),
        Ruling::Fails(Breach { trace, shortest, wrong }) => {
            let faults = End::after(net, *mode, trace).faults(net, *mode, law);
            prop_assert!(faults.contains(&wrong.step()), "{law} under {mode}: {trace:?}");
            let within_reach = Some(trace.len()).filter(|&length| length <= ends.depth);
            prop_assert!(!shortest || nearest == within_reach, "{law} under {mode}: {trace:?}");
        }
        Ruling::Unknown(_) | Ruling::Undefined => {}
    }
    Ok(())
}

#[test]
fn safety_and_liveness_are_as_defined_and_always_decided() {
    let unsafe_ = Tally::at_least(50, "failures of safety");
    let not_live = Tally::at_least(50, "failures of liveness");
    let endless = Tally::at_least(20, "nets with long runs");
    check_counting(1500, any_nets(), &[&unsafe_, &not_live, &endless], |text| {
        let net = net(&text);
        let runs = forward_runs(&net);
        if !runs.is_complete {
            endless.count();
        }
        for mode in crate::causes::definition::modes(&net) {
            let trial = trial(&net, mode, &[Law::Safety, Law::Liveness], Scope::default());
            for (law, ruling) in &trial.rulings {
                let is_decided =
                    matches!(ruling, Ruling::Holds | Ruling::Fails(Breach { shortest: true, .. }));
                prop_assert!(is_decided);
                agrees(&trial, *law, ruling, &runs)?;
            }
            for (law, _) in trial.breaches() {
                prop_assert!(law == Law::Safety || mode != MARKING, "it is never too strict");
                if law == Law::Safety { unsafe_.count() } else { not_live.count() }
            }
        }
        Ok(())
    });
}

#[test]
fn the_laws_about_states_are_as_defined() {
    let failures = [
        Tally::at_least(20, "failures of loop"),
        Tally::at_least(10, "failures of square"),
        Tally::at_least(20, "failures of proper"),
        Tally::at_least(2, "failures of return"),
        Tally::at_least(10, "failures of home"),
    ];
    let scopes = prop_oneof![3 => Just(None), 1 => (1..3usize).prop_map(Some)];
    check_counting(1000, (any_nets(), scopes), &failures.each_ref(), |(text, executions)| {
        let net = net(&text);
        let scope = Scope { executions, ..Scope::states(2_000) };
        for mode in net.modes() {
            let ends = Ends::of(&net, mode, |_| true);
            let trial = trial(&net, mode, &OF_STATES, scope);
            for ((law, ruling), failures) in trial.rulings.iter().zip(&failures) {
                agrees(&trial, *law, ruling, &ends)?;
                match ruling {
                    Ruling::Fails(_) => failures.count(),
                    Ruling::Unknown(_) if executions.is_none() => {
                        prop_assert!(!ends.is_complete, "{law} under {mode}");
                        // All that a state this near reverses to is stored, as `home` needs.
                        let nearest = ends.nearest_breach(&net, mode, *law);
                        prop_assert!(nearest.is_none_or(|length| 2 * length >= ends.depth));
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    });
}

#[test]
fn safety_implies_the_laws_about_states_but_for_loop_with_an_absence() {
    let safe = Tally::at_least(300, "safe modes");
    let no_loop = Tally::at_least(2, "safe modes that break loop");
    check_counting(1000, any_nets(), &[&safe, &no_loop], |text| {
        let net = net(&text);
        let has_absence = net.each_transition().any(|(_, t)| t.has_absence());
        for mode in crate::causes::definition::modes(&net) {
            if trial(&net, mode, &[Law::Safety], Scope::default()).breach(Law::Safety).is_some() {
                let is_excused = has_absence || ![STRUCTURAL, MARKING].contains(&mode);
                prop_assert!(is_excused && !net.is_always_proper(mode), "{mode} is not safe");
                continue;
            }
            safe.count();
            let ends = Ends::of(&net, mode, |_| true);
            for law in OF_STATES {
                if ends.nearest_breach(&net, mode, law).is_some() {
                    prop_assert!(law == Law::Loop && has_absence, "{law} under {mode}");
                    no_loop.count();
                }
            }
        }
        Ok(())
    });
}

fn barred(all: &[Latest]) -> BTreeSet<(TransitionId, TransitionId)> {
    let mut pairs = BTreeSet::new();
    for Latest { t, later, .. } in all.iter().filter(|latest| !latest.has_consequence) {
        pairs.extend(later.iter().map(|&u| (u.min(*t), u.max(*t))));
    }
    pairs
}

/// Each transition that could block the reversal has a run that bars it.
fn proves_inexact(net: &Net, Breach { trace, wrong, .. }: &Breach) -> TestCaseResult {
    let t = wrong.step().unwrap().transition;
    let all = End::after(net, STRUCTURAL, trace).latest(net);
    let early = all.iter().find(|latest| latest.t == t).unwrap();
    prop_assert!(early.has_consequence && early.is_in_place);
    let mut others = BTreeSet::new();
    for bar in wrong.bars() {
        let all = End::after(net, STRUCTURAL, &bar.trace).latest(net);
        let held = all.iter().find(|latest| latest.t == bar.earlier).unwrap();
        prop_assert!(!held.has_consequence && held.later.contains(&bar.later));
        prop_assert!(bar.earlier == t || bar.later == t);
        others.insert(if bar.earlier == t { bar.later } else { bar.earlier });
    }
    prop_assert_eq!(&others, &early.later);
    Ok(())
}

#[test]
fn exact_gives_the_largest_such_relation_or_a_proof_that_there_is_none() {
    let inexact = Tally::at_least(1, "nets with no exact relation");
    let compared = Tally::at_least(10, "relations with a barred pair, compared whole");
    check_counting(3000, any_nets(), &[&inexact, &compared], |text| {
        let net = net(&text);
        let trial = trial(&net, STRUCTURAL, &[Law::Exact], Scope::default());
        if let Some(breach) = trial.breach(Law::Exact) {
            inexact.count();
            return proves_inexact(&net, breach);
        }
        let relation = trial.exact.unwrap();
        let runs = forward_runs(&net);
        let all: Vec<_> = runs.all.iter().flat_map(|end| end.latest(&net)).collect();
        prop_assert!(is_exact(&all, |t, u| relation.holds(t, u)));
        let barred = barred(&all);
        if runs.is_complete && !barred.is_empty() {
            compared.count();
        }
        let unbarred = net.pairs().filter(|pair| !barred.contains(pair));
        prop_assert!(!runs.is_complete || relation.pairs().eq(unbarred));
        Ok(())
    });
}

#[test]
fn trying_every_relation_finds_none_that_is_exact_on_the_built_in_counterexample() {
    for (name, expected) in [("@no-exact-relation", false), ("@figure4", true)] {
        let net = net(name);
        let all: Vec<_> = forward_runs(&net).all.iter().flat_map(|end| end.latest(&net)).collect();
        let pairs: Vec<_> = net.pairs().collect();
        let is_exact_subset = |subset: usize| {
            let at = |t: TransitionId, u| pairs.binary_search(&(t.min(u), t.max(u))).unwrap();
            is_exact(&all, |t, u| subset >> at(t, u) & 1 == 1)
        };
        assert_eq!((0..1 << pairs.len()).any(is_exact_subset), expected);
    }
}

#[test]
fn a_limit_leaves_a_law_unknown_and_never_changes_its_answer() {
    let unknown = Tally::at_least(100, "unknown laws");
    let decided = Tally::at_least(100, "laws that were decided beside an unknown one");
    check_counting(600, (nets(), 1..30usize), &[&unknown, &decided], |(text, limit)| {
        let net = net(&text);
        for mode in net.modes() {
            let whole = trial(&net, mode, Law::ALL, Scope::states(2_000));
            let limited = trial(&net, mode, Law::ALL, Scope::states(limit));
            for ((law, short), (_, long)) in limited.rulings.iter().zip(&whole.rulings) {
                match (short, long) {
                    (Ruling::Unknown(_), _) => unknown.count(),
                    (Ruling::Holds, Ruling::Holds) => {}
                    (Ruling::Fails(short), Ruling::Fails(long)) => {
                        prop_assert!(!short.shortest || short.trace.len() == long.trace.len());
                    }
                    _ => prop_assert!(false, "{law} under {mode}: {short:?}, {long:?}"),
                }
                if limited.shortfalls().next().is_some() && !matches!(short, Ruling::Unknown(_)) {
                    decided.count();
                }
            }
            let pairs = |trial: &Trial| trial.exact.as_ref().map(|exact| exact.pairs().count());
            prop_assert!(pairs(&limited).is_none() || pairs(&limited) == pairs(&whole));
        }
        Ok(())
    });
}

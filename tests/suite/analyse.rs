//! `analyse`, against a version that builds the whole graph and follows the definitions.

use proptest::prelude::*;
use rpnstep::internals::explore::{Analysis, Fired, Liveness, Progress, analyse, analyse_coloured};
use rpnstep::internals::lockstep::Standalone;
use rpnstep::internals::net::{Net, TransitionId};
use rpnstep::internals::rpn::Marking;
use serde_json::{Value, json};

use crate::support::families::{Family, side_by_side};
use crate::support::generate::{config, nets};
use crate::support::screen::Screen;
use crate::support::*;

fn answer(text: &str, arguments: &str) -> (i32, Value) {
    let (code, out, _) =
        outcome(rpnstep(&format!("analyse - --json {arguments}")).write_stdin(text));
    (code, serde_json::from_str(&out).unwrap())
}

fn after(net: &Net, marking: &Marking, t: TransitionId) -> Option<Marking> {
    let mut next = marking.clone();
    marking.enables(net, t).ok().map(|()| next.fire(net, t)).map(|_| next)
}

fn play(net: &Net, trace: &[Fired]) -> Marking {
    trace.iter().fold(Marking::initial(net), |marking, t| {
        after(net, &marking, TransitionId::new(t.index())).unwrap()
    })
}

fn check_against_the_definitions(net: &Net, found: &Analysis) {
    let (mut markings, mut edges) =
        (vec![(Marking::initial(net), 0)], Vec::<Vec<(TransitionId, usize)>>::new());
    while let Some((marking, distance)) = markings.get(edges.len()).cloned() {
        let mut number = |next: Marking| {
            markings.iter().position(|(known, _)| *known == next).unwrap_or_else(|| {
                markings.push((next, distance + 1));
                markings.len() - 1
            })
        };
        edges.push(
            net.transitions
                .ids()
                .filter_map(|t| Some((t, number(after(net, &marking, t)?))))
                .collect(),
        );
    }
    let all = 0..markings.len();
    let reachable_from = |from: usize| {
        let (mut seen, mut open) = (vec![false; markings.len()], vec![from]);
        while let Some(at) = open.pop() {
            if !std::mem::replace(&mut seen[at], true) {
                open.extend(edges[at].iter().map(|edge| edge.1));
            }
        }
        seen
    };
    let reaches: Vec<_> = all.clone().map(reachable_from).collect();
    let enables = |at: usize, t| edges[at].iter().any(|edge| edge.0 == t);
    let liveness = net.transitions.ids().map(|t| match () {
        _ if all.clone().all(|from| all.clone().any(|to| reaches[from][to] && enables(to, t))) => {
            Liveness::Live
        }
        _ if all
            .clone()
            .any(|from| edges[from].iter().any(|&(u, to)| u == t && reaches[to][from])) =>
        {
            Liveness::Repeatable
        }
        _ if all.clone().any(|at| enables(at, t)) => Liveness::Finite,
        _ => Liveness::Dead,
    });
    let dead: Vec<_> = all.clone().filter(|&at| edges[at].is_empty()).collect();
    let conflict = all.clone().find(|&at| {
        edges[at].iter().any(|&(t, to)| edges[at].iter().any(|&(u, _)| u != t && !enables(to, u)))
    });
    let counts = [markings.len(), edges.iter().map(Vec::len).sum(), dead.len()]
        .map(|count| Some(count as u64));
    assert_eq!(
        [found.states, found.edges, found.deadlocks.unwrap()].map(|count| count.exact()),
        counts
    );
    assert_eq!(found.liveness, liveness.map(Some).collect::<Vec<_>>());
    assert_eq!(
        found.home,
        Some(all.clone().any(|home| all.clone().all(|from| reaches[from][home])))
    );
    assert_eq!(found.deadlock.as_ref().map(Vec::len), dead.first().map(|&at| markings[at].1));
    assert_eq!(
        found.conflict.as_ref().map(|found| found.trace.len()),
        conflict.map(|at| markings[at].1)
    );
}

fn check_witnesses(net: &Net, found: &Analysis) {
    if let Some(trace) = &found.deadlock {
        assert!(net.transitions.ids().all(|t| play(net, trace).enables(net, t).is_err()));
    }
    if let Some(conflict) = &found.conflict {
        let (before, [t, u]) = (
            play(net, &conflict.trace),
            [conflict.fired.transition, conflict.disabled].map(|t| TransitionId::new(t.index())),
        );
        assert!(
            t != u
                && before.enables(net, u).is_ok()
                && after(net, &before, t).unwrap().enables(net, u).is_err()
        );
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn the_answers_are_those_of_the_definitions(first in nets(), second in nets(), limit in 1..12usize) {
        let net = net(&side_by_side([&*first, &*second]));
        let whole = analyse(&net, 10_000, &Progress::default());
        check_against_the_definitions(&net, &whole);
        check_witnesses(&net, &whole);

        // Cut short, it may know less, but nothing else.
        let cut = analyse(&net, limit, &Progress::default());
        check_witnesses(&net, &cut);
        prop_assert!(cut.liveness.iter().zip(&whole.liveness).all(|(cut, whole)| cut.is_none() || cut == whole));
        prop_assert!(cut.home.is_none_or(|home| Some(home) == whole.home));
        prop_assert!(cut.deadlocks.is_none_or(|count| Some(count) == whole.deadlocks));
        prop_assert!(cut.persistent().is_none_or(|yes| Some(yes) == whole.persistent()));
        prop_assert!(!cut.is_complete() || cut == whole);
    }
}

#[test]
fn a_hundred_copies_answer_with_what_can_be_counted() {
    let (code, found) = answer(&side_by_side([&*document("@figure4").source.text; 100]), "");
    assert_eq!(
        (code, &found["states"], &found["complete"], &found["deadlocks"]),
        (0, &Value::Null, &json!(true), &json!(1))
    );
    assert_eq!(found["deadlock"]["trace"].as_array().unwrap().len(), 400);
    let states = |n| answer(&Family::Independent.text(n), "").1["states"].clone();
    assert_eq!([states(53), states(54)], [json!(1u64 << 53), Value::Null]);
}

#[test]
fn at_the_limit_it_exits_3_and_leaves_the_rest_open() {
    let (code, found) = answer(&Family::Chain.text(3), "--max-states 2");
    let open = json!({
        "net": "-", "states": 2, "edges": 1, "complete": false, "stopped_by": "max-states", "deadlocks": null, "deadlock": null,
        "liveness": { "t1": null, "t2": null, "t3": null }, "home": null, "persistent": null, "conflict": null,
    });
    assert_eq!((code, found), (3, open));
}

/// Two of three numbers are taken and one is put back, until one is left.
#[test]
fn a_coloured_net_has_an_edge_for_each_binding() {
    let text = "declarations = 'colset N = int; var x, y : N;'
        places = { p = { colour = 'N', initial = '1`1 ++ 1`2 ++ 1`3' }, q = { colour = 'N', initial = '0' } }
        transitions.pick = { in.p = '1`x ++ 1`y', out.p = 'x' }
        transitions.flip = { in.q = 'x', out.q = '1 - x' }";
    let (code, found) = answer(text, "");
    assert_eq!(
        (code, &found["states"], &found["edges"], &found["deadlocks"]),
        (0, &json!(7 * 2), &json!(12 * 2 + 2 * 7), &json!(0))
    );
    assert_eq!(
        (&found["liveness"], &found["home"]),
        (&json!({ "pick": "finite", "flip": "live" }), &json!(false))
    );
    let own = crate::own::own(crate::own::FIGURE2).net;
    let found = analyse_coloured(&Standalone(own.clone()), 1000, &Progress::default()).unwrap();
    let (states, edges, _) = crate::own::state_space(&own);
    assert_eq!(
        [found.states, found.edges].map(|count| count.exact()),
        [states, edges].map(|count| Some(count as u64))
    );
    let (code, _, err) =
        outcome(rpnstep("analyse -").write_stdin(text.replace("1 - x", "1 div x")));
    assert!(code == 2 && err.contains("flip") && err.contains("Div"), "{err}");
}

#[test]
fn the_stepper_loads_each_witness_with_one_key() {
    let mut screen = Screen::of("@figure3a");
    screen
        .command("analyse")
        .finish_search()
        .shows("persistent no: in the initial marking, t1 disables t6");
    screen.keys("w").shows("A shortest trace to a deadlock").shows("start › t6");
    screen.keys("w").shows("to where t1 disables t6").shows("step 0");
}

#[test]
fn bindings_are_counted_under_their_transition() {
    let (_, out, _) = outcome(&mut rpnstep("analyse @water"));
    assert!(out.contains("  live         transfer (8 bindings) recombine (8 bindings)\n"), "{out}");

    // Only two of the four tokens are where `t` takes them from.
    let net = "types = ['A']\nplaces = { p = '2 A', q = '2 A' }\n\
        transitions.t = { in.p = 'A', out.q = 'A' }";
    let (_, out, _) = outcome(rpnstep("analyse -").write_stdin(net));
    assert!(out.contains("finite       t (2 of 4 bindings, such as t:A1)\n"), "{out}");
    let dead = "dead         t (2 of 4 bindings, such as t:A3)";
    assert!(out.contains(dead), "{out}");
    assert!(outcome(rpnstep("verify -").write_stdin(net)).1.contains(dead));
}

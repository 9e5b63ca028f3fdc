//! Finding a trace to a marking.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use rpnstep::internals::explore::{Allowed, Answer, Progress, Query, random_step, reach};
use rpnstep::internals::format::goal;
use rpnstep::internals::net::{Goal, Item, Move, Net, PlaceId, Step};
use rpnstep::internals::rpn::State;
use rpnstep::internals::words::Notation;
use rpnstep::{Mode, Variant};

use crate::support::families::{Family, side_by_side};
use crate::support::generate;
use crate::support::generate::{any_nets, config};
use crate::support::screen::Screen;
use crate::support::tally::{Tally, check_counting};
use crate::support::*;
use crate::verify::{plainly, plainly_from};

fn query(goal: impl Into<rpnstep::internals::net::Condition>, mode: Mode, shortest: bool) -> Query {
    Query { shortest, max_states: 20_000, ..Query::new(goal, mode) }
}

fn ask(text: &str, mode: Mode, wanted: &str) -> String {
    let net = net(text);
    match reach(
        &net,
        Variant::Corrected.into(),
        &query(goal::parse(&net, wanted).unwrap(), mode, true),
        &Progress::default(),
    )
    .answer
    {
        Answer::Found { trace, shortest, divergence: None } => {
            format!("{} steps, {shortest}", trace.len())
        }
        Answer::Unreachable(reason) => Notation::plain(&net).impossible(reason),
        other => format!("{other:?}"),
    }
}

#[test]
fn erk_takes_eleven_steps_out_of_causal_order_and_no_other_mode_gets_there() {
    assert_eq!(ask("@erk", OUT_OF_CAUSAL, "PRE: r-p"), "11 steps, true");
    for mode in [BACKTRACKING, STRUCTURAL, MARKING, CO] {
        assert_eq!(ask("@erk", mode, "PRE: r-p"), "the search ended with no state left to try");
    }
}

#[test]
fn a_simple_reason_is_given() {
    let table = [
        ("@figure1", "p3: a; p5: a-b", "the base a is wanted in two places, p3 and p5"),
        ("@figure1", "p7: a-c", "nothing that can fire creates the bond a-c"),
        ("@figure1", "p7: a, !a", "a is wanted both in p7 and out of it"),
        ("@absence", "p3: a", "nothing that can fire brings a to p3"),
        (
            "@no-way-home",
            "p1: b; p2: c",
            "b is wanted in p1 and c in p2, but initial bonds join them for good",
        ),
    ];
    for (net, wanted, reason) in table {
        assert_eq!(ask(net, OUT_OF_CAUSAL, wanted), reason);
    }
}

#[test]
fn reversals_are_searched_where_they_reach_more() {
    assert_eq!(ask("@absence", STRUCTURAL, "p1: a; p3: b"), "3 steps, true");
    assert_eq!(
        ask("@absence", BACKTRACKING, "p1: a; p3: b"),
        "the search ended with no state left to try"
    );
    assert_eq!(ask("@figure4", CO, "p4: c-d"), "5 steps, true");
    assert_eq!(ask("@figure1", CO, "p1: a, !b"), "0 steps, true");
}

#[test]
fn an_endless_search_is_settled_from_above_unless_the_limit_comes_first() {
    assert!(ask("@figure3b", OUT_OF_CAUSAL, "p5: a").contains("however long"));
    assert!(ask("@water", CO, "hydroxide: O1, O2").contains("however long"));
    let (code, out, _) =
        outcome(&mut rpnstep("reach @figure3b -s out-of-causal --goal p5:a --max-states 20"));
    assert!(code == 3 && out.starts_with("unknown"), "{out}");
}

/// Breadth first, there are 2^60 markings before the goal.
#[test]
fn interleavings_are_not_searched() {
    let joined = format!(
        "[transitions.all]\nin = {{ {} }}\nout.end = '{}'",
        list(|i| format!("q{i} = 'a{i}'")),
        list(|i| format!("a{i}"))
    );
    let text = Family::Independent.text(60).replace("[places]", "[places]\nend = []") + &joined;
    for mode in Mode::ALL.iter().copied() {
        let net = net(&text);
        let reached = reach(
            &net,
            Variant::Corrected.into(),
            &query(goal::parse(&net, "end: a1").unwrap(), mode, false),
            &Progress::default(),
        );
        assert!(
            matches!(reached.answer, Answer::Found { trace, .. } if trace.len() == 61)
                && reached.states == 62
        );
    }
    assert_eq!(ask(&text, STRUCTURAL, "end: a1"), "61 steps, true");
}

fn list(item: impl Fn(usize) -> String) -> String {
    (1..=60).map(item).collect::<Vec<_>>().join(", ")
}

fn require(goal: &mut Goal, place: PlaceId, item: Item) {
    let ends =
        if let Item::Bond(bond) = item { bond.ends().map(Item::Base).to_vec() } else { Vec::new() };
    goal.present.extend(ends.into_iter().chain([item]).map(|item| (place, item)));
}

/// Some facts of a state that another mode reaches, and sometimes one that is made up.
fn some_goal(net: &Net, random: &mut fastrand::Rng) -> Goal {
    let mode = *random.choice(&net.modes()).unwrap();
    let (mut state, mut goal) = (State::initial(net, mode), Goal::default());
    for _ in 0..random.usize(..9) {
        let steps: Vec<_> = state.enabled(net, mode).collect();
        random.choice(steps).into_iter().for_each(|step| _ = state.fire(net, mode, step));
    }
    let items = state
        .marking
        .molecules_with(net, net.bases.ids())
        .into_iter()
        .flat_map(|molecule| molecule.items().collect::<Vec<Item>>());
    for item in items {
        let anywhere = net.places.ids().nth(random.usize(..net.places.len())).unwrap();
        match random.u8(..12) {
            0 => require(&mut goal, anywhere, item),
            1 | 2 => goal.absent.push((anywhere, item)),
            3..=8 => require(&mut goal, state.marking.place_of(item.anchor()), item),
            _ => {}
        }
    }
    goal
}

proptest! {
    #![proptest_config(config(500))]

    /// This also covers the nets with infinitely many states, which the test above skips.
    #[test]
    fn reversing_reaches_no_new_marking_in_three_modes(text in any_nets(), choices in crate::support::generate::choices()) {
        let net = net(&text);
        let absences = net.each_transition().flat_map(|(_, t)| &t.inputs).any(|arc| !arc.absent.is_empty());
        for mode in if absences { vec![BACKTRACKING] } else { vec![BACKTRACKING, STRUCTURAL, MARKING] } {
            let start = rpnstep::internals::lockstep::Lockstep::new(net.clone(), mode, Variant::Corrected);
            crate::properties::along(start, &choices, |pair| {
                let mut forward = State::initial(&net, mode);
                for &t in pair.rpn().history.order() {
                    forward.fire(&net, mode, rpnstep::internals::net::Step::forward(t)).unwrap();
                }
                assert_eq!(&forward, pair.rpn());
            });
        }
    }
}

/// Every reduction is on in `reach`, and none in the plain search that found the `states`.
fn answers_as_they_do(
    net: &Arc<Net>,
    query: &Query,
    states: &[(State, usize)],
    goal: &Goal,
) -> TestCaseResult {
    let nearest = states.iter().find(|(state, _)| state.marking.satisfies(net, goal));
    let nearest = nearest.map(|&(_, distance)| distance);
    match reach(net, Variant::Corrected.into(), query, &Progress::default()).answer {
        Answer::Found { trace, shortest, divergence } => {
            prop_assert!(
                divergence.is_none() && nearest.is_some() && (shortest || !query.shortest)
            );
            prop_assert!(trace.iter().all(|&step| is_allowed(query.allowed, step)));
            let is_nearest = nearest == Some(trace.len());
            prop_assert!(!shortest || is_nearest, "{} {:?} {:?}", query.mode, trace, nearest);
        }
        Answer::Unreachable(_) => prop_assert_eq!(nearest, None),
        Answer::Unknown => prop_assert!(false, "a finite search gave up"),
    }
    Ok(())
}

fn is_allowed(allowed: Allowed, step: Step) -> bool {
    allowed == Allowed::Both || step.is_forward() == (allowed == Allowed::ForwardOnly)
}

#[test]
fn the_reductions_change_no_answer() {
    let finite = Tally::at_least(200, "finite searches");
    let cases = (any_nets(), any::<u64>(), prop::bool::weighted(0.3));
    check_counting(500, cases, &[&finite], |(text, seed, forward_only)| {
        let net = net(&text);
        let mut random = fastrand::Rng::with_seed(seed);
        let allowed = if forward_only { Allowed::ForwardOnly } else { Allowed::Both };
        for mode in net.modes() {
            let Some((states, _)) = plainly(&net, mode, forward_only, 300) else { continue };
            finite.count();
            for shortest in [true, true, false, false] {
                let goal = some_goal(&net, &mut random);
                let query = Query { allowed, ..query(goal.clone(), mode, shortest) };
                answers_as_they_do(&net, &query, &states, &goal)?;
            }
        }
        Ok(())
    });
}

#[test]
fn nor_do_they_from_a_state_with_a_history() {
    let finite = Tally::at_least(800, "finite searches");
    let cases = (any_nets(), generate::nets(), any::<u64>());
    check_counting(500, cases, &[&finite], |(first, second, seed)| {
        let mut random = fastrand::Rng::with_seed(seed);
        let has_two_parts = seed % 3 == 0 && !first.contains("types");
        let net = net(&if has_two_parts { side_by_side([&*first, &*second]) } else { first });
        for mode in net.modes() {
            let mut start = State::initial(&net, mode);
            let mut after = Vec::new();
            for _ in 0..random.usize(1..6) {
                let enabled = Vec::from_iter(start.enabled(&net, mode));
                if let Some(step) = random_step(&mut random, &enabled)
                    && start.fire(&net, mode, step).is_ok()
                {
                    after.push(Move::from(step));
                }
            }
            for allowed in [Allowed::Both, Allowed::ForwardOnly, Allowed::ReverseOnly] {
                let admits = |step| is_allowed(allowed, step);
                let searched = plainly_from(&net, mode, start.clone(), admits, 200);
                let Some((states, _)) = searched else { continue };
                finite.count();
                for shortest in [true, false] {
                    let goal = some_goal(&net, &mut random);
                    let query = query(goal.clone(), mode, shortest);
                    let query = Query { after: after.clone(), allowed, ..query };
                    answers_as_they_do(&net, &query, &states, &goal)?;
                }
            }
        }
        Ok(())
    });
}

#[test]
fn d_cannot_get_home_by_reversals_once_figure_4_is_stuck() {
    let asked =
        |how: &str| outcome(&mut rpnstep(&format!("reach @figure4 -d co --goal 'p5: d' {how}")));
    assert_eq!(asked("--after t1 t2 t3 t4 _t2 --reverse-only").0, 1);
    assert_eq!(
        asked("--after t1 t2 t3 t4 --reverse-only").1,
        "found: 2 steps, shortest\n_t4 _t3\n"
    );
    assert_eq!(asked("--after t2").0, 2);
    let mut screen = Screen::of("@figure4");
    screen.command("dependence co").command("fire t1 t2 t3 t4 _t2");
    screen
        .command("reach --reverse-only p5: d")
        .finish_search()
        .shows("Unreachable from step 5 by reversals");
    screen.keys("<Left>").command("reach p5: d").finish_search().shows("t3 › t4 › _t4 › _t3");
    screen.command("reach p3: a --from-start").finish_search().shows("step 1");
}

/// Its histories have no end, so only the search from the start can tell.
#[test]
fn from_a_later_state_a_proper_mode_still_proves_a_goal_unreachable() {
    let text = "[places]\np = 'a'\nq = []\nr = []\n[transitions.t]\nin.p = 'a'\nout.q = 'a'\n[transitions.u]\nin.q = 'a'\nout.q = 'a'";
    let code = |goal: &str| {
        outcome(
            rpnstep(&format!("reach - --goal '{goal}' --max-states 100 --after t u"))
                .write_stdin(text),
        )
        .0
    };
    assert_eq!([code("p: !a; q: !a"), code("p: a")], [1, 0]);
}

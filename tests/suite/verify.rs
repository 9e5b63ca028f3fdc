//! The exhaustive search and the random walks.

use std::collections::{HashMap, HashSet};

use proptest::prelude::*;
use rpnstep::internals::explore::{Order, Progress, Report, Scope, Walks, verify, walk};
use rpnstep::internals::file::Origin;
use rpnstep::internals::format::json;
use rpnstep::internals::lockstep::{Limit, Lockstep};
use rpnstep::internals::net::{Move, Net, Step};
use rpnstep::internals::rpn::State;
use rpnstep::internals::words::Notation;
use rpnstep::{Mode, Variant};

use crate::own::{beside, edited, exported};
use crate::support::families::Family;
use crate::support::generate::{nets, typed_nets};
use crate::support::screen::Screen;
use crate::support::tally::{Tally, check_counting};
use crate::support::*;
use rpnstep::internals::format::export::Target;

/// All that a report says, in a form that can be compared.
fn printed(report: &Report) -> serde_json::Value {
    json::verify(&Origin::Stdin, report, None)
}

fn verify_in(order: Order, start: &Lockstep, limit: usize, progress: &Progress) -> Report {
    verify(start, Scope { order, ..Scope::states(limit) }, progress)
}

fn report(text: &str, mode: Mode, variant: Variant, limit: usize) -> Report {
    verify(&Lockstep::new(net(text), mode, variant), Scope::states(limit), &Progress::default())
}

/// The figures were computed by a separate implementation of the semantics.
#[test]
fn the_built_in_nets_have_the_known_state_spaces() {
    let rows = tsv_rows(include_str!("../nets/state-spaces.tsv"));
    assert_eq!(rows.len(), 80);
    for row in rows {
        let mode = *Mode::ALL.iter().find(|mode| mode.to_string().ends_with(row[1])).unwrap();
        let report = report(&format!("@{}", row[0]), mode, Variant::Corrected, 20_000);
        let length = |trace: &Option<Vec<Move>>| {
            trace.as_ref().map_or("none".to_owned(), |trace| trace.len().to_string())
        };
        let found = if report.is_complete() {
            format!(
                "{} {} {} {} {}",
                report.states,
                report.edges,
                report.markings,
                length(&report.stuck),
                length(&report.new_marking)
            )
        } else {
            format!(">{} - - - -", report.states)
        };
        assert_eq!((found, report.divergence), (row[2..].join(" "), None), "{row:?}");
    }
}

#[test]
fn each_variant_diverges_after_its_shortest_trace() {
    let table = [
        (Variant::PrintedCounter, "@figure2", STRUCTURAL, "t1"),
        (Variant::PrintedGuard, "@never-fired", STRUCTURAL, "t1"),
        (Variant::PrintedCo, "@one-hub", CO, "t1 t2"),
        (Variant::NoRenumbering, "@figure1", STRUCTURAL, "t1 t2 _t1"),
    ];
    for (variant, name, mode, trace) in table {
        let divergence = report(name, mode, variant, 1000).divergence.unwrap();
        assert_eq!(Notation::plain(&net(name)).trace(&divergence.trace), trace);
        assert!(divergence.shortest && !divergence.differences.is_empty());
    }
}

#[test]
fn dead_transitions_are_named_only_by_a_complete_search() {
    let numbers = |report: Report| report.dead.iter().map(|t| t.number()).collect::<Vec<_>>();
    assert_eq!(numbers(report("@never-fired", STRUCTURAL, Variant::Corrected, 2)), [2]);
    let cut = report("@figure1", STRUCTURAL, Variant::Corrected, 2);
    assert_eq!((cut.is_complete(), cut.states, numbers(cut)), (false, 2, vec![]));
}

/// With `k` of `n` independent transitions fired there are `n!/(n-k)!` histories.
#[test]
fn the_result_does_not_depend_on_the_number_of_threads() {
    let with = |threads, text: &str, mode, variant, limit| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| report(text, mode, variant, limit))
    };
    let seven = Family::Independent.text(7);
    let whole = with(3, &seven, STRUCTURAL, Variant::Corrected, 20_000);
    assert_eq!((whole.states, whole.edges, whole.markings), (13_700, 7 * 13_700, 128));
    let cases = [
        (&*seven, STRUCTURAL, Variant::Corrected, 20_000),
        (&*seven, STRUCTURAL, Variant::NoRenumbering, 20_000),
        ("@figure3a", OUT_OF_CAUSAL, Variant::Corrected, 9_000),
    ];
    for (text, mode, variant, limit) in cases {
        let alone = with(1, text, mode, variant, limit);
        assert_eq!(printed(&alone), printed(&with(4, text, mode, variant, limit)));
    }
}

/// Histories here grow past the length at which they are stored in stretches.
#[test]
#[ignore = "long"]
fn long_histories_are_told_apart() {
    let chain = Family::Chain.text(100).replace("[places]", "[places]\nx = 'b'\ny = []");
    let found = report(
        &format!("{chain}[transitions.u]\nin.x = 'b'\nout.y = 'b'"),
        STRUCTURAL,
        Variant::Corrected,
        10_000,
    );
    // After k steps of the chain, u has not fired or stands in one of k + 1 positions.
    assert_eq!((found.is_complete(), found.states), (true, (0..=100).map(|k| k + 2).sum()));
}

#[test]
fn a_cancelled_search_is_incomplete() {
    let progress = Progress::default();
    progress.stop(Limit::Interruption);
    let report = verify(
        &Lockstep::new(net("@figure4"), CO, Variant::Corrected),
        Scope::states(1000),
        &progress,
    );
    assert_eq!((report.is_complete(), report.stuck, report.new_marking), (false, None, None));
}

#[test]
fn walks_repeat_with_their_seed_and_find_a_divergence() {
    let walked = |variant, seed| {
        walk(
            &Lockstep::new(net("@figure3a"), OUT_OF_CAUSAL, variant),
            Walks { count: 5, length: 60, seed },
            &Progress::default(),
        )
    };
    let seeded = |seed| printed(&walked(Variant::Corrected, seed));
    assert_eq!(seeded(7), seeded(7));
    assert_ne!(seeded(7), seeded(8));
    assert_eq!(
        (walked(Variant::Corrected, 7).is_complete(), walked(Variant::Corrected, 7).divergence),
        (false, None)
    );
    assert!(!walked(Variant::NoRenumbering, 7).divergence.unwrap().shortest);
}

/// A textbook breadth-first search: each state with its distance, and the number of edges.
pub fn plainly(
    net: &Net,
    mode: Mode,
    forward_only: bool,
    limit: usize,
) -> Option<(Vec<(State, usize)>, usize)> {
    plainly_from(
        net,
        mode,
        State::initial(net, mode),
        |step| step.is_forward() || !forward_only,
        limit,
    )
}

pub fn plainly_from(
    net: &Net,
    mode: Mode,
    start: State,
    is_allowed: impl Fn(Step) -> bool,
    limit: usize,
) -> Option<(Vec<(State, usize)>, usize)> {
    let forward_only = net.steps().all(|step| step.is_forward() || !is_allowed(step));
    let key = |state: &State| {
        (
            state.marking.clone(),
            if forward_only { Vec::new() } else { state.history.ids().collect::<Vec<_>>() },
        )
    };
    let (mut states, mut edges) = (vec![(start, 0)], 0);
    let mut seen = HashSet::from([key(&states[0].0)]);
    for at in 0..limit {
        let Some((state, distance)) = states.get(at).cloned() else { return Some((states, edges)) };
        for step in net.steps().filter(|&step| is_allowed(step)) {
            let mut next = state.clone();
            if next.fire(net, mode, step).is_ok() {
                edges += 1;
                states.extend(seen.insert(key(&next)).then_some((next, distance + 1)));
            }
        }
    }
    None
}

#[test]
fn the_search_finds_what_a_textbook_one_does() {
    let finite = Tally::at_least(100, "finite searches");
    check_counting(
        300,
        (prop_oneof![3 => nets(), 1 => typed_nets()], 1..40usize),
        &[&finite],
        |(text, limit)| {
            let net = net(&text);
            let modes = if net.typed().is_some() { &[] } else { Mode::ALL };
            for &mode in modes.iter().chain(&[COLLECTIVE]) {
                let Some((mut states, edges)) = plainly(&net, mode, false, 300) else { continue };
                finite.count();
                let forward: HashSet<_> = plainly(&net, mode, true, 300)
                    .unwrap()
                    .0
                    .into_iter()
                    .map(|(state, _)| state.marking)
                    .collect();
                let new_marking = states
                    .iter()
                    .find(|(state, _)| !forward.contains(&state.marking))
                    .map(|&(_, distance)| distance);
                let markings =
                    states.iter().map(|(state, _)| &state.marking).collect::<HashSet<_>>().len();
                states.sort_by_key(|(state, _)| state.history.order().len());
                let mut home = HashMap::<_, Option<usize>>::new();
                for (state, distance) in &states {
                    let leads_home =
                        state.enabled(&net, mode).filter(|step| !step.is_forward()).any(|step| {
                            let mut next = state.clone();
                            next.fire(&net, mode, step).unwrap();
                            home[&(next.marking, next.history.ids().collect::<Vec<_>>())].is_none()
                        });
                    home.insert(
                        (state.marking.clone(), state.history.ids().collect::<Vec<_>>()),
                        (*distance > 0 && !leads_home).then_some(*distance),
                    );
                }
                let stuck = home.into_values().flatten().min();

                let lengths = |report: &Report| {
                    [&report.stuck, &report.new_marking].map(|trace| trace.as_ref().map(Vec::len))
                };
                let whole = report(&text, mode, Variant::Corrected, 1000);
                prop_assert_eq!(
                    (whole.states, whole.edges, whole.markings, lengths(&whole)),
                    (states.len(), edges, markings, [stuck, new_marking])
                );
                prop_assert!(whole.is_complete() && whole.divergence.is_none());
                // Cut short, it may know less, but nothing else.
                let cut = report(&text, mode, Variant::Corrected, limit);
                prop_assert_eq!(
                    (cut.is_complete(), cut.states),
                    (limit >= whole.states, limit.min(whole.states))
                );
                prop_assert!(
                    lengths(&cut)
                        .iter()
                        .zip(lengths(&whole))
                        .all(|(cut, whole)| cut.is_none() || *cut == whole)
                );
            }
            Ok(())
        },
    );
}

#[test]
fn a_search_that_is_cut_short_has_checked_every_state_that_it_counts() {
    let cut = verify_in(
        Order::BreadthFirst,
        &Lockstep::new(net("@one-hub"), CO, Variant::PrintedCo),
        3,
        &Progress::default(),
    );
    assert_eq!((cut.states, cut.divergence.unwrap().trace.len()), (3, 2));
}

const DEEP: &str = include_str!("../nets/deep.toml");

/// `tr_u13` leaves the history of `t0` alone, which shows only if that fired after `u13`.
#[test]
fn a_fault_far_from_the_start_is_found_and_no_step_of_its_trace_can_be_dropped() {
    let right = exported(DEEP, STRUCTURAL, Variant::Corrected, Target::CpnToml);
    let pair = beside(
        DEEP,
        STRUCTURAL,
        &edited(&right, &[("lowerAbove (nthLargest (1, 1, v_h_21), 21, v_h_1)", "v_h_1")]),
    );
    let with = |threads, order| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| verify_in(order, &pair, 3_000, &Progress::default()))
    };
    let found = with(1, Order::Probing);
    assert_eq!(printed(&found), printed(&with(3, Order::Probing)));
    let divergence = found.divergence.unwrap();
    let chain: Vec<_> = (1..=13).map(|i| format!("u{i}")).collect();
    assert_eq!(
        Notation::plain(pair.net()).trace(&divergence.trace),
        format!("{} t0 _u13", chain.join(" "))
    );
    assert!(!divergence.shortest && with(2, Order::BreadthFirst).divergence.is_none());
}

#[test]
fn an_incomplete_answer_says_what_was_shown() {
    let text = format!("{DEEP}\n[transitions.never]\nin.c14 = 'a0'\nout.c0 = 'a0'\n")
        .replace("[transitions.t0]", "[transitions.t0]\nirreversible = true");
    let answer = |how: &str| {
        let (code, out, _) = outcome(
            rpnstep(&format!("verify - --max-states 1000 {how}")).write_stdin(text.clone()),
        );
        assert_eq!(code, 3);
        out
    };
    let json: serde_json::Value = serde_json::from_str(&answer("--json")).unwrap();
    // 1 + 9 + 73 + 529 states are within three steps.
    assert_eq!((json["depth"].as_u64(), json["states"].as_u64()), (Some(3), Some(1000)));
    assert!(
        json["untried"] == serde_json::json!(["never", "_t0", "_never"])
            && json["impossible"] == json["untried"]
    );
    let plain = answer("--shortest");
    assert!(
        plain.contains("every run of up to 3 steps") && plain.contains(" u13 u14 _"),
        "{plain}"
    );
    assert!(
        plain.contains("dead         never: can never fire; not decided for others\n"),
        "{plain}"
    );
}

#[test]
fn the_stepper_verifies_all_modes_and_loads_a_witness_in_its_own() {
    let mut screen = Screen::of("@one-hub");
    screen.command("variant printed-co").command("verify all 500").finish_search();
    screen
        .shows("co THE NETS DIVERGE after t1 t2")
        .keys("w")
        .shows("causal · co")
        .shows("DIVERGED");
}

#[test]
fn a_probe_claims_only_what_a_whole_search_confirms() {
    let diverged = Tally::at_least(80, "divergences");
    check_counting(80, (nets(), 0..5usize), &[&diverged], |(text, variant)| {
        let variant = <Variant as clap::ValueEnum>::value_variants()[variant];
        for &mode in Mode::ALL {
            let start = Lockstep::new(net(&text), mode, variant);
            let whole = verify_in(Order::BreadthFirst, &start, 200, &Progress::default());
            let cut = verify(&start, Scope::states(6), &Progress::default());
            prop_assert!(
                !whole.is_complete()
                    || cut.impossible.iter().all(|step| whole.untried.contains(step))
            );
            let Some(found) = cut.divergence else {
                prop_assert!(
                    whole.divergence.is_none_or(|found| Some(found.trace.len()) > cut.depth)
                );
                continue;
            };
            diverged.count();
            let diverges = |trace: &[Move]| {
                let mut run = Run(start.clone());
                trace.iter().all(|&step| run.0.fire(step).is_ok()) && !run.differences().is_empty()
            };
            prop_assert!(diverges(&found.trace));
            prop_assert!(
                (0..found.trace.len())
                    .all(|at| !diverges(&[&found.trace[..at], &found.trace[at + 1..]].concat()))
            );
            prop_assert!(
                !found.shortest || whole.divergence.unwrap().trace.len() == found.trace.len()
            );
        }
        Ok(())
    });
}

#[test]
fn every_dead_transition_is_named() {
    let mut net = "places = { p = 'a', q = [] }\n".to_owned();
    for i in 1..=40 {
        net += &format!("transitions.t{i} = {{ in.q = 'a', out.p = 'a' }}\n");
    }
    let (_, out, _) = outcome(rpnstep("verify -").write_stdin(net));
    assert!(out.contains(" t39 t40: can never fire"), "{out}");
}

//! The verdict on nets whose states never end.

use proptest::prelude::*;
use rpnstep::internals::explore::{DEFAULT_MAX_STATES, Loop, Progress, Report, Scope, verify};
use rpnstep::internals::format::export::Target;
use rpnstep::internals::lockstep::{Limit, Lockstep};
use rpnstep::internals::net::{Net, TransitionId};
use rpnstep::internals::rpn::State;
use rpnstep::internals::words::Notation;
use rpnstep::{Mode, Variant};
use serde_json::json;

use crate::own::{answer, beside, edited, exported};
use crate::support::families::side_by_side;
use crate::support::generate::any_nets;
use crate::support::screen::Screen;
use crate::support::tally::{Tally, check_counting};
use crate::support::*;
use crate::verify::plainly;

const LOOP: &str = include_str!("../nets/loop.toml");

fn by_default(pair: &Lockstep) -> Report {
    verify(pair, Scope::default(), &Progress::default())
}

fn within(executions: usize, pair: &Lockstep) -> Report {
    verify(pair, Scope { executions: Some(executions), ..Scope::default() }, &Progress::default())
}

fn diverging(report: &Report) -> String {
    let divergence = report.divergence.as_ref().expect("the nets diverge");
    Notation::plain(&report.verdict.subject.net).trace(&divergence.trace)
}

/// The figures were computed by a separate implementation of the semantics.
#[test]
fn each_bound_on_executions_has_the_known_number_of_states() {
    let rows = tsv_rows(include_str!("../nets/bounded.tsv"));
    assert_eq!(rows.len(), 8);
    for row in rows {
        let file = format!("tests/nets/{}.toml", row[0]);
        let name = if std::fs::exists(&file).unwrap() { file } else { format!("@{}", row[0]) };
        for executions in 1..=3 {
            let command = format!("verify {name} --modes {} --executions {executions}", row[1]);
            let (code, report) = answer(&command);
            assert_eq!(report["states"].to_string(), row[1 + executions], "{command}");
            assert_eq!(report["executions"], executions, "{command}");
            assert_eq!(code, if report["complete"] == true { 0 } else { 3 }, "{command}");
        }
    }
}

#[test]
fn a_bound_that_stops_no_step_gives_a_complete_answer() {
    let complete = |executions| {
        let pair = Lockstep::new(net("@three-times"), STRUCTURAL, Variant::Corrected);
        within(executions, &pair).is_complete()
    };
    assert_eq!([1, 2, 3, 1000].map(complete), [false, false, true, true]);
}

#[test]
fn a_limit_on_states_leaves_the_largest_bound_that_was_finished() {
    let command = "verify @figure3b -s out-of-causal --executions 9 --max-states";
    for (states, executions) in [(71, json!(null)), (72, json!(1)), (1520, json!(2))] {
        let (code, report) = answer(&format!("{command} {states}"));
        assert_eq!((code, &report["executions"]), (3, &executions), "{states}");
        assert_eq!(
            (&report["states"], &report["stopped_by"]),
            (&json!(states), &json!("max-states"))
        );
    }
}

#[test]
fn an_explicit_limit_on_states_sets_no_bound_on_executions() {
    let (code, report) = answer("verify tests/nets/loop.toml --max-states 300");
    assert_eq!((code, &report["states"], &report["depth"]), (3, &json!(300), &json!(299)));
    assert_eq!(report["endless"], json!({ "trace": ["go", "back"], "loop": ["go", "back"] }));
    assert_eq!(report["executions"], json!(null));
}

#[test]
fn the_depth_is_where_the_bound_first_holds_a_step_back() {
    let (code, report) = answer("verify tests/nets/loop.toml");
    assert_eq!((code, &report["executions"], &report["depth"]), (3, &json!(3), &json!(6)));
}

/// Each of the 16 bindings may stand once, which is far too many states.
#[test]
#[ignore = "long"]
fn a_bound_that_cannot_be_finished_gives_way_to_a_plain_search() {
    let (bounded, plain) =
        (answer("verify @water").1, answer("verify @water --max-states 20000").1);
    assert_eq!((&bounded["executions"], &bounded["depth"]), (&json!(null), &plain["depth"]));
}

#[test]
fn the_command_for_more_shows_more() {
    for first in [
        "verify @figure3b -s out-of-causal",
        "verify @figure3b --modes out-of-causal --executions 2 --max-states 100",
        "verify @figure4 -d co --variant printed-guard --max-states 2 --shortest",
        "verify @figure1 --cpn @paper-style --walks 1 --walk-length 1",
    ] {
        let (_, out, _) = outcome(&mut rpnstep(first));
        let (_, more) = out.trim_end().split_once("for more     rpnstep ").expect(&out);
        let (before, after) = (answer(first).1, answer(more).1);
        assert!(after["states"].as_u64() > before["states"].as_u64(), "{more}");
        assert_eq!(after["dependence"], before["dependence"], "{more}");
    }
}

#[test]
fn a_question_that_is_not_decided_keeps_its_line() {
    let (_, out, _) = outcome(&mut rpnstep("verify @figure4 -d co --max-states 2"));
    for heading in ["stuck       ", "new marking ", "improper    "] {
        assert!(out.contains(&format!("{heading} not decided whether")), "{out}");
    }
    let undecided = |command| answer(command).1["undecided"].clone();
    let open = json!(["stuck", "new_marking", "improper"]);
    assert_eq!(undecided("verify @figure4 -d co --max-states 2"), open);
    assert_eq!(undecided("verify @figure4 --walks 3"), json!([]));
}

fn export(text: &str, mode: Mode) -> String {
    exported(text, mode, Variant::Corrected, Target::CpnToml)
}

fn with_small_counter(right: &str, place: &str) -> String {
    let colour = |name| format!("{place} = {{ colour = \"{name}\"");
    let declared = "colset INT = int; colset Small = int with 0..39;";
    edited(right, &[("colset INT = int;", declared), (&colour("INT"), &colour("Small"))])
}

#[test]
#[ignore = "long"]
fn a_counter_that_overflows_at_40_is_found_by_default() {
    for mode in [STRUCTURAL, OUT_OF_CAUSAL] {
        let right = export(LOOP, mode);
        assert!(by_default(&beside(LOOP, mode, &right)).divergence.is_none());
        let small = with_small_counter(&right, "h_1_2");
        let found = by_default(&beside(LOOP, mode, &small));
        assert_eq!(diverging(&found), ["go back"; 20].join(" "), "{mode}");
        assert!(mode == OUT_OF_CAUSAL || found.divergence.unwrap().shortest);
    }
}

/// The first loop never touches the counter of the second one's transitions.
#[test]
fn so_is_one_that_only_a_second_loop_overflows() {
    let two = side_by_side([LOOP, LOOP]);
    let right = export(&two, STRUCTURAL);
    let small = with_small_counter(&right, "h_3_4");
    let found = by_default(&beside(&two, STRUCTURAL, &small));
    assert_eq!(found.divergence.unwrap().trace.len(), 40);
}

#[test]
fn the_loops_are_played_in_full_under_any_limit_on_states() {
    let two = side_by_side([LOOP, LOOP]);
    let small = with_small_counter(&export(&two, STRUCTURAL), "h_3_4");
    for most in [1, 300, DEFAULT_MAX_STATES] {
        let pair = beside(&two, STRUCTURAL, &small);
        let found = verify(&pair, Scope::states(most), &Progress::default());
        assert_eq!(found.divergence.expect("the nets diverge").trace.len(), 40, "{most}");
    }
    let (_, out, _) = outcome(&mut rpnstep("verify tests/nets/loop.toml --max-states 1"));
    assert!(out.contains("that loop, 100 times over and back"), "{out}");
    assert!(out.contains("also 1 state,"), "{out}");
}

#[test]
fn a_history_function_that_goes_wrong_at_the_fourth_execution_is_found_by_default() {
    let right = export(LOOP, OUT_OF_CAUSAL);
    // Only a reversal out of order renumbers, and the loop has none.
    let slip = "\nfun slip (k, j, h) = if length h > 3 then h else lowerAbove (k, j, h);\n'''";
    let wrong = edited(&right, &[("1`(lowerAbove (", "1`(slip (")]).replacen("\n'''", slip, 1);
    let pair = beside(LOOP, OUT_OF_CAUSAL, &wrong);
    assert_eq!(within(3, &pair).verdict.limit(), Some(Limit::Executions));
    assert!(within(4, &pair).verdict.diverges());
    assert_eq!(diverging(&by_default(&pair)), "go back go back go back go _back");
}

#[test]
fn a_fault_near_the_start_has_the_report_that_a_plain_search_gives() {
    let command = "verify @figure3b -s out-of-causal --variant no-renumbering";
    let (plain, bounded) = (answer(&format!("{command} --shortest")).1, answer(command).1);
    for key in ["divergence", "states", "edges", "markings", "depth"] {
        assert_eq!(bounded[key], plain[key], "{key}");
    }
}

#[test]
fn the_stepper_shows_what_was_checked_and_loads_the_loop() {
    let mut screen = Screen::of("@figure3b");
    screen.command("semantics out-of-causal");
    screen.command("verify").finish_search().shows("the states never end").shows("100 times over");
    screen.shows(":verify --executions 4").keys("www").shows("a loop that repeats for ever");
    screen
        .command("verify --executions 1")
        .finish_search()
        .shows("most 1 unreversed")
        .keys("<Esc>");
    screen.command("verify --executions").shows("A limit is a count above zero.");
}

/// What the definition of a loop says, checked on each of several rounds.
fn repeats(net: &Net, mode: Mode, Loop { trace, steps }: &Loop) -> bool {
    let latest_order = |state: &State| {
        let mut standing: Vec<TransitionId> =
            net.transitions.ids().filter(|&t| !state.history.of(t).is_empty()).collect();
        standing.sort_by_key(|&t| state.history.latest(t));
        standing
    };
    let mut state = State::initial(net, mode);
    for &step in trace {
        state.fire(net, mode, step).unwrap();
    }
    (0..5).all(|_| {
        let before = state.clone();
        let older = before.history.order().len();
        steps.iter().all(|&step| state.fire(net, mode, step).unwrap().index > older)
            && state.history.order().len() > older
            && state.marking == before.marking
            && latest_order(&state) == latest_order(&before)
    })
}

#[test]
fn each_reported_loop_repeats_and_a_finite_net_has_none() {
    let loops = Tally::at_least(300, "loops");
    let finite = Tally::at_least(150, "finite searches");
    check_counting(200, any_nets(), &[&loops, &finite], |text| {
        let net = net(&text);
        for mode in net.modes() {
            let start = Lockstep::new(net.clone(), mode, Variant::Corrected);
            let report = verify(&start, Scope::states(1), &Progress::default());
            for found in &report.loops {
                loops.count();
                prop_assert!(repeats(&net, mode, found), "{mode}: {found:?}");
            }
            if let Some((states, edges)) = plainly(&net, mode, false, 200) {
                finite.count();
                let whole = by_default(&start);
                prop_assert!(whole.is_complete() && whole.loops.is_empty());
                prop_assert_eq!((whole.states, whole.edges), (states.len(), edges));
            }
        }
        Ok(())
    });
}

#[test]
fn a_bounded_search_claims_only_what_a_plain_one_confirms() {
    let diverged = Tally::at_least(100, "divergences");
    check_counting(200, (any_nets(), 0..5usize), &[&diverged], |(text, variant)| {
        let variant = <Variant as clap::ValueEnum>::value_variants()[variant];
        let net = net(&text);
        for mode in net.modes() {
            let start = Lockstep::new(net.clone(), mode, variant);
            let scope = Scope { executions: Some(1), ..Scope::states(100) };
            let bounded = verify(&start, scope, &Progress::default());
            let plain = verify(&start, Scope::states(100), &Progress::default());
            let Some(found) = plain.divergence.filter(|found| found.shortest) else { continue };
            diverged.count();
            prop_assert!(
                !bounded.is_complete()
                    && bounded.depth.is_none_or(|depth| depth < found.trace.len())
            );
            prop_assert!(
                bounded
                    .divergence
                    .is_none_or(|own| !own.shortest || own.trace.len() == found.trace.len())
            );
        }
        Ok(())
    });
}

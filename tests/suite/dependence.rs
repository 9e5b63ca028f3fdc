//! Flow dependence, a net's own relation, and proper states.

use std::sync::Arc;

use proptest::prelude::*;
use rpnstep::internals::explore::{Improper, Progress, Scope, is_proper, verify};
use rpnstep::internals::lockstep::Lockstep;
use rpnstep::internals::net::Net;
use rpnstep::internals::rpn::State;
use rpnstep::internals::words::Notation;
use rpnstep::{Mode, Variant};
use serde_json::{Value, json};

use crate::properties::along;
use crate::support::generate::{any_nets, choices, config};
use crate::support::screen::Screen;
use crate::support::tally::{Tally, check_counting};
use crate::support::*;
use crate::verify::plainly;

const OWN: &str = include_str!("../nets/custom.toml");

pub fn json_of(arguments: &str, text: &str) -> Value {
    serde_json::from_str(&outcome(rpnstep(&format!("{arguments} --json")).write_stdin(text)).1)
        .unwrap()
}

#[test]
fn flow_gives_the_answers_that_the_paper_wants_on_its_figures() {
    let table = [
        (
            "@figure3a",
            "t1 t2 t3 t4 t5",
            "_t3 _t5",
            "(t1,t2) (t1,t3) (t2,t3) (t3,t6) (t4,t5) (t5,t6)",
        ),
        ("@figure3b", "t1 t2 t3 t4 t5", "_t5", "(t1,t2) (t1,t3) (t1,t5) (t2,t3) (t3,t4) (t4,t5)"),
        (
            "@figure3c",
            "t1 t2 t3 t4 t5 t6",
            "_t6",
            "(t1,t2) (t1,t5) (t2,t3) (t2,t4) (t2,t6) (t3,t4) (t4,t5) (t5,t6)",
        ),
        ("@figure4", "t1 t2 t3 t4", "_t4", "(t1,t2) (t1,t4) (t2,t3) (t3,t4)"),
        ("@absence", "t1 t2", "_t2", "(t1,t2)"),
    ];
    for (name, after, reversible, pairs) in table {
        let net = net(name);
        assert_eq!(Run::of(name, FLOW, after).reverse(), reversible);
        assert_eq!(Notation::plain(&net).pairs(net.flow().relation.pairs()), pairs);
    }
    assert_eq!(json_of("check @absence", "")["dependence"]["flow"], json!([["t1", "t2"]]));
    assert_eq!(Mode::ALL.len(), 5);
}

#[test]
fn a_reason_names_its_cause() {
    assert_eq!(
        Run::of("@figure3b", FLOW, "t1 t2 t3 t4").why_not("_t3"),
        "t4 came later: t4 can take from p1 the molecule that t3 puts there"
    );
    assert_eq!(
        Run::of("@absence", FLOW, "t1 t2").why_not("_t1"),
        "t2 came later: t2 needs p1 rid of what t1 can take from there"
    );
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn every_state_under_flow_is_proper(text in any_nets(), choices in choices()) {
        along(Lockstep::new(net(&text), FLOW, Variant::Corrected), &choices, |pair| {
            let mut replayed = State::initial(pair.net(), FLOW);
            for &t in pair.rpn().history.order() {
                replayed.fire(pair.net(), FLOW, rpnstep::internals::net::Step::forward(t)).unwrap();
            }
            assert_eq!(&replayed, pair.rpn());
        });
    }
}

fn improper(net: &Arc<Net>, mode: Mode) -> Option<Improper> {
    let start = Lockstep::new(net.clone(), mode, Variant::Corrected);
    verify(&start, Scope::states(1000), &Progress::default()).improper
}

#[test]
fn verify_finds_the_nearest_improper_state() {
    let finite = Tally::at_least(150, "finite searches");
    check_counting(300, any_nets(), &[&finite], |text| {
        let net = net(&text);
        for mode in net.modes() {
            let Some((states, _)) = plainly(&net, mode, false, 200) else { continue };
            finite.count();
            let nearest = states.iter().find(|(state, _)| !is_proper(&net, mode, state));
            let found = improper(&net, mode).map(|found| found.trace.len());
            prop_assert_eq!(found, nearest.map(|&(_, distance)| distance));
        }
        Ok(())
    });
}

/// Few generated relations are improper, so this takes many.
#[test]
fn each_pair_that_an_improper_relation_lacks_blocks_its_trace() {
    let lacking = Tally::at_least(2, "improper relations");
    check_counting(2_000, any_nets(), &[&lacking], |text| {
        let given = net(&text);
        if plainly(&given, CUSTOM, false, 200).is_none() {
            return Ok(());
        }
        let Some(found) = improper(&given, CUSTOM) else { return Ok(()) };
        lacking.count();
        prop_assert!(!found.missing.is_empty());
        for &(t, u) in &found.missing {
            let names = &given.transitions;
            let pair = format!("dependent = [['{}', '{}'],", &names[t], &names[u]);
            let mended = net(&text.replace("dependent = [", &pair));
            let mut state = State::initial(&given, CUSTOM);
            let mut steps = found.trace.iter();
            prop_assert!(!steps.all(|next| state.fire(&mended, CUSTOM, next.step).is_ok()));
        }
        Ok(())
    });
}

#[test]
fn a_custom_relation_is_told_what_it_lacks_or_that_it_is_proper() {
    let lacking = json!({ "trace": ["t1", "t2", "t3", "t4", "_t2"], "reversal": "_t2", "missing": [["t2", "t3"]] });
    assert_eq!(json_of("verify -", OWN)["improper"], lacking);
    assert_eq!(json_of("verify - -d co", OWN)["improper"], json!({ "trace": lacking["trace"] }));
    let whole = OWN.replace("[\"t1\", \"t4\"],", "[\"t1\", \"t4\"], [\"t3\", \"t2\"]");
    assert_eq!(json_of("verify - --max-states 1", &whole)["always_proper"], true);
    assert!(outcome(rpnstep("check -").write_stdin(whole)).1.contains("proper for all runs"));
    let again = outcome(rpnstep("export - --to toml").write_stdin(OWN)).1;
    assert_eq!(json_of("verify -", &again)["improper"], lacking);
}

#[test]
fn custom_is_only_for_a_net_with_a_relation() {
    for command in [
        "run @figure1 -d custom",
        "verify @figure1 --modes flow,custom",
        "export @figure1 -d custom --to cpn",
    ] {
        let (code, _, err) = outcome(&mut rpnstep(command));
        assert!(code == 2 && err.contains("needs the net's own pairs"), "{err}");
    }
    assert!(
        errors("n.toml", "\ndependence = 'custom'\n[places]")[0]
            .starts_with("2: custom dependence needs")
    );
    assert_eq!(
        errors("n.toml", OWN.replace("\"t3\", \"t4\"", "\"t3\", \"t44\"")),
        ["5: unknown transition `t44`; did you mean `t4`?"]
    );
    assert!(
        errors("n.toml", OWN.replace("[\"t3\", \"t4\"]", "\"t3\""))[0]
            .starts_with("5: a pair is two transitions")
    );
    let mut screen = Screen::of("@figure1");
    screen.keys("ddd").shows("causal · flow").keys("d").shows("causal · structural");
    screen.command("dependence custom").shows("Not switched").keys("3").lacks("custom");
    Screen::of(OWN).command("open @figure1").shows("causal · structural");
}

#[test]
fn reach_needs_only_markings_under_flow_and_not_under_custom() {
    let cycling = format!(
        "{}\n[transitions.loop]\nin.p2 = 'a'\nout.p2 = 'a'",
        document("@absence").source.text
    );
    assert_eq!(
        json_of("reach - -d flow --goal 'p1: a; p3: b' --max-states 50", &cycling)["result"],
        "unreachable"
    );
    assert_eq!(
        json_of("reach - -d custom --goal 'p1: a; p3: b'", &format!("dependent = []\n{cycling}"))["result"],
        "found"
    );
}

#[test]
fn the_comparison_has_all_seven_modes_at_any_width() {
    let mut screen = Screen::of(OWN);
    screen
        .command("fire t1 t2 t3 t4")
        .keys("3<Up><Up>h")
        .shows("t3 can take from p1 the molecule that t2 puts there");
    insta::assert_snapshot!(screen.text());
    screen.sized(60, 16).shows("t2 {2} · no · no · no ✓ yes [· no ] ✓ yes ✓ yes");
}

#[test]
fn toggling_a_pair_starts_from_the_relation_shown_and_keeps_every_comment() {
    let folder = tempfile::tempdir().unwrap();
    let (path, plain) = (
        folder.path().join("n.toml"),
        format!("name = 'N' # mine\n\n# the places\n{}", &OWN[OWN.find("[places]").unwrap()..]),
    );
    let saved = |screen: &mut Screen| {
        screen.command("write");
        std::fs::read_to_string(&path).unwrap()
    };
    std::fs::write(&path, &plain).unwrap();
    let mut screen = Screen::of_file(&path);
    screen
        .command("dependence flow")
        .command("fire t1 t2 t3 t4")
        .keys("4<BackTab><Up><Up>ll")
        .shows("[●]");
    screen
        .keys("<Enter>")
        .shows("causal · custom")
        .shows("t2 and t3 are independent")
        .shows("step 4");
    let added = "dependence = \"custom\"\ndependent = [[\"t1\", \"t2\"], [\"t1\", \"t4\"], [\"t3\", \"t4\"]]\n\n# the places";
    assert_eq!(saved(&mut screen), plain.replace("# the places", added));
    screen
        .command("verify")
        .finish_search()
        .keys("w")
        .shows("_t2 went wrong; the pair (t2,t3) would have blocked it");
    screen.command("toggle t3 t2").shows("The replay stops after step 4");

    std::fs::write(&path, OWN).unwrap();
    let mut screen = Screen::of_file(&path);
    screen.command("toggle t2 t1").command("toggle t2 t3");
    assert_eq!(
        saved(&mut screen),
        OWN.replace("[\n  [\"t1\", \"t2\"],", "[[\"t2\", \"t3\"], \n  ")
    );
    screen.command("toggle t1 t2").shows("all runs are proper");
}

#[test]
fn a_toggle_that_fails_changes_neither_the_mode_nor_the_text() {
    let mut screen = Screen::of("@figure1");
    screen.command("cpn @paper-style").keys("c(<Esc>");
    screen.command("toggle t1 t2").shows("Your coloured net has errors");
    screen.keys("c<C-z><Esc>").shows("causal · structural").lacks("unsaved");
    screen.command("verify").finish_search().shows("RPN = CPN everywhere: 9 states");
}

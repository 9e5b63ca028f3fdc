//! Files that a release wrote must open, whole, in every later one. These samples never change.

use std::path::Path;

use rpnstep::internals::format::recovery::Recovery;

use crate::support::screen::Screen;
use crate::support::*;

#[test]
fn a_net_of_format_1_opens() {
    let (code, out, _) =
        outcome(&mut rpnstep("run tests/nets/format-1/net.toml --scenario there-and-back"));
    assert!(
        code == 0
            && out.starts_with("My net (causal, marking)")
            && out.contains("# Reversing bind breaks a-b."),
        "{out}"
    );
}

#[test]
fn a_saved_run_of_format_1_opens_with_its_branches_position_and_rules() {
    let mut screen = Screen::of("@figure1");
    screen.command("load tests/nets/format-1/run.toml").keys("5");
    screen
        .shows("causal · co · printed-co step 2")
        .shows("start › t1 › t2 › (t3)")
        .shows("├─_t1")
        .shows("t1 only");
}

#[test]
fn a_recovery_file_of_format_1_opens_with_all_three_texts() {
    let recovery = Recovery::parse(include_str!("../../nets/format-1/recovery.toml")).unwrap();
    assert_eq!(recovery.net.origin, Path::new("@single").into());
    assert!(
        recovery
            .net
            .applied
            .as_ref()
            .unwrap()
            .starts_with("# applied\nname = \"A single transition\"")
    );
    assert!(
        recovery.net.draft.as_ref().unwrap().contains("# applied\nbroken")
            && recovery.net.saved.starts_with("name = ")
    );
    assert_eq!((recovery.run.steps.len(), recovery.run.at), (2, Some(1)));
}

#[test]
fn a_coloured_net_opens_in_both_forms_with_its_correspondence_and_from_a_saved_run() {
    for how in ["t1 --cpn @/single.cpn.toml", "t1 --cpn @/single.cpn", "--scenario @/run.toml"] {
        let how = how.replace('@', "tests/nets/format-1-cpn");
        let (code, out, _) = outcome(&mut rpnstep(&format!("run @single {how} --json")));
        let last = r#""reverse":["t1"]},"tokens":{"p1":"empty","p2":"1`([a,b],[(a,b)])"}"#;
        assert!(code == 0 && out.contains(last), "{out}");
    }
}

#[test]
fn a_recovery_file_opens_with_its_coloured_net() {
    let recovery = Recovery::parse(include_str!("../../nets/format-1-cpn/recovery.toml")).unwrap();
    let cpn = recovery.cpn.unwrap();
    assert_eq!(cpn.origin, Path::new("@paper-style").into());
    assert_eq!(cpn.draft.unwrap().replace("# mine\n", ""), cpn.saved);
    assert_eq!(recovery.run.steps.len(), 1);
}

#[test]
fn a_net_with_types_breaks_and_a_relation_opens_with_its_saved_run() {
    let folder = "tests/nets/format-1-typed";
    let mut screen = Screen::of(&std::fs::read_to_string(format!("{folder}/net.toml")).unwrap());
    screen
        .shows("causal · custom")
        .command(&format!("load {folder}/run.toml"))
        .shows("start › pick:part2 › release:part2 › pick:part1")
        .shows("done part2")
        .shows("_release pick:part1 came");
}

#[test]
fn a_saved_run_and_a_recovery_file_open_with_the_table_that_they_name() {
    let run = "run @single --scenario tests/nets/format-1-table/run.toml";
    let (code, out, _) = outcome(&mut rpnstep(run));
    assert!(code == 0 && out.contains("1. t1: the compared parts agree"), "{out}");

    let recovery =
        Recovery::parse(include_str!("../../nets/format-1-table/recovery.toml")).unwrap();
    let files = recovery.run.cpn.unwrap();
    assert_eq!(files.origin, recovery.cpn.unwrap().origin);
    assert_eq!(files.table.unwrap().file_name().unwrap(), "names.toml");
}

#[test]
fn a_coloured_net_opens_with_its_other_places_and_the_file_that_it_uses() {
    let (code, out, err) = outcome(&mut rpnstep("analyse tests/nets/format-1-also/net.cpn.toml"));
    assert!(code == 0 && out.contains("3 markings, 2 edges"), "{out}{err}");
    assert!(err.contains("`q` and `p` are in one fusion set, but only one has"), "{err}");
}

#[test]
fn a_net_with_claims_opens_whole() {
    let (code, map) = crate::own::answer("map tests/nets/format-1-claims/net.toml");
    let results: Vec<_> =
        map["claims"].as_array().unwrap().iter().map(|claim| &claim["result"]).collect();
    assert_eq!(code, 1);
    assert_eq!(results, ["holds", "holds", "fails", "holds"]);
}

#[test]
fn a_net_and_a_saved_run_with_cues_open_whole() {
    let net = "tests/nets/format-1-cues/net.toml";
    let (code, out, _) = outcome(&mut rpnstep(&format!("run {net} --scenario talk")));
    assert!(code == 0 && out.contains("_shop is refused: walk came later"), "{out}");
    assert!(out.contains("the same run under causal, marking") && out.contains("3. _shop"));

    let mut screen = Screen::of_file(net.as_ref());
    screen.command("load tests/nets/format-1-cues/run.toml");
    screen.shows("start › shop › walk › _walk").shows("b turns back.").shows("backtracking");
    screen.keys("<Left>").shows("Why: _shop under backtracking");
    screen.keys("5").shows("(marking) They share").shows("3 │ _shop");
}

#[test]
fn a_net_and_a_saved_run_that_reverse_collectively_open_whole() {
    let folder = "tests/nets/format-1-collective";
    let table = [("strangers".to_owned(), "a1-b2"), (format!("{folder}/run.toml"), "a2-b1")];
    for (scenario, restored) in table {
        let run = format!("run {folder}/net.toml --scenario {scenario}");
        let (code, out, _) = outcome(&mut rpnstep(&run));
        assert!(code == 0 && out.contains(&format!("whole     {restored}")), "{out}");
    }
}

#[test]
fn a_net_with_a_rule_opens_and_so_does_what_was_saved_under_another() {
    let folder = "tests/nets/format-1-rule";
    let table = [
        ("walk ride _walk".to_owned(), "3. _walk"),
        ("--scenario by-places".to_owned(), "_walk is refused: ride came later"),
        (format!("--scenario {folder}/run.toml"), "3. meet"),
    ];
    for (how, expected) in table {
        let (code, out, _) = outcome(&mut rpnstep(&format!("run {folder}/net.toml {how}")));
        assert!(code == 0 && out.contains(expected), "{out}");
    }
    let run = format!("run {folder}/net.toml --scenario {folder}/run.toml _meet _walk");
    assert!(outcome(&mut rpnstep(&run)).2.contains("ride came later"));

    let recovery = Recovery::parse(include_str!("../../nets/format-1-rule/recovery.toml")).unwrap();
    assert_eq!(recovery.run.rule.unwrap().text(), "out(t) meets out(u)");
}

#[test]
fn what_a_hunt_wrote_opens_and_plays_its_fault() {
    let table = [("law", 0, "So return fails"), ("translator", 1, "3. _t1: THE NETS DIVERGE")];
    for (name, expected_code, expected) in table {
        let run = format!("run tests/nets/format-1-hunt/{name}.toml --scenario hunt");
        let (code, out, _) = outcome(&mut rpnstep(&run));
        assert!(code == expected_code && out.contains(expected), "{out}");
    }
}

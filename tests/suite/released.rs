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
    let recovery = Recovery::parse(include_str!("../nets/format-1/recovery.toml")).unwrap();
    assert_eq!(recovery.origin, Path::new("@single").into());
    assert!(
        recovery.applied.as_ref().unwrap().starts_with("# applied\nname = \"A single transition\"")
    );
    assert!(
        recovery.draft.as_ref().unwrap().contains("# applied\nbroken")
            && recovery.saved.starts_with("name = ")
    );
    assert_eq!((recovery.run.steps.len(), recovery.run.at), (2, Some(1)));
}

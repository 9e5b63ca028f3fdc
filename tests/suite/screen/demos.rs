//! Scenarios, random runs and searches.

use rpnstep::internals::file::builtin;

use crate::support::screen::Screen;
use crate::support::*;

#[test]
fn every_built_in_scenario_plays_with_its_captions() {
    for net in builtin::names().map(|name| format!("@{name}")) {
        let mut screen = Screen::of(&net);
        screen.keys(" ");
        let steps = &document(&net).scenarios[0].steps;
        for (number, step) in (1..).zip(steps) {
            screen.shows(step.cue.note.as_ref().unwrap()).shows("RPN = CPN ✓");
            if screen.text().contains("▸ playing") {
                screen.after(1e4 * number as f64);
            } else if number < steps.len() {
                screen.keys(" ");
            }
        }
        screen.lacks("playing");
    }
}

#[test]
fn a_scenario_can_be_paused_stepped_and_sped_up() {
    let mut screen = Screen::of("@figure4");
    screen
        .keys(" ")
        .shows("causal · co")
        .shows("▸ playing step 1")
        .keys(" ")
        .after(1e4)
        .shows("step 1")
        .lacks("playing");
    screen.keys("<Right>").shows("It adds c, and returns to p1.");
    screen
        .keys("-- ")
        .shows("step 3")
        .after(1.0)
        .shows("step 3")
        .keys("++++++")
        .shows("A step every 0.05 s.")
        .after(1.0)
        .shows("step 4");
}

#[test]
fn with_no_scenario_a_random_run_plays_the_same_way_each_time() {
    let text = document("@figure3a").source.text.split("[[scenarios]]").next().unwrap().to_owned();
    let play = |start: &str| {
        let mut screen = Screen::of(&text);
        screen.keys(start).shows("A random run with seed");
        (1..12).for_each(|step| _ = screen.after(1e4 * f64::from(step)));
        screen.shows("step 12").text()
    };
    assert_eq!(play(" "), play(" "));
    assert_ne!(play(" "), play(":random 2<Enter>"));
}

#[test]
fn verify_offers_each_witness_on_one_key() {
    let mut screen = Screen::of("@no-way-home");
    screen
        .keys("dd")
        .command("verify")
        .finish_search()
        .shows("RPN = CPN everywhere: 16 states, 30 edges, 5 markings.");
    screen
        .keys("w")
        .shows("A shortest trace to a stuck state, 4 steps.")
        .keys("w")
        .shows("no forward run reaches, 6 steps.");
    screen.keys("dw").shows("There is no witness to load.");
    let mut screen = Screen::of("@one-hub");
    screen
        .keys("dd")
        .command("variant printed-co")
        .command("verify")
        .finish_search()
        .shows("The nets diverge.");
    screen.keys("w").shows("✗ DIVERGED").shows("start › t1 › t2");
}

#[test]
fn reach_loads_its_trace_or_says_why_there_is_none() {
    let mut screen = Screen::of("@figure1");
    screen
        .command("reach p7: b-c")
        .finish_search()
        .shows("A trace to the goal, 4 steps.")
        .shows("p7 +a─b═c");
    screen
        .command("reach p7: a-c")
        .finish_search()
        .shows("Unreachable from step 4: nothing that can fire creates the bond a─c.");
    screen.command("reach p77: a").shows("unknown place `p77`; did you mean `p7`?");
}

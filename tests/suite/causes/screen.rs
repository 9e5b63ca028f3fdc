//! View 7, `:why` and `:rollback`.

use std::path::Path;

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use rpnstep::internals::tui::{Glyphs, Look};

use crate::support::families::Family;
use crate::support::screen::Screen;
use crate::support::*;

fn two_cycles() -> Screen {
    let mut screen = Screen::of("@figure3a");
    screen.command("fire t1 t2 t3 t4 t5").keys("7");
    screen
}

fn saga() -> Screen {
    let mut screen = Screen::of_file(Path::new("tests/nets/saga.toml"));
    screen.command("load tests/nets/saga-run.toml").keys("7");
    screen
}

/// The first `count` rows of the top pane, without its border.
fn rows(screen: &Screen, count: usize) -> Vec<String> {
    let inside =
        |line: &str| line.chars().skip(1).take(78).collect::<String>().trim_end().to_owned();
    screen.text().lines().skip(2).take(count).map(inside).collect()
}

#[test]
fn figure_3a_has_two_lanes_and_a_t3_that_only_d_frees() {
    let mut screen = two_cycles();
    let mut expected = [
        "↑ ●    1 t1  move a to p2",
        "↑ ●    2 t2  bond a─c in p4",
        "▸ ●    3 t3  move a─c to p1       held back by t4, which it did not cause",
        "    ●  4 t4  bond b─d in p6",
        "    ●  5 t5  move b─d to p1       can be reversed",
    ];
    assert_eq!(rows(screen.keys("<Up><Up>").shows("rollback _t5 _t4 _t3"), 5), expected);
    expected[2] = "▸ ●    3 t3  move a─c to p1       can be reversed";
    assert_eq!(rows(screen.keys("d").shows("rollback _t3 ").shows("step 5"), 5), expected);
    screen.keys("<Enter>").shows("Rolled back t3: _t3").shows("4 t5").shows("RPN = CPN");
    screen.keys("<Left>").shows("5 t5");
}

#[test]
fn co_dependence_allows_t2_of_figure_4_in_spite_of_its_consequences() {
    let mut screen = Screen::of("@figure4");
    screen.command("fire t1 t2 t3 t4").keys("7").lacks("in spite").command("dependence co");
    screen.shows("2 t2 bond b─c in p1 allowed in spite of its consequences");
    screen.keys("<Up><Up>").shows("↓ ● 3 t3").shows("↓ ● 4 t4").keys("<Enter>");
    screen.command("why t3").shows("rollback none is found, because _t4 is blocked");
    screen.keys("<Enter>").shows("Nothing was changed.").shows("step 5");
}

#[test]
fn the_saga_joins_and_parts() {
    insta::assert_snapshot!(saga().sized(100, 36).keys("<Up><Up><Up>").text());
}

#[test]
fn any_execution_is_rolled_back_after_its_preview() {
    let reversals = "_restock _refund _ship _charge _attempt _retry _timeout _attempt";
    let mut screen = saga().sized(120, 24);
    screen.command("why 13").shows(reversals).shows("step 20").keys("<Enter>").shows("step 28");
    let mut screen = saga().sized(120, 24);
    screen.keys("1:rollback 13").shows(&format!("Rollback of 13 attempt: {reversals}"));
    screen.shows("step 20").keys("<Enter>").shows("step 28");
    screen.command("rollback 13").shows("There is no execution 13; executions 1 to 12 stand.");
    screen.command("rollback shp").shows("shp: there is no such transition; did you mean `ship`?");
    saga().keys(":rollback 2").shows("18 reversals: _restock").shows("_attempt _reserve");
    screen.command("rollback ship").shows("No execution of ship stands.");
}

#[test]
fn a_page_key_scrolls_the_causes_of_a_saved_run() {
    saga().keys("<PageUp>").shows("step 20").shows("Execution 10");
}

#[test]
fn a_rollback_too_long_to_preview_still_plays() {
    let mut screen = Screen::of(&Family::Chain.text(150));
    let steps: Vec<_> = (1..=150).map(|i| format!("t{i}")).collect();
    screen.command(&format!("fire {}", steps.join(" "))).command("why 1");
    screen
        .shows("over 100 reversals")
        .keys("<Enter>")
        .shows("step 300")
        .shows("No execution stands");
}

#[test]
fn a_cause_by_absence_has_its_own_mark_in_any_terminal() {
    let ascii = Look { colour: false, glyphs: Glyphs::Ascii, utf8: false };
    let mut screen = Screen::new(document("@absence"), ascii);
    screen.command("fire t1 t2").keys("7").shows("^ * 1 t1").shows("1 t1 (no a in p1)");
    screen.shows("> o 2 t2 move b to p3, after t1 took a").shows("o has a cause by absence");
    assert!(screen.text().is_ascii());
}

#[test]
fn lanes_scroll_while_names_and_judgements_stay() {
    let mut screen = Screen::of(&Family::Hub.text(60));
    let steps: Vec<_> = (1..=60).map(|i| format!("t{i}")).collect();
    screen.command(&format!("fire {}", steps.join(" "))).keys("7").shows("←20");
    screen.shows("● 60 t60").keys("hhhhh").shows("→20").shows("» 60 t60").shows("can be reversed");
    screen.sized(60, 16).keys("<Up>").shows("59 t59").shows("can be reversed");
}

#[test]
fn view_3_says_what_the_causes_make_of_each_answer() {
    let mut screen = two_cycles();
    screen.keys("3<Up><Up>").shows("It is held back by t4, which it did not cause");
    screen.keys("l").shows("It is allowed, and rightly: t3 has caused nothing");
    screen.keys("<Up>").shows("It is refused, and rightly: t2 caused t3");
    screen.keys("lll").shows("It is allowed in spite of its consequences: t2 caused t3");
    screen.keys("7").shows("Execution 2").keys("d").shows("Execution 2");
}

#[test]
fn why_tells_the_story_of_a_base_a_bond_or_a_place() {
    let mut screen = two_cycles();
    screen.command("rollback 2").command("why c").shows("Why c is in p3");
    screen.shows("step 2 t2 moved c from p3 to p4").shows("step 9 _t2 moved c from p4 to p3");
    screen.command("why a-c").shows("Why a is not bonded to c").shows("step 9 _t2 broke a─c");
    screen.command("why p2").shows("Why a is in p2").command("why p4").shows("p4 is empty");
    screen.command("why e").shows("There is no base `e`; the bases are a b c d");
    screen.command("why 2").shows("There is no execution 2; only execution 1 stands.");
}

#[test]
fn enter_on_a_place_asks_why_and_fires_nothing() {
    let mut screen = two_cycles();
    screen.keys("1<Tab>").shows("▸p1").shows("Enter why").keys("<Enter>");
    screen.shows("Why 2 molecules are in p1").shows("t5 moved b, d from p6 to p1").keys("<Esc>");
    screen.keys("<Down><Enter>").shows("p2 is empty").shows("step 5");
    screen.keys("/p1<Enter><Down><Enter>").shows("Why 2 molecules");
}

#[test]
fn a_click_selects_an_execution_and_a_second_rolls_it_back() {
    let kind = MouseEventKind::Down(MouseButton::Left);
    let click = Event::Mouse(MouseEvent { kind, column: 9, row: 5, modifiers: KeyModifiers::NONE });
    two_cycles()
        .send(click.clone())
        .shows("Execution 4")
        .send(click)
        .shows("Rolled back t4: _t5 _t4");
}

#[test]
fn under_collective_reversing_there_are_no_causes() {
    let mut screen = Screen::of("@pens");
    screen.command("semantics collective").keys("<Enter>7").shows("tokens have no past").lacks("●");
    for command in ["why ink1", "rollback 1", "export causes-dot never.dot"] {
        screen.keys("1").command(command).shows("tokens have no past").shows("step 1");
    }
    screen.command("semantics causal").keys("7").shows("● 1 fill:ink1:cup1");
}

#[test]
fn the_causes_follow_an_edit_and_are_exported_as_they_stand() {
    let folder = tempfile::tempdir().unwrap();
    let figure = folder.path().join("causes.dot");
    let mut screen = two_cycles();
    screen
        .keys("e<C-End>")
        .paste("[transitions.t0]\nin.p7 = 'a'\nout.p7 = 'a'\n")
        .keys("<Esc><Left>");
    screen.shows("4 t4").lacks("5 t5").command(&format!("export causes-dot {}", figure.display()));
    let (_, expected, _) =
        outcome(&mut rpnstep("export @figure3a --to causes-dot --after t1 t2 t3 t4"));
    assert_eq!(std::fs::read_to_string(figure).unwrap(), expected);
}

#[test]
fn w_is_still_short_for_write() {
    Screen::of("@figure1").command("w").shows(":write my-figure1.toml");
}

#[test]
fn a_collective_rollback_in_a_net_without_types_needs_no_search() {
    let mut text = "[places]\nq0 = 'a'\n".to_owned();
    let mut steps = String::new();
    for i in 1..=40 {
        text += &format!("q{i} = []\nr{i} = 'b{i}'\n");
    }
    for i in 1..=40 {
        text += &format!("[transitions.t{i}]\nin.q{} = 'a'\nout.q{i} = 'a'\n", i - 1);
        text += &format!("[transitions.u{i}]\nin.r{i} = 'b{i}'\nout.q0 = 'b{i}'\n");
        steps += &format!(" t{i} u{i}");
    }
    let mut screen = Screen::of(&text);
    screen.command("semantics collective").command(&format!("fire{steps}")).command("rollback t1");
    screen.shows("Rolled back t1: _t40 _t39").shows("step 120");
}

//! The commands, the JSON and the stepper give the same verdict, with the same reservations.

use rpnstep::internals::ml;

use crate::own::{FIGURE2, edited};
use crate::support::screen::Screen;
use crate::support::*;

/// The exit code and the output of a command that runs `coloured` beside Figure 2.
fn beside_figure2(command: &str, arguments: &str, coloured: &str) -> (i32, String) {
    let mut command = rpnstep(&format!("{command} @figure2 --cpn - {arguments}"));
    let (code, out, _) = outcome(command.write_stdin(coloured));
    (code, out)
}

#[test]
fn reach_reports_a_divergence_on_the_way_to_its_goal() {
    let text = edited(FIGURE2, &[("[l1 <> [], mem y1 (a,c), mem l1 (n2,2,1)]", "false")]);
    let (code, out) = beside_figure2("reach", "--goal 'p4: a'", &text);
    assert!(code == 1 && out.contains("divergence   after t1 "), "{out}");

    let (mut screen, _folder) = Screen::of("@figure2").with_coloured(&text);
    screen.command("reach p4: a").finish_search();
    screen.shows("The nets diverge on the way, at step 1. A trace to the goal, 2 steps.");
    screen.command("reach p4: a").finish_search();
    screen.shows("The nets diverge on the way, at step 1. The goal holds here already.");
    screen.keys("w").shows("step 1 ✗ DIVERGED");
}

#[test]
fn a_text_with_errors_is_not_verified() {
    let mut screen = Screen::of("@figure1");
    screen.command("cpn @paper-style").keys("c(<Esc>").command("verify").finish_search();
    screen.shows("Your coloured net has errors, so there is nothing to verify").lacks("everywhere");

    for command in ["verify", "verify all"] {
        let mut screen = Screen::of("@figure1");
        screen.keys("e(<Esc>").command(command).finish_search();
        screen.shows("The net has errors, so there is nothing to verify").lacks("everywhere");
    }
}

#[test]
fn an_answer_that_arrives_after_an_edit_says_that_it_is_of_the_older_text() {
    for (command, answer) in [
        ("verify", "RPN = CPN everywhere"),
        ("verify all", "backtracking: RPN = CPN everywhere"),
        ("analyse", "graph: 6 markings"),
        ("reach p7: c", "A trace to the goal"),
    ] {
        // The answer is collected only when time passes, which it does not between keys.
        let mut screen = Screen::of("@figure1");
        screen.command(command).keys("e(<Esc>");
        screen.comes_to_show(&format!("Before your last edit: {answer}"));
    }
}

#[test]
fn reach_says_that_a_coloured_net_with_errors_was_not_compared() {
    let text = edited(FIGURE2, &[("\"n2+1\"", "\"n2+\"")]);
    let (mut screen, _folder) = Screen::of("@figure2").with_coloured(&text);
    screen.command("reach p4: a").finish_search().shows("has errors, so it was not compared");
}

#[test]
fn every_verdict_counts_the_same_parts_as_not_compared() {
    for (unmatched, count, listed) in [
        ("'p4'", "1", "p4"),
        ("'p4', 'p1'", "2", "p1 p4"),
        ("'h12'", "2", "h_12 h12"),
        ("'p4', 'h1', 'h12'", "5", "p4 h_1 h_12 h1 h12"),
    ] {
        let text = format!("{FIGURE2}[correspondence]\nunmatched = [{unmatched}]");
        for (command, arguments) in [("verify", ""), ("run", "t1"), ("reach", "--goal 'p4: a'")] {
            let (_, out) = beside_figure2(command, arguments, &text);
            assert!(out.contains(&format!("  not compared {listed}\n")), "{out}");
            let (_, out) = beside_figure2(command, &format!("{arguments} --json"), &text);
            let object: serde_json::Value = serde_json::from_str(&out).unwrap();
            assert_eq!(
                object["not_compared"],
                serde_json::json!(Vec::from_iter(listed.split(' ')))
            );
        }
        let (mut screen, _folder) = Screen::of("@figure2").with_coloured(&text);
        screen.shows(&format!("agree, {count} not compared"));
        for command in ["verify", "reach p4: a"] {
            screen.command(command).finish_search().shows(&format!("Not compared: {count} place"));
        }
    }
}

#[test]
fn an_edit_that_mends_the_compared_parts_claims_no_more() {
    let text =
        edited(FIGURE2, &[("\"n2+1\"", "\"n2+11\"")]) + "[correspondence]\nunmatched = ['p4']";
    let (mut screen, _folder) = Screen::of("@figure2").with_coloured(&text);
    screen.command("fire t1").keys("c<Right><Right><Right><Delete><Esc>");
    screen.shows("The compared parts now agree here").lacks("The nets now agree");
}

#[test]
fn a_cancelled_guard_is_no_divergence() {
    let slow = edited(
        FIGURE2,
        &[
            ("var n1", "fun slow 0 = true | slow n = slow (n - 1); var n1"),
            ("[mem x1 a]", "[mem x1 a, slow (50000 + n1)]"),
        ],
    );
    let (mut screen, _folder) = Screen::of("@figure2").with_coloured(&slow);
    // Each inscription asks once before it starts, and only the slow one asks this often.
    let mut asked = 0;
    ml::watch(move || {
        asked += 1;
        asked < 20
    });
    screen.command("fire t1").shows("step 1 not known").lacks("DIVERGED");
}

//! A step is played with the binding that was asked for, on both nets or on neither.

use std::cell::Cell;
use std::rc::Rc;

use rpnstep::internals::lockstep::{Refusal, Timeline};
use rpnstep::internals::ml;
use rpnstep::{ColouredNet, Error, Net, Stepper};

use crate::own::{FIGURE2, beside, edited};
use crate::support::screen::Screen;
use crate::support::*;

const MADE: &str = "(x1^^x2, (a,c)::y1^^y2)";
const RIGHT: &str = "1`([a,c],[(a,c)])";

/// Figure 2, where `t1` has a binding for each `k` from 1 to 3 and puts `made` in `p3`.
fn with_choice(made: &str) -> String {
    edited(FIGURE2, &[("var n1", "colset K = int with 1..3; var k : K; var n1"), (MADE, made)])
}

#[test]
fn an_outcome_that_does_not_exist_is_refused() {
    let (code, out, err) = outcome(&mut rpnstep("run @figure2 t1#9"));
    assert_eq!(
        (code, err.as_str()),
        (1, "t1#9 cannot be played: the coloured net has only one outcome for it here\n")
    );
    assert!(!out.contains("1. t1"), "{out}");
    assert_eq!(outcome(&mut rpnstep("run @figure2 t1#1")).0, 0);
    assert_eq!(outcome(&mut rpnstep("reach @figure2 --after t1#2 --goal p4:a")).0, 2);
    assert_eq!(outcome(&mut rpnstep("export @figure2 --to dot --after t1#2")).0, 1);

    let two = with_choice("(if k = 1 then x1^^x2 else x2^^x1, [(a,c)])");
    let net = Net::open("@figure2").unwrap();
    let coloured = ColouredNet::parse(&two).unwrap();
    let mut stepper = Stepper::with_coloured(&net, STRUCTURAL, &coloured).unwrap();
    let message = "t1#3 cannot be played: the coloured net has only 2 outcomes for it here";
    assert_eq!(stepper.fire("t1#3"), Err(Error::NotEnabled(message.to_owned())));
    assert_eq!(stepper.enabled(), ["t1"]);
    assert_eq!(stepper.fire("t1#2"), Ok(()));

    Screen::of("@figure2").command("fire t1#2").shows("only one outcome").shows("step 0");
}

#[test]
fn the_coloured_net_alone_is_refused_such_an_outcome_too() {
    let (mut screen, _folder) = Screen::of("@one-hub")
        .with_coloured(include_str!("../nets/paper-style/weak-guard.cpn.toml"));
    screen.command("fire t1 t2").command("fire _t1#2");
    screen.shows("cannot take _t1#2 alone").lacks("CPN ALONE");
}

#[test]
fn enter_fires_the_binding_that_is_shown() {
    // The first two bindings have the same outcome, and the third goes wrong.
    let text = with_choice("(x1^^x2, if k = 3 then [] else [(a,c)])");
    for (keys, k, token, step) in [
        ("", 1, RIGHT, "t1#1"),
        ("b", 2, RIGHT, "t1#1"),
        ("bb", 3, "1`([a,c],[])", "t1#2"),
        ("bbb", 1, RIGHT, "t1#1"),
    ] {
        let (screen, _folder) = Screen::of("@figure2").with_coloured(&text);
        let mut screen = screen.sized(120, 40);
        screen.keys("4").keys(keys).command("eval k").shows(&format!("k = {k}"));
        screen.keys("<Enter>1").shows(token).shows(&format!("start › {step}"));
    }
    // A bare step still passes over no fault.
    let (mut screen, _folder) = Screen::of("@figure2").with_coloured(&text);
    screen.command("fire t1").shows("DIVERGED");
}

#[test]
fn enter_fires_no_other_binding_for_a_disabled_one() {
    let never = "[transitions.never]\nguard = 'false'\n[correspondence.transitions]\nnever = 't1'";
    let (mut screen, _folder) = Screen::of("@figure2").with_coloured(&format!("{FIGURE2}{never}"));
    screen.keys("4b").shows("Binding 2 of 2.").lacks("Enter fires this one");
    screen.keys("<Enter>").shows("Binding 2 is disabled").shows("step 0");
}

#[test]
fn a_recorded_outcome_that_is_gone_is_played_as_its_step_with_a_note() {
    let note = "t1#2 is played as t1, since the coloured net has no such outcome here";
    let folder = tempfile::tempdir().unwrap();
    let run = folder.path().join("run.toml");
    std::fs::write(&run, "[[scenarios]]\nsteps = ['t1#2', 't2']").unwrap();
    let (code, out, err) =
        outcome(&mut rpnstep(&format!("run @figure2 --scenario {}", run.display())));
    assert!(code == 0 && out.contains("2. t2: RPN = CPN"), "{out}");
    assert_eq!(err, format!("note: {note}\n"));
    let mut screen = Screen::of("@figure2");
    screen.command(&format!("load {}", run.display())).keys("<Right>").shows(note);
    screen.keys("<Right>").shows("step 2 RPN = CPN ✓");
}

#[test]
fn a_cancelled_output_arc_leaves_both_nets_where_they_were() {
    let slow = edited(
        FIGURE2,
        &[
            ("var n1", "fun slow 0 = 1 | slow n = slow (n - 1); var n1"),
            ("h12 = \"n2+1\"", "h12 = \"n2 + slow 50000\""),
        ],
    );
    let mut timeline = Timeline::new(beside("@figure2", STRUCTURAL, &slow));
    let goes_on = Rc::new(Cell::new(false));
    let watched = goes_on.clone();
    ml::watch(move || watched.get());

    let halt = timeline.fire(&"t1".into()).unwrap_err();
    assert_eq!(halt.refusal, Refusal::Cancelled);
    assert!(timeline.tree().is_empty() && timeline.differences().is_empty());
    assert_eq!(timeline.pair().rpn().history.order(), []);

    goes_on.set(true);
    timeline.fire(&"t1".into()).unwrap();
    assert_eq!((timeline.depth(), timeline.differences()), (1, &[][..]));
}

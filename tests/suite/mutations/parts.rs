//! Damage to one goal, claim, cue or ML type. In a whole file it would seldom land there. What is
//! still read is then used, and each test checks that both outcomes occur.

use rpnstep::internals::explore::{Progress, analyse_coloured};
use rpnstep::internals::format::goal;
use rpnstep::internals::lockstep::Standalone;

use super::{PIECES, is_explained, mutated};
use crate::own::{objections, read_own};
use crate::support::generate::config;
use crate::support::screen::Screen;
use crate::support::*;

const GOAL_PIECES: &[&str] = &[
    "|", ";", "*", "*:", ":", ",", "!", "-", " ", "2 ", "0 ", "A", "A9", "b", "free: A", "\u{a0}",
];
const CUE_PIECES: &[&str] = &[
    "_",
    "#2",
    "#0",
    ":",
    "9",
    "-",
    " ",
    "walk",
    "shop",
    "\\n",
    "\\u001b",
    "co",
    "true",
    ", view = 6",
    ", pause = true",
    "{}, ",
];
const TYPE_PIECES: &[&str] = &[
    "'a", "''a", " list", " * ", " -> ", " : ", "(", ")", "{", "}", "...", ",", " of ", " | ",
    "int", "INT", " ms", " ", "\u{a0}",
];

/// Hands damaged copies of `samples` to `is_read`.
fn damage(samples: &[&str], pieces: &[&str], mut is_read: impl FnMut(&str) -> bool) {
    let cases = u64::from(config(3000).cases);
    let mut read = 0;
    for (seed, sample) in (0..cases).zip(samples.iter().cycle()) {
        let pieces = if seed % 5 == 0 { PIECES } else { pieces };
        let text = String::from_utf8_lossy(&mutated(sample, pieces, seed)).into_owned();
        read += u64::from(is_read(&text));
    }
    assert!(0 < read && read < cases, "{read} of {cases} are read");
}

/// The stepper on a net, unless the net is refused with a reason.
fn stepper(text: &str) -> Option<Screen> {
    read("n.toml", text.as_bytes()).map_err(is_explained).ok()?;
    Some(Screen::of(text))
}

const TYPED: &str = "types = ['A']\nplaces = { free = '2 A, b', bound = [] }\n\
    transitions.bind = { in.free = 'A, b', out.bound = 'A-b' }\n";
const GOALS: &[&str] =
    &["*: A-b | free: 2 A; bound: !b", "bound: A2-b; free: A1, !b", "*: A | *: b"];

#[test]
fn a_damaged_goal_is_searched_for_or_explained() {
    let net = net(TYPED);
    damage(GOALS, GOAL_PIECES, |text| {
        let is_read = goal::parse(&net, text).map_err(is_explained).is_ok();
        if is_read {
            Screen::of(TYPED).keys(":reach ").paste(text).keys("<Enter>").finish_search();
        }
        is_read
    });
}

#[test]
fn a_damaged_claim_is_decided_or_explained() {
    damage(GOALS, GOAL_PIECES, |goal| {
        let claims = format!(
            "claims = [{{ never = '{goal}' }}, {{ possible = '{goal}' }}, \
             {{ when = '{goal}', always = '{goal}' }}]"
        );
        let Some(mut screen) = stepper(&format!("{TYPED}{claims}")) else { return false };
        screen.keys("<Enter>").command("claims").finish_search().keys("w");
        true
    });
}

#[test]
fn a_damaged_cue_is_played_or_explained() {
    let net = "places = { p = 'a, b', q = [] }\n\
        transitions = { shop = { in.p = 'a', out.q = 'a' }, walk = { in.p = 'b', out.q = 'b' } }";
    let cues = [
        r#"{ refused = "_shop", view = 3 }"#,
        r#"{ step = "_walk", note = "b turns back, and then a can." }"#,
        r#"{ semantics = "backtracking", pause = true }"#,
        r#"{ dependence = "marking", view = "diagram" }"#,
    ];
    damage(&cues, CUE_PIECES, |cue| {
        let text = format!("{net}\n[[scenarios]]\nsteps = ['shop', 'walk', {cue}]");
        let Some(mut screen) = stepper(&text) else { return false };
        screen.command("scenario").keys("<Right><Right><Right><Left><End>");
        assert!(!screen.text().contains(|c: char| c.is_control() && c != '\n'));
        true
    });
}

#[test]
fn a_damaged_ml_type_is_inferred_or_explained() {
    let declarations = [
        "datatype 'a tree = Leaf | Node of 'a tree * 'a; fun f (x : INT) = case Node (Leaf, x) of _ => x;",
        "type ('a, 'b) pair = { l : 'a, r : 'b list }; fun f x = #l ({ l = x, r = [] } : (int, int) pair);",
        "exception E of int * string; val f : int -> int = fn x => (raise E (x, \"\")) handle E (y, _) => y;",
        "fun same (x : ''a, y) : bool = x = y; fun f x = if same (x, 1) then (1`x : INT ms) else empty;",
    ];
    damage(&declarations, TYPE_PIECES, |declaration| {
        let text = format!(
            "declarations = '''\ncolset INT = int; var n : INT;\n{declaration}\n'''\n\
             places = {{ p = {{ colour = 'INT', initial = '1' }}, q = {{ colour = 'INT' }} }}\n\
             transitions.t = {{ in.p = 'n', out.q = 'f n' }}"
        );
        let Ok(document) = read_own(text).map_err(is_explained) else { return false };
        assert!(objections(&document).iter().all(|objection| objection.contains(": ")));
        _ = analyse_coloured(&Standalone(document.net), 10, &Progress::default());
        true
    });
}

//! Damaged text and random keys never cause a panic.

use crossterm::event::{Event, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use proptest::prelude::*;
use rpnstep::internals::file::{Findings, Origin, Source, builtin};
use rpnstep::internals::format::recovery::Recovery;
use rpnstep::internals::format::{goal, lp, toml};
use rpnstep::internals::lockstep::{Coloured, Lockstep};
use rpnstep::internals::tui::{Glyphs, Look};
use rpnstep::{Mode, Variant};

use crate::own::{FIGURE2, read_own, report};
use crate::support::generate::{self, config};
use crate::support::screen::Screen;
use crate::support::*;

const PIECES: &[&str] = &[
    "[",
    "]",
    "{",
    "}",
    "(",
    ")",
    "\"",
    "'",
    "\"\"\"",
    "=",
    ",",
    ".",
    "-",
    "!",
    ":",
    ";",
    ":-",
    "%*",
    "*%",
    "#",
    "\n",
    "\r",
    "\\",
    "\\u",
    " ",
    "\t",
    "é",
    "e\u{301}",
    "漢",
    "\u{feff}",
    "\u{1b}",
    "“",
    "–",
    "0",
    "-1",
    "99999999999999999999",
    "True",
    "_",
    "a",
    "p1",
    "t1",
    "not",
    "at = 9",
    "format = 1",
    "(*",
    "`",
    "<",
    "&#0;",
    "</arc>",
    "fn _ =>",
    " op ",
    "~",
    "::",
];

fn mutated(text: &str, seed: u64) -> Vec<u8> {
    let (mut random, mut bytes) = (fastrand::Rng::with_seed(seed), text.as_bytes().to_vec());
    for _ in 0..random.usize(1..5) {
        let at = random.usize(..=bytes.len());
        let range = at..(at + random.usize(..12)).min(bytes.len());
        let from = random.usize(..=bytes.len());
        let new = match random.u8(..8) {
            0 => vec![random.u8(..)],
            1 => Vec::new(),
            2 => bytes[from..(from + 30).min(bytes.len())].to_vec(),
            _ => random.choice(PIECES).unwrap().as_bytes().to_vec(),
        };
        bytes.splice(if random.bool() { at..at } else { range }, new);
    }
    bytes
}

fn is_explained(findings: Findings) {
    let shown = findings.render(false);
    assert!(shown.starts_with("error: ") && !findings.headline().is_empty());
    assert!(!shown.contains(|c: char| c.is_control() && c != '\n'));
}

/// Every parser gets the same bytes.
fn survives(bytes: &[u8]) {
    for file in ["n.toml", "n.lp", "n"] {
        match read(file, bytes) {
            Ok(document) => Mode::ALL.iter().chain(&[COLLECTIVE]).for_each(|&mode| {
                assert_eq!(
                    Run(Lockstep::new(document.net.clone(), mode, Variant::Corrected))
                        .differences(),
                    [""; 0]
                )
            }),
            Err(findings) => is_explained(findings),
        }
    }
    match read_own(bytes).and_then(|own| own.matched(&net("@figure2"), STRUCTURAL)) {
        Ok((matched, _)) => {
            report(&Lockstep::new(net("@figure2"), STRUCTURAL, Coloured::User(matched)), 10);
        }
        Err(findings) => is_explained(findings),
    }
    let Ok(source) = Source::from_reader(&Origin::Stdin, bytes) else { return };
    let net = net("@figure1");
    let failures = [
        toml::read_run(&source).err(),
        goal::from_constraints(&net, &source).err(),
        goal::parse(&net, &source.text).err(),
    ];
    failures.into_iter().flatten().for_each(is_explained);
    Recovery::parse(&source.text);
}

fn samples() -> Vec<String> {
    let mut facts = Vec::new();
    lp::write(&mut facts, &document("@ring")).unwrap();
    let xml = outcome(rpnstep("export - --to cpn").write_stdin(FIGURE2)).1;
    let others = [
        FIGURE2,
        builtin::text("water").unwrap(),
        builtin::text("pairs").unwrap(),
        include_str!("../nets/custom.toml"),
        include_str!("../nets/format-1-cues/net.toml"),
        include_str!("../nets/simulators/single.xml"),
        include_str!("../nets/simulators/typed.xml"),
        &xml,
        builtin::text("fork").unwrap(),
        builtin::STARTER,
        include_str!("../nets/format-1-collective/net.toml"),
        include_str!("../nets/simulators/unlisted-bond.xml"),
        AWKWARD,
        include_str!("../nets/format-1/run.toml"),
        include_str!("../nets/format-1/recovery.toml"),
        ":- not holds(p5,a,3).\n:- not holdsbonds(p5,a,b,3).\ntime(0..3).",
        "p5: a-b, !c; p6: c",
    ];
    others.map(str::to_owned).into_iter().chain([String::from_utf8(facts).unwrap()]).collect()
}

/// No key here can write a file: there is no `w` to spell `:write` with, and no Ctrl-S.
const KEYS: &[&str] = &[
    "<Enter>",
    "<Enter>",
    "<Enter>",
    "<Up>",
    "<Down>",
    "<Down>",
    "<Left>",
    "<Right>",
    "<Home>",
    "<End>",
    "<Tab>",
    "<BackTab>",
    "<PageUp>",
    "<PageDown>",
    "<Esc>",
    "<Esc>",
    "<Backspace>",
    "<Delete>",
    "1",
    "2",
    "3",
    "4",
    "5",
    "d",
    "z",
    "h",
    "l",
    "/",
    "?",
    "e",
    "o",
    "R",
    " ",
    "+",
    "漢",
    "t",
    "<C-t>",
    "<C-g>",
    "<C-u>",
    "<C-k>",
    "<C-y>",
    "c",
    "b",
    "<C-o>",
];
const COMMANDS: &[&str] = &[
    "semantics",
    "variant",
    "rollback t1",
    "fire t1 t2 _t1",
    "scenario",
    "scenario three-dependences",
    "note a caption",
    "goto 2",
    "random",
    "verify 50",
    "reach p1: a",
    "open @single",
    "copy",
    "toggle t1 t2",
    "analyse 50",
    "verify all 20",
    "cpn",
    "cpn @wrong-shift",
    "eval 1 div 0",
];

fn random_event(screen: &mut Screen, random: &mut fastrand::Rng) {
    match random.u8(..20) {
        0 => screen.send(Event::Resize(random.u16(..170), random.u16(..60))),
        1 => screen.send(Event::Resize(random.u16(58..64), random.u16(15..19))),
        2 => screen.paste(
            &(0..random.u8(..30)).map(|_| *random.choice(PIECES).unwrap()).collect::<String>(),
        ),
        3 => screen.after(10.0),
        4 => screen.keys("<Esc>").command(random.choice(COMMANDS).unwrap()),
        5 => {
            let kind = *random
                .choice(&[MouseEventKind::Down(MouseButton::Left), MouseEventKind::ScrollDown])
                .unwrap();
            screen.send(Event::Mouse(MouseEvent {
                kind,
                column: random.u16(..90),
                row: random.u16(..30),
                modifiers: KeyModifiers::NONE,
            }))
        }
        6 => screen
            .send(Event::Key(crossterm::event::KeyEvent::new(KeyCode::Right, KeyModifiers::SHIFT))),
        _ => screen.keys(random.choice(KEYS).unwrap()),
    };
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn damaged_text_is_read_or_explained(sample in prop::sample::select(samples()), seed: u64) {
        survives(&mutated(&sample, seed));
    }
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn random_keys_pastes_and_resizes_leave_a_clean_screen(seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        let wide = AWKWARD.replace("h1 = [", "\"漢字漢字漢字漢字漢字\" = [").replace("transitions.t1", "transitions.\"遷移遷移遷移遷移遷移\"");
        let nets = ["@erk".into(), "@ring".into(), "@water".into(), "@pairs".into(), "@figure3a".into(), wide, "[places]".into(), generate::net(seed), generate::net(seed ^ 1)];
        let look = Look { colour: true, glyphs: [Glyphs::Unicode, Glyphs::Console, Glyphs::Ascii][random.usize(..3)], utf8: true };
        let mut screen = Screen::new(document(random.choice(&nets).unwrap()), look);
        for _ in 0..120 {
            random_event(&mut screen, &mut random);
            prop_assert!(!screen.text().contains(|c: char| c.is_control() && c != '\n'));
            prop_assert!(screen.cursor.is_none_or(|at| screen.buffer.area.contains(at)));
        }
    }
}

//! Random keys, pastes and resizes.

use crossterm::event::{Event, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use proptest::prelude::*;
use rpnstep::internals::tui::{Glyphs, Look};

use super::PIECES;
use crate::support::generate::{self, config};
use crate::support::screen::Screen;
use crate::support::*;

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
    "7",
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
    "<F1>",
    "<C-End>",
];
const COMMANDS: &[&str] = &[
    "semantics",
    "variant",
    "rollback t1",
    "rollback 2",
    "why a",
    "why 1",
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

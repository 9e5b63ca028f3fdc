//! Keys as terminals send them, and keys that must not cost an edit.

use std::process::Command;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use proptest::prelude::*;
use rpnstep::internals::tui::Keyboard;
use tempfile::tempdir;

use crate::support::generate::config;
use crate::support::pty::Pty;
use crate::support::screen::Screen;

fn key(code: KeyCode) -> Event {
    Event::Key(code.into())
}

fn events<'a>(reads: impl IntoIterator<Item = &'a [u8]>) -> Vec<Event> {
    let mut keyboard = Keyboard::default();
    let mut events: Vec<_> = reads.into_iter().flat_map(|bytes| keyboard.read(bytes)).collect();
    events.extend(keyboard.give_up());
    assert_eq!(keyboard.patience(), None);
    events
}

#[test]
fn a_key_is_the_same_wherever_its_bytes_are_cut() {
    let alt = |code| Event::Key(KeyEvent::new(code, KeyModifiers::ALT));
    let shift = |code| Event::Key(KeyEvent::new(code, KeyModifiers::SHIFT));
    let table = [
        ("\x1bOw", vec![key(KeyCode::End)]),
        ("\x1b[8$\x1b[d\x1b\t", [KeyCode::End, KeyCode::Left, KeyCode::BackTab].map(shift).into()),
        ("\x1b[B", vec![key(KeyCode::Down)]),
        ("\x1bOB", vec![key(KeyCode::Down)]),
        ("\x1b\x1b[B", vec![key(KeyCode::Esc), key(KeyCode::Down)]),
        ("\x1b[1;3D", vec![alt(KeyCode::Left)]),
        ("\x1bb\x1b\x7f", vec![alt(KeyCode::Char('b')), alt(KeyCode::Backspace)]),
        ("\x1bOM\n\r\n\r", vec![key(KeyCode::Enter); 4]),
        ("漢\x1b", vec![key(KeyCode::Char('漢')), key(KeyCode::Esc)]),
        (
            "\x1b[200~q\x1b[A\r\x1b[201~u",
            vec![Event::Paste("q\x1b[A\r".into()), key(KeyCode::Char('u'))],
        ),
        ("\x1b[?99;5zu", vec![key(KeyCode::Char('u'))]),
    ];
    for (text, expected) in table {
        let bytes = text.as_bytes();
        assert_eq!(events(bytes.chunks(1)), expected, "{text:?}");
        for at in 0..bytes.len() {
            assert_eq!(events([&bytes[..at], &bytes[at..]]), expected, "{text:?} at {at}");
        }
    }
    assert_eq!(events([&b"\x1b"[..], b":"]), [key(KeyCode::Esc), key(KeyCode::Char(':'))]);
}

#[test]
#[ignore = "needs the terminfo entries of ncurses-term"]
fn keys_are_read_as_terminfo_lists_them() {
    use KeyCode::*;
    let (none, shift, control) = (KeyModifiers::NONE, KeyModifiers::SHIFT, KeyModifiers::CONTROL);
    let mut capabilities = vec![
        ("kbs".to_owned(), Backspace, none),
        ("kcbt".to_owned(), BackTab, shift),
        ("kent".to_owned(), Enter, none),
        ("kf1".to_owned(), F(1), none),
    ];
    for (plain, shifted, code) in [
        ("kcuu1", "kUP", Up),
        ("kcud1", "kDN", Down),
        ("kcub1", "kLFT", Left),
        ("kcuf1", "kRIT", Right),
        ("khome", "kHOM", Home),
        ("kend", "kEND", End),
        ("kpp", "kPRV", PageUp),
        ("knp", "kNXT", PageDown),
        ("kdch1", "kDC", Delete),
    ] {
        capabilities.push((plain.to_owned(), code, none));
        capabilities.push((shifted.to_owned(), code, shift));
        capabilities.push((format!("{shifted}5"), code, control));
        // With both, an arrow of rxvt sends what a plain one does elsewhere.
        if !matches!(code, Up | Down | Left | Right) {
            capabilities.push((format!("{shifted}6"), code, control | shift));
        }
    }
    for terminal in ["putty", "rxvt", "rxvt-unicode", "screen", "screen.rxvt", "linux", "xterm"] {
        let mut checked = 0;
        for (capability, code, modifiers) in &capabilities {
            let listed = Command::new("tput").args(["-T", terminal, capability]).output().unwrap();
            if listed.status.success() {
                let expected = Event::Key(KeyEvent::new(*code, *modifiers));
                assert_eq!(events([&listed.stdout[..]]), [expected], "{capability} of {terminal}");
                checked += 1;
            }
        }
        assert!(checked >= 12, "{terminal} lists only {checked} keys");
    }
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn after_any_noise_a_key_is_read(noise in "(\x1b|\\[|O|200~|[1-9;<?~Mu漢\r])*") {
        let read = events([noise.as_bytes(), b"\x03", b"\x1b[A"]);
        prop_assert_eq!(read.last(), Some(&key(KeyCode::Up)));
    }
}

#[test]
fn a_key_and_a_paste_that_arrive_apart_are_joined() {
    let folder = tempdir().unwrap();
    let mut pty = Pty::stepper(folder.path(), "");
    pty.send("\x1b").send("[").settle().send("B").wait_for("t2 would");
    pty.send("\x1b[200~s").settle().send("q\x1b[201~").wait_for("never taken as keys");
    pty.send("\x1bOM").wait_for("start › t2").send("\n").wait_for("structural").wait_for("step 2");
}

#[test]
fn word_keys_edit_by_word_in_every_field() {
    let ways = [
        ["<M-Left>", "<M-Right>", "<M-Backspace>", "<M-Delete>"],
        ["<C-Left>", "<C-Right>", "<C-Backspace>", "<C-Delete>"],
        ["<M-b>", "<M-f>", "<C-w>", "<M-d>"],
    ];
    for field in ["e<Enter><Up>", ":", "/", "o"] {
        for [back, on, erase, delete] in ways {
            let mut screen = Screen::of("@figure1");
            screen.keys(&format!(
                "{field}one two three four{erase}{back}{back}{back}{on}{delete}query"
            ));
            screen.shows("one query three").lacks("four").shows("structural");
            screen.keys("<M-q><M-s><M-Enter><M-:>y").shows("one queryy three");
        }
    }
    Screen::of("@figure1").keys(":<M-Backspace>quit").shows(":quit");
}

#[test]
fn dropping_edits_takes_more_than_a_letter_and_keeps_a_copy() {
    for leave in [":revert<Enter>", ":open @fork<Enter>"] {
        let mut screen = Screen::of("@figure1");
        screen.keys("e# mine<Enter><Esc>").keys(leave).keys("yYdD<Enter>").shows("[unsaved]");
        screen.keys("<C-d>").lacks("[unsaved]").shows(":recover brings them back");
        screen.command("recover").shows("You dropped edits to @figure1").keys("y").shows("# mine");
    }
    assert_eq!(Screen::of("@figure1").keys("e#<Esc>query").app.request, None);
}

#[test]
fn it_asks_before_it_drops_work_of_which_no_copy_can_be_kept() {
    let (edit, caption) = ("e# mine<Enter><Esc>", ":note mine<Enter>");
    let table = [
        (caption, "q"),
        (caption, ":open @fork<Enter>"),
        (caption, ":recover<Enter>y"),
        (edit, "q<C-d>"),
        (edit, "q<C-c>"),
        (edit, ":revert<Enter><C-d>"),
        (edit, ":open @fork<Enter><C-d>"),
        (edit, ":recover<Enter>y"),
        (":copy<Enter><Esc>", ":cpn<Enter><C-d>"),
    ];
    for (work, leave) in table {
        let mut screen = Screen::of("@figure2");
        screen.keys(":note earlier<Enter>").command("open @figure1").keys(work);
        let has_work = |screen: &Screen| format!("{:?}", screen.app.recovery());
        let before = has_work(&screen);
        for answer in ["n", "<C-d>"] {
            screen.app.state_folder = Some(screen.state_folder.path().to_owned());
            let (asking, last) = leave.split_at(leave.len() - usize::from(leave.ends_with('y')));
            if last.is_empty() {
                screen.app.state_folder = Some("/dev/null/state".into());
            }
            screen.keys(asking).app.state_folder = Some("/dev/null/state".into());
            screen.keys(last).shows("No copy of your unsaved work can be kept");
            assert_eq!(screen.app.request, None);
            screen.keys(answer).lacks("Lose it?").lacks(":recover brings");
            let is_kept = screen.app.request.is_none() && has_work(&screen) == before;
            assert_eq!(is_kept, answer == "n", "{work} {leave} {answer}");
        }
    }
}

#[test]
fn dropped_edits_are_offered_once() {
    let folder = tempdir().unwrap();
    Pty::stepper(folder.path(), "").send("e#\x03\x04").exit();
    Pty::stepper(folder.path(), "").wait_for("You dropped edits").send("nq").exit();
    let pty = Pty::stepper(folder.path(), "");
    assert!(!pty.text().contains("dropped") && pty.recovery_files().len() == 1);
}

#[test]
fn ctrl_z_undoes_an_edit_and_undo_and_redo_are_commands() {
    let mut screen = Screen::of("@figure1");
    assert_eq!(
        screen.keys("e#").shows("[unsaved").keys("<C-z>").lacks("[unsaved").app.request,
        None
    );
    screen.keys("<Esc><Enter>").command("undo").shows("step 0").command("redo").shows("step 1");
}

#[test]
fn a_terminal_with_no_size_gets_the_stated_or_the_usual_one() {
    let folder = tempdir().unwrap();
    for (variables, width, height) in
        [("-u COLUMNS -u LINES", 80, 24), ("COLUMNS=70 LINES=20", 70, 20)]
    {
        let mut pty =
            Pty::shell(folder.path(), &format!("stty rows 0 cols 0; env {variables} \"$RPNSTEP\""));
        let text = pty.wait_for("q quit").settle().text();
        assert_eq!(
            (text.lines().nth(1).unwrap().chars().count(), text.trim_end().lines().count()),
            (width, height)
        );
    }
}

#[test]
fn the_linux_console_gets_only_what_its_font_has() {
    let folder = tempdir().unwrap();
    let mut pty = Pty::started(folder.path(), "export TERM=linux", "@ring");
    "\r\r\r2345?".chars().for_each(|key| _ = pty.send(&key.to_string()).settle());
    let output = pty.output();
    assert!(
        output.contains('┌')
            && output.chars().all(|c| c.is_ascii() || "─│┌┐└┘├┤┬┴┼═║«»·←↑→↓".contains(c))
    );
}

#[test]
fn a_locale_with_no_suffix_can_be_utf_8() {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join("n.toml"), "[places]\n'żółw' = 'a'").unwrap();
    for (locale, shown) in [("en_IN", "żółw"), ("en_US.ISO-8859-1", "???w"), ("POSIX", "???w")] {
        Pty::started(folder.path(), &format!("export LC_ALL={locale}"), "n.toml").wait_for(shown);
    }
}

//! How the real binary behaves in a terminal.

use std::time::Duration;

use rustix::process::Signal;
use tempfile::{TempDir, tempdir};

use crate::support::families::Family;
use crate::support::pty::Pty;
use crate::support::*;

fn start(arguments: &str) -> (Pty, TempDir) {
    let folder = tempdir().unwrap();
    (Pty::stepper(folder.path(), arguments), folder)
}

#[test]
fn it_opens_figure_1_steps_and_restores_the_terminal() {
    let (mut pty, _folder) = start("");
    assert!(!pty.is_restored() && pty.text().contains("Figure 1"));
    pty.send("\r\r\r").wait_for("start › t1 › t2 › t3").wait_for("(2,1,2) (1,3,2) (1,4,2)");
    assert!(pty.send("q").exit().success() && pty.is_restored() && pty.recovery_files().is_empty());
}

#[test]
fn a_net_can_come_from_standard_input() {
    let folder = tempdir().unwrap();
    let mut pty = Pty::shell(folder.path(), "\"$RPNSTEP\" export @fork --to lp | \"$RPNSTEP\" -");
    assert!(pty.wait_for("<stdin>").send("\r").wait_for("step 1").send("q").exit().success());
}

fn do_some_work(pty: &mut Pty) {
    pty.send("\r\re# half-typed").wait_for("# half-typedname").settle();
}

fn the_work_is_offered_back(folder: &TempDir) {
    let mut pty = Pty::stepper(folder.path(), "");
    pty.wait_for("Work on @figure1 was interrupted, with 2 steps and").send("y");
    pty.wait_for("# half-typedname")
        .wait_for("start › t1 › t2")
        .send("\x03")
        .wait_for("Quit without saving")
        .send("\x04");
    assert!(pty.exit().success());
    let [dropped] = &pty.recovery_files()[..] else { panic!("not one file") };
    assert!(std::fs::read_to_string(dropped).unwrap().contains("# half-typedname"));
}

#[test]
fn quitting_keeps_the_captions_that_were_not_saved() {
    let folder = tempdir().unwrap();
    let mut pty = Pty::stepper(folder.path(), "");
    pty.wait_for("RPN = CPN").send(":note Worth keeping.\r").settle();
    assert!(pty.send("q").exit().success());
    let [kept] = &pty.recovery_files()[..] else { panic!("not one file") };
    assert!(std::fs::read_to_string(kept).unwrap().contains("Worth keeping."));
}

#[test]
fn a_lecture_asks_nothing_about_kept_work_and_leaves_none() {
    let folder = tempdir().unwrap();
    let mut pty = Pty::stepper(folder.path(), "");
    do_some_work(pty.wait_for("RPN = CPN"));
    pty.hang_up().exit();

    let scenario = &document("@figure1").scenarios[0];
    let mut pty = Pty::stepper(folder.path(), &format!("--scenario {}", scenario.name));
    pty.wait_for("Space plays it").send("\x1b[6~").wait_for("step 1");
    pty.hang_up().exit();
    assert_eq!(pty.recovery_files().len(), 1);
    the_work_is_offered_back(&folder);
}

#[test]
fn a_dropped_connection_ends_it_and_loses_nothing() {
    // As a session leader it gets SIGHUP. Under a shell that ignores the signal, it gets none.
    for script in [
        "exec \"$RPNSTEP\"",
        "trap '' HUP; exec \"$RPNSTEP\"",
        "trap '' HUP; \"$RPNSTEP\"; exit $?",
    ] {
        let folder = tempdir().unwrap();
        let mut pty = Pty::shell(folder.path(), script);
        do_some_work(pty.wait_for("RPN = CPN"));
        assert_eq!(pty.hang_up().exit().code(), Some(129), "{script}");
        the_work_is_offered_back(&folder);
    }
}

#[test]
fn a_signal_or_a_panic_restores_once_then_prints_and_keeps_the_work() {
    use Signal::{Abort, Alarm, Int, Power, Quit, Term, Usr1, Xcpu};
    let signals = [Term, Int, Quit, Xcpu, Alarm, Usr1, Abort, Power];
    let endings = signals.map(|signal| (Some(signal), 128 + signal as i32));
    for (signal, code) in endings.into_iter().chain([(None, 101)]) {
        let (mut pty, folder) = start("--mouse");
        do_some_work(&mut pty);
        match signal {
            Some(signal) => pty.signal(signal),
            None => pty.send("\x1b[200~panic on purpose\x1b[201~"),
        };
        assert!(pty.exit().code() == Some(code) && pty.is_restored());
        let output = pty.output();
        let [_, after] = output.split("\x1b[?1049l").collect::<Vec<_>>()[..] else {
            panic!("not restored exactly once")
        };
        assert!(
            after.contains("Your work is kept in")
                && after.contains("panicked") == signal.is_none(),
            "{after}"
        );
        the_work_is_offered_back(&folder);
    }
}

#[test]
fn a_limit_on_file_size_is_a_full_disk() {
    let folder = tempdir().unwrap();
    let mut pty = Pty::started(folder.path(), "ulimit -f 4", "");
    pty.wait_for("RPN = CPN").send("\r:export html talk.html\r");
    pty.wait_for("Not saved, and nothing is lost: cannot write talk.html: it would be larger");
    assert!(pty.send("\r").wait_for("step 2").send("q").exit().success() && pty.is_restored());
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn work_that_cannot_be_kept_is_lost_only_when_the_user_says_so() {
    let folder = tempdir().unwrap();
    let mut pty = Pty::stepper(folder.path(), "");
    do_some_work(pty.wait_for("RPN = CPN"));
    pty.hang_up().exit();

    let mut pty = Pty::started(folder.path(), "ulimit -f 0", "");
    pty.wait_for("Recover it?").send("y").wait_for("# half-typedname");
    pty.send("\x03\x03").wait_for("No copy of your unsaved work can be kept").send("\x04");
    assert_eq!(pty.exit().code(), Some(130));
    // The file that it was recovered from is all that is left of it.
    the_work_is_offered_back(&folder);
}

#[test]
fn a_second_ctrl_c_quits_and_keeps_the_edits() {
    let (mut pty, folder) = start("");
    do_some_work(&mut pty);
    assert_eq!(pty.send("\x03\x03").exit().code(), Some(130));
    the_work_is_offered_back(&folder);
}

#[test]
fn ctrl_z_restores_and_fg_repaints() {
    let folder = tempdir().unwrap();
    let mut pty =
        Pty::shell(folder.path(), "set -m; \"$RPNSTEP\"; echo back in the shell; read; fg");
    let before = pty.wait_for("RPN = CPN").send("\r").wait_for("step 1").settle().text();
    assert!(pty.send("\x1a").wait_for("back in the shell").is_restored());
    pty.send("\n").wait_until("the repaint", |pty| pty.text() == before);
    assert!(!pty.is_restored() && pty.send("\r").wait_for("step 2").send("q").exit().success());
}

#[test]
fn idle_it_writes_nothing_and_uses_no_cpu() {
    let folder = tempdir().unwrap();
    let mut pty = Pty::started(folder.path(), "\"$RPNSTEP\" new n.toml", "n.toml");
    let (bytes, ticks) = (pty.wait_for("q quit").settle().bytes.len(), pty.cpu_ticks());
    std::thread::sleep(Duration::from_millis(1_500));
    // The count can be about to roll over.
    assert!(pty.settle().bytes.len() == bytes && pty.cpu_ticks() <= ticks + 1);
}

#[test]
fn a_step_sends_at_most_2500_bytes() {
    let (mut pty, _folder) = start("");
    for step in 1..=8 {
        let before = pty.bytes.len();
        let sent = pty
            .send("\r")
            .wait_until("a frame", |pty| pty.text().contains(&format!("step {step}")))
            .settle()
            .bytes
            .len()
            - before;
        println!("step {step}: {sent} bytes");
        assert!(sent <= 2_500, "step {step} sent {sent} bytes");
    }
}

#[test]
fn waiting_keys_are_applied_before_drawing() {
    let (mut pty, _folder) = start("");
    let before = pty.wait_for("q quit").bytes.len();
    pty.send(&("\ru".repeat(100) + "\r\r")).wait_for("step 2").settle();
    // A frame for each of these keys would take over 100,000 bytes.
    assert!(pty.bytes.len() - before < 30_000);
}

#[test]
fn a_key_release_is_ignored() {
    let (mut pty, _folder) = start("");
    pty.send("\x1b[13;1:3u\x1b[113;1:3u").send("d").wait_for("marking").wait_for("step 0");
}

#[test]
fn any_size_works_and_a_small_one_says_what_is_needed() {
    let (mut pty, _folder) = start("");
    for (columns, rows) in [(0, 0), (1, 1), (300, 2), (2, 90), (500, 300)] {
        pty.resize(columns, rows).send("2").settle();
    }
    pty.resize(40, 10).wait_for("rpnstep needs 60x16").send("\r1").settle();
    pty.resize(80, 24).wait_for("step 1  RPN = CPN");
}

fn colours(pty: &Pty) -> Vec<String> {
    let output = pty.output();
    let styles =
        output.split("\x1b[").filter_map(|rest| rest.split_once('m').map(|(codes, _)| codes));
    let codes = styles
        .filter(|codes| codes.chars().all(|c| c.is_ascii_digit() || c == ';'))
        .flat_map(|codes| codes.split(';'));
    let mut colours: Vec<_> = codes
        .filter(|code| code.len() > 1 && !["22", "27", "39", "49"].contains(code))
        .map(str::to_owned)
        .collect();
    colours.sort();
    colours.dedup();
    colours
}

#[test]
fn it_uses_only_the_basic_colours_and_none_with_no_color() {
    let folder = tempdir().unwrap();
    for (before, expected) in [("", &["31", "32", "35", "36"][..]), ("export NO_COLOR=1", &[])] {
        let mut pty = Pty::started(folder.path(), before, "--variant printed-counter");
        pty.send("\r").wait_for("DIVERGED").wait_for("! h_1").settle();
        assert_eq!(colours(&pty), expected);
        assert!(pty.terminal.screen().cell(0, 0).unwrap().inverse());
    }
}

#[test]
fn without_utf_8_it_writes_only_ascii() {
    let folder = tempdir().unwrap();
    for (before, arguments) in [("export LC_ALL=C", "@figure1"), ("", "@ring --ascii")] {
        let mut pty = Pty::started(folder.path(), before, arguments);
        "\r\r\r2345?\x1b".chars().for_each(|key| _ = pty.send(&key.to_string()).settle());
        assert!(pty.bytes.is_ascii() && pty.text().contains("+[Timeline]--"), "{}", pty.text());
    }
}

#[test]
fn wide_and_combining_names_keep_the_columns_and_the_cursor() {
    let folder = tempdir().unwrap();
    let net = "[places]\n'場所' = '漢, x\u{302}'\nq = []\n[transitions.'遷']\nin.'場所' = '漢'\nout.q = '漢'\n";
    std::fs::write(folder.path().join("n.toml"), net).unwrap();
    let mut pty = Pty::stepper(folder.path(), "n.toml");
    pty.send("\r").wait_for("step 1").settle();
    for (row, column) in (1..=20).flat_map(|row| [(row, 27), (row, 79)]) {
        assert!(
            "│╮╯".contains(&pty.terminal.screen().cell(row, column).unwrap().contents()),
            "row {row}:\n{}",
            pty.text()
        );
    }
    // After the border, a gutter of 4 and 16 columns of text.
    pty.send("e\x1b[B\x05")
        .wait_until("the cursor", |pty| pty.terminal.screen().cursor_position() == (3, 21));
}

#[test]
fn a_paste_is_text_and_never_keys() {
    let (mut pty, _folder) = start("");
    assert!(pty.terminal.screen().bracketed_paste());
    pty.send("\x1b[200~q\r\rs\x1b[201~")
        .wait_for("Pasted text is never taken as keys")
        .wait_for("structural")
        .wait_for("step 0");
    pty.send(":\x1b[200~fire t1\rt2\x1b[201~")
        .wait_for(":fire t1 t2")
        .send("\r")
        .wait_for("step 2");
}

#[test]
fn the_mouse_is_off_unless_asked_for() {
    assert_eq!(start("").0.terminal.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    let (mut pty, _folder) = start("--mouse");
    pty.send("\x1b[<0;5;5M").wait_for("t2 would").send("\x1b[<0;5;5M").wait_for("start › t2");
    pty.send("\x1b[<65;5;5M").wait_for("_t2 would");
}

#[test]
fn without_a_terminal_it_points_to_run() {
    const POINTER: &str =
        "error: the stepper needs a terminal; without one, use `rpnstep run NET STEP...`";
    assert_eq!(outcome(&mut rpnstep("")), (2, String::new(), format!("{POINTER}\n")));
    let folder = tempdir().unwrap();
    let mut pty = Pty::shell(folder.path(), "TERM=dumb \"$RPNSTEP\"");
    assert_eq!((pty.exit().code(), pty.output().trim()), (Some(2), POINTER));
}

#[test]
fn a_coloured_net_in_place_of_a_reversing_one_is_told_how_to_run() {
    let folder = tempdir().unwrap();
    let sound = include_str!("../nets/paper-style/figure2.cpn.toml");
    for (text, advice) in [
        (sound.to_owned(), "translates: rpnstep NET --cpn x.cpn.toml"),
        (sound.replace("n2-1", "n2-"), "run: rpnstep NET --cpn x.cpn.toml --edit"),
    ] {
        std::fs::write(folder.path().join("x.cpn.toml"), &text).unwrap();
        let mut pty = Pty::shell(folder.path(), "\"$RPNSTEP\" x.cpn.toml");
        assert_eq!(pty.exit().code(), Some(2));
        assert!(pty.output().contains(advice), "{}", pty.output());
        assert_eq!(pty.output().contains("mend"), text != sound);
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join("n.toml"), Family::Chain.text(200)).unwrap();
    for command in
        ["run n.toml t1 t2 t3 --json", "run n.toml $(seq -f t%g 50)", "export n.toml --to cpn-toml"]
    {
        let mut pty = Pty::shell(
            folder.path(),
            &format!("set -o pipefail; \"$RPNSTEP\" {command} | head -c 1 >/dev/null"),
        );
        assert_eq!((pty.exit().code(), pty.output().as_str()), (Some(0), ""), "{command}");
    }
}

#[test]
fn control_characters_are_shown_escaped() {
    let folder = tempdir().unwrap();
    let net = "# \u{9b}\n[places]\np = 'a'\n[transitions.t]\nin.p = 'a'\nout.p = 'a'\n[[scenarios]]\nsteps = [{ step = 't', note = \"\\u001b]0;note\\u0007\" }]";
    std::fs::write(folder.path().join("\u{1b}]0;x\u{7}.toml"), net).unwrap();
    let mut pty = Pty::stepper(folder.path(), "*.toml");
    pty.wait_for("\\u{1b}]0;x\\u{7}.toml")
        .send(" ")
        .wait_for("\\u{1b}]0;note\\u{7}")
        .send("e")
        .wait_for("# \\u{9b}");
    assert!(
        !pty.output().contains(['\u{7}', '\u{9b}']) && pty.terminal.screen().title().is_empty()
    );
}

#[test]
fn a_long_search_shows_progress_takes_keys_and_can_be_stopped() {
    let (mut pty, _folder) = start("@figure3a --semantics out-of-causal");
    pty.send(":verify 4000000000\r").wait_for("states so far").send("\r").wait_for("step 1");
    pty.send("\x1b").wait_for("as far as checked");
    pty.wait_until("the search to stop", |pty| {
        let ticks = pty.cpu_ticks();
        pty.settle().cpu_ticks() == ticks
    });
}

#[test]
fn verify_shows_progress_on_a_terminal() {
    let folder = tempdir().unwrap();
    Pty::shell(
        folder.path(),
        "exec \"$RPNSTEP\" verify @figure3a -s out-of-causal --max-states 4000000000",
    )
    .wait_for(" states");
}

#[test]
fn ctrl_c_gives_the_verdict_so_far_and_still_kills_the_command() {
    let folder = tempdir().unwrap();
    let command = "verify @figure3a @figure1 -s out-of-causal --max-states 4000000000";
    let mut pty = Pty::shell(folder.path(), &format!("exec \"$RPNSTEP\" {command}"));
    pty.wait_for(" states").send("\x03").wait_for("RPN = CPN as far as checked");
    assert_eq!(std::os::unix::process::ExitStatusExt::signal(&pty.exit()), Some(2));
    assert!(pty.text().contains("interrupted") && !pty.text().contains("@figure1"));
}

#[test]
fn killed_while_suspended_it_ends_and_keeps_the_work() {
    let folder = tempdir().unwrap();
    let mut pty = Pty::shell(folder.path(), "set -m; \"$RPNSTEP\"; kill %1; read");
    do_some_work(pty.wait_for("RPN = CPN"));
    assert!(pty.send("\x1b").settle().send("\x1a").wait_for("Your work is kept").is_restored());
    the_work_is_offered_back(&folder);
}

#[test]
fn with_no_shell_to_return_to_ctrl_z_does_not_freeze_it() {
    start("").0.send("\x1a").wait_for("no shell to return to").send("\r").wait_for("step 1");
}

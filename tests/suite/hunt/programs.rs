//! Users' programs, and all the ways in which they fail.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

use super::size;
use crate::support::screen::Screen;
use crate::support::*;

/// Our own export, as a user's translator.
const EXPORT: &str = concat!("'", env!("CARGO_BIN_EXE_rpnstep"), "' export - --to");

fn in_folder(folder: &Path, arguments: &str, command: &str) -> (i32, String, String) {
    outcome(rpnstep(&format!("hunt {arguments}")).arg(command).current_dir(folder))
}

/// `arguments` end in the option that takes `command`.
fn with_program(arguments: &str, command: &str) -> (i32, Value) {
    let folder = tempfile::tempdir().unwrap();
    let (code, out, err) = in_folder(folder.path(), &format!("--json {arguments}"), command);
    (code, serde_json::from_str(&out).unwrap_or_else(|_| panic!("{command}: {err}")))
}

#[test]
fn a_translator_may_print_either_form() {
    for form in ["cpn", "cpn-toml"] {
        let sizes = "agreement -d co --transitions 2 --bases 2 --places 2 --strict --translator";
        let (code, answer) = with_program(sizes, &format!("{EXPORT} {form}"));
        assert_eq!((code, &answer["nets"]), (0, &json!(12)), "{answer}");
    }
}

#[test]
fn a_faulty_translation_is_kept_beside_the_net_and_the_stepper_opens_on_its_culprit() {
    for (form, kept) in [("cpn", "found.cpn"), ("cpn-toml", "found.cpn.toml")] {
        let folder = tempfile::tempdir().unwrap();
        let command = format!("{EXPORT} {form} --variant no-renumbering");
        let (code, out, _) =
            in_folder(folder.path(), "agreement -o found.toml --translator", &command);
        assert!(code == 1 && out.contains("after t1 t2 _t1") && out.contains(kept), "{out}");

        let net = folder.path().join("found.toml");
        let (code, out, _) = outcome(rpnstep("run --scenario hunt").arg(&net));
        assert!(code == 1 && out.contains(kept) && out.contains("THE NETS DIVERGE"), "{out}");
        let mut screen = Screen::of_file(&net);
        screen.command("scenario").keys("<End>").shows("DIVERGED").shows("wrong tokens in h_2");
    }
}

#[test]
fn a_relation_is_written_into_the_net_that_it_fails_on() {
    let pairs = r#"grep -q transitions.t2 && echo '[["t1", "t2"]]' || echo []"#;
    assert_eq!(with_program("safety --transitions 2 --relation", pairs).0, 0);
    let (code, found) = with_program("liveness --relation", pairs);
    assert_eq!((code, size(&found["size"])), (1, [2, 2, 2]));
    let toml = found["toml"].as_str().unwrap();
    assert!(toml.contains("dependence = \"custom\"\ndependent = [\n  [\"t1\", \"t2\"],"), "{toml}");

    let both =
        format!("agreement --transitions 2 --places 2 --relation '{}' --translator", "echo []");
    assert_eq!(with_program(&both, &format!("{EXPORT} cpn-toml")).0, 0);
}

#[test]
fn a_program_that_fails_makes_its_net_the_finding() {
    let extra = format!("{EXPORT} cpn-toml; printf '[transitions.t9]\\nin.h_1 = \"v_h_1\"\\n'");
    let table = [
        ("--translator", "echo broken >&2; exit 3", "exited with 3", "broken\n"),
        ("--translator", "kill -s KILL $$", "ended by signal 9", ""),
        ("--translator", "yes", "printed more than the limit of 8 MB", ""),
        ("--translator", "true", "printed nothing", ""),
        ("--translator", "cat", "cannot be used", ""),
        ("--translator", "head -c 100 /dev/zero", "binary", ""),
        ("--translator", &extra, "`t9`", ""),
        ("--relation", r#"echo '[["t1", "t9"]]'"#, "unknown transition `t9`", ""),
        ("--relation", r#"echo '[["t1"]]'; echo hm >&2"#, "print a JSON list of pairs", "hm\n"),
        ("--relation", "echo [] []", "trailing characters", ""),
    ];
    for (option, command, expected, errors) in table {
        let (code, found) = with_program(&format!("agreement {option}"), command);
        assert!(found["fault"].as_str().unwrap().contains(expected), "{command}: {found}");
        assert_eq!(
            (code, size(&found["size"]), &found["error_output"]),
            (1, [1, 1, 2], &json!(errors))
        );
        let toml = found["toml"].as_str().unwrap();
        assert_eq!(outcome(rpnstep("run - --scenario hunt").write_stdin(toml)).0, 0, "{toml}");
    }
}

#[test]
fn only_the_end_of_a_long_error_output_is_kept_and_it_stays_text() {
    let command = r"yes noise | head -c 3000000 >&2; printf '\033[31mlast\n' >&2; exit 1";
    let folder = tempfile::tempdir().unwrap();
    let (_, out, _) = in_folder(folder.path(), "safety --relation", command);
    assert!(out.len() < 30_000 && out.contains("[31mlast") && !out.contains('\u{1b}'));
    assert_eq!(outcome(rpnstep("check -").write_stdin(out)).0, 0);
}

#[test]
fn a_command_that_cannot_start_is_bad_usage_unless_it_has_started_before() {
    let folder = tempfile::tempdir().unwrap();
    for command in ["no-such-program", "./"] {
        let (code, out, err) = in_folder(folder.path(), "agreement --translator", command);
        assert!(code == 2 && out.is_empty() && err.contains("cannot be started"), "{err}");
    }
    let later = "grep -q transitions.t2 && exit 127; echo []";
    assert_eq!(size(&with_program("safety --relation", later).1["size"]), [2, 1, 3]);
}

#[test]
fn skipped_nets_are_counted_and_skipping_all_shows_nothing() {
    let (code, answer) = with_program("safety --transitions 2 --relation", "exit 125");
    assert_eq!((code, &answer["result"], &answer["skipped"]), (3, &json!("unknown"), &json!(166)));
    let some = "grep -q transitions.t2 && exit 125; echo []";
    let (code, answer) = with_program("safety --transitions 2 --relation", some);
    assert_eq!((code, &answer["skipped"]), (0, &json!(161)));
    assert!(answer["message"].as_str().unwrap().contains("holds on 5 trans-acyclic nets"));
    let first = "grep -q transitions.t2 || exit 125; echo []";
    assert_eq!(with_program("safety --relation", first).1["smallest"], false);
}

#[test]
fn objections_and_parts_that_are_not_compared_are_counted_and_fail_a_strict_hunt() {
    let table = [
        (format!("{EXPORT} cpn-toml | sed 's/h_1\\b/log/g'"), "partly_compared", "h_1"),
        (
            format!(
                "{EXPORT} cpn-toml | sed 's/^.not (List.null v_h_1)/& andalso (true orelse 1 = true)/'"
            ),
            "with_objections",
            "objection",
        ),
    ];
    for (command, key, expected) in table {
        let (code, answer) = with_program("agreement --transitions 1 --translator", &command);
        assert_eq!((code, &answer[key]), (0, &json!(5)), "{answer}");
        let (code, found) = with_program("agreement --strict --translator", &command);
        assert!(code == 1 && found["fault"].as_str().unwrap().contains(expected), "{found}");
    }
}

/// It starts a child that would run for long, and notes that child's id in `pids`.
const LEAVING_A_CHILD: &str = "sleep 600 & echo $! >> pids";

/// Waits until the file lists a process, and none of those that it lists runs.
fn assert_all_end(pids: &Path) {
    let runs = |pid: &str| {
        std::fs::read_to_string(format!("/proc/{pid}/stat"))
            .is_ok_and(|stat| !stat.contains(") Z "))
    };
    let listed = std::fs::read_to_string(pids).unwrap();
    assert!(!listed.is_empty());
    wait_until(|| !listed.lines().any(runs));
}

fn wait_until(is_so: impl Fn() -> bool) {
    let start = Instant::now();
    while !is_so() {
        assert!(start.elapsed() < Duration::from_secs(60));
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn a_program_may_ignore_its_input_and_a_child_that_it_leaves_is_ended() {
    let folder = tempfile::tempdir().unwrap();
    let command = format!("exec < /dev/null; {LEAVING_A_CHILD}; echo []");
    assert_eq!(in_folder(folder.path(), "safety --transitions 1 --relation", &command).0, 0);
    assert_all_end(&folder.path().join("pids"));
}

#[test]
fn a_program_that_hangs_is_ended_after_ten_seconds() {
    let folder = tempfile::tempdir().unwrap();
    let command = format!("trap '' INT TERM; echo thinking >&2; {LEAVING_A_CHILD}; wait");
    let (code, out, _) = in_folder(folder.path(), "safety --relation", &command);
    assert!(
        code == 1 && out.contains("no answer within 10 seconds") && out.contains("thinking"),
        "{out}"
    );
    assert_all_end(&folder.path().join("pids"));
}

#[test]
fn no_program_outlives_a_hunt_that_is_interrupted_or_killed() {
    use std::os::unix::process::ExitStatusExt;
    for signal in [Signal::Int, Signal::Term, Signal::Kill] {
        let folder = tempfile::tempdir().unwrap();
        let pids = folder.path().join("pids");
        let command = format!(
            "grep -q transitions.t2 && {{ trap '' INT; {LEAVING_A_CHILD}; wait; }}; echo []"
        );
        let hunt = Command::new(env!("CARGO_BIN_EXE_rpnstep"))
            .args(["hunt", "safety", "--json", "--relation", &command])
            .current_dir(&folder)
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        wait_until(|| std::fs::read(&pids).is_ok_and(|listed| listed.ends_with(b"\n")));
        kill_process(Pid::from_child(&hunt), signal).unwrap();
        let output = hunt.wait_with_output().unwrap();
        assert_eq!(output.status.signal(), Some(signal as i32));
        assert_all_end(&pids);
        if signal == Signal::Int {
            let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
            assert_eq!(
                (&answer["stopped_by"], &answer["nets"]),
                (&json!("interruption"), &json!(5))
            );
        }
    }
}

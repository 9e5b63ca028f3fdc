//! An answer stays the same when nobody reads it, and says which net it is about.

use std::process::Command;

use serde_json::{Value, json};

use super::Folder;
use crate::support::*;

/// The exit code and standard error, when the reader has left before the first byte.
fn unread(arguments: &str) -> (i32, String) {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(env!("CARGO_BIN_EXE_rpnstep"));
    let output = command.args(arguments.split(' ')).stdout(writer).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_closed_pipe_changes_no_answer() {
    for (command, code) in [
        ("verify @figure1", 0),
        ("verify @figure1 --variant printed-counter", 1),
        ("verify @figure1 --variant printed-counter --all-modes", 1),
        ("verify @figure3a --max-states 2", 3),
        ("reach @figure1 --goal p7:b-c", 0),
        ("reach @figure1 --goal p7:a-c", 1),
        ("reach @figure3b -s out-of-causal --goal p5:a --max-states 20", 3),
        ("map @figure4 -d co", 1),
        ("map @figure3a --max-states 2", 3),
        ("analyse @figure3a --max-states 2", 3),
        ("run @figure1 t1 t2", 0),
        ("run @figure1 t1 t2 _t1 --variant no-renumbering", 1),
        ("check @figure1", 0),
    ] {
        for format in ["", " --json"] {
            assert_eq!(unread(&format!("{command}{format}")), (code, String::new()), "{command}");
        }
    }
    assert_eq!(unread("check @robot --strict --json").0, 2);
    assert_eq!(unread("run @figure1 t1 t1").0, 1);
}

#[test]
fn what_a_closed_pipe_leaves_undone_is_no_yes() {
    for command in [
        "verify @figure1 --all-modes",
        "verify @figure1 @figure4",
        "map @figure1 @figure4 -d co",
        "reach @figure1 @figure4 --goal p1:a",
        "analyse @figure1 @figure4",
        "check @figure1 @figure4",
    ] {
        assert_eq!(unread(command), (3, String::new()), "{command}");
    }
}

#[test]
fn a_text_that_answers_nothing_may_go_unread() {
    for command in ["man", "completions bash", "examples", "export @figure1 --to cpn", "--help"] {
        assert_eq!(unread(command), (0, String::new()), "{command}");
    }
}

#[test]
fn reach_takes_several_nets_and_names_each() {
    let (code, out, _) = outcome(&mut rpnstep("reach @figure1 @figure4 --goal 'p3: a' --json"));
    let answer = |line| {
        let object: Value = serde_json::from_str(line).unwrap();
        json!([object["net"], object["semantics"], object["trace"]])
    };
    let answers = [json!(["@figure1", "causal", ["t1"]]), json!(["@figure4", "causal", ["t1"]])];
    assert_eq!((code, Vec::from_iter(out.lines().map(answer))), (0, answers.into()));

    let (code, out, err) = outcome(&mut rpnstep("reach @figure1 @figure4 --goal 'p5: d'"));
    assert!(code == 2 && err.contains("unknown base `d`, in the goal for @figure1"), "{err}");
    assert!(out.starts_with("@figure4 (causal, structural): found: 0 steps"), "{out}");
}

#[test]
fn a_goal_on_standard_input_serves_every_net() {
    let folder = Folder::new();
    folder.write("other.lp", "ptarc(p,t,a). tparc(t,r,a). holds(p,a,0).");
    let mut command = rpnstep("reach main.lp other.lp main.lp --goal-file -");
    let (code, out, err) =
        outcome(command.current_dir(folder.0.path()).write_stdin(":- not holds(q,a,1)."));
    assert!(code == 2 && err.contains("in the goal for other.lp"), "{err}");
    assert_eq!(out.matches("main.lp (causal, structural): found: 1 step").count(), 2);
}

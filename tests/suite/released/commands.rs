//! Command lines, with the JSON and the exit code that a release gave for each.

use serde::Deserialize;
use serde_json::Value;

use crate::support::{outcome, rpnstep};

#[derive(Deserialize)]
struct Recorded {
    command: String,
    code: i32,
    json: Option<Value>,
}

/// Later releases may add keys, and nothing else.
fn is_kept(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), _) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| is_kept(old, new)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| is_kept(old, new))
        }
        _ => old == new,
    }
}

#[test]
fn the_commands_of_0_1_0_keep_their_flags_json_and_exit_codes() {
    // The record's example of an unknown format has since become one that is written.
    replay(&include_str!("../../nets/commands-0.1.0.jsonl").replace("--to svg", "--to gif"));
}

#[test]
fn so_do_those_of_0_2_0() {
    replay(include_str!("../../nets/commands-0.2.0.jsonl"));
}

#[test]
fn so_do_those_of_0_3_0() {
    replay(include_str!("../../nets/commands-0.3.0.jsonl"));
}

fn replay(records: &str) {
    for line in records.lines() {
        let Recorded { command, code, json } = serde_json::from_str(line).unwrap();
        let (own_code, out, errors) = outcome(&mut rpnstep(&command));
        assert_eq!(own_code, code, "{command}: {errors}");
        if let Some(json) = json {
            let own = out.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
            assert!(is_kept(&json, &own.collect()), "{command}:\n{json}\n{out}");
        }
    }
}

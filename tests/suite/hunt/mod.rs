//! Hunting for the smallest net that fails.

mod answers;
mod nets;
mod programs;

use serde_json::Value;

use crate::support::{outcome, rpnstep};

/// The exit code and the JSON of `rpnstep hunt`.
fn hunt(arguments: &str) -> (i32, Value) {
    let (code, out, err) = outcome(&mut rpnstep(&format!("hunt {arguments} --json")));
    (code, serde_json::from_str(&out).unwrap_or_else(|_| panic!("{arguments}: {err}")))
}

fn size(object: &Value) -> [u64; 3] {
    ["transitions", "bases", "places"].map(|key| object[key].as_u64().unwrap())
}

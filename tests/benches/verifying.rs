//! States a second of `verify`, against cpncheck on our export of the same family of nets.

use std::process::Command;
use std::time::Instant;

use rpnstep::internals::explore::{Progress, Scope, verify};
use rpnstep::internals::lockstep::Lockstep;
use rpnstep::{Mode, Variant};

use crate::families::Family;
use crate::{beside, document, export};
use rpnstep::internals::format::export::Target;

/// Where `.ci/run` installs it.
const CPNCHECK: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/target/judges/bin/cpncheck");

fn pair(n: usize) -> Lockstep {
    Lockstep::new(document(&Family::Independent.text(n)).net, Mode::default(), Variant::Corrected)
}

fn ours(pair: impl FnOnce() -> Lockstep) -> (usize, f64) {
    let (start, pair) = (Instant::now(), pair());
    let report = verify(&pair, Scope::default(), &Progress::default());
    assert!(report.is_complete());
    (report.states, report.states as f64 / start.elapsed().as_secs_f64())
}

/// The yardstick of the other searches.
pub fn seconds_for_nine() -> f64 {
    let (states, rate) = ours(|| pair(9));
    states as f64 / rate
}

/// By its own clock, which leaves out starting Python and reading the file.
fn theirs(n: usize) -> Option<(usize, f64)> {
    let folder = tempfile::tempdir().ok()?;
    let (net, report) = (folder.path().join("net.cpn"), folder.path().join("report.json"));
    std::fs::write(&net, export(&Family::Independent.text(n), Mode::default(), Target::Cpn))
        .ok()?;
    Command::new(CPNCHECK).arg("check").arg(&net).arg("--json").arg(&report).output().ok()?;
    let report: serde_json::Value = serde_json::from_slice(&std::fs::read(report).ok()?).ok()?;
    let states = report["stats"]["nodes"].as_f64()?;
    Some((states as usize, states / report["stats"]["generation_s"].as_f64()?))
}

pub fn against_cpncheck() {
    println!(
        "\nStates a second on independent transitions. Target: 500 times cpncheck; aim: 2,000."
    );
    let Some((their_states, their_rate)) = theirs(7) else {
        return println!("cpncheck is not at {CPNCHECK}; .ci/run installs it");
    };
    println!("cpncheck, 7 transitions: {their_states:7} states, {their_rate:7.0} a second");
    for n in [7, 9] {
        let (states, rate) = ours(|| pair(n));
        assert!(n != 7 || states == their_states);
        println!(
            "rpnstep,  {n} transitions: {states:7} states, {rate:7.0} a second, {:.0} times cpncheck",
            rate / their_rate
        );
    }
    let (net, mode) = (Family::Independent.text(7), Mode::default());
    let file = export(&net, mode, Target::Cpn);
    let (states, rate) = ours(|| beside(&net, mode, &file));
    assert_eq!(states, their_states);
    println!(
        "--cpn, the same file:    {states:7} states, {rate:7.0} a second, {:.0} times cpncheck. Target: 50; aim: 200.",
        rate / their_rate
    );
}

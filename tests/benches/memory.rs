//! Peak memory. Each case runs in a process of its own, and reads its peak from Linux's `/proc`.

use std::process::Command;

use crossterm::event::KeyCode;
use rpnstep::internals::explore::{Progress, Scope, verify};
use rpnstep::internals::lockstep::Lockstep;
use rpnstep::{Mode, Variant};

use crate::document;
use crate::families::Family;
use crate::stepping::Screen;

/// The variable that tells a child which case to run.
pub const CASE: &str = "RPNSTEP_MEMORY_CASE";
const STATES_OF_NINE: usize = 986_410;

pub fn child(case: &str) {
    let numbers: Vec<usize> = case.split(' ').filter_map(|word| word.parse().ok()).collect();
    if let [executions] = numbers[..] {
        crate::causes::screen(executions);
    } else if let [count, mode] = numbers[..] {
        crate::mapping::map_lanes(count, crate::modes().nth(mode).expect("a mode"));
    } else if let [family, mode, forward] = numbers[..] {
        let document = document(&crate::with_pairs(Family::ALL[family], 1000));
        let mut screen = Screen::with_run(
            document,
            crate::modes().nth(mode).expect("a mode"),
            (80, 24),
            forward,
            1000 - forward,
        );
        for (key, step) in [(KeyCode::End, 1000), (KeyCode::Home, 0)] {
            screen.press(key);
            screen.assert_shows(&format!("step {step}  RPN = CPN"));
        }
    } else {
        let pair = Lockstep::new(
            document(&Family::Independent.text(9)).net,
            Mode::default(),
            Variant::Corrected,
        );
        assert_eq!(verify(&pair, Scope::default(), &Progress::default()).states, STATES_OF_NINE);
    }
    let status = std::fs::read_to_string("/proc/self/status").expect("this is Linux");
    println!(
        "{}",
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")).expect("the status has a peak")
    );
}

fn peak_bytes(case: &str) -> f64 {
    let program = std::env::current_exe().expect("the benchmark has a path");
    let output =
        Command::new(program).env(CASE, case).output().expect("the benchmark can run itself");
    let kilobytes = String::from_utf8_lossy(&output.stdout)
        .split_whitespace()
        .next()
        .and_then(|word| word.parse::<f64>().ok());
    kilobytes.expect("the case ran to its end") * 1024.0
}

/// In MB.
pub fn peak_of_map(lanes: usize, mode: Mode) -> f64 {
    let mode = crate::modes().position(|each| each == mode).expect("a mode");
    (peak_bytes(&format!("{lanes} {mode}")) / 1e6).round()
}

/// In bytes.
pub fn peak_of_causes(executions: usize) -> f64 {
    peak_bytes(&executions.to_string())
}

pub fn peaks() {
    println!(
        "\n1,000 transitions after 1,000 steps with full undo, in MB, in the worst mode. Target: 300."
    );
    println!("{:12} {:>12} {:>14}", "net", "all forward", "half reversed");
    for (at, family) in Family::ALL.iter().enumerate() {
        let [forward, half] = [1000, 500].map(|forward| {
            (0..crate::modes().count())
                .map(|mode| peak_bytes(&format!("{at} {mode} {forward}")) / 1e6)
                .fold(0.0, f64::max)
        });
        println!("{:12} {forward:12.0} {half:14.0}", format!("{family:?}"));
    }
    let each = peak_bytes("verify") / STATES_OF_NINE as f64;
    println!("\nverify, nine independent transitions: {each:.0} bytes a state. Target: 250.");
}

//! How long a map takes: of each built-in net, and of large ones against `analyse`.

use std::path::Path;
use std::time::Instant;

use rpnstep::internals::explore::{
    DEFAULT_MAX_STATES, Progress, Scope, Tokens, analyse, map, verify,
};
use rpnstep::internals::file::builtin;
use rpnstep::internals::format::document::Document;
use rpnstep::internals::lockstep::Lockstep;
use rpnstep::{Dependence, Mode, Variant};

use crate::families::{Family, lanes, tokens};
use crate::{document, memory};

fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

fn open(name: &str) -> Document {
    Document::open(&Path::new(&format!("@{name}")).into()).expect("a built-in net opens")
}

pub fn maps() {
    built_in();
    large();
    growth();
}

fn built_in() {
    let progress = &Progress::default();
    let pair = Lockstep::new(open("figure3a").net, Mode::OutOfCausal, Variant::Corrected);
    let million = seconds(|| _ = verify(&pair, Scope::states(DEFAULT_MAX_STATES), progress));
    let mut times = Vec::new();
    for name in builtin::names() {
        let net = open(name).net;
        for mode in net.modes() {
            let complete = || {
                assert!(map(&net, mode, Tokens::Alike, DEFAULT_MAX_STATES, progress).is_complete())
            };
            times.push((seconds(complete), format!("@{name}, {mode}")));
        }
    }
    times.sort_by(|a, b| b.0.total_cmp(&a.0));
    println!(
        "\nThe slowest maps, against {million:.1} s for a million states of Figure 3a. Target: 100 times sooner."
    );
    for (time, case) in &times[..3] {
        println!("{case:36} {:6.1} ms  {:.0} times sooner", 1000.0 * time, million / time);
    }
}

/// A case of the memory benchmark, which runs in a process of its own.
pub fn map_lanes(count: usize, mode: Mode) -> usize {
    let net = document(&lanes(count, 9)).net;
    let map = map(&net, mode, Tokens::Alike, DEFAULT_MAX_STATES, &Progress::default());
    assert!(map.is_complete());
    map.all().len()
}

fn large() {
    println!("\nOne part, of lanes that end in one transition.");
    for count in [4, 5] {
        let net = document(&lanes(count, 9)).net;
        let analysing = seconds(|| _ = analyse(&net, DEFAULT_MAX_STATES, &Progress::default()));
        for mode in [Mode::default(), Mode::Causal(Dependence::Co)] {
            let mut markings = 0;
            let mapping = seconds(|| markings = map_lanes(count, mode));
            let peak = memory::peak_of_map(count, mode);
            println!(
                "{markings:7} markings, {:20} {mapping:6.3} s, {:.1} times analyse, {peak} MB",
                mode.to_string(),
                mapping / analysing
            );
        }
    }
}

/// Nets with few markings and very many states.
fn growth() {
    println!("\nFrom 60 to 600. Target: time grows no faster than markings times bindings.");
    for (name, texts, mode) in [
        ("tokens", [60, 600].map(tokens), Mode::default()),
        ("tokens", [60, 600].map(tokens), Mode::Collective),
        ("chain", [60, 600].map(|n| Family::Chain.text(n)), Mode::OutOfCausal),
    ] {
        let [small, large] = texts.map(|text| Measured::of(&text, mode));
        println!(
            "{name:7}{:20} {:6.1} ms {:6.1} ms  {:.0} times, against {:.0}",
            mode.to_string(),
            1000.0 * small.seconds,
            1000.0 * large.seconds,
            large.seconds / small.seconds,
            large.size / small.size
        );
    }
}

struct Measured {
    /// The median of five maps.
    seconds: f64,
    /// Markings times bindings.
    size: f64,
}

impl Measured {
    fn of(text: &str, mode: Mode) -> Self {
        let net = document(text).net;
        let mut markings = 0;
        let mut once = || {
            let map = map(&net, mode, Tokens::Alike, DEFAULT_MAX_STATES, &Progress::default());
            assert!(map.is_complete());
            markings = map.all().len();
        };
        let mut times = [(); 5].map(|()| seconds(&mut once));
        times.sort_by(f64::total_cmp);
        Self { seconds: times[2], size: (markings * net.transitions.len()) as f64 }
    }
}

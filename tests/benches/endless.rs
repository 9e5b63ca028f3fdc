//! How soon `verify` answers where the states never end, against a search of a million states.

use std::path::Path;
use std::time::{Duration, Instant};

use rpnstep::Variant;
use rpnstep::internals::explore::{DEFAULT_MAX_STATES, Progress, Scope, verify};
use rpnstep::internals::file::builtin;
use rpnstep::internals::format::document::Document;
use rpnstep::internals::format::export::Target;
use rpnstep::internals::lockstep::Lockstep;

use crate::{beside, export, within};

const LOOP: &str = include_str!("../nets/loop.toml");
/// The long search is stopped once it has taken this many times as long as the short one.
const ENOUGH: u32 = 20;

pub fn against_a_million_states() {
    println!(
        "\nThe default verdict on endless nets, against --max-states 1000000. Target: 5 times sooner."
    );
    for name in builtin::names() {
        let Ok(document) = Document::open(&Path::new(&format!("@{name}")).into()) else { continue };
        for mode in document.net.modes() {
            let pair = || Lockstep::new(document.net.clone(), mode, Variant::Corrected);
            compare(&format!("@{name}, {mode}"), pair);
        }
    }
    for mode in crate::document(LOOP).net.modes() {
        let file = export(LOOP, mode, Target::CpnToml);
        compare(&format!("loop.toml --cpn, {mode}"), || beside(LOOP, mode, &file));
    }
}

/// Each search gets a new pair, so that it finds no result remembered.
fn compare(title: &str, pair: impl Fn() -> Lockstep) {
    let by_default = || {
        let start = Instant::now();
        let report = verify(&pair(), Scope::default(), &Progress::default());
        (start.elapsed(), report)
    };
    let (first, report) = by_default();
    if report.is_complete() {
        return;
    }
    // A short run is the more easily disturbed, so this takes the median of three.
    let mut times = [first, by_default().0, by_default().0];
    times.sort();
    let short = times[1];
    let start = Instant::now();
    let limit = (ENOUGH * short).max(Duration::from_secs(1));
    within(limit, |progress| verify(&pair(), Scope::states(DEFAULT_MAX_STATES), progress));
    let long = start.elapsed();
    let over = if long >= limit { "over " } else { "" };
    let ratio = long.as_secs_f64() / short.as_secs_f64();
    println!(
        "{title:40} {:6} states {:6.3} s  {over}{ratio:.1} times sooner",
        report.states,
        short.as_secs_f64()
    );
}

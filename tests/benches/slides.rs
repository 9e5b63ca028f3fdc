//! How the time and the size of slides grow with the run.

use std::time::Instant;

use rpnstep::internals::format::export::{Export, SlidesFormat};
use rpnstep::internals::format::slides::{Deck, Titles};
use rpnstep::internals::lockstep::{Lockstep, Scripted};
use rpnstep::{Mode, Variant};

use crate::document;
use crate::families::long_run;

struct Cost {
    seconds: f64,
    bytes: usize,
}

fn cost(steps: usize, format: SlidesFormat) -> Cost {
    let document = document(&long_run(30, steps));
    let entries = document.scenarios[0].entries(Mode::default().into());
    let script: Vec<_> = entries.into_iter().map(Scripted::Recorded).collect();
    let titles = Titles { net: document.title(), coloured: None, description: None };
    let start = Instant::now();
    let pair = Lockstep::new(document.net.clone(), Mode::default(), Variant::Corrected);
    let deck = Deck::new(pair, &script, &titles, false).expect("the run is within the limits");
    assert_eq!(deck.slides.len(), steps + 1);
    let mut file = Vec::new();
    Export::slides(format, deck).write(&mut file).expect("memory takes every write");
    Cost { seconds: start.elapsed().as_secs_f64(), bytes: file.len() }
}

pub fn growth() {
    println!("\nSlides of a ring of 30. Target: twice the steps cost at most 2.5 times as much.");
    for format in [SlidesFormat::Html, SlidesFormat::Beamer] {
        // Each pair is timed back to back, since the machine's speed drifts.
        let mut pairs: Vec<_> = (0..11).map(|_| [cost(500, format), cost(1_000, format)]).collect();
        let ratio = |[half, whole]: &[Cost; 2]| whole.seconds / half.seconds;
        pairs.sort_by(|a, b| ratio(a).total_cmp(&ratio(b)));
        let [half, whole] = &pairs[pairs.len() / 2];
        println!(
            "{format:?}, 1,000 steps: {:.0} ms and {:.1} MB, which is {:.2} and {:.2} times 500 steps",
            1e3 * whole.seconds,
            whole.bytes as f64 / 1e6,
            whole.seconds / half.seconds,
            whole.bytes as f64 / half.bytes as f64
        );
    }
}

//! From a key press to a finished frame.

use std::hint::black_box;
use std::time::Instant;

use crossterm::event::{Event, KeyCode};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use rpnstep::internals::format::document::Document;
use rpnstep::internals::format::scenario::{Scenario, ScenarioStep};
use rpnstep::internals::net::{Step, StepName};
use rpnstep::internals::rpn::State;
use rpnstep::internals::tui::{App, Glyphs, Look, Session};
use rpnstep::internals::workbench::{Rules, UserNet, Workbench};
use rpnstep::{Mode, Variant};

use crate::families::Family;
use crate::{document, export};
use rpnstep::internals::file::{Origin, Source};
use rpnstep::internals::format::export::Target;

pub struct Screen {
    app: App,
    shown: Buffer,
}

impl Screen {
    pub fn open(document: Document, mode: Mode, (width, height): (u16, u16)) -> Self {
        let look = Look { colour: true, glyphs: Glyphs::Unicode, utf8: true };
        let rules = Rules { choice: mode.into(), variant: Variant::Corrected };
        let app = App::new(Session::new(Workbench::new(document, rules)), look);
        let mut screen = Self { app, shown: Buffer::empty(Rect::new(0, 0, width, height)) };
        screen.press(KeyCode::Null);
        screen
    }

    /// Milliseconds until the cells to send are known.
    pub fn press(&mut self, key: KeyCode) -> f64 {
        let start = Instant::now();
        self.app.handle(Event::Key(key.into()));
        let mut frame = Buffer::empty(self.shown.area);
        self.app.draw(&mut frame);
        black_box(self.shown.diff(&frame));
        self.shown = frame;
        start.elapsed().as_secs_f64() * 1e3
    }

    /// Makes a run the future: the first `forward` transitions in order, then `reversals` steps,
    /// each of the oldest execution that can be reversed, since that renumbers the most.
    pub fn with_run(
        document: Document,
        mode: Mode,
        size: (u16, u16),
        forward: usize,
        reversals: usize,
    ) -> Self {
        let net = document.net.clone();
        let (mut state, mut steps) = (State::initial(&net, mode), Vec::new());
        let mut transitions = net.transitions.ids().take(forward);
        while steps.len() < forward + reversals {
            let step = transitions.next().map(Step::forward).or_else(|| {
                let reverse = state.enabled(&net, mode).filter(|step| !step.is_forward());
                reverse.min_by_key(|step| state.history.latest(step.transition))
            });
            let step = step.expect("something can be reversed");
            state.fire(&net, mode, step).expect("the step is enabled");
            steps.push(step.name(&net));
        }
        let mut screen = Self::open(document, mode, size);
        screen.load(steps);
        screen
    }

    /// Makes `steps` the future.
    pub fn load(&mut self, steps: impl IntoIterator<Item = StepName>) {
        let step = |name| ScenarioStep { name: Some(name), ..ScenarioStep::default() };
        let steps = steps.into_iter().map(step).collect();
        self.app.load_scenario(&Scenario { steps, ..Scenario::default() });
    }

    pub fn assert_shows(&self, text: &str) {
        let shown: String = self.shown.content.iter().map(|cell| cell.symbol()).collect();
        assert!(shown.contains(text), "the screen does not show {text}");
    }
}

/// The 90th percentile of the slowest phase: firing, reversing or undoing.
fn cost(family: Family, n: usize, mode: Mode, size: (u16, u16)) -> f64 {
    let reversals = (n / 2).min(50);
    let mut screen =
        Screen::with_run(document(&crate::with_pairs(family, n)), mode, size, n, reversals);
    let phases = [(KeyCode::Right, n), (KeyCode::Right, reversals), (KeyCode::Left, 2 * reversals)]
        .map(|(key, count)| {
            let mut times: Vec<f64> = (0..count).map(|_| screen.press(key)).collect();
            times.sort_by(f64::total_cmp);
            times[count * 9 / 10]
        });
    screen.assert_shows(&format!("step {}  RPN = CPN", n - reversals));
    phases.into_iter().fold(0.0, f64::max)
}

pub fn key_to_frame() {
    for size in [(80, 24), (140, 40)] {
        println!(
            "\nKey press to frame at {}x{}, in ms. Target: a ratio of at most 20, and about 16.7 ms.",
            size.0, size.1
        );
        println!(
            "{:12} {:20} {:>7} {:>7} {:>7} {:>9}",
            "net", "mode", "10", "100", "1000", "1000/100"
        );
        for family in Family::ALL {
            for mode in crate::modes() {
                let [small, medium, large] = [10, 100, 1000].map(|n| cost(family, n, mode, size));
                let (family, mode, ratio) =
                    (format!("{family:?}"), mode.to_string(), large / medium);
                println!("{family:12} {mode:20} {small:7.2} {medium:7.2} {large:7.2} {ratio:9.1}");
            }
        }
    }
}

pub fn opening() {
    println!("\n1,000 transitions at 140x40, in ms, in the slowest mode. Target: about 1,000.");
    println!("{:12} {:>7} {:>7}", "net", "open", "switch");
    for family in Family::ALL {
        let (text, mut open, mut switch) = (crate::with_pairs(family, 1000), 0.0f64, 0.0f64);
        for mode in crate::modes() {
            let start = Instant::now();
            let mut screen = Screen::open(document(&text), mode, (140, 40));
            open = open.max(start.elapsed().as_secs_f64() * 1e3);
            switch =
                switch.max(screen.press(KeyCode::Char('d'))).max(screen.press(KeyCode::Char('s')));
        }
        println!("{:12} {open:7.0} {switch:7.0}", format!("{family:?}"));
    }
}

/// Nothing is remembered yet when a step is first taken, and the translation view evaluates most.
pub fn own_net() {
    println!(
        "\nOur export of 30 transitions under --cpn, in view 4 at 140x40, in ms. Target: 16.7 a key."
    );
    println!(
        "{:12} {:20} {:>7} {:>7} {:>7} {:>7}",
        "net", "mode", "load", "median", "slowest", "typing"
    );
    for (family, mode) in
        Family::ALL.into_iter().flat_map(|family| crate::modes().map(move |mode| (family, mode)))
    {
        let (net, steps) = (crate::with_pairs(family, 30), 45);
        let text = Source::new(Origin::Stdin, export(&net, mode, Target::CpnToml));
        let (mut screen, start) =
            (Screen::with_run(document(&net), mode, (140, 40), 30, steps - 30), Instant::now());
        screen
            .app
            .attach(UserNet::read(text, None).expect("our export is text"))
            .expect("our export runs");
        let load = start.elapsed().as_secs_f64() * 1e3;
        screen.press(KeyCode::Char('4'));
        let mut times: Vec<f64> = (0..steps).map(|_| screen.press(KeyCode::Right)).collect();
        screen.assert_shows(&format!("step {steps}  RPN = CPN"));
        times.sort_by(f64::total_cmp);
        screen.press(KeyCode::Char('c'));
        let typing = (0..10).map(|_| screen.press(KeyCode::Char(' '))).fold(0.0, f64::max);
        let (family, mode) = (format!("{family:?}"), mode.to_string());
        println!(
            "{family:12} {mode:20} {load:7.0} {:7.2} {:7.2} {typing:7.2}",
            times[steps / 2],
            times[steps - 1]
        );
    }
}

/// Eight molecules of water have 1,792 bindings, and with 22 inks and 23 cups there are 1,012.
pub fn bindings() {
    println!(
        "\nNets with types, in ms a key: the slowest of 40 in any mode. Target: 16.7 at 1,000."
    );
    println!(
        "{:8} {:>8} {:>7} {:>7} {:>7} {:>7} {:>7}",
        "net", "bindings", "open", "view 1", "opened", "view 2", "view 4"
    );
    let built_in = |name| rpnstep::internals::file::builtin::text(name).expect("it is built in");
    let pens = built_in("pens")
        .replace("2 ink", "22 ink")
        .replace("2 cup", "23 cup")
        .replace("2 button", "22 button");
    for (name, text) in [("pens", pens), ("water", built_in("water").replace("2 H-O-H", "8 H-O-H"))]
    {
        let (net, mut slowest) = (document(&text).net, [0.0f64; 5]);
        for mode in net.modes() {
            for (column, keys) in [(1, "1"), (2, "l"), (3, "2"), (4, "4")] {
                let start = Instant::now();
                let mut screen = Screen::open(document(&text), mode, (140, 40));
                slowest[0] = slowest[0].max(start.elapsed().as_secs_f64() * 1e3);
                keys.chars().for_each(|key| _ = screen.press(KeyCode::Char(key)));
                let keys =
                    [KeyCode::Enter, KeyCode::Enter, KeyCode::Down, KeyCode::Enter, KeyCode::Left]
                        .repeat(8);
                slowest[column] =
                    keys.into_iter().map(|key| screen.press(key)).fold(slowest[column], f64::max);
            }
        }
        println!(
            "{name:8} {:8} {}",
            net.transitions.len(),
            slowest.map(|time| format!("{time:7.1}")).join(" ")
        );
    }
}

//! View 7 on a long run.

use crossterm::event::KeyCode;
use rpnstep::Mode;
use rpnstep::internals::net::StepName;

use crate::stepping::Screen;
use crate::{document, memory};

/// A loop that parts and joins a molecule, beside one that waits for an absence. Nothing follows from
/// `first`.
const NET: &str = "
places = { whole = 'a-b', left = [], right = [], here = 'c', there = [], near = 'd', far = [] }
transitions.first = { in.near = 'd', out.far = 'd' }
transitions.part = { in.whole = 'a-b', breaks = 'a-b', out = { left = 'a', right = 'b' } }
transitions.go = { in = { here = 'c', whole = '!a' }, out.there = 'c' }
transitions.join = { in = { left = 'a', right = 'b' }, out.whole = 'a-b' }
transitions.return = { in.there = 'c', out.here = 'c' }
";
const ROUND: [&str; 4] = ["part", "go", "join", "return"];

const SAMPLES: usize = 200;

/// At the end of a run with that many standing executions.
pub fn screen(executions: usize) -> Screen {
    let steps = ["first"].into_iter().chain(ROUND.into_iter().cycle());
    let mut screen = Screen::open(document(NET), Mode::default(), (80, 24));
    screen.load(steps.take(executions).map(StepName::from));
    screen.press(KeyCode::End);
    screen.press(KeyCode::Char('7'));
    screen.assert_shows(&format!("Execution {executions}:"));
    screen
}

/// The median time of each key of a pair that undo each other. The screens take turns, so that both
/// meet the same noise.
fn medians(
    screens: &mut [Screen; 2],
    selected: Option<usize>,
    keys: [KeyCode; 2],
) -> [[f64; 2]; 2] {
    let mut times: [[Vec<f64>; 2]; 2] = Default::default();
    for _ in 0..SAMPLES {
        for (size, screen) in screens.iter_mut().enumerate() {
            if let Some(k) = selected {
                for key in format!(":why {k}").chars().map(KeyCode::Char).chain([KeyCode::Enter]) {
                    screen.press(key);
                }
                screen.assert_shows(&format!("Execution {k}:"));
            }
            for (at, key) in keys.into_iter().enumerate() {
                times[at][size].push(screen.press(key));
            }
        }
    }
    times.map(|of_key| {
        of_key.map(|mut times| {
            times.sort_by(f64::total_cmp);
            times[SAMPLES / 2]
        })
    })
}

pub fn long_runs() {
    use KeyCode::{Down, Enter, Left, PageDown, PageUp, Right, Up};
    println!("\nA key in view 7 at 80x24, in ms. Target: a ratio of at most 2.");
    println!("{:10} {:10} {:>7} {:>7} {:>6}", "selected", "key", "1000", "10000", "ratio");
    let mut screens = [1_000, 10_000].map(screen);
    let report = |screens: &mut [Screen; 2], selected: Option<usize>, keys: [KeyCode; 2]| {
        let times = medians(screens, selected, keys);
        let selected = selected.map_or("last".to_owned(), |k| k.to_string());
        for (key, [short, long]) in keys.into_iter().zip(times) {
            let key = format!("{key:?}");
            let ratio = long / short;
            println!("{selected:10} {key:10} {short:7.3} {long:7.3} {ratio:6.2}");
        }
    };
    for keys in [[Up, Down], [PageUp, PageDown], [Left, Right], [Enter, Left]] {
        report(&mut screens, None, keys);
    }
    report(&mut screens, Some(2), [Down, Up]);
    report(&mut screens, Some(1), [Down, Up]);
    println!("Reversing the oldest renumbers all the others, so this grows with the run:");
    report(&mut screens, Some(1), [Enter, Left]);

    println!("\nPeak memory in view 7. Target: each further execution costs about the same.");
    let sizes = [1_000, 10_000, 100_000];
    let peaks = sizes.map(memory::peak_of_causes);
    for at in 1..sizes.len() {
        let each = (peaks[at] - peaks[at - 1]) / (sizes[at] - sizes[at - 1]) as f64;
        println!("{:7} executions: {:4.0} MB, {each:.0} bytes each", sizes[at], peaks[at] / 1e6);
    }
}

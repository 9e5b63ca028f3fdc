//! The map of markings: its bounds, its command, claims, and its picture.

mod above;
mod claims;
mod large;
mod picture;
mod whole;

use std::collections::{HashSet, VecDeque};

use rpnstep::Mode;
use rpnstep::internals::net::{Net, Step};
use rpnstep::internals::rpn::{Marking, State};

fn mode_named(name: &str) -> Mode {
    *Mode::ALL.iter().find(|mode| mode.to_string().ends_with(name)).unwrap()
}

/// What a textbook search of whole states saw.
struct Seen {
    markings: HashSet<Marking>,
    edges: HashSet<(Marking, Step, Marking)>,
    is_all: bool,
}

/// Breadth-first for `limit` states, and then along seeded walks, which reach long histories.
fn plain_search(net: &Net, mode: Mode, start: &State, limit: usize) -> Seen {
    let mut seen = Seen {
        markings: HashSet::from([start.marking.clone()]),
        edges: HashSet::new(),
        is_all: false,
    };
    let mut after = |state: &State, step: Step| {
        let mut next = state.clone();
        next.fire(net, mode, step).unwrap();
        seen.markings.insert(next.marking.clone());
        seen.edges.insert((state.marking.clone(), step, next.marking.clone()));
        next
    };
    let mut open = VecDeque::from([start.clone()]);
    let mut known =
        HashSet::from([(start.marking.clone(), start.history.ids().collect::<Vec<_>>())]);
    while known.len() < limit
        && let Some(state) = open.pop_front()
    {
        for step in state.enabled(net, mode) {
            let next = after(&state, step);
            if known.insert((next.marking.clone(), next.history.ids().collect::<Vec<_>>())) {
                open.push_back(next);
            }
        }
    }
    let mut random = fastrand::Rng::with_seed(2021);
    for mut state in open.iter().rev().take(20).cloned() {
        for _ in 0..60 {
            let enabled: Vec<_> = state.enabled(net, mode).collect();
            let Some(step) = random.choice(enabled) else { break };
            state = after(&state, step);
        }
    }
    seen.is_all = open.is_empty();
    seen
}

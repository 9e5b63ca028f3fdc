//! Seeded random walks, for nets with too many states to visit them all.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use hashbrown::HashSet;

use super::{Progress, Report, Tried};
use crate::lockstep::{Divergence, Enabled, Extent, Lockstep, Reservation, Verdict};
use crate::net::{Move, Net, Step};

#[derive(Clone, Copy, Debug)]
pub struct Walks {
    pub count: usize,
    /// The most steps in one walk.
    pub length: usize,
    pub seed: u64,
}

/// Walks from `start` until the nets diverge. The counts are of distinct hashes, so they can
/// fall short of what was seen but never exceed it.
pub fn walk(start: &Lockstep, walks: Walks, progress: &Progress) -> Report {
    let mut random = fastrand::Rng::with_seed(walks.seed);
    let mut seen = Seen::nothing(start.net());
    let mut divergence = None;
    let mut finished = 0;
    while finished < walks.count && divergence.is_none() {
        let once = || walk_once(start, walks.length, &mut random, &mut seen, progress);
        match progress.watching(once) {
            Ending::Agreed => finished += 1,
            Ending::Diverged(trace) => divergence = Some(Divergence::at(start, trace, false)),
            Ending::Stopped => break,
        }
    }
    let extent = if seen.states.is_empty() { Extent::Nowhere } else { Extent::Walks(finished) };
    let mut verdict = Verdict::of_search(start.subject(), extent, divergence.as_ref());
    if finished < walks.count && divergence.is_none() {
        verdict.reserve(Reservation::Cut(progress.limit()));
    }
    let mut report = Report {
        states: seen.states.len(),
        edges: seen.edges.len(),
        markings: seen.markings.len(),
        divergence,
        untried: start.net().steps().filter(|&step| !seen.tried.has(step)).collect(),
        // Walks are no search of the states, so they show nothing of the rest.
        ..Report::of(verdict)
    };
    report.add_dead();
    report.decide_by_mode();
    report
}

enum Ending {
    Agreed,
    Diverged(Vec<Move>),
    Stopped,
}

fn walk_once(
    start: &Lockstep,
    length: usize,
    random: &mut fastrand::Rng,
    seen: &mut Seen,
    progress: &Progress,
) -> Ending {
    let mut pair = start.clone();
    let mut enabled = Enabled::default();
    let mut trace = Vec::new();
    loop {
        pair.fill_enabled(&mut enabled);
        if progress.is_stopped() {
            return Ending::Stopped;
        }
        let state = seen.add_state(&pair);
        progress.report(seen.states.len());
        if !pair.corresponds(&enabled) {
            return Ending::Diverged(trace);
        }
        // A step is drawn even at the end of a walk. The walks that a seed gives depend on that.
        let Some(step) = random_step(random, &enabled.rpn) else { return Ending::Agreed };
        if trace.len() >= length {
            return Ending::Agreed;
        }
        let moves: Vec<_> = pair.moves(&enabled).filter(|next| next.step == step).collect();
        let index = if moves.len() > 1 { random.usize(..moves.len()) } else { 0 };
        let chosen = moves[index];
        seen.add_edge(state, chosen);
        pair.fire_enabled(chosen);
        trace.push(chosen);
    }
}

/// What the walks have come by. States, edges and markings are kept only as hashes.
struct Seen {
    states: HashSet<u64>,
    edges: HashSet<u64>,
    markings: HashSet<u64>,
    tried: Tried,
}

impl Seen {
    fn nothing(net: &Net) -> Self {
        Self {
            states: HashSet::new(),
            edges: HashSet::new(),
            markings: HashSet::new(),
            tried: Tried::none(net),
        }
    }

    /// Returns the state's hash.
    fn add_state(&mut self, pair: &Lockstep) -> u64 {
        let marking = hash(&pair.rpn().marking);
        let mut coloured_key = Vec::new();
        pair.side().append_key(&mut coloured_key);
        let history: Vec<_> = pair.rpn().history.ids().collect();
        let state = hash((marking, history, coloured_key));
        self.markings.insert(marking);
        self.states.insert(state);
        state
    }

    fn add_edge(&mut self, state: u64, chosen: Move) {
        self.edges.insert(hash((state, chosen)));
        self.tried.add(chosen.step);
    }
}

/// The hasher has no random seed, so the counts are the same in every run.
fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

/// One of the sorted `steps`, two times in three a forward one. Reversals soon outnumber those,
/// and an even choice would keep a walk near the start.
pub fn random_step(random: &mut fastrand::Rng, steps: &[Step]) -> Option<Step> {
    let (forward, reverse) = steps.split_at(steps.partition_point(|step| step.is_forward()));
    let go_forward = reverse.is_empty() || (!forward.is_empty() && random.u8(..3) > 0);
    random.choice(if go_forward { forward } else { reverse }).copied()
}

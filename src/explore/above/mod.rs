//! A finite bound from above on the markings of a net, however many states it has. `docs/soundness.md`
//! says why it misses none.

mod outline;
mod rules;

use std::collections::VecDeque;
use std::ops::ControlFlow;

use super::Progress;
use super::interner::Interner;
use crate::net::{Goal, Mode, Net, TransitionId};
use crate::rpn::{Marking, State};
use outline::Past;
use rules::Rules;

/// The outlines of a part with many transitions are large, so their memory is limited too.
const MOST_BYTES: usize = 400 << 20;

/// What is to be bounded.
pub(super) struct Above<'a> {
    pub net: &'a Net,
    pub mode: Mode,
    /// Only these fire. They are in file order.
    pub transitions: &'a [TransitionId],
    /// The search gives up at a marking that meets it.
    pub goal: Option<&'a Goal>,
    /// The most markings or outlines to store.
    pub most: usize,
    pub progress: &'a Progress,
}

impl Above<'_> {
    /// Packed markings, among which is every one that `start` leads to. The first is that of `start`.
    /// `None` if the goal or a limit came first.
    pub fn markings(&self, start: &State) -> Option<Interner> {
        let rules = Rules { net: self.net, mode: self.mode, transitions: self.transitions };
        let mut past = Past::empty(self.transitions.len());
        for at in start.history.order().iter().filter_map(|&t| rules.position(t)) {
            past.fire(at);
        }
        let mut outlines = Outlines::default();
        self.add(&mut outlines, &start.marking, &past).continue_value()?;
        while let Some(id) = outlines.open.pop_front() {
            let outline = &mut outlines.all[id];
            outline.is_open = false;
            let marking = Marking::unpack(self.net, outlines.markings.get(outline.marking));
            let past = outline.past.clone();
            let mut visit = |marking: &Marking, past: &Past| self.add(&mut outlines, marking, past);
            rules.follow(&marking, &past, &mut visit).continue_value()?;
        }
        Some(outlines.markings)
    }

    /// The same if the history held no reversal back, which is looser, and often far quicker. Out of
    /// causal order the history decides where molecules go, so there is then no such bound.
    pub fn markings_without_history(&self, start: &Marking) -> Option<Interner> {
        if self.mode.sends_to_last_places() {
            return None;
        }
        let mut markings = Interner::default();
        let mut key = Vec::new();
        start.pack(self.net, &mut key);
        markings.add(&key);
        let mut followed = 0;
        while (followed as usize) < markings.len() {
            let mut marking = Marking::unpack(self.net, markings.get(followed));
            if self.gives_up_at(&marking) || markings.len() > self.most {
                return None;
            }
            for &t in self.transitions {
                if marking.enables(self.net, t).is_ok() {
                    marking.pack_after(self.net, t, &mut key);
                    markings.intern(&key);
                }
                if !self.net.transition(t).irreversible
                    && let Some(reversed) = marking.reversed(self.net, t)
                {
                    key.clear();
                    reversed.pack(self.net, &mut key);
                    markings.intern(&key);
                }
            }
            followed += 1;
        }
        Some(markings)
    }

    fn gives_up_at(&self, marking: &Marking) -> bool {
        self.progress.is_stopped()
            || self.goal.is_some_and(|goal| marking.satisfies(self.net, goal))
    }

    fn add(&self, outlines: &mut Outlines, marking: &Marking, past: &Past) -> ControlFlow<()> {
        outlines.add(self.net, marking, past);
        let most = self.most.min(MOST_BYTES / Past::bytes(self.transitions.len()));
        if self.gives_up_at(marking) || outlines.all.len() > most {
            return ControlFlow::Break(());
        }
        self.progress.report(outlines.all.len());
        ControlFlow::Continue(())
    }
}

#[derive(Default)]
struct Outlines {
    markings: Interner,
    /// The key of an outline is its marking's id and the transitions that stand.
    keys: Interner,
    all: Vec<Outline>,
    /// Those that are new, or have grown since they were followed.
    open: VecDeque<usize>,
    /// This is kept only so that adding allocates no key.
    key: Vec<u8>,
}

struct Outline {
    marking: u32,
    past: Past,
    is_open: bool,
}

impl Outlines {
    fn add(&mut self, net: &Net, marking: &Marking, past: &Past) {
        self.key.clear();
        marking.pack(net, &mut self.key);
        let marking = self.markings.intern(&self.key);
        self.key.clear();
        self.key.extend(marking.to_le_bytes());
        self.key.extend(past.standing.as_slice().iter().flat_map(|word| word.to_le_bytes()));

        let id = self.keys.intern(&self.key) as usize;
        let Some(known) = self.all.get_mut(id) else {
            self.all.push(Outline { marking, past: past.clone(), is_open: true });
            self.open.push_back(id);
            return;
        };
        let has_grown = known.past.merge(past);
        if has_grown && !known.is_open {
            known.is_open = true;
            self.open.push_back(id);
        }
    }
}

/// The bound of the whole net from outlines alone, which the tests compare with plain searches.
#[cfg(feature = "internals")]
pub fn markings_from_above(net: &Net, mode: Mode, start: &State) -> Option<Vec<Marking>> {
    let transitions: Vec<_> = net.transitions.ids().collect();
    let progress = &Progress::default();
    let above = Above { net, mode, transitions: &transitions, goal: None, most: 20_000, progress };
    Some(above.markings(start)?.keys().map(|packed| Marking::unpack(net, packed)).collect())
}

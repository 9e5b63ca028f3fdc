//! A finite bound from above on the markings of a net, however many states it has. `docs/soundness.md`
//! says why it misses none.

mod outline;
mod pieces;
mod rules;
mod without_history;

use std::collections::VecDeque;
use std::ops::ControlFlow;

use super::Progress;
use super::interner::Interner;
use super::markings::{Folding, write_key};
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
    /// With it, one marking stands for those that are alike. Each swap of a binding must then be among
    /// the transitions, and outlines need a history that names no token.
    pub folding: Option<&'a Folding>,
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
        let rules = Rules::new(self.net, self.mode, self.transitions);
        let mut past = Past::empty(rules.positions());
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
            for step in self.steps_from(&marking) {
                rules.follow(&marking, &past, step, &mut visit).continue_value()?;
            }
        }
        Some(outlines.markings)
    }

    fn pack(&self, marking: &Marking, key: &mut Vec<u8>) {
        write_key(self.net, self.folding, marking, key);
    }

    fn gives_up_at(&self, marking: &Marking) -> bool {
        self.progress.is_stopped()
            || self.goal.is_some_and(|goal| marking.satisfies(self.net, goal))
    }

    fn add(&self, outlines: &mut Outlines, marking: &Marking, past: &Past) -> ControlFlow<()> {
        self.pack(marking, &mut outlines.key);
        outlines.add(past);
        let most = self.most.min(MOST_BYTES / past.bytes());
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
    /// Adds the outline whose marking is packed in `key`.
    fn add(&mut self, past: &Past) {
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

/// One of the two bounds, which the tests compare with plain searches.
#[cfg(feature = "internals")]
#[derive(Clone, Copy, Debug)]
pub enum Method {
    Outlines,
    WithoutHistory,
}

/// The bound of the whole net by one method alone.
#[cfg(feature = "internals")]
pub fn markings_from_above(
    net: &Net,
    mode: Mode,
    method: Method,
    start: &State,
) -> Option<Vec<Marking>> {
    let transitions = &Vec::from_iter(net.transitions.ids());
    let progress = &Progress::default();
    let above = Above { net, mode, transitions, folding: None, goal: None, most: 20_000, progress };
    let markings = match method {
        Method::Outlines => above.markings(start)?,
        Method::WithoutHistory => above.markings_without_history(&start.marking)?,
    };
    Some(markings.keys().map(|packed| Marking::unpack(net, packed)).collect())
}

//! A key of bounded length that is equal for equal histories: the id of all the whole stretches
//! of a history, then the executions after them. A search for markings can make do with less.

use std::sync::{Mutex, PoisonError};

use smallvec::SmallVec;

use super::interner::Interner;
use crate::net::HistoryId;
use crate::rpn::History;

/// Executions in one stored stretch.
const STRETCH: usize = 32;

/// How much of a history tells two states apart. Of those that it does not, a search keeps the first.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Detail {
    /// Which transitions stand.
    Standing,
    /// Also the order of their latest executions, and which of them have several.
    Order,
    /// How many executions each history has, which is all that a collective reversal reads.
    Counts,
    #[default]
    Whole,
}

/// The ids of the leading stretches of one changing history.
#[derive(Clone, Default)]
pub(super) struct HistoryKey {
    /// Each id stands for its stretch together with all those before it.
    stretch_ids: Vec<u32>,
}

impl HistoryKey {
    /// Forgets the ids that depend on more than the first `kept` executions.
    pub fn keep(&mut self, kept: usize) {
        self.stretch_ids.truncate(kept / STRETCH);
    }

    pub fn append(
        &mut self,
        history: &History,
        detail: Detail,
        stretches: &Mutex<Interner>,
        out: &mut Vec<u8>,
    ) {
        if detail == Detail::Whole {
            return self.append_whole(history, stretches, out);
        }
        let mut standing: SmallVec<[_; 16]> = history.latest_order().collect();
        if detail != Detail::Order {
            standing.sort_unstable();
        }
        for id in standing {
            let executions = history.indices(id).len();
            let has_several = detail == Detail::Order && executions > 1;
            out.extend((2 * id.index() as u16 + u16::from(has_several)).to_le_bytes());
            if detail == Detail::Counts {
                out.extend((executions as u32).to_le_bytes());
            }
        }
    }

    fn append_whole(&mut self, history: &History, stretches: &Mutex<Interner>, out: &mut Vec<u8>) {
        let (whole, rest) = history.order().as_chunks::<STRETCH>();
        let id = |&t| history.id(t);
        if self.stretch_ids.len() < whole.len() {
            let mut stored = stretches.lock().unwrap_or_else(PoisonError::into_inner);
            let start = out.len();
            for stretch in &whole[self.stretch_ids.len()..] {
                self.append_followed_by(stretch.iter().map(id), out);
                self.stretch_ids.push(stored.intern(&out[start..]));
                out.truncate(start);
            }
        }
        self.append_followed_by(rest.iter().map(id), out);
    }

    /// Appends the key of the stretches so far, followed by `executions`.
    fn append_followed_by(&self, executions: impl Iterator<Item = HistoryId>, out: &mut Vec<u8>) {
        // Zero stands for no stretch at all.
        let so_far = self.stretch_ids.last().map_or(0, |id| id + 1);
        out.extend_from_slice(&so_far.to_le_bytes());
        out.extend(executions.flat_map(|id| (id.index() as u16).to_le_bytes()));
    }
}

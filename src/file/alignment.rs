//! Which items of an edited list are which of the list as it was.

use std::ops::Range;
use std::time::{Duration, Instant};

use similar::DiffOp;
use similar::algorithms::{Capture, myers};

/// After this long the search for the fewest changes gives up, and pairs fewer items.
const PATIENCE: Duration = Duration::from_secs(1);

/// Pairs of an old item and a new one, in the order of both lists.
pub struct Alignment {
    /// For each old item, the new item that it has become.
    news: Vec<Option<usize>>,
    /// The other way round.
    olds: Vec<Option<usize>>,
}

impl Alignment {
    /// Pairs as many equal items as it can.
    pub fn of<T: PartialEq>(old: &[T], new: &[T]) -> Self {
        Self { news: vec![None; old.len()], olds: vec![None; new.len()] }.refined(old, new)
    }

    /// Pairs items that are left between two pairs, by a coarser key for each item.
    pub fn refined<T: PartialEq>(mut self, old: &[T], new: &[T]) -> Self {
        let deadline = Some(Instant::now() + PATIENCE);
        for (old_gap, new_gap) in self.gaps() {
            let mut changes = Capture::new();
            let Ok(()) = myers::diff_deadline(&mut changes, old, old_gap, new, new_gap, deadline);
            for change in changes.ops() {
                let &DiffOp::Equal { old_index, new_index, len } = change else { continue };
                for offset in 0..len {
                    self.news[old_index + offset] = Some(new_index + offset);
                    self.olds[new_index + offset] = Some(old_index + offset);
                }
            }
        }
        self
    }

    /// Pairs the items that are left between two pairs, first with first.
    pub fn completed(self) -> Self {
        // With a key that says nothing, any two items are equal.
        let old = vec![(); self.news.len()];
        let new = vec![(); self.olds.len()];
        self.refined(&old, &new)
    }

    fn gaps(&self) -> Vec<(Range<usize>, Range<usize>)> {
        let mut gaps = Vec::new();
        let mut old_start = 0;
        let mut new_start = 0;
        let pairs = self.news.iter().enumerate().filter_map(|(old, &new)| Some((old, new?)));
        for (old, new) in pairs.chain([(self.news.len(), self.olds.len())]) {
            if old_start < old && new_start < new {
                gaps.push((old_start..old, new_start..new));
            }
            old_start = old + 1;
            new_start = new + 1;
        }
        gaps
    }

    pub fn old_of(&self, new: usize) -> Option<usize> {
        self.olds[new]
    }

    pub fn new_of(&self, old: usize) -> Option<usize> {
        self.news[old]
    }
}

//! Trying net after net on every core. The answer is the first that fails in a fixed order, so nothing
//! depends on the number of threads.

use std::collections::BTreeMap;
use std::ops::{AddAssign, ControlFlow};
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::ground::{Ground, Supply};
use super::listing::children;
use super::random::random_shape;
use super::shape::Shape;
use crate::explore::progress::{Progress, Share};
use crate::explore::size::Size;
use crate::lockstep::Limit;

/// The children of so many nets are tried together. That is a few thousand.
const PARENTS_AT_ONCE: usize = 128;
const RANDOM_AT_ONCE: usize = 1_024;

/// How many nets did not fail, and how many of those say less than that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub nets: usize,
    /// All their runs within the bound on executions were checked, and they have others.
    pub bounded: usize,
    /// The limit on states came before even that.
    pub cut: usize,
    pub skipped: usize,
    /// CPN Tools would object to their translations.
    pub objected: usize,
    /// A part of their translations is not compared.
    pub with_gaps: usize,
}

impl Tally {
    /// A net that was checked in full.
    pub const ONE: Self =
        Self { nets: 1, bounded: 0, cut: 0, skipped: 0, objected: 0, with_gaps: 0 };

    pub fn partly_checked(self) -> usize {
        self.bounded + self.cut
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.nets += other.nets;
        self.bounded += other.bounded;
        self.cut += other.cut;
        self.skipped += other.skipped;
        self.objected += other.objected;
        self.with_gaps += other.with_gaps;
    }
}

/// What came of trying one net.
pub enum Outcome<F> {
    Passes(Tally),
    Fails(F),
    /// The hunt was stopped first.
    Unfinished,
}

impl<F> Outcome<F> {
    pub fn map<G>(self, fault: impl FnOnce(F) -> G) -> Outcome<G> {
        match self {
            Outcome::Passes(tally) => Outcome::Passes(tally),
            Outcome::Fails(found) => Outcome::Fails(fault(found)),
            Outcome::Unfinished => Outcome::Unfinished,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Swept {
    /// How many nets each finished size has. A random hunt finishes none, and counts those that it tried.
    pub sizes: BTreeMap<Size, usize>,
    /// It counts the nets before the first that failed or was left unfinished.
    pub tally: Tally,
    /// What kept it from checking every net, or every net before the one that failed.
    pub limit: Option<Limit>,
}

impl Swept {
    pub fn has_skipped_all(&self) -> bool {
        self.tally.skipped > 0 && self.tally.skipped == self.tally.nets
    }
}

pub struct Candidate {
    /// It counts from 1, through all sizes and shards.
    pub number: usize,
    pub shape: Shape,
}

/// `try_net` is called from several threads. The first net that fails is returned with its fault.
pub fn sweep<F: Send>(
    ground: &Ground,
    progress: &Progress,
    try_net: impl Fn(&Candidate) -> Outcome<F> + Sync,
) -> (Swept, Option<(Shape, F)>) {
    let mut sweep = Sweep {
        ground,
        progress,
        try_net: &try_net,
        numbered: 0,
        swept: Swept::default(),
        failed: None,
    };
    _ = match ground.supply {
        Supply::All => sweep.all(),
        Supply::Random { count, seed } => sweep.random(count, seed),
    };
    if sweep.swept.tally.cut > 0 {
        sweep.swept.limit.get_or_insert(Limit::States);
    }
    (sweep.swept, sweep.failed)
}

struct Sweep<'a, F> {
    ground: &'a Ground,
    progress: &'a Progress,
    try_net: &'a (dyn Fn(&Candidate) -> Outcome<F> + Sync),
    /// How many nets have got a number.
    numbered: usize,
    swept: Swept,
    failed: Option<(Shape, F)>,
}

/// Where a batch lies in the work that the progress bar shows.
#[derive(Clone, Copy)]
struct Stretch {
    size: Option<Size>,
    start: usize,
    length: usize,
    whole: usize,
}

impl<F: Send> Sweep<'_, F> {
    fn all(&mut self) -> ControlFlow<()> {
        let most = self.ground.class.most;
        let mut parents = vec![Shape::default()];
        for transitions in 1..=most.transitions {
            let mut grown = Vec::new();
            for bases in 1..=most.bases {
                for places in 2..=most.places {
                    self.one_size(Size::new(transitions, bases, places), &parents, &mut grown)?;
                }
            }
            parents = grown;
        }
        ControlFlow::Continue(())
    }

    /// The nets are added to `grown` if larger ones are to grow from them.
    fn one_size(
        &mut self,
        size: Size,
        parents: &[Shape],
        grown: &mut Vec<Shape>,
    ) -> ControlFlow<()> {
        let class = &self.ground.class;
        let parents: Vec<_> = parents.iter().filter(|parent| parent.size().fits_in(size)).collect();
        let nets_before = self.swept.tally.nets;
        for (batch, start) in parents.chunks(PARENTS_AT_ONCE).zip((0..).step_by(PARENTS_AT_ONCE)) {
            let of_size = |parent: &&Shape| children(parent, class, |grown| grown == size);
            let shapes: Vec<_> = batch.par_iter().with_max_len(1).flat_map_iter(of_size).collect();
            let mut numbered = Vec::new();
            for shape in shapes.iter().filter(|shape| shape.requires_every_base()) {
                self.numbered += 1;
                if self.ground.shard.has(self.numbered) {
                    numbered.push((self.numbered, shape));
                }
            }
            let shuffled =
                |(number, shape): (_, &Shape)| Candidate { number, shape: shape.shuffled() };
            let stretch =
                Stretch { size: Some(size), start, length: batch.len(), whole: parents.len() };
            self.try_each(numbered.into_par_iter().map(shuffled).collect(), stretch)?;
            if size.transitions < class.most.transitions {
                grown.extend(shapes);
            }
        }
        self.swept.sizes.insert(size, self.swept.tally.nets - nets_before);
        ControlFlow::Continue(())
    }

    fn random(&mut self, count: usize, seed: u64) -> ControlFlow<()> {
        let Ground { class, shard, .. } = self.ground;
        let progress = self.progress;
        for start in (0..count).step_by(RANDOM_AT_ONCE) {
            let length = RANDOM_AT_ONCE.min(count - start);
            let numbers = (start + 1..=start + length).into_par_iter();
            // Large nets take a while to grow, and a stopped hunt tries none of them.
            let wanted = numbers.filter(|&number| shard.has(number) && !progress.is_stopped());
            let grow = |number| Candidate { number, shape: random_shape(class, seed, number) };
            let stretch = Stretch { size: None, start, length, whole: count };
            self.try_each(wanted.map(grow).collect(), stretch)?;
        }
        ControlFlow::Continue(())
    }

    /// It breaks off if a net fails, or the hunt is stopped.
    fn try_each(&mut self, batch: Vec<Candidate>, stretch: Stretch) -> ControlFlow<()> {
        let mut outcomes = self.outcomes(&batch, stretch);
        let mut is_whole = true;
        for (at, Candidate { shape, .. }) in batch.iter().enumerate() {
            match outcomes.remove(&at).unwrap_or(Outcome::Unfinished) {
                Outcome::Passes(tally) if is_whole => self.count(shape, tally),
                Outcome::Passes(_) => {}
                Outcome::Unfinished => is_whole = false,
                Outcome::Fails(fault) => {
                    self.failed = Some((shape.clone(), fault));
                    break;
                }
            }
        }
        // A shard can have none of a batch, and must stop all the same.
        if !is_whole || (batch.is_empty() && self.progress.is_stopped()) {
            self.swept.limit = Some(self.progress.limit());
        }
        let has_ended = self.failed.is_some() || self.swept.limit.is_some();
        if has_ended { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn count(&mut self, shape: &Shape, tally: Tally) {
        self.swept.tally += tally;
        if self.ground.supply != Supply::All {
            *self.swept.sizes.entry(shape.size()).or_default() += 1;
        }
    }

    /// Each thread takes the next net in order, until one has failed.
    fn outcomes(&self, batch: &[Candidate], stretch: Stretch) -> BTreeMap<usize, Outcome<F>> {
        let Self { progress, try_net, .. } = *self;
        let nets_before = self.swept.tally.nets;
        let next = AtomicUsize::new(0);
        let work = |_: rayon::BroadcastContext| {
            let mut outcomes = Vec::new();
            while !progress.is_stopped() {
                let at = next.fetch_add(1, Ordering::Relaxed);
                let Some(candidate) = batch.get(at) else { break };
                let done = stretch.start as f64 + (stretch.length * at) as f64 / batch.len() as f64;
                let done = done / stretch.whole as f64;
                progress.report_share(Share { size: stretch.size, nets: nets_before + at, done });
                let outcome = try_net(candidate);
                if matches!(outcome, Outcome::Fails(_)) {
                    next.store(batch.len(), Ordering::Relaxed);
                }
                outcomes.push((at, outcome));
            }
            outcomes
        };
        rayon::broadcast(work).into_iter().flatten().collect()
    }
}

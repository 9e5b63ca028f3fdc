//! Which nets a hunt tries.

use super::class::Class;
use super::listing::keeps_more_than;
use crate::explore::size::Size;

/// Bases are named by letters, and nothing larger than this could be searched net by net.
const LARGEST: Size = Size::new(64, 26, 64);
/// Telling two nets apart can take every order of their transitions.
const MOST_LISTED_TRANSITIONS: usize = 8;
/// These take about 2 GB.
const MOST_KEPT: f64 = 10e6;

#[derive(Clone, Debug)]
pub struct Ground {
    pub class: Class,
    pub supply: Supply,
    pub shard: Shard,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Supply {
    /// Every net of the class, the smallest first.
    All,
    Random {
        count: usize,
        seed: u64,
    },
}

/// Every `of`-th net. The shards 1 to `of` are the whole, and shard 0 is the last one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub number: usize,
    pub of: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { number: 1, of: 1 };

    /// Nets are numbered from 1.
    pub(super) fn has(self, net: usize) -> bool {
        net % self.of == self.number % self.of
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NoGround {
    #[error("a net needs at least 1 transition, 1 base and 2 places")]
    TooSmall,
    #[error("a hunt has at most 64 transitions, 26 bases and 64 places, even with --random")]
    TooLarge,
    #[error(
        "the list of nets of this size would not fit in memory; --random 10000 tries some of them"
    )]
    TooMany,
    #[error("nets are listed up to 8 transitions; --random 10000 tries some larger ones")]
    TooManyTransitions,
    #[error("a shard is K/N, with K from 1 to N")]
    NoShard,
}

impl Ground {
    pub fn admit(&self) -> Result<(), NoGround> {
        let most = self.class.most;
        if self.shard.of == 0 || self.shard.number > self.shard.of {
            return Err(NoGround::NoShard);
        }
        if !Size::new(1, 1, 2).fits_in(most) {
            return Err(NoGround::TooSmall);
        }
        if !most.fits_in(LARGEST) {
            return Err(NoGround::TooLarge);
        }
        if self.supply != Supply::All {
            return Ok(());
        }
        let transitions = most.transitions.min(MOST_LISTED_TRANSITIONS);
        let listed = Class { most: Size { transitions, ..most }, ..self.class.clone() };
        if keeps_more_than(&listed, MOST_KEPT) {
            return Err(NoGround::TooMany);
        }
        if transitions < most.transitions {
            return Err(NoGround::TooManyTransitions);
        }
        Ok(())
    }
}

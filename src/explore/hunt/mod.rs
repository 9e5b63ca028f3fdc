//! Asking one question of many nets, to find the smallest on which it fails.

mod checks;
mod class;
mod fault;
mod ground;
mod listing;
mod naming;
mod random;
mod request;
mod shape;
mod shrink;
mod sweep;

pub use super::size::Size;
pub use checks::Checks;
pub use class::Feature;
pub use fault::{Fault, Mishap, PROGRAM_ALLOWANCE, Program, Trouble};
pub use ground::{NoGround, Shard, Supply};
pub use request::{Hunt, NoHunt, Quarry, Reversing, Strictness, Translator};
pub use shape::Shape;
pub use shrink::shrink;
pub use sweep::{Candidate, Outcome, Swept, Tally, sweep};

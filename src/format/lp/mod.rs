//! Answer-set facts, as the clingo encodings of the University of Cyprus take them.

mod read;
mod statements;
mod write;

pub(super) use read::{read_goal, read_net};
pub use write::write;

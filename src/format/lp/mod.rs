//! Answer-set facts, as the clingo encodings of the University of Cyprus take them.

mod arguments;
mod facts;
mod files;
mod goal;
mod predicates;
mod read;
mod skipping;
mod statements;
mod write;

pub(super) use goal::Constraints;
pub(super) use read::{read_goal, read_net};
pub use write::write;

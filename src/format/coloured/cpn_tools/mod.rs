//! The XML of CPN Tools and CPN IDE.

mod merge;
mod nodes;
mod pieces;
mod plan;
mod read;
mod read_declarations;
mod write;
mod write_declarations;

pub use plan::Plan;
pub(super) use read::read;
pub use write::write;

//! The formats that a net can be written in, and what each of them loses.

mod caveat;
mod target;
mod writing;

pub use caveat::Caveat;
pub use target::{ColouredFormat, Kind, SlidesFormat, Target};
pub use writing::{Export, TooLarge, Unwritable};

//! A coloured net as text that a person can edit.

mod read;
mod write;

pub(super) use read::{read, read_table};
pub use write::{table, text, write};

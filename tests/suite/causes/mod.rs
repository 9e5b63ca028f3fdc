//! What caused what in a run.

mod command;
pub mod definition;
mod lanes;
mod screen;

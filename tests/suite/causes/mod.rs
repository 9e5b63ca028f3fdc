//! What caused what in a run.

mod command;
mod definition;
mod lanes;
mod screen;

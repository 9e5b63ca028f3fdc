//! The whole app, driven by keys.

pub mod cues;
mod demos;
mod editing;
mod stepping;
mod talks;
mod views;

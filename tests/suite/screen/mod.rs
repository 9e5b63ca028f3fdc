//! The whole app, driven by keys.

mod demos;
mod editing;
mod stepping;
mod views;

//! What the stepper remembers between two keys.

pub mod app;
pub mod atlas;
pub mod job;
pub mod judge;
pub mod layouts;
pub mod moves;
pub mod player;
pub mod selection;
pub mod session;
pub mod talk;
mod travel;
pub mod view;
pub mod witness;

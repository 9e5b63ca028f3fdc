//! What the stepper remembers between two keys.

pub mod app;
pub mod atlas;
pub mod job;
pub mod judge;
pub mod layouts;
pub mod moves;
pub mod player;
pub mod session;
pub mod talk;
pub mod view;
pub mod witness;

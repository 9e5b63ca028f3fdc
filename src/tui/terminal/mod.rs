//! The only part that touches the terminal.

mod event_loop;
mod inputs;
mod keyboard;
mod listeners;
mod screen;
mod signals;

pub use event_loop::run;
#[cfg(feature = "internals")]
pub use keyboard::Keyboard;

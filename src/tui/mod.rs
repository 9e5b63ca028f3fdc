//! The stepper. Keys go from `terminal` through `actions` to `state`, and `draw` and `panes`
//! turn that into a frame.

mod actions;
mod commands;
mod draw;
mod panes;
mod state;
mod terminal;
mod widgets;

pub use draw::look::Look;
pub use state::app::App;
pub use state::session::Session;
pub use terminal::run;
#[cfg(feature = "internals")]
pub use {commands::COMMANDS, draw::look::Glyphs, state::app::Request, terminal::Keyboard};

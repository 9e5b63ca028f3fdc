//! The stepper: its state, its commands, and one file for each pane.

mod actions;
mod app;
mod commands;
mod completion;
mod dialog;
mod draw;
mod editor;
mod event_loop;
mod input;
mod job;
mod look;
mod moves;
mod panes;
mod picker;
mod player;
mod prompt;
mod session;
mod terminal;
mod text_input;
mod view;

pub use app::App;
pub use event_loop::run;
pub use look::Look;
pub use session::Session;
#[cfg(feature = "internals")]
pub use {app::Request, commands::COMMANDS};

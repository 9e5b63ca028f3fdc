//! The JSON that the commands print. `docs/commands.md` gives the shapes.

mod check;
mod hunt;
mod laws;
mod map;
mod output;
mod run;
mod searches;
mod values;
mod why;

pub use check::{check, check_coloured};
pub use hunt::{hunt, listed};
pub use laws::laws;
pub use map::MapObject;
pub use output::line;
pub use run::Run;
pub use searches::{analyse, reach, verify};
pub use why::why;

//! Documents for LaTeX that compile as they are.

mod beamer;
mod figure;
mod text;
mod tikz;

pub use beamer::write as write_beamer;
pub use figure::write as write_figure;

//! The one drawing of a net and its states. SVG, TikZ and Beamer only spell it.

mod arrow;
mod contents;
mod placing;
mod shape;
mod text;

pub use arrow::{Arrow, ROUNDING};
pub use contents::{Contents, Mark};
pub use placing::Picture;
pub use shape::{Shape, Side};
pub use text::{LINE, Piece, Text};

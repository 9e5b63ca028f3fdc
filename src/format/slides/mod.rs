//! A run as slides. The page and the Beamer file only spell them.

mod deck;
mod slide;
mod table;

pub use deck::{Deck, Titles, TooLarge};
pub use slide::Slide;
pub use table::{Cell, Table, Tone};

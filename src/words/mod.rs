//! How ids, molecules, reasons, differences and expressions are spelled for a person.

pub mod causes;
mod chains;
mod deeds;
pub mod explain;
pub mod findings;
pub mod formula;
pub mod hunt;
pub mod inspection;
pub mod laws;
pub mod map;
pub mod ml;
mod notation;
pub mod report;
mod text;
pub mod user;
pub mod verdict;

pub use chains::chains;
pub use notation::{Changed, Notation, triples};
pub use text::{
    abridged, as_sentence, capitalised, counted, grouped, in_columns, join, latest, listed,
    sentence, set,
};

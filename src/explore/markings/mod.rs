//! The markings that forward runs reach. Forward steps do not read the history, so none is kept.

mod folding;
mod graph;
mod reversing;
mod search;
mod store;
mod swaps;
mod system;

pub(super) use folding::{Folding, write_key};
pub(super) use graph::{Firing, Graph};
pub(super) use reversing::ReversingPart;
pub(super) use search::{Edge, ForwardSearch};
pub(super) use store::{MarkingId, MarkingStore};
pub(super) use swaps::{reversals_are_alike, with_swaps};
pub(super) use system::System;
pub use system::TransitionIndex;

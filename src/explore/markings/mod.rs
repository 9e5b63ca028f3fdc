//! The markings that forward runs reach. Forward steps do not read the history, so none is kept.

mod folding;
mod reversing;
mod search;
mod store;
mod system;

pub(super) use folding::Folding;
pub(super) use reversing::ReversingPart;
pub(super) use search::{Edge, ForwardSearch};
pub(super) use store::{MarkingId, MarkingStore};
pub(super) use system::System;
pub use system::TransitionIndex;

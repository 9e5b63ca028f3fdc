//! A user's coloured net: places that hold multisets, and transitions with any number of
//! bindings. Nothing here knows of reversing nets.

mod binder;
mod binding;
mod build;
mod cause;
mod draft;
mod engine;
mod fault;
mod inscription;
mod memory;
mod net;
mod plan;
mod problem;
mod search;
mod store;

pub use binding::Binding;
pub use cause::Cause;
pub use draft::{Draft, DraftArc, DraftPlace, DraftTransition, Text};
pub use engine::{Effect, Engine, Examination};
pub use fault::BindingFault;
pub use net::{Arc, Net, PlaceId, Site, Transition, TransitionId};
pub use problem::{Issue, Limit, Problem};
pub use store::Bag;

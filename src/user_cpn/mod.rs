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
mod names;
mod net;
mod objection;
mod plan;
mod problem;
mod search;
mod store;

pub use binding::Binding;
pub use cause::Cause;
pub use draft::{
    Draft, DraftArc, DraftPlace, DraftTransition, PlaceId, Site, Text, TransitionId, Twin,
};
pub use engine::{Effect, Engine, Examination};
pub use fault::BindingFault;
pub use names::{Naming, distinct_short_names, short_name};
pub use net::{Arc, Net, Transition};
pub use objection::{Grounds, Note, Objection, Unbindable};
pub use problem::{Issue, Limit, Located, Problem, Unlike};
pub use store::Bag;

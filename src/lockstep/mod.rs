//! Both nets driven together, and compared after every step.

mod correspondence;
mod culprit;
mod difference;
mod fault;
mod generated;
mod pair;
mod side;
mod timeline;
mod tree;
mod user;

pub use correspondence::{decode, decoding_terms};
pub use culprit::{Culprit, Part};
pub use difference::{Difference, Expected};
pub use fault::Fault;
pub use generated::Generated;
pub use pair::{Enabled, JointChange, Lockstep, Trial};
pub use side::{Coloured, Firing, Side};
pub use timeline::{Halt, Refusal, Timeline};
pub use tree::{NodeId, Tree};
pub use user::{Matched, Mismatch, Overrides, User};

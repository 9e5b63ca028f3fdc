//! Both nets driven together, and compared after every step.

mod correspondence;
mod culprit;
mod difference;
mod fault;
mod generated;
mod pair;
mod play;
mod side;
mod subject;
mod timeline;
mod tree;
mod user;

pub use correspondence::{decode, decoding_terms};
pub use culprit::{Blame, Culprit, Part};
pub use difference::{Difference, Expected};
pub use fault::Fault;
pub use generated::{Generated, Trees};
pub use pair::{Enabled, JointChange, Lockstep, Trial};
pub use play::{Halt, Refusal};
pub use side::{Firing, Side};
pub use subject::{Coloured, Subject};
pub use timeline::{NotTried, Timeline};
pub use tree::{NodeId, Tree};
use user::User;
pub use user::{Candidate, Gap, Gaps, Matched, Mismatch, NoValue, Node, Overrides, Spot, Standing};

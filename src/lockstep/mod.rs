//! Both nets driven together, and compared after every step.

mod correspondence;
mod cue;
mod culprit;
mod difference;
mod divergence;
mod fault;
mod generated;
mod pair;
mod play;
mod playback;
mod side;
mod subject;
mod timeline;
mod tree;
mod user;
mod verdict;

pub use correspondence::{decode, decoding_terms};
pub use cue::{Cue, Entry, View};
pub use culprit::{Blame, Culprit, Part};
pub use difference::{Difference, Expected};
pub use divergence::Divergence;
pub use fault::Fault;
pub use generated::{Generated, Trees};
pub use pair::{Enabled, JointChange, Lockstep, Trial};
pub use play::{Halt, Refusal};
pub use playback::{
    Ending, Finish, Moment, Scripted, Stop, Stopped, play_back, play_uncompared, play_unseen,
};
pub use side::{Firing, Side};
pub use subject::{Coloured, Subject};
pub use timeline::{MOST_DIFFERENCES, NotTried, Timeline};
pub use tree::{NodeId, Tree};
use user::User;
pub use user::{
    Assignment, Candidate, Evaluation, Gap, Gaps, Matched, Misfit, Mismatch, NoValue, Node,
    Overrides, Piece, PieceMarking, Proposal, Spot, Standalone, Standing,
};
pub use verdict::{Agreement, Extent, Limit, Reservation, Verdict};

pub use crate::ml::cancelling;
pub use crate::user_cpn::{BindingFault, Objection};

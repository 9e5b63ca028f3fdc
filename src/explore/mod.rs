//! Searches: every state of both nets, random walks, traces to a goal, and the marking graph.

mod analyse;
mod both_nets;
mod breadth_first;
mod expansion;
mod history_key;
mod interner;
mod markings;
mod model;
mod new_marking;
mod origins;
mod probe;
mod progress;
mod proper;
mod reach;
mod report;
mod space;
mod stuck;
mod tried;
mod verify;
mod walker;
mod walks;

pub use analyse::{Analysis, Count, Fired, Liveness, analyse, analyse_coloured};
pub use markings::TransitionIndex;
pub use progress::Progress;
pub use proper::Improper;
#[cfg(feature = "internals")]
pub use proper::is_proper;
pub use reach::{Allowed, Answer, Impossible, Query, Reached, reach};
pub use report::Report;
use tried::Tried;
pub use verify::{Order, verify, verify_in};
pub use walks::{Walks, random_step, walk};

pub const DEFAULT_MAX_STATES: usize = 1_000_000;

//! Searches: every state of both nets, random walks, traces to a goal, and graphs of markings.

mod above;
mod alone;
mod analyse;
mod bounds;
mod breadth_first;
mod claims;
mod digits;
mod expansion;
mod history_key;
pub mod hunt;
mod interner;
mod laws;
mod loops;
mod map;
mod markings;
mod model;
mod origins;
mod pace;
mod probe;
mod progress;
mod proper;
mod reach;
mod rollback;
mod size;
mod space;
mod tried;
mod verify;
mod walker;
mod walks;

#[cfg(feature = "internals")]
pub use above::{Method, markings_from_above};
pub use analyse::{Analysis, Count, Fired, Liveness, analyse, analyse_coloured};
pub use claims::{Decision, Truth, decide};
pub use laws::{Bar, Breach, Consequence, Law, Need, Ruling, Shortfall, Trial, Wrong, judge};
pub use loops::Loop;
pub use map::{
    Arrow, ArrowKind, Comparison, Differs, Map, MapIndex, Marked, Tokens, compare, differ, map,
};
pub use markings::TransitionIndex;
pub use probe::Played;
pub use progress::Progress;
pub use proper::Improper;
#[cfg(feature = "internals")]
pub use proper::is_proper;
pub use reach::{Allowed, Answer, Impossible, Query, Reached, reach};
pub use rollback::{Rollback, roll_back_collectively};
use tried::Tried;
pub use verify::{AllMarkings, Bounded, Order, Question, Report, Scope, verify};
pub use walks::{Walks, random_step, walk};

pub const DEFAULT_MAX_STATES: usize = 1_000_000;

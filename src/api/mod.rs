//! The public API: a thin, name-based front to the layers, which can then change freely.

mod causes;
mod error;
mod export;
mod hunt;
mod laws;
mod map;
mod nets;
mod requests;
mod results;
mod stepper;
mod workbench;

pub use causes::{Causes, Execution, Reversal};
pub use error::{Error, Problem, Problems};
pub use export::Export;
pub use hunt::{Counterexample, Hunt, Hunted};
pub use laws::{Bar, Breach, Laws, Ruling};
pub use map::{Edge, Map, Marking, Node};
pub use nets::{ColouredNet, Net};
pub use requests::{Goal, Limits, Script};
pub use results::{Analysis, Answer, Claim, Divergence, Moment, Reached, Verdict, Verification};
pub use stepper::Stepper;
pub use workbench::Workbench;

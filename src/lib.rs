//! Reversing Petri nets (RPNs), stepped beside their translation to coloured Petri nets (CPNs).
//!
//! The two nets run on separate engines. A [`Stepper`] fires each step on both and compares them.
//!
//! ```
//! use rpnstep::{Dependence, Mode, Net, Stepper};
//!
//! let net = Net::open("@figure1")?;
//! let mut stepper = Stepper::new(&net, Mode::Causal(Dependence::Structural));
//! for step in ["t1", "t2", "_t1"] {
//!     stepper.fire(step)?;
//! }
//!
//! // The reversing net and the coloured net, each read from its own state.
//! assert_eq!(stepper.history("t2")?, [1]);
//! assert_eq!(stepper.triples("t2")?, [(1, 1, 2), (1, 3, 2), (1, 4, 2)]);
//! assert_eq!(stepper.molecules("p4")?, ["b"]);
//! assert_eq!(stepper.enabled(), ["t1", "_t2"]);
//!
//! // The verdict.
//! assert!(stepper.corresponds());
//! # Ok::<(), rpnstep::Error>(())
//! ```
//!
//! A [`Workbench`] has the searches of the commands, plays scenarios, says what caused what, and exports.
//! Each of its methods has an example. A [`Hunt`] asks one question of all small nets.
//!
//! The definitions are those of Barylska and Gogolińska, *Acyclic and Cyclic Reversing
//! Computations in Petri Nets*, Fundamenta Informaticae 184(4), 2021.

#![cfg_attr(not(feature = "internals"), warn(missing_docs))]

mod cli;
mod explore;
mod file;
mod format;
mod generated_cpn;
mod layout;
mod lockstep;
mod ml;
mod net;
mod pasting;
mod rpn;
mod shell;
mod suggest;
mod translate;
mod tui;
mod user_cpn;
mod words;
mod workbench;

mod api;

pub use api::{
    Analysis, Answer, Bar, Breach, Causes, Claim, ColouredNet, Counterexample, Divergence, Edge,
    Error, Execution, Export, Goal, Hunt, Hunted, Laws, Limits, Map, Marking, Moment, Net, Node,
    Problem, Problems, Reached, Reversal, Ruling, Script, Stepper, Verdict, Verification,
    Workbench,
};
pub use cli::main;
pub use explore::hunt::{Feature, Size};
pub use explore::{Law, Liveness, Truth};
pub use format::export::Target as Format;
pub use lockstep::{Agreement, Limit};
pub use net::{Dependence, Mode};
pub use translate::Variant;

/// The private layers, for this crate's own tests and benchmarks. They can change in any release.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    macro_rules! open {
        ($($layer:ident)*) => {$(
            pub mod $layer {
                pub use crate::$layer::*;
            }
        )*};
    }
    open!(suggest net rpn generated_cpn translate ml user_cpn lockstep explore layout words file format workbench tui);
}

//! What is loaded, and every search and export of it. The commands, the stepper and the library
//! make a request here, and print the value that comes back.

mod bench;
mod editing;
mod goal;
mod search;
mod searches;
mod setup;
mod text;
mod user_net;

pub use bench::{Rules, Workbench};
pub use editing::Applied;
pub use goal::NoGoal;
pub use search::{Limits, Search};
pub use searches::{Method, Survey, analyse_alone};
pub use setup::{Given, Setup, Wanted};
pub use text::{Text, Which};
pub use user_net::UserNet;

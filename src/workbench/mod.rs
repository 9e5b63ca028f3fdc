//! What is loaded, and every search and export of it. The commands, the stepper and the library
//! make a request here, and print the value that comes back.

mod bench;
mod editing;
mod export;
mod files_read;
mod goal;
mod hunting;
mod search;
mod searches;
mod setup;
mod text;
mod user_net;
mod watching;
mod why;

pub use bench::{Rules, Workbench};
pub use editing::Applied;
pub use export::{ExportRequest, Live, NotExported, Stage, export_alone};
pub use files_read::{FilesRead, Role};
pub use goal::NoGoal;
pub use hunting::{NoStart, hunt, list};
pub use search::{Limits, Search};
pub use searches::{Method, Survey, analyse_alone};
pub use setup::{Given, Setup, Wanted};
pub use text::{Text, Which};
pub use user_net::UserNet;
pub use why::NoCauses;

//! The TOML format of nets and saved runs.

mod claims;
mod net;
mod reader;
mod relation;
mod scan;
mod scenarios;
pub mod write;

pub(super) use net::read_net;
pub(super) use reader::{Reader, Value};
pub use relation::with_relation;
pub(super) use scan::{Kind, scan};
pub use scenarios::read_run;

/// The newest `format` that this release reads, and the one it writes.
pub const FORMAT: i64 = 1;

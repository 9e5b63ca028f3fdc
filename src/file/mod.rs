//! Bytes on disk: where text comes from, its encodings, positions in it, and safe saving.

mod alignment;
pub mod builtin;
mod diagnostic;
pub mod encoding;
mod escape;
mod findings;
mod line_ends;
mod lines;
mod origin;
pub mod save;
mod source;
pub mod state;
mod watch;

pub use alignment::Alignment;
pub use diagnostic::{Diagnostic, MOST_MESSAGES, Severity, Topic, in_order};
pub use escape::{caption, escape};
pub use findings::Findings;
pub use lines::{Lines, Span};
pub use origin::Origin;
pub use source::{MOST_BYTES, ReadError, Source};
pub use watch::{Fingerprint, Watched};

//! Files in and out, and the words in which everything is shown.

pub mod builtin;
pub mod cpn_tools;
pub mod diagnostic;
pub mod document;
pub mod dot;
pub mod encoding;
pub mod explain;
pub mod export;
pub mod goal;
mod items;
pub mod json;
pub mod lp;
pub mod ml;
pub mod notation;
pub mod recovery;
pub mod save;
pub mod scenario;
pub mod source;
pub mod tikz;
pub mod toml;

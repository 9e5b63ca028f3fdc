//! A coloured net in a file. `cpn_tools` is the XML form and `cpn_toml` the text form, and the
//! files beside them hold what the two share.

pub mod cpn_toml;
pub mod cpn_tools;
mod document;
mod files;
mod generated;
mod locate;
mod messages;
mod sheet;
mod used_files;

pub use document::{ColouredDocument, text_form};
pub use files::ColouredFiles;
pub(super) use generated::{GuardSize, guard_sizes};
use locate::locate;
pub use sheet::Sheet;

use super::scenario::Scenario;
use crate::lockstep::Overrides;
use crate::user_cpn::Draft;

/// What a reader gets out of a file, before its ML is compiled.
#[derive(Default)]
pub(super) struct Contents {
    pub name: Option<String>,
    pub description: Option<String>,
    pub draft: Draft,
    pub overrides: Overrides,
    pub scenarios: Vec<Scenario>,
}

pub fn is_xml(text: &str) -> bool {
    text.trim_start().starts_with('<')
}

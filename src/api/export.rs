//! An export, as text.

use std::path::Path;

use super::error::{Error, not_exported};
use crate::file::save::{self, Existing};
use crate::format::export;
use crate::workbench::FilesRead;

/// A net, a figure or slides, in some [`Format`](crate::Format).
#[derive(Clone, Debug)]
pub struct Export {
    text: String,
    caveats: Vec<String>,
    read: FilesRead,
}

impl Export {
    pub(super) fn new(export: &export::Export, read: FilesRead) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        export.write(&mut bytes).map_err(not_exported)?;
        let text = String::from_utf8(bytes).map_err(not_exported)?;
        Ok(Self { text, caveats: export.caveats.iter().map(ToString::to_string).collect(), read })
    }

    /// What the file holds.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Each thing that the format leaves out, and what else its reader should know, in words.
    pub fn caveats(&self) -> &[String] {
        &self.caveats
    }

    /// Writes it to a file. It is an error if the export was made from that file.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        self.read.spare(path).map_err(not_exported)?;
        save::write(path, Existing::Replace, |out| out.write_all(self.text.as_bytes()))
            .map_err(not_exported)
    }
}

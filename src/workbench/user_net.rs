//! A user's coloured net: its text, its files, and what of it runs.

use std::path::PathBuf;
use std::sync::Arc;

use super::text::Text;
use crate::file::{Diagnostic, Findings, Fingerprint, Source};
use crate::format::coloured::{ColouredDocument, ColouredFiles, is_xml, text_form};
use crate::format::recovery::absolute_path;
use crate::lockstep::Matched;
use crate::net::{Mode, Net};

/// A user's coloured net, matched with the reversing net.
#[derive(Clone)]
pub struct Running {
    pub document: ColouredDocument,
    pub matched: Arc<Matched>,
    pub remarks: Vec<Diagnostic>,
}

impl Running {
    pub fn new(document: ColouredDocument, net: &Net, mode: Mode) -> Result<Self, Findings> {
        let (matched, remarks) = document.matched(net, mode)?;
        Ok(Self { document, matched, remarks })
    }
}

pub struct UserNet {
    /// In the stepper it is in the text form, whatever form the file has.
    pub text: Text,
    /// The last text that was good. Until there is one, the generated net stands in.
    pub running: Option<Running>,
    /// The file with the `[correspondence]` of a CPN Tools file, if one was named.
    pub table: Option<PathBuf>,
    /// The table's file, named or not, when it was last looked at.
    table_seen: Option<Fingerprint>,
}

impl UserNet {
    pub fn new(text: Text, table: Option<PathBuf>) -> Self {
        Self { text, running: None, table, table_seen: None }
    }

    /// Its ML may have errors, which the editor then shows.
    pub fn read(source: Source, table: Option<PathBuf>) -> Result<Self, Findings> {
        let table = if is_xml(&source.text) { table } else { None };
        let text = Text::new(text_form(source, table.as_deref())?);
        Ok(Self::new(text, table))
    }

    /// The paths are absolute, so that they can be saved and compared.
    pub fn files(&self) -> ColouredFiles {
        let origin = self.text.saved.origin.clone();
        ColouredFiles { origin, table: self.table.clone() }.map_paths(absolute_path)
    }

    /// A table that was written, added or removed changes the text as the net's file would.
    pub fn watch_table(&mut self) {
        let origin = self.text.saved.origin.clone();
        let files = ColouredFiles { origin, table: self.table.clone() };
        let now = files.table_path().and_then(|path| Fingerprint::of(&path));
        if now != self.table_seen {
            self.table_seen = now;
            self.text.read_again();
        }
    }
}

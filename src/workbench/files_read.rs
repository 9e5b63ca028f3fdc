//! Every file that was read, so that no output replaces one.

use std::fmt;
use std::path::Path;

use super::bench::Workbench;
use super::text::Which;
use crate::file::{Origin, Watched};
use crate::format::coloured::ColouredDocument;

/// What a file was read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Text(Which),
    /// That text has it in an `#include` or a `use`.
    NamedBy(Which),
    Table,
    Run,
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Role::Text(Which::Net) => "the net's own file",
            Role::Text(Which::Coloured) => "the coloured net's file",
            Role::NamedBy(Which::Net) => "a file that the net includes",
            Role::NamedBy(Which::Coloured) => "a file that the coloured net uses",
            Role::Table => "the file of the correspondence",
            Role::Run => "the file of the saved run",
        })
    }
}

#[derive(Debug, thiserror::Error)]
#[error("the output is {0}, which the export would replace")]
pub struct WouldReplace(Role);

#[derive(Clone, Debug, Default)]
pub struct FilesRead(Vec<(Origin, Role)>);

impl FilesRead {
    /// Those of a coloured net that has no reversing one beside it.
    pub fn of_coloured(coloured: &ColouredDocument) -> Self {
        let mut files = Self::default();
        files.add(coloured.source.whole_origin(), Role::Text(Which::Coloured));
        files.add_named(&coloured.named, Which::Coloured);
        if let Some(table) = &coloured.table {
            files.add(table.whole_origin(), Role::Table);
        }
        files
    }

    pub fn add(&mut self, origin: Origin, role: Role) {
        self.0.push((origin.whole(), role));
    }

    /// A file that was looked for and is not there holds nothing to lose.
    fn add_if_there(&mut self, path: &Path, role: Role) {
        if path.exists() {
            self.add(Origin::File(path.to_owned()), role);
        }
    }

    fn add_named(&mut self, named: &Watched, by: Which) {
        for path in named.paths() {
            self.add_if_there(path, Role::NamedBy(by));
        }
    }

    /// What `path` was read as, under any name or link.
    pub fn roles(&self, path: &Path) -> impl Iterator<Item = Role> {
        self.0.iter().filter(|(origin, _)| origin.is_file(path)).map(|&(_, role)| role)
    }

    pub fn spare(&self, output: &Path) -> Result<(), WouldReplace> {
        match self.roles(output).next() {
            Some(role) => Err(WouldReplace(role)),
            None => Ok(()),
        }
    }
}

impl Workbench {
    /// They are those of the nets that run, and those of the texts as they stand.
    pub fn files_read(&self) -> FilesRead {
        let mut files = FilesRead::default();
        for which in self.open_texts() {
            files.add(self.text(which).saved.whole_origin(), Role::Text(which));
        }
        for which in self.open_texts() {
            files.add_named(&self.named_files(which), which);
        }
        if let Some(table) = self.user.as_ref().and_then(|user| user.files().table_path()) {
            files.add_if_there(&table, Role::Table);
        }
        for origin in &self.runs_read {
            files.add(origin.clone(), Role::Run);
        }
        files
    }
}

//! The files that a user's coloured net is read from.

use std::path::{Path, PathBuf};

use crate::file::Origin;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ColouredFiles {
    pub origin: Origin,
    /// The file with the `[correspondence]` of a CPN Tools file, if one was named.
    pub table: Option<PathBuf>,
}

impl From<Origin> for ColouredFiles {
    fn from(origin: Origin) -> Self {
        Self { origin, table: None }
    }
}

impl ColouredFiles {
    /// Where the table is read from: the file that was named, or else one beside the net.
    pub fn table_path(&self) -> Option<PathBuf> {
        self.table.clone().or_else(|| Some(table_beside(self.origin.path()?)))
    }

    /// The same files, with each path passed through `moved`.
    pub fn map_paths(self, moved: impl Fn(&Path) -> PathBuf) -> Self {
        let origin = match self.origin {
            Origin::File(path) => Origin::File(moved(&path)),
            other => other,
        };
        Self { origin, table: self.table.map(|path| moved(&path)) }
    }
}

/// Where the `[correspondence]` of a CPN Tools file is looked for.
pub(super) fn table_beside(path: &Path) -> PathBuf {
    path.with_extension("correspondence.toml")
}

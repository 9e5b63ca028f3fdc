//! The files of ML that a coloured net names with `use`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::file::{MOST_BYTES, Origin, ReadError, Source, Watched};

/// This also ends a file that uses itself.
const MOST_FILES: usize = 100;

pub(super) struct UsedFiles<'a> {
    /// A net that is not in a file has none.
    folder: Option<&'a Path>,
    files: usize,
    /// The net and the files that it uses share one limit.
    bytes: usize,
    named: &'a mut Watched,
}

impl<'a> UsedFiles<'a> {
    pub fn beside(net: &'a Source, named: &'a mut Watched) -> Self {
        let folder = net.origin.path().and_then(Path::parent);
        Self { folder, files: 0, bytes: net.text.len(), named }
    }

    /// The error says why it is not read.
    pub fn read(&mut self, name: &str) -> Result<Arc<str>, String> {
        let folder = self.folder.ok_or("the net is not in a file, so nothing lies beside it")?;
        self.files += 1;
        if self.files > MOST_FILES {
            return Err(format!("a net can use at most {MOST_FILES} files"));
        }
        let relative = relative_path(name);
        let path = folder.join(&relative);
        self.named.note(&path);
        if !path.is_file() {
            return Err(format!("there is no file {} beside the net", relative.display()));
        }
        let text = match Source::read(&Origin::File(path)) {
            Ok(source) => source.text,
            Err(ReadError::Empty) => String::new(),
            Err(error) => return Err(error.to_string()),
        };
        if self.bytes + text.len() > MOST_BYTES {
            return Err(format!("with it the net passes the limit of {} MB", MOST_BYTES >> 20));
        }
        self.bytes += text.len();
        Ok(text.into())
    }
}

/// Most files come from Windows. A whole path is that of its author's machine, so only its last
/// part is kept.
fn relative_path(name: &str) -> PathBuf {
    let name = name.replace('\\', "/");
    let is_whole = name.starts_with('/') || name.contains(":/");
    if is_whole { name.rsplit('/').next().unwrap_or_default().into() } else { name.into() }
}

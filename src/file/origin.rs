//! Where text comes from: a file, standard input, or the binary itself.

use std::fs::{File, Metadata};
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::{fmt, io};

use super::escape;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    File(PathBuf),
    Stdin,
    Builtin(String),
}

impl From<&Path> for Origin {
    /// Reads a `NET` argument: a path, `-`, or `@name`.
    fn from(argument: &Path) -> Self {
        match argument.to_str() {
            Some("-") => Origin::Stdin,
            Some(text) if let Some(name) = text.strip_prefix('@') => {
                Origin::Builtin(name.to_lowercase())
            }
            _ => Origin::File(argument.to_owned()),
        }
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Origin::File(path) => path.display().fmt(f),
            Origin::Stdin => f.write_str("-"),
            Origin::Builtin(name) => write!(f, "@{name}"),
        }
    }
}

impl Origin {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Origin::File(path) => Some(path),
            _ => None,
        }
    }

    /// With a path that no change of the current folder affects.
    pub fn whole(&self) -> Self {
        match self.path().map(std::path::absolute) {
            Some(Ok(whole)) => Origin::File(whole),
            _ => self.clone(),
        }
    }

    /// Whether `path` is this very file, by any name or link.
    pub fn is_file(&self, path: &Path) -> bool {
        // The file may not exist yet.
        if self.whole() == Origin::File(path.to_owned()).whole() {
            return true;
        }
        let Some(this) = self.metadata() else { return false };
        let Ok(other) = path.metadata() else { return false };
        this.dev() == other.dev() && this.ino() == other.ino()
    }

    /// Standard input has metadata only if the shell has redirected a plain file to it.
    fn metadata(&self) -> Option<Metadata> {
        match self {
            Origin::File(path) => path.metadata().ok(),
            Origin::Stdin => {
                let file = File::from(io::stdin().as_fd().try_clone_to_owned().ok()?);
                file.metadata().ok().filter(Metadata::is_file)
            }
            Origin::Builtin(_) => None,
        }
    }

    /// [`Origin::label`] without the folder.
    pub fn file_name(&self) -> String {
        match self.path().and_then(Path::file_name) {
            Some(name) => escape(&name.to_string_lossy()).into_owned(),
            None => self.label(),
        }
    }

    /// The name to show in a message.
    pub fn label(&self) -> String {
        match self {
            Origin::Stdin => "<stdin>".to_owned(),
            _ => escape(&self.to_string()).into_owned(),
        }
    }
}

//! Why a file was not written, and what has become of it.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use thiserror::Error;

#[derive(Debug, Error)]
#[error("cannot write {}: {failure}", path.display())]
pub struct SaveError {
    path: PathBuf,
    failure: Failure,
}

impl SaveError {
    pub(super) fn new(path: &Path, failure: Failure) -> Self {
        Self { path: path.to_owned(), failure }
    }
}

#[derive(Debug, Error)]
pub enum Failure {
    /// The file is as it was.
    #[error("{}", cause(.0))]
    Unchanged(#[from] io::Error),
    #[error("it must be written in place, and no backup can be made: {}", cause(.0))]
    NoBackup(io::Error),
    #[error("{}; its old contents are in {}", cause(source), backup.display())]
    Damaged { source: io::Error, backup: PathBuf },
}

/// The system's words, without the name of the temporary file that they came from.
fn cause(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::AlreadyExists => "it exists already".to_owned(),
        ErrorKind::StorageFull => "the disk is full".to_owned(),
        ErrorKind::QuotaExceeded => "your disk quota is used up".to_owned(),
        ErrorKind::FileTooLarge => "it would be larger than a file may be here".to_owned(),
        ErrorKind::NotFound => "its folder does not exist".to_owned(),
        ErrorKind::IsADirectory => "it is a folder".to_owned(),
        kind @ (ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) => kind.to_string(),
        _ => error.to_string().split(" at path ").next().unwrap_or_default().to_owned(),
    }
}

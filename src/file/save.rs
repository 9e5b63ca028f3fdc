//! Writing a file so that a failure leaves the old one whole.

use std::fs::{self, Permissions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::path::{Path, PathBuf};

use thiserror::Error;

/// Linux gives up on a chain of more symbolic links than this.
const MOST_LINKS: usize = 40;

#[derive(Debug, Error)]
#[error("cannot write {}: {}", path.display(), cause(source))]
pub struct SaveError {
    path: PathBuf,
    source: io::Error,
}

/// The system's words, without the name of the temporary file that they came from.
fn cause(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::AlreadyExists => "it exists already".to_owned(),
        ErrorKind::StorageFull => "the disk is full".to_owned(),
        ErrorKind::NotFound => "its folder does not exist".to_owned(),
        ErrorKind::IsADirectory => "it is a folder".to_owned(),
        kind @ (ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) => kind.to_string(),
        _ => error.to_string().split(" at path ").next().unwrap_or_default().to_owned(),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existing {
    Replace,
    Refuse,
}

/// Writes beside the file and renames over it. A symbolic link and the permissions are kept.
pub fn write(
    path: &Path,
    existing: Existing,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), SaveError> {
    write_through(path, existing, contents)
        .map_err(|source| SaveError { path: path.to_owned(), source })
}

fn write_through(
    path: &Path,
    existing: Existing,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if existing == Existing::Refuse && path.symlink_metadata().is_ok() {
        return Err(ErrorKind::AlreadyExists.into());
    }
    let old = fs::metadata(path).ok();
    if let Some(old) = &old {
        // A rename would replace a device or a pipe, and would get round a write protection.
        let file = fs::OpenOptions::new().write(true).open(path)?;
        if !old.is_file() {
            return write_buffered(&file, contents);
        }
    }
    let target = link_target(path)?;
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // A replacement stays private until it has the permissions of the old file.
    let mode = if old.is_some() { 0o600 } else { 0o666 };
    let file =
        tempfile::Builder::new().permissions(Permissions::from_mode(mode)).tempfile_in(folder)?;
    write_buffered(file.as_file(), contents)?;
    if let Some(old) = old {
        // Only root may give a file away; anyone else already owns it or cannot.
        _ = chown(file.path(), Some(old.uid()), Some(old.gid()));
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    match existing {
        Existing::Replace => file.persist(&target)?,
        Existing::Refuse => file.persist_noclobber(&target)?,
    };
    Ok(())
}

fn write_buffered(
    file: &fs::File,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    contents(&mut out)?;
    out.flush()
}

/// Where a chain of links ends, even if nothing is there yet.
fn link_target(path: &Path) -> io::Result<PathBuf> {
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(next) = fs::read_link(&target) else { return Ok(target) };
        target = target.parent().unwrap_or(Path::new("")).join(next);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

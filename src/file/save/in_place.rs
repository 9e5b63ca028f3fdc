//! Writing into the old file itself, with a backup for as long as that takes.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

use tempfile::NamedTempFile;

use super::error::Failure;
use super::links::{folder_of, sync_folder};
use crate::file::state;

/// The most letters of a file's name that its backup takes over, so that its own name is allowed.
const LONGEST_STEM: usize = 50;

/// `old` is the file at `path`, open for writing.
pub fn write(path: &Path, old: &File, new: impl Read) -> Result<(), Failure> {
    let mut backup = back_up(path).map_err(Failure::NoBackup)?;
    let Err(source) = overwrite(old, new) else { return Ok(()) };
    if backup.reopen().and_then(|contents| overwrite(old, contents)).is_ok() {
        return Err(Failure::Unchanged(source));
    }
    backup.disable_cleanup(true);
    Err(Failure::Damaged { source, backup: backup.path().to_owned() })
}

/// The file is cut only at the end, so on a full disk it still has the room for its old contents.
fn overwrite(mut file: &File, mut contents: impl Read) -> io::Result<()> {
    file.rewind()?;
    let length = io::copy(&mut contents, &mut file)?;
    file.set_len(length)?;
    file.sync_all()
}

/// A copy beside the file is the easiest to find after a crash, so that is tried first.
fn back_up(path: &Path) -> io::Result<NamedTempFile> {
    if let Ok(backup) = copy_into(folder_of(path), path) {
        return Ok(backup);
    }
    if let Some(folder) = state::folder()
        && state::create(&folder).is_ok()
        && let Ok(backup) = copy_into(&folder, path)
    {
        return Ok(backup);
    }
    copy_into(&std::env::temp_dir(), path)
}

/// Only the user can read the copy.
fn copy_into(folder: &Path, path: &Path) -> io::Result<NamedTempFile> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let stem: String = name.chars().take(LONGEST_STEM).collect();
    let mut copy =
        tempfile::Builder::new().prefix(&format!("{stem}.")).suffix(".old").tempfile_in(folder)?;
    io::copy(&mut File::open(path)?, copy.as_file_mut())?;
    copy.as_file().sync_all()?;
    sync_folder(copy.path());
    Ok(copy)
}

//! Writing a file so that it keeps all that belongs to it, and a failure loses nothing.

mod error;
pub mod in_place;
mod links;
mod twin;

use std::fs::{File, OpenOptions, Permissions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use error::Failure;
pub use error::SaveError;
use links::{Destination, folder_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existing {
    Replace,
    Refuse,
}

/// Writes beside the file and renames over it, if that changes nothing but its contents.
/// Otherwise it writes in place, with a backup.
pub fn write(
    path: &Path,
    existing: Existing,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), SaveError> {
    write_through(path, existing, contents).map_err(|failure| SaveError::new(path, failure))
}

/// Whether a write to `path` gives a file that others can lie beside, and goes to no stream or device.
pub fn is_plain_file(path: &Path) -> bool {
    let Ok(Destination::File(target)) = Destination::of(path) else { return false };
    target.is_file() || !target.exists()
}

fn write_through(
    path: &Path,
    existing: Existing,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    if existing == Existing::Refuse && path.symlink_metadata().is_ok() {
        return Err(io::Error::from(ErrorKind::AlreadyExists).into());
    }
    match Destination::of(path)? {
        Destination::Stdout => write_buffered(io::stdout(), contents)?,
        Destination::Stderr => write_buffered(io::stderr(), contents)?,
        Destination::Descriptor => {
            write_buffered(OpenOptions::new().append(true).open(path)?, contents)?;
        }
        // A rename would get round a write protection, so the file is opened in any case.
        Destination::File(target) => match OpenOptions::new().write(true).open(&target) {
            Ok(old) => replace(&target, &old, contents)?,
            Err(error) if error.kind() == ErrorKind::NotFound => {
                create(&target, existing, contents)?;
            }
            Err(error) => return Err(error.into()),
        },
    }
    Ok(())
}

fn create(
    path: &Path,
    existing: Existing,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let as_the_umask_allows = Permissions::from_mode(0o666);
    let new =
        tempfile::Builder::new().permissions(as_the_umask_allows).tempfile_in(folder_of(path))?;
    write_buffered(new.as_file(), contents)?;
    new.as_file().sync_all()?;
    match existing {
        Existing::Replace => new.persist(path)?,
        Existing::Refuse => new.persist_noclobber(path)?,
    };
    links::sync_folder(path);
    Ok(())
}

fn replace(
    path: &Path,
    old: &File,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let is_device_or_pipe = !old.metadata()?.is_file();
    if is_device_or_pipe {
        return Ok(write_buffered(old, contents)?);
    }
    let Some(twin) = twin::beside(path, old) else {
        let mut bytes = Vec::new();
        contents(&mut bytes)?;
        return in_place::write(path, old, bytes.as_slice());
    };
    write_buffered(twin.as_file(), contents)?;
    twin.as_file().sync_all()?;
    // A file that is mounted on its own, as into a container, cannot be renamed over.
    if let Err(refused) = twin.persist(path) {
        return in_place::write(path, old, refused.file.reopen()?);
    }
    links::sync_folder(path);
    Ok(())
}

fn write_buffered(
    file: impl Write,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    contents(&mut out)?;
    out.flush()
}

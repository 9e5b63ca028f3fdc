//! Where a path leads.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// Linux gives up on a chain of more symbolic links than this.
const MOST_LINKS: usize = 40;

pub enum Destination {
    Stdout,
    Stderr,
    /// Something else that a process holds open, and may have written to.
    Descriptor,
    /// The end of a chain of symbolic links, even if nothing is there yet.
    File(PathBuf),
}

impl Destination {
    pub fn of(path: &Path) -> io::Result<Self> {
        let mut target = path.to_owned();
        for _ in 0..MOST_LINKS {
            if let Some(descriptor) = Self::of_descriptor(&target) {
                return Ok(descriptor);
            }
            let Ok(next) = fs::read_link(&target) else { return Ok(Self::File(target)) };
            target = folder_of(&target).join(next);
        }
        Err(io::Error::other("its symbolic links form a loop"))
    }

    /// It is `None` unless `path` is in a folder such as `/dev/fd`, where `/dev/stdout` leads.
    fn of_descriptor(path: &Path) -> Option<Self> {
        let folder = folder_of(path).canonicalize().ok()?;
        let own_in_proc = format!("/proc/{}/fd", std::process::id());
        let is_own = folder == Path::new("/dev/fd") || folder == Path::new(&own_in_proc);
        let lists_descriptors = is_own || folder.starts_with("/proc") && folder.ends_with("fd");
        match path.file_name()?.to_str()? {
            "1" if is_own => Some(Self::Stdout),
            "2" if is_own => Some(Self::Stderr),
            _ => lists_descriptors.then_some(Self::Descriptor),
        }
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Makes the name `path` outlast a power cut. Not every folder can be synced, and the file is
/// written by now, so that is no failure.
pub fn sync_folder(path: &Path) {
    if let Ok(folder) = File::open(folder_of(path)) {
        _ = folder.sync_all();
    }
}

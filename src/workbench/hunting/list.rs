//! Writing out the nets of a hunt for other tools.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::examiner::document_of;
use crate::explore::hunt::{Candidate, Hunt, NoHunt, Outcome, Size, Swept, Tally, sweep};
use crate::format::toml::write::net_text;
use crate::workbench::search::{Limits, Search};

#[derive(Debug, thiserror::Error)]
#[error("{}: {error}", path.display())]
pub struct NotListed {
    path: PathBuf,
    error: io::Error,
}

/// Each net gets a file in `folder`, which is named by its size and its number. Nothing is checked.
pub fn list(
    hunt: Hunt,
    folder: PathBuf,
    limits: Limits,
) -> Result<Search<Result<Swept, NotListed>>, NoHunt> {
    hunt.admit()?;
    Ok(Search::new(limits, move |progress| {
        fs::create_dir_all(&folder).map_err(|error| NotListed { path: folder.clone(), error })?;
        let (swept, failed) = sweep(&hunt.ground, progress, |Candidate { number, shape }| {
            let Size { transitions, bases, places } = shape.size();
            let path = folder.join(format!("{transitions}-{bases}-{places}-{number:07}.toml"));
            match create(&path, &net_text(&document_of(shape, &hunt.reversing))) {
                Ok(()) => Outcome::Passes(Tally::ONE),
                Err(error) => Outcome::Fails(NotListed { path, error }),
            }
        });
        match failed {
            Some((_, why)) => Err(why),
            None => Ok(swept),
        }
    }))
}

/// A file that is there already must have this very text. There are too many files to sync each.
fn create(path: &Path, text: &str) -> io::Result<()> {
    match File::create_new(path) {
        Ok(mut file) => file.write_all(text.as_bytes()).inspect_err(|_| _ = fs::remove_file(path)),
        Err(error) if error.kind() != ErrorKind::AlreadyExists => Err(error),
        Err(_) if path.is_file() && fs::read(path)? == text.as_bytes() => Ok(()),
        Err(_) => Err(io::Error::other("another file has this name; list into a new folder")),
    }
}

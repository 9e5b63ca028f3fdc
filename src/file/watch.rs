//! Noticing that a file holds something else than it did.

use std::collections::BTreeMap;
use std::fs::File;
use std::hash::{DefaultHasher, Hasher};
use std::io::Read;
use std::path::{Path, PathBuf};

use super::MOST_BYTES;

/// It is of the contents, since an edit can keep both the size and the time of change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingerprint(u64);

impl Fingerprint {
    /// `None` unless it is a plain file that can be read. Reading a pipe could block.
    pub fn of(path: &Path) -> Option<Self> {
        if !path.is_file() {
            return None;
        }
        let mut bytes = Vec::new();
        File::open(path).ok()?.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes).ok()?;
        let mut hasher = DefaultHasher::new();
        hasher.write(&bytes);
        Some(Self(hasher.finish()))
    }
}

/// Files as they were when each was last looked at. A missing one counts too, since it may appear.
#[derive(Clone, Debug, Default)]
pub struct Watched(BTreeMap<PathBuf, Option<Fingerprint>>);

impl Watched {
    /// A file is noted before it is read, so that no edit falls between the two unnoticed.
    pub fn note(&mut self, path: &Path) {
        let whole = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        self.0.entry(whole).or_insert_with(|| Fingerprint::of(path));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.keys().map(PathBuf::as_path)
    }

    /// Takes in what a `later` look has seen.
    pub fn update(&mut self, later: Self) {
        self.0.extend(later.0);
    }

    /// Whether some file that both have seen is not the same in both.
    pub fn contradicts(&self, other: &Self) -> bool {
        self.0.iter().any(|(path, seen)| other.0.get(path).is_some_and(|other| other != seen))
    }

    /// Returns one of the files that have changed since the last look.
    pub fn look_again(&mut self) -> Option<PathBuf> {
        let mut changed = None;
        for (path, seen) in &mut self.0 {
            let now = Fingerprint::of(path);
            if std::mem::replace(seen, now) != now {
                changed = Some(path.clone());
            }
        }
        changed
    }
}

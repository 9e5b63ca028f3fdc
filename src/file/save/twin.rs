//! A new file that is the same as an old one in all but its contents.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{File, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::Path;

use tempfile::NamedTempFile;
use xattr::FileExt;

use super::links::folder_of;

/// An empty twin of `old` in the folder of `path`, if there can be one.
pub fn beside(path: &Path, old: &File) -> Option<NamedTempFile> {
    let has_other_names = old.metadata().ok()?.nlink() > 1;
    if has_other_names {
        return None;
    }
    let twin = NamedTempFile::new_in(folder_of(path)).ok()?;
    let wanted = Belongings::of(old).ok()?;
    wanted.give_to(twin.as_file()).ok()?;
    // Some file systems take a change without an error, and ignore it.
    (Belongings::of(twin.as_file()).ok()? == wanted).then_some(twin)
}

/// What a file has besides its names and its contents.
#[derive(PartialEq, Eq)]
struct Belongings {
    owner: u32,
    group: u32,
    permissions: Permissions,
    /// Access lists are among these.
    attributes: BTreeMap<OsString, Vec<u8>>,
}

impl Belongings {
    fn of(file: &File) -> io::Result<Self> {
        let metadata = file.metadata()?;
        Ok(Self {
            owner: metadata.uid(),
            group: metadata.gid(),
            permissions: metadata.permissions(),
            attributes: attributes(file)?,
        })
    }

    fn give_to(&self, file: &File) -> io::Result<()> {
        let has = Self::of(file)?;
        if (has.owner, has.group) != (self.owner, self.group) {
            fchown(file, Some(self.owner), Some(self.group))?;
        }
        // A new file inherits the default access list of its folder.
        for name in has.attributes.keys() {
            if !self.attributes.contains_key(name) {
                file.remove_xattr(name)?;
            }
        }
        for (name, value) in &self.attributes {
            if has.attributes.get(name) != Some(value) {
                file.set_xattr(name, value)?;
            }
        }
        file.set_permissions(self.permissions.clone())
    }
}

fn attributes(file: &File) -> io::Result<BTreeMap<OsString, Vec<u8>>> {
    let mut attributes = BTreeMap::new();
    let names = match file.list_xattr() {
        Err(error) if error.kind() == ErrorKind::Unsupported => return Ok(attributes),
        names => names?,
    };
    for name in names {
        if let Some(value) = file.get_xattr(&name)? {
            attributes.insert(name, value);
        }
    }
    Ok(attributes)
}

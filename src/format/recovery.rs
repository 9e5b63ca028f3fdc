//! Work that was interrupted, kept in the user's state directory until the next start.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use super::scenario::Scenario;
use super::toml::write::{self, quoted};
use super::toml::{FORMAT, Reader, Value};
use crate::file::save::{self, Existing};
use crate::file::{Origin, state};

/// One text in its three states.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Kept {
    /// A file's path is absolute, since the next start may be in another folder.
    pub origin: Origin,
    /// The text that was last read from or saved to the origin.
    pub saved: String,
    /// The text of the net that was running, if it differs.
    pub applied: Option<String>,
    /// The text in the editor, if it differs from that.
    pub draft: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recovery {
    pub net: Kept,
    /// A user's coloured net, in the text form.
    pub cpn: Option<Kept>,
    pub run: Scenario,
}

/// Why work is kept. The file's name tells, so that the format need not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loss {
    Interrupted,
    /// The user chose to drop the edits.
    Dropped,
}

const DROPPED: &str = "-dropped.toml";

impl Loss {
    pub fn of(path: &Path) -> Self {
        if path.to_string_lossy().ends_with(DROPPED) { Loss::Dropped } else { Loss::Interrupted }
    }
}

/// Renames a recovery file, so that it stays and is offered no more.
pub fn set_aside(path: &Path) -> io::Result<PathBuf> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let aside = path.with_file_name(format!("old-{name}"));
    fs::rename(path, &aside).map(|()| aside)
}

/// `origin` in the form that a recovery file holds.
pub fn absolute(origin: &Origin) -> Origin {
    match origin.path() {
        Some(path) => Origin::File(absolute_path(path)),
        None => origin.clone(),
    }
}

/// A path that cannot be resolved stays as it is.
pub fn absolute_path(path: &Path) -> PathBuf {
    let resolved = path.canonicalize().or_else(|_| std::path::absolute(path));
    resolved.unwrap_or_else(|_| path.to_owned())
}

impl Kept {
    pub fn has_edits(&self) -> bool {
        self.draft.as_ref().or(self.applied.as_ref()).is_some_and(|text| *text != self.saved)
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "origin = {}", quoted(&self.origin.to_string()))?;
        for (key, text) in [
            ("saved", Some(&self.saved)),
            ("applied", self.applied.as_ref()),
            ("draft", self.draft.as_ref()),
        ] {
            // As TOML writes it by default, on many lines, so that it can be copied out by hand.
            if let Some(text) = text {
                writeln!(out, "{key} = {}", toml::Value::from(text.as_str()))?;
            }
        }
        writeln!(out)
    }

    fn read(
        reader: &mut Reader,
        [origin, saved, applied, draft]: [Option<&Value>; 4],
    ) -> Option<Self> {
        Some(Self {
            origin: Path::new(&reader.text(origin)?).into(),
            saved: reader.text(saved)?,
            applied: reader.text(applied),
            draft: reader.text(draft),
        })
    }
}

impl Recovery {
    pub fn keep(&self, folder: &Path, loss: Loss) -> io::Result<PathBuf> {
        state::create(folder)?;
        let time = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis();
        let ending = if loss == Loss::Dropped { DROPPED } else { ".toml" };
        let path = folder.join(format!("recovery-{time}-{}{ending}", std::process::id()));
        let written = save::write(&path, Existing::Replace, |out| {
            writeln!(out, "format = {FORMAT}")?;
            self.net.write(out)?;
            if let Some(cpn) = &self.cpn {
                writeln!(out, "[cpn]")?;
                cpn.write(out)?;
            }
            write::scenario(out, &self.run)
        });
        written.map(|()| path).map_err(io::Error::other)
    }

    /// The limits on a net do not apply: the file holds several, and is our own.
    pub fn parse(text: &str) -> Option<Self> {
        let mut errors = Vec::new();
        let (mut reader, root): (_, Value) = Reader::parse(text, &mut errors)?;
        let keys = ["origin", "saved", "applied", "draft", "cpn", "scenarios", "format"];
        let [net @ .., cpn, scenarios, _] = reader.fields(&root, keys)?;
        let cpn =
            cpn.and_then(|table| reader.fields(table, ["origin", "saved", "applied", "draft"]));
        Some(Self {
            net: Kept::read(&mut reader, net)?,
            cpn: cpn.and_then(|fields| Kept::read(&mut reader, fields)),
            run: reader.scenarios(scenarios).into_iter().next()?,
        })
    }

    /// The newest work kept for `origin`, or for any net. A file that does not parse is left alone.
    pub fn find(folder: &Path, origin: Option<&Origin>) -> Option<(PathBuf, Self)> {
        let is_ours = |path: &PathBuf| {
            path.file_name().is_some_and(|name| name.to_string_lossy().starts_with("recovery-"))
        };
        let entries = fs::read_dir(folder).ok()?.flatten();
        let mut paths: Vec<_> = entries.map(|entry| entry.path()).filter(is_ours).collect();
        // A name starts with the time of writing, so the newest sorts last.
        paths.sort_unstable();
        let wanted = origin.map(absolute);
        for path in paths.into_iter().rev() {
            if let Ok(text) = fs::read_to_string(&path)
                && let Some(recovery) = Self::parse(&text)
                && wanted.as_ref().is_none_or(|wanted| *wanted == recovery.net.origin)
            {
                return Some((path, recovery));
            }
        }
        None
    }
}

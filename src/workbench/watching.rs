//! Noticing that a file which was read has changed since.

use std::path::PathBuf;

use super::bench::{WatchedRun, Workbench};
use super::text::Which;
use crate::file::{Findings, Fingerprint, Origin, Source, Watched};

impl Workbench {
    /// Whether anything was read from a file, which could change.
    pub fn has_files(&self) -> bool {
        let has_some = |which| {
            let text = self.text(which);
            let mut named = self.running_named(which).into_iter().chain([&text.named]);
            text.saved.origin.path().is_some() || !named.all(Watched::is_empty)
        };
        self.watched_run.is_some() || self.open_texts().any(has_some)
    }

    /// The text's own file, if it was written since the last call and now differs from what was saved,
    /// or can be read again.
    pub fn changed_on_disk(&mut self, which: Which) -> Option<Result<Source, Findings>> {
        if which == Which::Coloured
            && let Some(user) = &mut self.user
        {
            user.watch_table();
        }
        let read = self.text_mut(which).rewritten()?;
        let read = read.and_then(|source| self.as_text(which, source));
        let text = self.text_mut(which);
        let before = std::mem::replace(&mut text.unreadable, read.as_ref().err().cloned());
        let is_same = read.as_ref().is_ok_and(|source| source.text == text.saved.text);
        if is_same && before.is_none() { None } else { Some(read) }
    }

    /// A file that the text names and that has changed since the last look. The text then has to be
    /// applied again.
    pub fn changed_named_file(&mut self, which: Which) -> Option<PathBuf> {
        let mut named = self.last_seen(which);
        let changed = named.look_again();
        self.text_mut(which).named = named;
        changed
    }

    fn last_seen(&self, which: Which) -> Watched {
        let mut named = self.running_named(which).cloned().unwrap_or_default();
        named.update(self.text(which).named.clone());
        named
    }

    /// Those that the net which runs has named, and those of the text as it stands.
    pub(super) fn named_files(&self, which: Which) -> Watched {
        let mut named = self.last_seen(which);
        match which {
            Which::Net => _ = self.parse_net_noting(&mut named),
            Which::Coloured => _ = self.parse_coloured_noting(&mut named),
        }
        named
    }

    /// Watches the files of a text that has errors, since mending one of those may mend it.
    pub fn watch_named_files(&mut self, which: Which) {
        self.text_mut(which).named = self.named_files(which);
    }

    /// A saved run has just been read from `origin`, or written there.
    pub fn watch_run(&mut self, origin: Origin) {
        let path = origin.path().map(PathBuf::from);
        self.watched_run = path.map(|path| WatchedRun { seen: Fingerprint::of(&path), path });
        if !self.runs_read.contains(&origin) {
            self.runs_read.push(origin);
        }
    }

    /// The user has gone on to another run, which a change of that file must not take them from.
    pub fn leave_run(&mut self) {
        self.watched_run = None;
    }

    /// The file of the saved run, if it holds something else than at the last look.
    pub fn changed_run(&mut self) -> Option<PathBuf> {
        let run = self.watched_run.as_mut()?;
        let now = Some(Fingerprint::of(&run.path)?);
        (std::mem::replace(&mut run.seen, now) != now).then(|| run.path.clone())
    }
}

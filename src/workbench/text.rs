//! A text that can be edited, and the file that it came from.

use crate::file::{Findings, Fingerprint, Source, Watched};
use crate::format::recovery::{self, Kept};

/// The two texts that can be open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Which {
    Net,
    Coloured,
}

pub struct Text {
    /// What the file held when it was last read or written.
    pub saved: Source,
    /// What the editor shows.
    pub shown: String,
    /// Its file at the last look.
    seen: Option<Fingerprint>,
    /// The files that it includes or uses, where those were looked at since it last began to run.
    pub(super) named: Watched,
    /// Why its file, as it is now, gives no text.
    pub(super) unreadable: Option<Findings>,
}

impl Text {
    pub fn new(source: Source) -> Self {
        Self {
            shown: source.text.clone(),
            saved: source,
            seen: None,
            named: Watched::default(),
            unreadable: None,
        }
    }

    pub fn is_unsaved(&self) -> bool {
        self.shown != self.saved.text
    }

    /// Unsaved edits stand in for the file, whatever has become of that.
    pub(super) fn error_in_file(&self) -> Option<&Findings> {
        self.unreadable.as_ref().filter(|_| !self.is_unsaved())
    }

    pub fn source(&self) -> Source {
        if self.is_unsaved() {
            Source::new(self.saved.origin.clone(), &self.shown)
        } else {
            self.saved.clone()
        }
    }

    /// The file, if it was written since the last call.
    pub fn rewritten(&mut self) -> Option<Result<Source, Findings>> {
        let now = Fingerprint::of(self.saved.origin.path()?)?;
        if self.seen == Some(now) {
            return None;
        }
        self.seen = Some(now);
        Some(Source::open(&self.saved.origin))
    }

    /// Makes the next call of [`Text::rewritten`] read the file, written or not.
    pub fn read_again(&mut self) {
        self.seen = None;
    }

    pub fn kept(&self, running: &str) -> Kept {
        Kept {
            origin: recovery::absolute(&self.saved.origin),
            saved: self.saved.text.clone(),
            applied: (running != self.saved.text).then(|| running.to_owned()),
            draft: (self.shown != running).then(|| self.shown.clone()),
        }
    }

    /// Also returns the text that was running.
    pub fn recover(kept: &Kept) -> (Self, Source) {
        let source = |text: &String| Source::new(kept.origin.clone(), text);
        let running = kept.applied.as_ref().unwrap_or(&kept.saved);
        // Reading the file again brings back its encoding and line ends.
        let on_disk = Source::reread(&kept.origin).and_then(Result::ok);
        let saved = match on_disk {
            Some(on_disk) if on_disk.text == kept.saved => on_disk,
            _ => source(&kept.saved),
        };
        let shown = kept.draft.as_ref().unwrap_or(running).clone();
        (Self { shown, ..Self::new(saved) }, source(running))
    }
}

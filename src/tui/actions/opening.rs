//! Opening nets and saved runs.

use std::path::Path;

use super::{Done, readable};
use crate::file::{Origin, Source};
use crate::format::document::{Document, Loaded};
use crate::format::recovery::absolute;
use crate::format::syntax::Syntax;
use crate::lockstep::Timeline;
use crate::net::Mode;
use crate::tui::state::app::{App, Overlay};
use crate::tui::widgets::completion;
use crate::tui::widgets::dialog::{Dialog, Leaving, Replacement};
use crate::words::sentence;
use crate::workbench::Which;

impl App {
    pub(super) fn open_named(&mut self, name: &str) {
        match name {
            "" => self.overlay = Some(Overlay::Picker(Box::default())),
            _ => self.open(completion::path(name).as_path().into()),
        }
    }

    pub(in crate::tui) fn open(&mut self, origin: Origin) {
        let opened = if is_coloured(&origin) {
            self.replace_coloured(Replacement::File(origin))
        } else if self.session.bench.has_unsaved_edits() {
            return self.ask(Dialog::Unsaved(Leaving::Open(origin)));
        } else if self.is_open(&origin) {
            self.switch_net(&origin)
        } else {
            self.leave(Leaving::Open(origin))
        };
        if let Err(why) = opened {
            self.complain(why);
        }
    }

    fn is_open(&self, origin: &Origin) -> bool {
        absolute(origin) == absolute(&self.session.bench.document().source.origin)
    }

    pub(super) fn switch_net(&mut self, origin: &Origin) -> Done {
        readable(origin)?;
        match Document::open(origin) {
            Ok(document) => {
                let source = document.source.clone();
                self.run_another(document, source);
            }
            Err(findings) if findings.text.is_empty() => return Err(findings.headline()),
            Err(findings) => self.ask(Dialog::Mend(origin.clone(), findings.headline())),
        }
        Ok(())
    }

    /// Opens the text of a file with errors. An empty net runs until it has none.
    pub(super) fn mend(&mut self, origin: &Origin) -> Done {
        let source = Source::open(origin).map_err(|findings| findings.headline())?;
        let document = Document::empty_for(&source).map_err(|findings| findings.headline())?;
        self.run_another(document, source);
        self.message = None;
        self.edit(Which::Net);
        Ok(())
    }

    /// Another net starts afresh, and the same one is replayed. Its text is `source`.
    fn run_another(&mut self, document: Document, source: Source) {
        self.close_editor(Which::Coloured);
        if !self.is_open(&document.source.origin) {
            self.travel(Timeline::forget);
            let session = &mut self.session;
            session.has_unsaved_captions = false;
            session.bench.rules = session.chosen;
            let has_own_relation = document.net.admits(Mode::CUSTOM).is_ok();
            session.bench.give_rule(session.chosen_rule.clone().filter(|_| !has_own_relation));
            self.scrolls.clear();
            self.cursors.cell = None;
            self.player.forget();
        }
        self.session.choose(document.choice);
        self.session.bench.replace_net(document);
        self.take_text(Which::Net, source);
        match self.adopt_with_talk() {
            Ok(()) => self.mention_remarks(),
            Err(why) => self.inform(why),
        }
    }

    /// Says what reading the net turned up, other than its class.
    pub(in crate::tui) fn mention_remarks(&mut self) {
        if let Some(remark) =
            self.session.bench.document().remarks.iter().find(|remark| !remark.is_about_class())
        {
            self.inform(format!("Note: {}. Press e to see where.", remark.message));
        }
    }

    pub(super) fn load_run(&mut self, path: &Path) -> Done {
        readable(&path.into())?;
        let loaded = self.session.bench.document().scenario(&[], path);
        let loaded = loaded.map_err(|findings| findings.headline())?;
        self.load_with_rules(&loaded.scenario)?;
        self.note_loaded(loaded);
        Ok(())
    }

    /// Watches the file of the run that was just loaded, and says what it has that the net lacks.
    pub fn note_loaded(&mut self, loaded: Loaded) {
        if let Some(origin) = loaded.file {
            self.session.bench.watch_run(origin);
        }
        if let Some(misfits) = loaded.misfits {
            let first = sentence(misfits.headline());
            self.complain(format!(
                "This run does not fit the net. {first} It plays only that far."
            ));
        }
    }
}

/// Only a file that is named as a coloured net is read to find out.
fn is_coloured(origin: &Origin) -> bool {
    Syntax::names_coloured(origin)
        && matches!(Source::reread(origin), Some(Ok(source)) if Document::is_coloured(&source))
}

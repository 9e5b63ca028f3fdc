//! The editor's commands, and keeping the texts in step with their files.

use std::fmt::Display;

use super::Done;
use crate::file::{Findings, Origin, Source};
use crate::format::syntax::Syntax;
use crate::tui::state::app::{App, Message, Overlay, Topic};
use crate::tui::state::selection::Selection;
use crate::tui::state::view::Scroll;
use crate::tui::widgets::editor::Editor;
use crate::words::counted;
use crate::words::verdict::{after_edit, of_objections};
use crate::workbench::{Applied, Which};

fn still_running(findings: Findings) -> String {
    format!("The last good net still runs. {}", findings.headline())
}

impl App {
    pub fn edit(&mut self, which: Which) {
        if self.editor.as_ref().is_some_and(|editor| editor.which != which) {
            std::mem::swap(&mut self.editor, &mut self.parked);
        }
        let parked = self.parked.take_if(|editor| editor.which == which);
        let text = &self.session.bench.text(which).shown;
        let opened = || parked.unwrap_or_else(|| Editor::new(which, text));
        // The other text may have changed since, and with it what is wrong with this one.
        self.editor.get_or_insert_with(opened).forget_findings();
        self.session.bench.watch_named_files(which);
        self.editing = true;
        self.player.pause();
    }

    /// The text that `:write` and `:revert` are about: the one in the editor, or else one with
    /// unsaved edits, or else the one edited last.
    pub(super) fn current_text(&self) -> Which {
        let last = self.editor.as_ref().map_or(Which::Net, |editor| editor.which);
        let is_unsaved = |which: &Which| self.session.bench.text(*which).is_unsaved();
        if self.editing || is_unsaved(&last) {
            return last;
        }
        self.session.bench.open_texts().find(is_unsaved).unwrap_or(last)
    }

    /// Replays the timeline on the net that the workbench has just begun to run.
    pub(super) fn adopt(&mut self) -> Done {
        if self.session.bench.document().given_rule().is_none() {
            self.session.chosen_rule = None;
        }
        self.layouts.take();
        self.opened.clear();
        self.selection = Selection::default();
        self.replay()
    }

    /// Runs the texts, if they are good and fit each other.
    pub(super) fn apply(&mut self) -> Done {
        let bench = &mut self.session.bench;
        if !bench.runs_older_text() {
            return Ok(());
        }
        let default_before = bench.document().choice;
        if let Applied::NetAlone(findings) = bench.apply().map_err(still_running)? {
            self.adopt_with_talk()?;
            let error = findings.headline();
            return Err(format!("Your coloured net does not run yet; c edits it. {error}"));
        }
        // A default that the user has just changed is meant to take effect.
        let default = bench.document().choice;
        if default != default_before {
            self.session.choose(default);
        }
        let had_diverged = self.session.timeline().verdict().diverges();
        self.adopt_with_talk()?;
        let steps = counted(self.session.timeline().depth(), "step");
        let mut text = format!("Applied, and {steps} replayed.");
        let verdict = self.session.verdict();
        if had_diverged {
            text += &format!(" {}", after_edit(&verdict));
        }
        if !verdict.objections.is_empty() {
            text += &format!(" {}", of_objections(verdict.objections.len()));
        }
        self.inform(text);
        Ok(())
    }

    pub(super) fn show_editor_help(&mut self) {
        let syntax = match self.current_text() {
            Which::Net => Syntax::of(&self.session.bench.text(Which::Net).saved),
            Which::Coloured => Syntax::CpnToml,
        };
        self.overlay = Some(Overlay::Help(Topic::Editor(syntax), Scroll::default()));
    }

    pub(super) fn undo_edit(&mut self) {
        if let Some(editor) = &mut self.editor
            && editor.input.undo()
        {
            editor.changed(&mut self.session);
        }
    }

    pub(super) fn leave_editor(&mut self) -> Done {
        self.editing = false;
        self.apply()
    }

    /// Takes `source` as both the saved and the shown text.
    pub fn take_text(&mut self, which: Which, source: Source) {
        self.session.bench.take_text(which, source);
        if let Some(closed) = self.close_editor(which)
            && self.editing
        {
            let mut editor = Editor::new(which, &self.session.bench.text(which).shown);
            editor.input.go_to(closed.input.cursor());
            self.editor = Some(editor);
        }
    }

    /// Forgets the editor of a text. Returns it if it was the current one.
    pub(super) fn close_editor(&mut self, which: Which) -> Option<Editor> {
        self.parked.take_if(|editor| editor.which == which);
        self.editor.take_if(|editor| editor.which == which)
    }

    pub(super) fn revert(&mut self) -> Done {
        let which = self.current_text();
        let saved = &self.session.bench.text(which).saved;
        let read = Source::reread(&saved.origin).and_then(Result::ok);
        let on_disk = read.and_then(|source| self.session.bench.as_text(which, source).ok());
        let source = on_disk.unwrap_or_else(|| saved.clone());
        let is_unsaved_copy = which == Which::Coloured && source.text.is_empty();
        if is_unsaved_copy {
            return self.use_generated();
        }
        self.take_text(which, source);
        // If the file could not be read, this keeps the reason.
        self.session.bench.changed_on_disk(which);
        for which in self.session.bench.open_texts() {
            self.session.bench.changed_named_file(which);
        }
        self.apply()
    }

    /// Returns whether a file had changed.
    pub(in crate::tui) fn reload_if_changed(&mut self) -> bool {
        let mut changed = false;
        for which in self.session.bench.open_texts() {
            changed |= self.reload(which);
            changed |= self.reload_named_file(which);
        }
        changed | self.reload_run()
    }

    fn reload_named_file(&mut self, which: Which) -> bool {
        let Some(path) = self.session.bench.changed_named_file(which) else { return false };
        if let Some(editor) = &mut self.editor {
            editor.forget_findings();
        }
        let applied = self.apply();
        self.tell_reloaded(&Origin::File(path).file_name(), applied);
        true
    }

    fn reload_run(&mut self) -> bool {
        let Some(path) = self.session.bench.changed_run() else { return false };
        let file = path.display();
        if self.session.has_unsaved_captions {
            self.complain(format!(
                "{file} has changed on disk. Your captions are kept; :load takes the file."
            ));
            return true;
        }
        let loaded = self.load_run(&path);
        // The loading may have said that the run no longer fits the net.
        if loaded.is_err() || !matches!(self.message, Some(Message::Error(_))) {
            self.tell_reloaded(&file, loaded);
        }
        true
    }

    fn tell_reloaded(&mut self, file: &dyn Display, reloaded: Done) {
        match reloaded {
            Ok(()) => self.inform(format!("{file} has changed on disk, and is reloaded.")),
            Err(why) => self.complain(why),
        }
    }

    fn reload(&mut self, which: Which) -> bool {
        match self.session.bench.changed_on_disk(which) {
            None => return false,
            Some(_) if self.session.bench.text(which).is_unsaved() => {
                self.complain(
                    "The file has changed on disk. Your edits are kept; :revert takes the file.",
                );
            }
            Some(Err(findings)) => self.complain(still_running(findings)),
            Some(Ok(source)) => {
                self.take_text(which, source);
                let applied = self.apply();
                self.tell_reloaded(&"The file", applied);
            }
        }
        true
    }
}

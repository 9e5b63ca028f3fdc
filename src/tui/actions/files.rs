//! Opening nets, runs and recovered work, and writing files.

use std::path::{Path, PathBuf};

use super::{Done, named};
use crate::format::document::Document;
use crate::format::export::Export;
use crate::format::notation::counted;
use crate::format::recovery::Recovery;
use crate::format::save::{self, Existing};
use crate::format::source::{Origin, Source};
use crate::format::{scenario, toml};
use crate::tui::app::{App, Overlay};
use crate::tui::completion;
use crate::tui::dialog::{Dialog, Output};
use crate::tui::picker::Picker;
use crate::tui::session::Session;

const KEYBOARD: &str = "Standard input is the keyboard here. Name a file.";

impl App {
    pub(super) fn open_named(&mut self, name: &str) {
        match name {
            "" => self.overlay = Some(Overlay::Picker(Box::new(Picker::new(Path::new("."))))),
            _ => self.open(completion::path(name).as_path().into()),
        }
    }

    pub(in crate::tui) fn open(&mut self, origin: Origin) {
        if self.session.has_unsaved_edits() {
            return self.ask(Dialog::Open(origin));
        }
        self.switch_net(&origin).unwrap_or_else(|why| self.complain(why));
    }

    pub(super) fn switch_net(&mut self, origin: &Origin) -> Done {
        readable(origin)?;
        let document = Document::open(origin).map_err(|findings| findings.headline())?;
        self.take_text(document.source.clone());
        self.session.choice = document.choice.over(self.session.choice);
        self.session.timeline.tree_mut().forget_notes();
        self.scrolls.clear();
        self.player.load(None);
        self.adopt(document).map_err(|why| format!("{why} R starts a new run."))?;
        match self.session.timeline.depth() {
            0 => self.mention_remarks(),
            steps => self.inform(format!(
                "Your {} replayed on this net. R starts a new run.",
                counted(steps, "step")
            )),
        }
        Ok(())
    }

    /// Says what reading the net turned up, other than its class.
    pub(in crate::tui) fn mention_remarks(&mut self) {
        if let Some(remark) =
            self.session.document.remarks.iter().find(|remark| !remark.about_class)
        {
            self.inform(format!("Note: {}. Press e to see where.", remark.message));
        }
    }

    pub(super) fn load_run(&mut self, name: &str) -> Done {
        let path = completion::path(name);
        readable(&path.as_path().into())?;
        let run = scenario::find(&self.session.document, &path, false)
            .map_err(|findings| findings.headline())?;
        self.cue_with_rules(&run);
        Ok(())
    }

    pub(super) fn export(&mut self, argument: &str) -> Done {
        let (format, file) = argument
            .split_once(' ')
            .ok_or("Write :export FORMAT FILE, as in :export cpn net.cpn.")?;
        let target = named(format)?.ok_or("Name a format.")?;
        self.write_asking(completion::path(file.trim()), Output::Export(target))
    }

    pub(super) fn write_asking(&mut self, path: PathBuf, output: Output) -> Done {
        if !path.is_file() {
            return self.write(&path, output);
        }
        self.ask(Dialog::Overwrite(path, output));
        Ok(())
    }

    pub(super) fn write(&mut self, path: &Path, output: Output) -> Done {
        // A pipe would block the screen, and a device could be the screen.
        if path.exists() && !path.is_file() {
            return Err(format!("{} is not a plain file.", path.display()));
        }
        let session = &self.session;
        let written = match output {
            Output::Net => save::write(path, Existing::Replace, |out| {
                out.write_all(&session.saved.encoding.encode(&session.text))
            }),
            Output::Run => {
                save::write(path, Existing::Replace, |out| toml::write::run(out, &session.run()))
            }
            Output::Export(target) => {
                let export = Export::new(target, &session.document, session.pair(), session.choice)
                    .map_err(|error| format!("Not exported: {error}."))?;
                save::write(path, Existing::Replace, |out| export.write(out))
            }
        };
        written.map_err(|error| format!("Not saved, and nothing is lost: {error}."))?;
        if output == Output::Net {
            let (origin, session) = (Origin::File(path.to_owned()), &mut self.session);
            let encoding =
                std::mem::replace(&mut session.saved, Source::new(origin.clone(), &session.text))
                    .encoding;
            (session.saved.encoding, session.document.source.origin) = (encoding, origin);
            self.apply().map_err(|why| format!("Saved {}. {why}", path.display()))?;
        }
        self.inform(format!("Saved {}.", path.display()));
        Ok(())
    }

    /// Asks about the newest interrupted work on `origin`, or on any net.
    pub fn offer_recovery(&mut self, folder: &Path, origin: Option<&Origin>) {
        if let Some((path, recovery)) = Recovery::find(folder, origin) {
            self.ask(Dialog::Recover(path, Box::new(recovery)));
        }
    }

    pub(super) fn recover(&mut self, path: PathBuf, recovery: &Recovery) -> Done {
        let session = Session::recover(recovery).map_err(|findings| findings.headline())?;
        *self = Self { area: self.area, recovered: Some(path), ..Self::new(session, self.look) };
        self.cue(&recovery.run);
        self.player.load(None);
        if self.session.has_unsaved_edits() {
            self.edit();
        }
        self.inform("Your work is recovered.");
        Ok(())
    }
}

/// Reading anything but a plain file could wait for ever, with the screen frozen.
fn readable(origin: &Origin) -> Done {
    match origin {
        Origin::Stdin => Err(KEYBOARD.to_owned()),
        Origin::File(path) if path.exists() && !path.is_file() && !path.is_dir() => {
            Err(format!("{} is not a plain file.", path.display()))
        }
        _ => Ok(()),
    }
}

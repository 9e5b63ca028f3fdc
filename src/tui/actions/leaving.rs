//! Leaving unsaved work behind, with a copy kept first.

use std::io;
use std::path::PathBuf;

use super::Done;
use crate::format::recovery::Loss;
use crate::tui::state::app::{App, Parting, Request};
use crate::tui::widgets::dialog::{Dialog, Leaving};

impl App {
    /// Writes a recovery file and returns its path. It is `None` if there is nothing to keep.
    fn keep(&self, loss: Loss) -> io::Result<Option<PathBuf>> {
        let Some(recovery) = self.recovery() else { return Ok(None) };
        let folder = self.state_folder.as_ref();
        let folder = folder.ok_or_else(|| io::Error::other("there is no home folder"))?;
        recovery.keep(folder, loss).map(Some)
    }

    /// Asks first if no copy can be kept.
    pub(super) fn leave(&mut self, leaving: Leaving) -> Done {
        let has_edits = self.session.bench.has_unsaved_edits();
        let kept = match leaving {
            _ if !has_edits && !self.session.has_unsaved_captions => Ok(None),
            Leaving::Interrupt => self.keep(Loss::Interrupted),
            _ => self.keep(Loss::Dropped),
        };
        match kept {
            Ok(None) => self.carry_out(leaving, Parting::Nothing, None),
            Ok(Some(path)) => {
                let what = if has_edits {
                    "The edits are dropped"
                } else {
                    "Your captions were not saved"
                };
                let message = format!("{what}. :recover brings them back.");
                self.carry_out(leaving, Parting::Kept(path), Some(message))
            }
            Err(error) => {
                self.ask(Dialog::NoCopy(leaving, error));
                Ok(())
            }
        }
    }

    pub(super) fn leave_losing(&mut self, leaving: Leaving) -> Done {
        let message = "The unsaved work is dropped, and no copy is kept.".to_owned();
        self.carry_out(leaving, Parting::Lost, Some(message))
    }

    fn carry_out(&mut self, leaving: Leaving, parting: Parting, message: Option<String>) -> Done {
        match leaving {
            Leaving::Quit => self.end(Request::Quit, parting),
            Leaving::Interrupt => self.end(Request::Interrupt, parting),
            Leaving::Recover(path, recovery) => return self.recover(path, &recovery),
            Leaving::Open(origin) => self.switch_net(&origin)?,
            Leaving::Coloured(replacement) => self.switch_coloured(replacement)?,
            Leaving::Revert => self.revert()?,
        }
        // A file with errors is not opened until the user answers a question.
        if let Some(message) = message
            && self.overlay.is_none()
        {
            self.inform(message);
        }
        Ok(())
    }

    fn end(&mut self, request: Request, parting: Parting) {
        self.overlay = None;
        self.request = Some(request);
        self.parting = Some(parting);
    }

    /// Keeps the work as the program ends, unless the user's quitting has seen to that. The recovery
    /// file that this run took over is removed, unless it is all that is left of the work.
    pub(in crate::tui) fn part(&mut self) -> Option<io::Result<PathBuf>> {
        let kept = match self.parting.take() {
            Some(Parting::Nothing) => Ok(None),
            Some(Parting::Kept(path)) => Ok(Some(path)),
            Some(Parting::Lost) => return None,
            None => self.keep(Loss::Interrupted),
        };
        if kept.is_ok()
            && let Some(old) = self.recovered.take()
        {
            _ = std::fs::remove_file(old);
        }
        kept.transpose()
    }
}

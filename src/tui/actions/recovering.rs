//! Taking up work that was kept.

use std::path::{Path, PathBuf};

use super::Done;
use crate::format::recovery::{self, Loss, Recovery};
use crate::tui::state::app::App;
use crate::tui::state::session::Session;
use crate::tui::widgets::dialog::Dialog;
use crate::workbench::Workbench;

impl App {
    /// What would be lost if the program ended now.
    pub fn recovery(&self) -> Option<Recovery> {
        self.session.recovery()
    }

    /// Asks whether to take up the work that is kept at `path`.
    pub fn offer(&mut self, path: PathBuf, recovery: Recovery) {
        self.ask(Dialog::Recover(path, Box::new(recovery)));
    }

    pub(super) fn offer_newest(&mut self) -> Done {
        let find = |origin| Recovery::find(self.state_folder.as_ref()?, origin);
        let just_dropped = find(None).filter(|(path, _)| Loss::of(path) == Loss::Dropped);
        let of_this_net = || find(Some(&self.session.bench.document().source.origin));
        let found = just_dropped.or_else(of_this_net).or_else(|| find(None));
        let (path, recovery) = found.ok_or("No work is kept.")?;
        self.offer(path, recovery);
        Ok(())
    }

    /// What the user dropped is offered only once.
    pub(super) fn decline(&mut self, path: &Path) {
        if Loss::of(path) == Loss::Dropped
            && let Ok(aside) = recovery::set_aside(path)
        {
            self.inform(format!("They stay in {}.", aside.display()));
        }
    }

    pub(super) fn recover(&mut self, path: PathBuf, recovery: &Recovery) -> Done {
        let bench = Workbench::recover(recovery).map_err(|findings| findings.headline())?;
        let session = Session::new(bench);
        let area = self.area;
        let state_folder = self.state_folder.take();
        *self = Self { area, state_folder, recovered: Some(path), ..Self::new(session, self.look) };
        self.load_scenario(&recovery.run);
        self.session.tree_mut().keep_as_work();
        self.session.has_unsaved_captions = recovery.run.has_captions();
        self.player.load(None);
        if self.session.bench.has_unsaved_edits() {
            self.edit(self.current_text());
        }
        self.inform("Your work is recovered.");
        Ok(())
    }
}

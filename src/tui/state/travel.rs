//! The only ways in which the nets get to another state. Each leaves the selection fit for that state.

use super::app::App;
use super::moves;
use super::selection::Selection;
use super::view::View;
use crate::lockstep::{Culprit, Halt, Timeline};

impl App {
    /// Lets `go` move along the timeline or add to it, and pauses a demo.
    pub(in crate::tui) fn travel<T>(&mut self, go: impl FnOnce(&mut Timeline) -> T) -> T {
        let result = go(&mut self.session.timeline);
        self.session.follow_timeline();
        self.player.pause();
        self.reselect();
        result
    }

    /// Replays the timeline on the nets and under the rules of the workbench.
    pub(in crate::tui) fn restart(&mut self) -> Result<(), Halt> {
        let start = self.session.bench.start();
        self.travel(|timeline| timeline.switch(start))
    }

    /// Selects what the current state suggests, whatever was selected before.
    pub(in crate::tui) fn reselect(&mut self) {
        // The list of moves depends on the selection, which may be of another net.
        self.selection = Selection::default();
        let refused = self.session.timeline.refused_step();
        let step = refused.or_else(|| moves::natural(&self.session, &self.moves()));
        self.selection = Selection::offered(step);
        if refused.is_some() {
            self.cursors.mode = self.session.bench.mode();
        }
        self.cursors.caption_page = 0;
        self.cursors.node = self.session.timeline.here();
        self.cursors.marking = None;
        self.cursors.execution = None;
        self.cursors.lane = None;
        self.cursors.place = None;
        self.select_culprit();
        self.follow();
    }

    /// After a divergence the translation view starts on its cause.
    pub(in crate::tui) fn select_culprit(&mut self) {
        self.selection = self.selection.off_culprit();
        if self.view == View::Translation
            && let Some(culprit) = self.session.timeline.culprit()
            && let Some(step) = culprit.part.step()
        {
            self.selection = Selection::culprit(step);
        }
    }

    pub(in crate::tui) fn shown_culprit(&self) -> Option<&Culprit> {
        if !self.selection.is_culprit() {
            return None;
        }
        let is_selected = |culprit: &&Culprit| culprit.part.step() == self.selection.step();
        self.session.timeline.culprit().filter(is_selected)
    }
}

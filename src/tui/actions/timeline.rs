//! Moving along the timeline, through its steps and its cues.

use super::Done;
use crate::file::caption;
use crate::lockstep::{NodeId, Timeline, View};
use crate::net::{Mode, ModeChoice};
use crate::tui::state::app::App;
use crate::tui::state::player::Script;
use crate::tui::state::view::Pane;

impl App {
    /// Goes to `node`, with the mode and the view that a scenario has there.
    pub(super) fn go_to(&mut self, node: NodeId) -> Done {
        let from = self.session.timeline().here();
        let moved = match self.session.timeline().tree().mode(node) {
            Some(mode) if mode != self.session.bench.mode() => self.play_under(mode, node),
            _ => self.play_to(node),
        };
        self.rejoin_talk(from);
        self.follow_view(from);
        moved
    }

    /// Coming back from a step that was taken to answer a question, the arrow goes on with the talk.
    fn rejoin_talk(&mut self, from: NodeId) {
        let Some(talk) = &self.player.talk else { return };
        let here = self.session.timeline().here();
        let tree = self.session.tree_mut();
        if !talk.passes(tree, from) && talk.passes(tree, here) && talk.rejoin(tree) {
            self.reselect();
            self.inform("Back in the scenario. Your own steps stay in view 5.");
        }
    }

    /// Goes to `node` under the mode in force.
    pub(super) fn play_to(&mut self, node: NodeId) -> Done {
        let played = self.travel(|timeline| timeline.go_to(node));
        self.tell_played(played)
    }

    fn play_under(&mut self, mode: Mode, node: NodeId) -> Done {
        if let Err(why) = self.session.net().admits(mode) {
            return Err(format!("The scenario cannot go on: {why}."));
        }
        self.session.bench.rules.choice =
            ModeChoice::from(mode).over(self.session.bench.rules.choice);
        self.session.want(node);
        self.replay().map_err(|why| format!("The scenario changes the mode to {mode}. {why}"))?;
        self.reselect();
        self.inform(format!("The scenario changes the mode to {mode}."));
        Ok(())
    }

    /// Shows the view of the last cue that names one. Between two such cues the user may look at
    /// another, and before the first they get back their own.
    pub(super) fn follow_view(&mut self, from: NodeId) {
        let timeline = self.session.timeline();
        let before = timeline.tree().view(from);
        let after = timeline.tree().view(timeline.here());
        if before == after && timeline.cue().view.is_none() {
            return;
        }
        if before.is_none() {
            self.player.view_before_cues = Some(self.view);
        }
        if let Some(view) = after.or(self.player.view_before_cues)
            && view != self.view
        {
            self.show(view);
        }
        // An audience cannot scroll to the part of the net that a caption speaks of.
        if after == Some(View::Diagram) && !self.shows_whole_diagram() {
            self.zoomed = true;
        }
    }

    pub(super) fn undo(&mut self) -> Done {
        if !self.session.timeline().trials().is_empty() {
            self.travel(Timeline::undo_trial);
            return self.tell_played(Ok(()));
        }
        if self.cursors.caption_page > 0 {
            self.cursors.caption_page -= 1;
            self.player.pause();
            return Ok(());
        }
        let timeline = self.session.timeline();
        let before = timeline.tree().parent(timeline.here());
        self.go_to(before.ok_or("This is the initial state, so there is nothing to undo.")?)
    }

    pub(super) fn redo(&mut self) -> Done {
        if self.caption_goes_on() {
            self.cursors.caption_page += 1;
            self.player.pause();
            return Ok(());
        }
        let timeline = self.session.timeline();
        let after = timeline.tree().next(timeline.here());
        self.go_to(after.ok_or("The timeline ends here, so there is nothing to redo.")?)
    }

    /// Whether redo has anything to show.
    pub(super) fn has_future(&self) -> bool {
        let timeline = self.session.timeline();
        timeline.tree().next(timeline.here()).is_some() || self.caption_goes_on()
    }

    /// Whether the keys that a presenter's remote sends go through the scenario, and do not scroll.
    pub(super) fn pages_through_scenario(&self) -> bool {
        let scroll = self.scroll_of(self.focus);
        let is_reading_causes = self.focus == Pane::Causes
            && (self.cursors.execution.is_some() || self.player.talk.is_none());
        let has_chosen = self.selection.is_chosen() || is_reading_causes;
        // A small screen always hides a few blocked moves, which must not stop a talk.
        let is_as_opened = self.focus == self.view.first_pane() && !has_chosen;
        let hides_little = is_as_opened && scroll.hidden < usize::from(self.area.height);
        matches!(self.player.script, Some(Script::Future)) && (scroll.hidden == 0 || hides_little)
    }

    /// Goes to the state that many steps along the current line, or to its end.
    pub(super) fn go_to_depth(&mut self, depth: usize) -> Done {
        let tree = self.session.timeline().tree();
        let here = self.session.timeline().here();
        let mut target = NodeId::START;
        for node in tree.path(here).into_iter().chain(tree.future(here)) {
            if tree.depth(target) == depth {
                break;
            }
            target = node;
        }
        self.go_to(target)
    }

    pub(super) fn reset(&mut self) {
        self.player.load(None);
        self.session.bench.leave_run();
        self.travel(Timeline::reset);
        if !self.session.timeline().tree().is_empty() {
            self.inform("A new run starts. The earlier ones are in the timeline view, 5.");
        }
    }

    /// Without a text, this takes the caption away.
    pub(super) fn set_note(&mut self, text: &str) -> Done {
        match &self.session.timeline().cue().note {
            None if text.is_empty() => {
                return Err("Write :note TEXT to caption this step.".to_owned());
            }
            None => {}
            Some(former) => self.inform(format!("The caption was: {}", caption(former))),
        }
        let was_at_start = self.session.timeline().here() == NodeId::START;
        self.session.set_note((!text.is_empty()).then(|| text.to_owned()));
        if was_at_start && let Some(talk) = &mut self.player.talk {
            talk.insert_after_start(self.session.timeline().here());
        }
        self.cursors.node = self.session.timeline().here();
        self.cursors.caption_page = 0;
        Ok(())
    }
}

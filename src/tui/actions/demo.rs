//! Scenarios and random runs.

use std::time::Instant;

use super::Done;
use crate::explore::random_step;
use crate::format::coloured::ColouredFiles;
use crate::format::recovery::absolute_path;
use crate::format::scenario::Scenario;
use crate::lockstep::NodeId;
use crate::tui::state::app::App;
use crate::tui::state::player::Script;
use crate::words::{counted, join};

impl App {
    /// Makes `scenario` the future, under the rules that are in force. Earlier runs stay as branches.
    pub fn cue(&mut self, scenario: &Scenario) {
        let whole = scenario.with_whole_names(self.session.net(), self.session.choice.mode());
        let saved_at = whole.plant(self.session.timeline.tree_mut());
        self.player.load(Some(Script::Future));
        let about =
            scenario.description.as_ref().map(|text| format!(" {text}")).unwrap_or_default();
        let steps = counted(scenario.steps.len(), "step");
        match self.go_to(saved_at) {
            Ok(()) => self.inform(format!(
                "Scenario {}, {steps}.{about} Space plays it, and → steps.",
                scenario.name
            )),
            Err(why) => self.complain(why),
        }
    }

    /// Switches to the scenario's own rules first.
    pub(super) fn cue_with_rules(&mut self, scenario: &Scenario) -> Done {
        let choice = scenario.choice.over(self.session.choice);
        if let Err(why) = self.session.net().admits(choice.mode()) {
            return Err(format!("This run cannot be played: {why}."));
        }
        if let Some(files) = &scenario.cpn {
            self.use_coloured(files)?;
        }
        let session = &mut self.session;
        _ = session.timeline.go_to(NodeId::START);
        session.choice = choice;
        // A saved run is exact; a demo goes along with the variant being tried.
        let is_saved_run = scenario.at.is_some();
        if is_saved_run || scenario.variant.is_some() {
            session.variant = scenario.variant.unwrap_or_default();
        }
        _ = self.replay();
        self.cue(scenario);
        Ok(())
    }

    /// Opens the coloured net of a run, unless it is open already.
    fn use_coloured(&mut self, wanted: &ColouredFiles) -> Done {
        if let Some(user) = &self.session.user {
            let open = user.files();
            let wanted = wanted.clone().map_paths(absolute_path);
            // A run that names no table goes along with the one in use.
            let has_table = wanted.table.is_none() || wanted.table == open.table;
            if wanted.origin == open.origin && has_table {
                return Ok(());
            }
        }
        if self.session.user.as_ref().is_some_and(|user| user.text.is_unsaved()) {
            let wanted = &wanted.origin;
            return Err(format!(
                "This run is for {wanted}, and your coloured net has unsaved edits."
            ));
        }
        self.open_coloured(wanted.clone())
    }

    /// Without a name, this cues the first.
    pub(super) fn cue_named(&mut self, name: &str) -> Done {
        let is_meant = |scenario: &&Scenario| name.is_empty() || scenario.name == name;
        let meant = self.session.scenarios().find(is_meant).cloned();
        if let Some(scenario) = meant {
            return self.cue_with_rules(&scenario.within(&self.session.document.source.origin));
        }
        let names: Vec<_> = self.session.scenarios().map(|scenario| &scenario.name).collect();
        if names.is_empty() {
            return Err("This net has no scenario. :load FILE takes a saved run.".to_owned());
        }
        Err(format!("This net's scenarios are: {}.", join(names, ", ")))
    }

    pub(super) fn play_or_pause(&mut self) {
        if self.player.due.take().is_some() {
            return;
        }
        let has_future = self.session.timeline.tree().next(self.session.timeline.here()).is_some();
        let resumes = match self.player.script {
            Some(Script::Future) => has_future,
            Some(Script::Random(_)) => true,
            None => false,
        };
        let before = self.session.choice.mode();
        let undisturbed = resumes || self.session.timeline.depth() == 0;
        if !resumes && self.cue_named("").is_err() {
            return self.play_randomly(1);
        }
        self.play_step(Instant::now());
        let timeline = &self.session.timeline;
        let mode = self.session.choice.mode();
        if self.message.is_none() && (mode != before || !undisturbed) {
            let caption = timeline.tree().note(timeline.here()).unwrap_or_default();
            let kept = if undisturbed { "" } else { " Your run is kept in view 5." };
            self.inform(format!("The net's scenario plays, under {mode}.{kept} {caption}"));
        }
    }

    pub(super) fn play_randomly(&mut self, seed: u64) {
        self.player.load(Some(Script::Random(fastrand::Rng::with_seed(seed))));
        self.play_step(Instant::now());
        if self.message.is_none() {
            self.inform(format!("A random run with seed {seed}. Space pauses it."));
        }
    }

    pub(super) fn change_speed(&mut self, by: isize) {
        self.player.change_speed(by);
        self.inform(format!("A step every {} s.", self.player.pause_between_steps().as_secs_f32()));
    }

    pub(in crate::tui) fn play_if_due(&mut self, now: Instant) -> bool {
        let due = self.player.due.is_some_and(|due| due <= now);
        if due {
            self.play_step(now);
        }
        due
    }

    /// Plays on unless the script is over, or the step made the nets diverge or broke a claim.
    fn play_step(&mut self, now: Instant) {
        self.message = None;
        let agreed = self.session.timeline.differences().is_empty();
        let broken_before: Vec<_> =
            self.broken_claims().iter().map(|claim| claim.name.clone()).collect();
        let is_random = matches!(self.player.script, Some(Script::Random(_)));
        self.player.due = None;
        if let Err(why) = self.take_scripted_step() {
            return self.complain(why);
        }
        let timeline = &self.session.timeline;
        let has_more = is_random || timeline.tree().next(timeline.here()).is_some();
        let has_just_diverged = agreed && !timeline.differences().is_empty();
        let has_just_broken =
            self.broken_claims().iter().any(|claim| !broken_before.contains(&claim.name));
        if has_more && !has_just_diverged && !has_just_broken {
            self.player.due = Some(now + self.player.pause_between_steps());
        } else if has_more && has_just_broken {
            let caption = timeline.tree().note(timeline.here()).unwrap_or_default();
            self.inform(
                format!("{caption} This breaks a claim of the net. Space plays on.").trim_start(),
            );
        }
    }

    fn take_scripted_step(&mut self) -> Done {
        let Some(Script::Random(random)) = &mut self.player.script else { return self.redo() };
        let step = random_step(random, &self.session.timeline.enabled().rpn);
        let step = step.ok_or("No step is enabled, so the random run ends.")?;
        self.fire([step.name(self.session.net())])
    }
}

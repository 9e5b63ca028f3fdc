//! Scenarios and random runs.

use std::time::Instant;

use super::Done;
use crate::explore::random_step;
use crate::file::caption;
use crate::format::coloured::ColouredFiles;
use crate::format::recovery::absolute_path;
use crate::format::scenario::Scenario;
use crate::lockstep::NodeId;
use crate::net::ModeChoice;
use crate::translate::Variant;
use crate::tui::state::app::App;
use crate::tui::state::player::{Clock, Script};
use crate::words::{counted, join, sentence};

/// Where the player stands when it is told to play.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standby {
    /// Its script has more to play.
    Paused,
    /// A scenario is loaded, and the user has left it or come to its end.
    OffTheTalk,
    /// Nothing is loaded, and no step has been taken.
    AtTheStart,
    /// Nothing is loaded, so the net's scenario takes the place of the user's steps.
    InOwnRun,
}

impl App {
    /// Makes `scenario` the future, under the rules that are in force. Earlier runs stay as branches.
    pub fn load_scenario(&mut self, scenario: &Scenario) {
        let is_saved_run = scenario.at.is_some();
        let earlier = if is_saved_run { None } else { self.player.take_talk(&scenario.name) };
        let opening = self.session.bench.rules.choice;
        let saved_at = self.plant(scenario, opening, earlier.as_ref());
        if let Err(why) = self.go_to(saved_at) {
            return self.complain(why);
        }
        let mut text =
            format!("Scenario {}, {}", scenario.name, counted(scenario.step_count(), "step"));
        let mode = self.session.bench.mode();
        if mode != self.session.chosen.choice.mode() {
            text += &format!(". It changes the mode to {mode}");
        }
        let given = self.session.bench.document().given_rule();
        if given != self.session.chosen_rule.as_ref() {
            text += &match given {
                Some(rule) => format!(". Its rule is {rule}"),
                None => ". It is played without your rule".to_owned(),
            };
        }
        text.push('.');
        if let Some(description) = &scenario.description {
            text += &format!(" {}", sentence(caption(description)));
        }
        self.inform(format!("{text} Space plays it, and → steps."));
    }

    /// Switches to the scenario's own rules first. What it leaves open is as the user chose it.
    pub(super) fn load_with_rules(&mut self, scenario: &Scenario) -> Done {
        let chosen = self.session.chosen;
        let choice = scenario.choice.over(chosen.choice);
        // A saved run is exact; a demo goes along with the rule and the variant being tried.
        let is_saved_run = scenario.at.is_some();
        let being_tried = if is_saved_run { None } else { self.session.chosen_rule.clone() };
        let rule = scenario.rule.clone().or(being_tried);
        if scenario.choice != ModeChoice::default()
            && let Err(why) =
                self.session.bench.document().admits_under(rule.as_ref(), choice.mode())
        {
            return Err(format!("This run cannot be played: {why}."));
        }
        if let Some(files) = &scenario.cpn {
            self.use_coloured(files)?;
        }
        _ = self.travel(|timeline| timeline.go_to(NodeId::START));
        let session = &mut self.session;
        session.bench.rules.choice = choice;
        session.bench.give_rule(rule);
        let unless_named = if is_saved_run { Variant::default() } else { chosen.variant };
        session.bench.rules.variant = scenario.variant.unwrap_or(unless_named);
        _ = self.replay();
        self.load_scenario(scenario);
        Ok(())
    }

    /// Opens the coloured net of a run, unless it is open already.
    fn use_coloured(&mut self, wanted: &ColouredFiles) -> Done {
        if let Some(user) = self.session.bench.user_net() {
            let open = user.files();
            let wanted = wanted.clone().map_paths(absolute_path);
            // A run that names no table goes along with the one in use.
            let has_table = wanted.table.is_none() || wanted.table == open.table;
            if wanted.origin == open.origin && has_table {
                return Ok(());
            }
        }
        if self.session.bench.user_net().is_some_and(|user| user.text.is_unsaved()) {
            let wanted = &wanted.origin;
            return Err(format!(
                "This run is for {wanted}, and your coloured net has unsaved edits."
            ));
        }
        self.open_coloured(wanted.clone())
    }

    /// Without a name, this loads the first.
    pub(super) fn load_named(&mut self, name: &str) -> Done {
        let is_meant = |scenario: &&Scenario| name.is_empty() || scenario.name == name;
        let meant = self.session.bench.scenarios().find(is_meant).cloned();
        if let Some(scenario) = meant {
            self.session.bench.leave_run();
            let scenario = scenario.within(&self.session.bench.document().source.origin);
            return self.load_with_rules(&scenario);
        }
        let names: Vec<_> = self.session.bench.scenarios().map(|scenario| &scenario.name).collect();
        if names.is_empty() {
            return Err("This net has no scenario. :load FILE takes a saved run.".to_owned());
        }
        Err(format!("This net's scenarios are: {}.", join(names, ", ")))
    }

    pub(super) fn play_or_pause(&mut self) {
        if self.player.due().is_some() {
            return self.player.pause();
        }
        let before = self.session.bench.mode();
        let standby = self.standby();
        if standby != Standby::Paused {
            match self.take_up_scenario() {
                None => return self.play_randomly(1),
                Some(Err(why)) => return self.complain(why),
                Some(Ok(())) => {}
            }
        }
        self.play_step(Instant::now());
        if self.message.is_some() {
            return;
        }
        let mode = self.session.bench.mode();
        if standby == Standby::InOwnRun {
            self.inform(format!(
                "The net's scenario plays, under {mode}. Your run is kept in view 5."
            ));
        } else if mode != before {
            self.inform(format!("The net's scenario plays, under {mode}."));
        }
    }

    fn standby(&self) -> Standby {
        match self.player.script {
            Some(Script::Random(_)) => Standby::Paused,
            Some(Script::Future) if self.has_future() => Standby::Paused,
            _ if self.player.talk.is_some() => Standby::OffTheTalk,
            _ if self.session.timeline().depth() == 0 => Standby::AtTheStart,
            _ => Standby::InOwnRun,
        }
    }

    /// Goes back to where the user left the loaded scenario, or starts that again, or else loads
    /// the net's first. It is `None` if there is none that can be played.
    fn take_up_scenario(&mut self) -> Option<Done> {
        let Some(talk) = &self.player.talk else { return self.load_named("").ok().map(Ok) };
        let timeline = self.session.timeline();
        Some(match talk.left_at(timeline.tree(), timeline.here()) {
            Some(node) => self.go_to(node),
            None => self.load_with_rules(&talk.scenario.clone()),
        })
    }

    /// Redoes. Where a cue has made the playing wait, that goes on too.
    pub(super) fn go_on(&mut self) -> Done {
        if self.player.clock != Clock::Waiting {
            return self.redo();
        }
        self.play_step(Instant::now());
        Ok(())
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
        let due = self.player.due().is_some_and(|due| due <= now);
        if due {
            self.play_step(now);
        }
        due
    }

    /// Plays on unless the script is over, a cue is wrong or waits, or the step made the nets
    /// diverge or broke a claim.
    fn play_step(&mut self, now: Instant) {
        self.message = None;
        let agreed = self.session.timeline().differences().is_empty();
        let broken_before: Vec<_> =
            self.broken_claims().iter().map(|claim| claim.name.clone()).collect();
        let is_random = matches!(self.player.script, Some(Script::Random(_)));
        self.player.pause();
        if let Err(why) = self.take_scripted_step() {
            return self.complain(why);
        }
        let timeline = self.session.timeline();
        let has_just_diverged = agreed && !timeline.differences().is_empty();
        let has_just_broken =
            self.broken_claims().iter().any(|claim| !broken_before.contains(&claim.name));
        let is_wrong = matches!(timeline.refusal(), Some(Err(_)));
        if !(is_random || self.has_future()) || has_just_diverged || is_wrong {
            return;
        }
        if has_just_broken {
            self.inform("This breaks a claim of the net. Space plays on.");
        } else if timeline.cue().pause && !is_random && !self.caption_goes_on() {
            self.player.clock = Clock::Waiting;
        } else {
            // Each line of a caption takes its time to read.
            let lines = self.caption_page().len().max(1) as u32;
            self.player.clock = Clock::Due(now + self.player.pause_between_steps() * lines);
        }
    }

    fn take_scripted_step(&mut self) -> Done {
        let Some(Script::Random(random)) = &mut self.player.script else { return self.redo() };
        let step = random_step(random, &self.session.timeline().enabled().rpn);
        let step = step.ok_or("No step is enabled, so the random run ends.")?;
        self.fire([step.name(self.session.net())])
    }
}

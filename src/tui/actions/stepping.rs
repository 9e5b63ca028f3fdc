//! Firing, and changing the rules.

use clap::ValueEnum;

use super::Done;
use crate::lockstep::Halt;
use crate::net::{Dependence, Mode, ModeChoice, Move, NoMode, Semantics, Step, StepName};
use crate::translate::Variant;
use crate::tui::panes::compare;
use crate::tui::state::app::App;
use crate::tui::state::selection::Selection;
use crate::tui::state::view::Pane;
use crate::words::explain::{dependence_rule, lost_outcome};
use crate::words::sentence;

const NO_MOVE: &str = "There is no move to fire.";

/// A mode that the net does not have.
struct Skipped {
    mode: Mode,
    why: NoMode,
}

/// The value after `current`, round and round.
fn next<T: ValueEnum + Copy + PartialEq>(current: T) -> T {
    let all = T::value_variants().iter().copied().cycle();
    all.skip_while(|&value| value != current).nth(1).unwrap_or(current)
}

/// The one that is named, or else each after `current` in turn, round to `current` itself.
fn named_or_next<T: ValueEnum + Copy + PartialEq>(named: Option<T>, current: T) -> Vec<T> {
    if let Some(named) = named {
        return vec![named];
    }
    let round = std::iter::successors(Some(next(current)), |&last| Some(next(last)));
    round.take(T::value_variants().len()).collect()
}

impl App {
    /// What there is to say after some steps were `played`.
    pub(super) fn tell_played(&mut self, played: Result<(), Halt>) -> Done {
        if let Some(recorded) = self.session.timeline().lost_outcome() {
            self.inform(format!("{}.", lost_outcome(recorded)));
        }
        played.map_err(|halt| sentence(self.session.notation().halt(&halt)))
    }

    /// Says where things stand after the user has stopped a long evaluation.
    pub(in crate::tui) fn cancelled(&mut self) {
        let timeline = self.session.timeline();
        if timeline.enabled().was_cancelled() {
            self.complain(
                "Cancelled. What was not evaluated shows as a fault until the next step.",
            );
        } else {
            self.complain(format!("Cancelled. The run stays at step {}.", timeline.depth()));
        }
    }

    /// Stops before the first step that is refused.
    pub(super) fn fire(&mut self, steps: impl IntoIterator<Item = StepName>) -> Done {
        let before = self.session.timeline().here();
        let selected = self.selection.step();
        let played =
            self.travel(|timeline| steps.into_iter().try_for_each(|name| timeline.fire(&name)));
        // A step that is refused leaves the user where they were.
        if self.session.timeline().here() == before && self.selection.step() != selected {
            self.selection = Selection::offered(selected);
        }
        self.tell_played(played)
    }

    /// Fires on the coloured net alone, if only that enables the step or it has gone on alone already.
    fn fire_or_try(&mut self, name: StepName) -> Done {
        let timeline = self.session.timeline();
        let Some(step) = name.resolve(timeline.pair().net()) else { return self.fire([name]) };
        let enabled = timeline.enabled();
        let is_only_coloured = enabled.cpn.contains(&step) && !enabled.rpn.contains(&step);
        if !is_only_coloured && timeline.trials().is_empty() {
            return self.fire([name]);
        }
        let selected = self.selection;
        let chosen = Move { step, outcome: name.outcome };
        if let Err(why) = self.travel(|timeline| timeline.try_alone(chosen)) {
            self.selection = selected;
            let why = self.session.notation().not_tried(&why);
            return Err(format!("The coloured net cannot take {name} alone: {why}."));
        }
        self.tell_played(Ok(()))
    }

    pub(super) fn choose(&mut self) -> Done {
        match self.focus {
            Pane::Timeline => self.go_to(self.cursors.node),
            Pane::Map => self.go_to_selected_marking(),
            Pane::Causes | Pane::Execution => self.roll_back_selected(),
            Pane::Places => self.why_selected_place(),
            Pane::Dependence => {
                let (t, u) = self.cell().ok_or("This net has no transition.")?;
                self.toggle(t, u)
            }
            Pane::Compare => {
                let row = compare::rows(self, &self.scroll_of(Pane::Compare)).current;
                let step = row.map(Step::reverse).or(self.selection.step()).ok_or(NO_MOVE)?;
                let mode = self.session.bench.mode();
                self.fire_shown(step).map_err(|why| {
                    format!(
                        "{why} Moves are fired under the mode in force, {mode}; s and d change it."
                    )
                })
            }
            _ => self.fire_shown(self.selection.step().ok_or(NO_MOVE)?),
        }
    }

    fn fire_shown(&mut self, step: Step) -> Done {
        let name = self.move_shown(step)?.name(self.session.net());
        self.fire_or_try(name)
    }

    pub(super) fn fire_named(&mut self, steps: &str) -> Done {
        let mut names: Vec<_> = StepName::list(steps).map(StepName::from).collect();
        if names.len() == 1 { self.fire_or_try(names.remove(0)) } else { self.fire(names) }
    }

    /// Replays the timeline after a change of the rules or the net.
    pub(super) fn replay(&mut self) -> Done {
        let refused = self.session.bench.fit_rules();
        let selected = self.selection.step();
        let execution = self.chosen_execution();
        let lane = self.cursors.lane;
        let replayed = self.restart();
        // What was searched for, and found, was about the old rules.
        self.job = None;
        self.witnesses.clear();
        self.cursors.mode = self.session.bench.mode();
        let done = self.tell_played(replayed);
        // Staying on one move shows how each mode treats it.
        if done.is_ok()
            && !self.selection.is_culprit()
            && self.moves().iter().any(|row| Some(row.step) == selected)
        {
            self.selection = Selection::offered(selected);
        }
        if done.is_ok() {
            self.cursors.execution = execution;
            self.cursors.lane = lane;
        }
        if let Some(why) = refused {
            return Err(format!("The mode is now {}: {why}.", self.session.bench.mode()));
        }
        let played = self.session.timeline().depth();
        done.map_err(|why| {
            format!("The replay stops after step {played}. {why} The rest stays as the future.")
        })
    }

    /// Makes the first of `changes` that the net admits, and returns the first that it skipped.
    fn set_choice(
        &mut self,
        changes: impl Iterator<Item = ModeChoice>,
    ) -> Result<Option<Skipped>, String> {
        let mut skipped = None;
        for change in changes {
            let mode = change.over(self.session.bench.rules.choice).mode();
            if let Err(why) = self.session.net().admits(mode) {
                skipped.get_or_insert(Skipped { mode, why });
                continue;
            }
            self.session.choose(change);
            self.replay()?;
            return Ok(skipped);
        }
        match skipped {
            Some(Skipped { why, .. }) => Err(format!("Not switched: {why}.")),
            None => Ok(None),
        }
    }

    fn rule_in_force(&self) -> String {
        let mode = self.session.bench.mode();
        format!("{}: {}", mode.short_name(), dependence_rule(self.session.net(), mode))
    }

    pub(super) fn set_semantics(&mut self, named: Option<Semantics>) -> Done {
        let with = |semantics| ModeChoice { semantics: Some(semantics), dependence: None };
        let mut wanted =
            named_or_next(named, self.session.bench.rules.choice.semantics.unwrap_or_default());
        if named.is_none() {
            wanted.retain(|&semantics| self.session.net().suits(with(semantics).mode()));
        }
        let skipped = self.set_choice(wanted.into_iter().map(with))?;
        let rule = self.rule_in_force();
        match skipped {
            Some(Skipped { mode, why }) => self.inform(format!("{rule}. Skipped {mode}: {why}.")),
            None => self.inform(rule),
        }
        Ok(())
    }

    /// A dependence only matters under causal semantics, so asking for one goes there.
    pub(super) fn set_dependence(&mut self, mut named: Option<Dependence>) -> Done {
        let choice = self.session.bench.rules.choice;
        let remembered = choice.dependence.unwrap_or_default();
        let is_causal = choice.mode().dependence().is_some();
        if named.is_none() && !is_causal {
            named = Some(remembered);
        }
        let wanted = named_or_next(named, remembered);
        self.set_choice(wanted.into_iter().map(|dependence| Mode::Causal(dependence).into()))?;
        self.inform(self.rule_in_force());
        Ok(())
    }

    pub(super) fn set_variant(&mut self, variant: Option<Variant>) -> Done {
        if self.session.bench.user_net().is_some() {
            return Err("A variant changes the generated net. :cpn goes back to that.".to_owned());
        }
        let variant = variant.unwrap_or(next(self.session.bench.rules.variant));
        self.session.bench.rules.variant = variant;
        self.session.chosen.variant = variant;
        self.replay()?;
        let help =
            variant.to_possible_value().and_then(|value| value.get_help().map(ToString::to_string));
        self.inform(format!("{variant}: {}.", help.unwrap_or_default().replace('`', "")));
        Ok(())
    }
}

//! The nets being stepped: the workbench that has them, and their timeline.

use std::sync::Arc;

use crate::file::Origin;
use crate::format::chart::Chart;
use crate::format::coloured::ColouredFiles;
use crate::format::recovery::Recovery;
use crate::format::scenario::Scenario;
use crate::lockstep::{Lockstep, NodeId, Timeline, Tree, Verdict};
use crate::net::{Dependence, Mode, ModeChoice, Net, Rule};
use crate::rpn::{Causes, NoPast};
use crate::words::Notation;
use crate::words::causes::Telling;
use crate::workbench::{Rules, UserNet, Which, Workbench};

pub struct Session {
    pub bench: Workbench,
    /// The rules that the user has asked for, as they would be if no scenario had changed them. The
    /// next net and the next scenario start from these.
    pub chosen: Rules,
    /// The same for a rule of dependence.
    pub chosen_rule: Option<Rule>,
    /// Only `travel` moves the nets along it.
    pub(super) timeline: Timeline,
    /// The causes of the run that leads to the current state.
    chart: Result<Chart, NoPast>,
    /// The user has written a caption since the run was last saved.
    pub has_unsaved_captions: bool,
}

impl Session {
    pub fn new(bench: Workbench) -> Self {
        let timeline = Timeline::new(bench.start());
        let chart = Chart::new(timeline.pair().net().clone(), timeline.pair().mode());
        let chosen_rule = bench.document().given_rule().cloned();
        Self {
            chosen: bench.rules,
            chosen_rule,
            bench,
            timeline,
            chart,
            has_unsaved_captions: false,
        }
    }

    /// Brings the causes up to date after the nets have moved.
    pub(super) fn follow_timeline(&mut self) {
        let pair = self.timeline.pair();
        let has_these_rules =
            |causes: &Causes| Arc::ptr_eq(causes.net(), pair.net()) && causes.mode() == pair.mode();
        if !self.causes().is_ok_and(has_these_rules) {
            self.chart = Chart::new(pair.net().clone(), pair.mode());
        }
        if let Ok(chart) = &mut self.chart {
            chart.follow(self.timeline.steps());
        }
    }

    pub fn chart(&self) -> Result<&Chart, NoPast> {
        self.chart.as_ref().map_err(|&why| why)
    }

    pub fn causes(&self) -> Result<&Causes, NoPast> {
        self.chart().map(Chart::causes)
    }

    pub fn telling(&self) -> Result<Telling<'_>, NoPast> {
        Ok(Telling { causes: self.causes()?, notation: self.notation() })
    }

    /// Changes the mode at the user's wish. What `change` names outlasts a scenario.
    pub fn choose(&mut self, change: ModeChoice) {
        self.bench.rules.choice = change.over(self.bench.rules.choice);
        self.chosen.choice = change.over(self.chosen.choice);
    }

    /// Gives the net a rule at the user's wish, or takes that away.
    pub fn choose_rule(&mut self, rule: Option<Rule>) {
        self.bench.give_rule(rule.clone());
        self.chosen_rule = rule;
    }

    /// Puts `usual` wherever custom dependence is chosen, and keeps the semantics.
    pub fn leave_custom(&mut self, usual: Dependence) {
        for choice in [&mut self.bench.rules.choice, &mut self.chosen.choice] {
            if choice.dependence == Some(Dependence::Custom) {
                choice.dependence = Some(usual);
            }
        }
    }

    pub fn net(&self) -> &Net {
        &self.bench.document().net
    }

    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    /// No change of the tree moves the nets.
    pub fn tree_mut(&mut self) -> &mut Tree {
        self.timeline.tree_mut()
    }

    /// Captions the current step, or takes its caption away.
    pub fn set_note(&mut self, note: Option<String>) {
        self.timeline.set_note(note);
        self.has_unsaved_captions = true;
    }

    /// Makes the next replay go as far as `target`.
    pub fn want(&mut self, target: NodeId) {
        self.timeline.want(target);
    }

    pub fn pair(&self) -> &Lockstep {
        self.timeline.pair()
    }

    /// The modes to compare: those of the net, and the one in force even if it does not suit it.
    pub fn modes(&self) -> Vec<Mode> {
        let mut modes = self.net().modes();
        if !modes.contains(&self.pair().mode()) {
            modes.push(self.pair().mode());
        }
        modes
    }

    pub fn notation(&self) -> Notation<'_> {
        Notation::drawn(self.net())
    }

    /// The verdict on the current state.
    pub fn verdict(&self) -> Verdict {
        let mut verdict = self.timeline.verdict();
        self.bench.qualify(&mut verdict);
        verdict
    }

    /// The timeline as a scenario. It names a user's coloured net only if that can be found again.
    pub fn run(&self) -> Scenario {
        let can_be_found = |files: &ColouredFiles| match &files.origin {
            Origin::Builtin(_) => true,
            Origin::File(path) => path.is_file(),
            Origin::Stdin => false,
        };
        let cpn = self.bench.user_net().map(UserNet::files).filter(can_be_found);
        let rule = self.bench.document().given_rule().cloned();
        Scenario { cpn, rule, ..Scenario::record(&self.timeline, self.bench.mode().into()) }
    }

    /// It is `None` if ending now would lose nothing.
    pub fn recovery(&self) -> Option<Recovery> {
        let bench = &self.bench;
        if !bench.has_unsaved_edits() && !self.timeline.tree().has_work() {
            return None;
        }
        let cpn = bench.user_net().map(|_| bench.kept(Which::Coloured));
        Some(Recovery { net: bench.kept(Which::Net), cpn, run: self.run() })
    }
}

//! The nets that are loaded, and the rules that they run under.

use std::path::PathBuf;

use super::text::{Text, Which};
use super::user_net::{Running, UserNet};
use crate::file::{Findings, Fingerprint, Origin, Source, Watched};
use crate::format::coloured::ColouredDocument;
use crate::format::document::Document;
use crate::format::scenario::Scenario;
use crate::lockstep::{
    Coloured, Finish, Lockstep, Reservation, Scripted, Stopped, Subject, Verdict, play_uncompared,
};
use crate::net::{Mode, ModeChoice, NoMode, StepName};
use crate::translate::Variant;

#[derive(Clone, Copy, Debug)]
pub struct Rules {
    /// It may hold a dependence while another semantics is on, which a cue or a key comes back to.
    pub choice: ModeChoice,
    pub variant: Variant,
}

pub struct Workbench {
    pub rules: Rules,
    /// The last text that was a good net. This is what runs.
    pub(super) document: Document,
    pub(super) net_text: Text,
    pub(super) user: Option<UserNet>,
    /// The one that a command was asked to play. The stepper keeps its own in the timeline.
    pub(super) scenario: Option<Scenario>,
    /// Where each saved run came from.
    pub(super) runs_read: Vec<Origin>,
    pub(super) watched_run: Option<WatchedRun>,
}

/// The file of the saved run that is being shown.
pub(super) struct WatchedRun {
    pub path: PathBuf,
    pub seen: Option<Fingerprint>,
}

impl Workbench {
    pub fn new(document: Document, rules: Rules) -> Self {
        let net_text = Text::new(document.source.clone());
        Self {
            rules,
            document,
            net_text,
            user: None,
            scenario: None,
            runs_read: Vec::new(),
            watched_run: None,
        }
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn user_net(&self) -> Option<&UserNet> {
        self.user.as_ref()
    }

    pub fn running(&self) -> Option<&Running> {
        self.user.as_ref()?.running.as_ref()
    }

    /// The user's coloured net, if one runs.
    pub fn coloured(&self) -> Option<&ColouredDocument> {
        Some(&self.running()?.document)
    }

    /// What is worth saying of the user's coloured net beside this reversing one.
    pub fn coloured_remarks(&self) -> Option<Findings> {
        let Running { document, remarks, .. } = self.running()?;
        Some(document.source.findings(remarks.clone()))
    }

    pub fn mode(&self) -> Mode {
        self.rules.choice.mode()
    }

    pub fn subject(&self) -> Subject {
        let coloured = match self.running() {
            Some(running) => Coloured::User(running.matched.clone()),
            None => Coloured::Generated(self.rules.variant),
        };
        Subject { net: self.document.net.clone(), mode: self.mode(), coloured }
    }

    /// Both nets in their initial state.
    pub fn start(&self) -> Lockstep {
        Lockstep::of(self.subject())
    }

    /// Leaves what the net does not admit, which an edit or a scenario may have chosen. Returns why,
    /// if that changes the mode.
    pub fn fit_rules(&mut self) -> Option<NoMode> {
        let net = &self.document.net;
        let choice = &mut self.rules.choice;
        let refused = net.admits(choice.mode()).err();
        if net.admits(Mode::Causal(choice.dependence.unwrap_or_default())).is_err() {
            choice.dependence = None;
        }
        if refused.is_some() {
            choice.semantics = None;
        }
        refused
    }

    /// Those of a user's coloured net come first.
    pub fn scenarios(&self) -> impl Iterator<Item = &Scenario> {
        let coloured = self.coloured().map(|document| &document.scenarios[..]);
        coloured.unwrap_or_default().iter().chain(&self.document.scenarios)
    }

    pub fn scenario(&self) -> Option<&Scenario> {
        self.scenario.as_ref()
    }

    /// The main line of the scenario, if there is one, and then `steps`.
    pub fn script(&self, steps: &[StepName]) -> Vec<Scripted> {
        let mut script = Vec::new();
        if let Some(scenario) = &self.scenario {
            script.extend(scenario.entries(self.rules.choice).into_iter().map(Scripted::Recorded));
        }
        script.extend(steps.iter().cloned().map(Scripted::Typed));
        script
    }

    /// Plays that beside the generated net, whichever coloured one a saved run names.
    pub(super) fn play(&self, steps: &[StepName]) -> Result<Finish, Box<Stopped>> {
        let start = Lockstep::new(self.document.net.clone(), self.mode(), self.rules.variant);
        play_uncompared(start, &self.script(steps))
    }

    /// Both nets at the start of a run that the stepper has recorded, and its main line.
    pub fn recorded(&self, run: &Scenario) -> (Lockstep, Vec<Scripted>) {
        let start = Lockstep::of(Subject { mode: run.choice.mode(), ..self.subject() });
        (start, run.entries(run.choice).into_iter().map(Scripted::Recorded).collect())
    }

    pub fn open_texts(&self) -> impl Iterator<Item = Which> + use<> {
        let open: &[Which] =
            if self.user.is_some() { &[Which::Net, Which::Coloured] } else { &[Which::Net] };
        open.iter().copied()
    }

    /// Without a user's coloured net, this is always the reversing net's text.
    pub fn text(&self, which: Which) -> &Text {
        match (which, &self.user) {
            (Which::Coloured, Some(user)) => &user.text,
            _ => &self.net_text,
        }
    }

    pub(super) fn text_mut(&mut self, which: Which) -> &mut Text {
        match (which, &mut self.user) {
            (Which::Coloured, Some(user)) => &mut user.text,
            _ => &mut self.net_text,
        }
    }

    pub(super) fn running_source(&self, which: Which) -> Option<&Source> {
        match which {
            Which::Net => Some(&self.document.source),
            Which::Coloured => Some(&self.coloured()?.source),
        }
    }

    /// The files that the net which runs has named, as they were when it was read.
    pub(super) fn running_named(&self, which: Which) -> Option<&Watched> {
        match which {
            Which::Net => Some(&self.document.named),
            Which::Coloured => Some(&self.coloured()?.named),
        }
    }

    /// Whether the text is not what runs, because it has errors or has not been applied. The files
    /// that it names are part of it.
    pub fn runs_older(&self, which: Which) -> bool {
        let text = self.text(which);
        let Some((source, named)) = self.running_source(which).zip(self.running_named(which))
        else {
            return true;
        };
        // In another folder the same names are of other files.
        let has_moved = !named.is_empty() && source.origin != text.saved.origin;
        source.text != text.shown
            || text.error_in_file().is_some()
            || named.contradicts(&text.named)
            || has_moved
    }

    pub fn runs_older_text(&self) -> bool {
        self.open_texts().any(|which| self.runs_older(which))
    }

    /// Adds what the texts have to say of a verdict on the nets that run.
    pub fn qualify(&self, verdict: &mut Verdict) {
        let stands_in = self.user.is_some() && self.running().is_none();
        if stands_in {
            verdict.reserve(Reservation::StandIn);
        }
        let is_older = |which| self.running_source(which).is_some() && self.runs_older(which);
        if self.open_texts().any(is_older) {
            verdict.reserve(Reservation::OlderText);
        }
    }
}

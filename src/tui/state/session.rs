//! The nets being stepped: their texts, their rules and their timeline.

use super::text::{Text, Which};
use super::user_net::{Running, UserNet};
use crate::file::{Diagnostic, Findings, Origin, Source};
use crate::format::coloured::{ColouredDocument, ColouredFiles, text_form};
use crate::format::document::Document;
use crate::format::recovery::Recovery;
use crate::format::scenario::Scenario;
use crate::lockstep::{Coloured, Halt, Lockstep, Reservation, Timeline, Verdict};
use crate::net::{Mode, ModeChoice, Net, NoMode};
use crate::translate::Variant;
use crate::words::Notation;

pub struct Session {
    /// The last text that was a good net. This is what runs.
    pub document: Document,
    net_text: Text,
    pub user: Option<UserNet>,
    /// The dependence is remembered while another semantics is on.
    pub choice: ModeChoice,
    pub variant: Variant,
    /// What `choice` and `variant` would be if no scenario had changed them.
    pub chosen: Chosen,
    pub timeline: Timeline,
    /// The user has written a caption since the run was last saved.
    pub has_unsaved_captions: bool,
}

/// The rules that the user has asked for. The next net and the next scenario start from these.
#[derive(Clone, Copy)]
pub struct Chosen {
    pub choice: ModeChoice,
    pub variant: Variant,
}

impl Session {
    pub fn new(document: Document, choice: ModeChoice, variant: Variant) -> Self {
        let timeline = Timeline::new(Lockstep::new(document.net.clone(), choice.mode(), variant));
        Self {
            net_text: Text::new(document.source.clone()),
            document,
            user: None,
            choice,
            variant,
            chosen: Chosen { choice, variant },
            timeline,
            has_unsaved_captions: false,
        }
    }

    /// Changes the mode at the user's wish. What `change` names outlasts a scenario.
    pub fn choose(&mut self, change: ModeChoice) {
        self.choice = change.over(self.choice);
        self.chosen.choice = change.over(self.chosen.choice);
    }

    pub fn net(&self) -> &Net {
        &self.document.net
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

    pub fn running(&self) -> Option<&Running> {
        self.user.as_ref()?.running.as_ref()
    }

    pub fn set_running(&mut self, running: Running) {
        if let Some(user) = &mut self.user {
            user.running = Some(running);
        }
    }

    fn coloured(&self) -> Coloured {
        match self.running() {
            Some(running) => Coloured::User(running.matched.clone()),
            None => Coloured::Generated(self.variant),
        }
    }

    /// Those of a user's coloured net come first.
    pub fn scenarios(&self) -> impl Iterator<Item = &Scenario> {
        let coloured = self.running().map(|running| &running.document.scenarios[..]);
        coloured.unwrap_or_default().iter().chain(&self.document.scenarios)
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

    pub fn text_mut(&mut self, which: Which) -> &mut Text {
        match (which, &mut self.user) {
            (Which::Coloured, Some(user)) => &mut user.text,
            _ => &mut self.net_text,
        }
    }

    /// The text that is shown has just been written to `origin`, which is its file from now on.
    pub fn mark_saved(&mut self, which: Which, origin: Origin) {
        let text = self.text_mut(which);
        let mut saved = Source::new(origin.clone(), &text.shown);
        saved.encoding = std::mem::take(&mut text.saved.encoding);
        text.saved = saved;
        match (which, &mut self.user) {
            // The text form has its table within it.
            (Which::Coloured, Some(user)) => user.table = None,
            _ => self.document.source.origin = origin,
        }
    }

    pub fn has_unsaved_edits(&self) -> bool {
        self.open_texts().any(|which| self.text(which).is_unsaved())
    }

    fn running_text(&self, which: Which) -> Option<&str> {
        match which {
            Which::Net => Some(&self.document.source.text),
            Which::Coloured => Some(&self.running()?.document.source.text),
        }
    }

    /// Whether the text is not what runs, because it has errors or has not been applied.
    pub fn runs_older(&self, which: Which) -> bool {
        self.running_text(which) != Some(&self.text(which).shown)
    }

    pub fn runs_older_text(&self) -> bool {
        self.open_texts().any(|which| self.runs_older(which))
    }

    /// The verdict on the current state.
    pub fn verdict(&self) -> Verdict {
        let mut verdict = self.timeline.verdict();
        self.qualify(&mut verdict);
        verdict
    }

    /// Adds what the texts have to say of a verdict on the nets that run.
    pub fn qualify(&self, verdict: &mut Verdict) {
        let stands_in = self.user.is_some() && self.running().is_none();
        if stands_in {
            verdict.reserve(Reservation::StandIn);
        }
        let is_older = |which| self.running_text(which).is_some() && self.runs_older(which);
        if self.open_texts().any(is_older) {
            verdict.reserve(Reservation::OlderText);
        }
    }

    /// Leaves what the net does not admit, which an edit or a scenario may have chosen. Returns why,
    /// if that changes the mode.
    pub fn fit_choice(&mut self) -> Option<NoMode> {
        let refused = self.net().admits(self.choice.mode()).err();
        if self.net().admits(Mode::Causal(self.choice.dependence.unwrap_or_default())).is_err() {
            self.choice.dependence = None;
        }
        if refused.is_some() {
            self.choice.semantics = None;
        }
        refused
    }

    /// Replays the timeline on the documents, under the choice and the variant.
    pub fn replay(&mut self) -> Result<(), Halt> {
        let pair = Lockstep::new(self.document.net.clone(), self.choice.mode(), self.coloured());
        self.timeline.switch(pair)
    }

    pub fn parse_net(&self) -> Result<Document, Findings> {
        if self.runs_older(Which::Net) {
            Document::parse(self.net_text.source())
        } else {
            Ok(self.document.clone())
        }
    }

    pub fn parse_coloured(&self) -> Result<ColouredDocument, Findings> {
        match self.running() {
            Some(running) if !self.runs_older(Which::Coloured) => Ok(running.document.clone()),
            _ => ColouredDocument::parse(self.text(Which::Coloured).source(), None),
        }
    }

    /// The coloured net's text, matched with `net`.
    pub fn parse_beside(&self, net: &Net) -> Result<Running, Findings> {
        Running::new(self.parse_coloured()?, net, self.choice.mode())
    }

    /// All that is to be said of a text as it stands.
    pub fn diagnostics(&self, which: Which) -> Vec<Diagnostic> {
        let document = self.parse_net();
        let checked = match which {
            Which::Net => document.map(|document| document.remarks),
            Which::Coloured => {
                let net = &document.as_ref().unwrap_or(&self.document).net;
                let running = self.parse_beside(net);
                running.map(|running| [running.document.objections(), running.remarks].concat())
            }
        };
        checked.unwrap_or_else(|findings| findings.diagnostics)
    }

    /// What is in a file, as the editor shows it.
    pub fn as_text(&self, which: Which, source: Source) -> Result<Source, Findings> {
        match (which, &self.user) {
            (Which::Coloured, Some(user)) => text_form(source, user.table.as_deref()),
            _ => Ok(source),
        }
    }

    /// The file, if it was written since the last call and now differs from what was saved.
    pub fn changed_on_disk(&mut self, which: Which) -> Option<Result<Source, Findings>> {
        if which == Which::Coloured
            && let Some(user) = &mut self.user
        {
            user.watch_table();
        }
        let read = self.text_mut(which).rewritten()?;
        match read.and_then(|source| self.as_text(which, source)) {
            Ok(source) if source.text == self.text(which).saved.text => None,
            changed => Some(changed),
        }
    }

    /// The timeline as a scenario. It names a user's coloured net only if that can be found again.
    pub fn run(&self) -> Scenario {
        let can_be_found = |files: &ColouredFiles| match &files.origin {
            Origin::Builtin(_) => true,
            Origin::File(path) => path.is_file(),
            Origin::Stdin => false,
        };
        let cpn = self.user.as_ref().map(UserNet::files).filter(can_be_found);
        Scenario { cpn, ..Scenario::record(&self.timeline, self.choice.mode().into()) }
    }

    /// It is `None` if ending now would lose nothing.
    pub fn recovery(&self) -> Option<Recovery> {
        if !self.has_unsaved_edits() && !self.timeline.tree().has_work() {
            return None;
        }
        let kept = |which| {
            let text = self.text(which);
            text.kept(self.running_text(which).unwrap_or(&text.saved.text))
        };
        let cpn = self.user.is_some().then(|| kept(Which::Coloured));
        Some(Recovery { net: kept(Which::Net), cpn, run: self.run() })
    }

    /// The nets and their edits as they were. The timeline is left for the caller to load.
    pub fn recover(recovery: &Recovery) -> Result<Self, Findings> {
        let Recovery { net, cpn, run } = recovery;
        let (net_text, running) = Text::recover(net);
        let document = Document::parse(running)?;
        let mut session = Self::new(document, run.choice, run.variant.unwrap_or_default());
        session.net_text = net_text;
        if let Some(kept) = cpn {
            let (text, running) = Text::recover(kept);
            let table = run.cpn.as_ref().and_then(|files| files.table.clone());
            let mut user = UserNet::new(text, table);
            if let Ok(document) = ColouredDocument::parse(running, None) {
                user.running = Running::new(document, session.net(), run.choice.mode()).ok();
            }
            session.user = Some(user);
        }
        _ = session.replay();
        Ok(session)
    }
}

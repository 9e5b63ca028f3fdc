//! The nets being stepped: their texts, their rules and their timeline.

use std::path::PathBuf;
use std::sync::Arc;

use super::text::{Text, Which};
use crate::file::{Diagnostic, Findings, Origin, Source};
use crate::format::coloured::{ColouredDocument, text_form};
use crate::format::document::Document;
use crate::format::recovery::{self, Recovery};
use crate::format::scenario::Scenario;
use crate::lockstep::{Coloured, Halt, Lockstep, Matched, Timeline};
use crate::net::{Mode, ModeChoice, Net, NoMode};
use crate::translate::Variant;
use crate::words::Notation;

/// A user's coloured net, matched with the reversing net.
#[derive(Clone)]
pub struct Running {
    pub document: ColouredDocument,
    pub matched: Arc<Matched>,
    pub remarks: Vec<Diagnostic>,
}

impl Running {
    fn new(document: ColouredDocument, net: &Net) -> Result<Self, Findings> {
        let (matched, remarks) = document.matched(net)?;
        Ok(Self { document, matched, remarks })
    }
}

/// A user's coloured net. Its text is always in the text form.
pub struct Own {
    pub text: Text,
    /// The last text that was good. Until there is one, the generated net stands in.
    pub running: Option<Running>,
    /// The file with the `[correspondence]` of a CPN Tools file, if one was named.
    pub table: Option<PathBuf>,
}

pub struct Session {
    /// The last text that was a good net. This is what runs.
    pub document: Document,
    net_text: Text,
    pub own: Option<Own>,
    /// The dependence is remembered while another semantics is on.
    pub choice: ModeChoice,
    pub variant: Variant,
    pub timeline: Timeline,
}

impl Session {
    pub fn new(document: Document, choice: ModeChoice, variant: Variant) -> Self {
        let timeline = Timeline::new(Lockstep::new(document.net.clone(), choice.mode(), variant));
        Self {
            net_text: Text::new(document.source.clone()),
            document,
            own: None,
            choice,
            variant,
            timeline,
        }
    }

    pub fn net(&self) -> &Net {
        &self.document.net
    }

    pub fn pair(&self) -> &Lockstep {
        self.timeline.pair()
    }

    pub fn notation(&self) -> Notation<'_> {
        Notation::drawn(self.net())
    }

    pub fn running(&self) -> Option<&Running> {
        self.own.as_ref()?.running.as_ref()
    }

    pub fn coloured(&self) -> Coloured {
        self.running().map_or(self.variant.into(), |own| Coloured::User(own.matched.clone()))
    }

    /// Those of a user's coloured net come first.
    pub fn scenarios(&self) -> impl Iterator<Item = &Scenario> {
        self.running()
            .into_iter()
            .flat_map(|own| &own.document.scenarios)
            .chain(&self.document.scenarios)
    }

    pub fn open_texts(&self) -> impl Iterator<Item = Which> + use<> {
        [Which::Net].into_iter().chain(self.own.is_some().then_some(Which::Coloured))
    }

    /// The net's, if there is no coloured one.
    pub fn text(&self, which: Which) -> &Text {
        self.own
            .as_ref()
            .filter(|_| which == Which::Coloured)
            .map_or(&self.net_text, |own| &own.text)
    }

    pub fn text_mut(&mut self, which: Which) -> &mut Text {
        self.own
            .as_mut()
            .filter(|_| which == Which::Coloured)
            .map_or(&mut self.net_text, |own| &mut own.text)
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

    /// The text is not what runs, because it has errors or has not been applied.
    pub fn runs_older(&self, which: Which) -> bool {
        self.running_text(which) != Some(&self.text(which).shown)
    }

    pub fn runs_older_text(&self) -> bool {
        self.open_texts().any(|which| self.runs_older(which))
    }

    /// Leaves what the net does not admit, which an edit or a scenario may have chosen. Returns why,
    /// if that changes the mode.
    pub fn fit_choice(&mut self) -> Option<NoMode> {
        let refused = self.net().admits(self.choice.mode()).err();
        if self.net().admits(Mode::Causal(self.choice.dependence.unwrap_or_default())).is_err() {
            self.choice.dependence = None;
        }
        self.choice.semantics.take_if(|_| refused.is_some());
        refused
    }

    /// Replays the timeline on the documents, under the choice and the variant.
    pub fn replay(&mut self) -> Result<(), Halt> {
        self.timeline.switch(Lockstep::new(
            self.document.net.clone(),
            self.choice.mode(),
            self.coloured(),
        ))
    }

    pub fn parse_net(&self) -> Result<Document, Findings> {
        if self.runs_older(Which::Net) {
            Document::parse(self.net_text.source())
        } else {
            Ok(self.document.clone())
        }
    }

    pub fn parse_coloured(&self) -> Result<ColouredDocument, Findings> {
        match self.running().filter(|_| !self.runs_older(Which::Coloured)) {
            Some(own) => Ok(own.document.clone()),
            None => ColouredDocument::parse(self.text(Which::Coloured).source(), None),
        }
    }

    /// The coloured net's text, beside `net`.
    pub fn parse_own(&self, net: &Net) -> Result<Running, Findings> {
        Running::new(self.parse_coloured()?, net)
    }

    /// All that is to be said of a text as it stands.
    pub fn diagnostics(&self, which: Which) -> Vec<Diagnostic> {
        let checked = match (which, self.parse_net()) {
            (Which::Net, document) => document.map(|document| document.remarks),
            (Which::Coloured, document) => self
                .parse_own(&document.as_ref().unwrap_or(&self.document).net)
                .map(|own| own.remarks),
        };
        checked.unwrap_or_else(|findings| findings.diagnostics)
    }

    /// What is in a file, as the editor shows it.
    pub fn as_text(&self, which: Which, source: Source) -> Result<Source, Findings> {
        match self.own.as_ref().filter(|_| which == Which::Coloured) {
            Some(own) => text_form(source, own.table.as_deref()),
            None => Ok(source),
        }
    }

    /// The file, if it was written since the last call and now differs from what was saved.
    pub fn changed_on_disk(&mut self, which: Which) -> Option<Result<Source, Findings>> {
        let read = self.text_mut(which).rewritten()?.and_then(|source| self.as_text(which, source));
        Some(read).filter(|read| {
            !read.as_ref().is_ok_and(|source| source.text == self.text(which).saved.text)
        })
    }

    pub fn run(&self) -> Scenario {
        let origin = self.own.as_ref().map(|own| recovery::absolute(&own.text.saved.origin));
        let can_be_found = |origin: &Origin| {
            matches!(origin, Origin::Builtin(_)) || origin.path().is_some_and(|path| path.is_file())
        };
        Scenario {
            cpn: origin.filter(can_be_found),
            ..Scenario::record(&self.timeline, self.choice.mode().into())
        }
    }

    pub fn recovery(&self) -> Option<Recovery> {
        let kept = |which| {
            let text = self.text(which);
            text.kept(self.running_text(which).unwrap_or(&text.saved.text))
        };
        (self.has_unsaved_edits() || !self.timeline.tree().is_empty()).then(|| Recovery {
            net: kept(Which::Net),
            cpn: self.own.is_some().then(|| kept(Which::Coloured)),
            run: self.run(),
        })
    }

    /// The nets and their edits as they were. The timeline is left for the caller to load.
    pub fn recover(recovery: &Recovery) -> Result<Self, Findings> {
        let (net_text, running) = Text::recover(&recovery.net);
        let document = Document::parse(running)?;
        let own = recovery.cpn.as_ref().map(Text::recover).map(|(text, running)| {
            let running = ColouredDocument::parse(running, None)
                .and_then(|own| Running::new(own, &document.net));
            Own { text, running: running.ok(), table: None }
        });
        let mut session = Self {
            net_text,
            own,
            ..Self::new(document, recovery.run.choice, recovery.run.variant.unwrap_or_default())
        };
        _ = session.replay();
        Ok(session)
    }
}

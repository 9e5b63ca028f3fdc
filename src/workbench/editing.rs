//! Changing the texts, and making them what runs.

use super::bench::{Rules, Workbench};
use super::text::{Text, Which};
use super::user_net::{Running, UserNet};
use crate::file::{Diagnostic, Findings, Origin, Source, Watched};
use crate::format::coloured::{ColouredDocument, text_form};
use crate::format::document::Document;
use crate::format::recovery::{Kept, Recovery};
use crate::net::{Net, Rule};

/// What runs once the texts are applied.
pub enum Applied {
    Both,
    /// The user's coloured net has these errors and has never run, so the generated one stands in.
    NetAlone(Findings),
}

impl Workbench {
    /// What the editor shows from now on. It runs once it is applied.
    pub fn edit(&mut self, which: Which, shown: String) {
        self.text_mut(which).shown = shown;
    }

    /// Takes `source` as both the saved and the shown text.
    pub fn take_text(&mut self, which: Which, source: Source) {
        *self.text_mut(which) = Text::new(source);
    }

    /// Runs another reversing net, beside its generated one.
    pub fn replace_net(&mut self, document: Document) {
        *self = Self::new(self.with_given_rule(document), self.rules);
    }

    /// A rule that was given holds for the next text too, unless that brings a relation of its own.
    fn with_given_rule(&self, mut document: Document) -> Document {
        if !document.brings_relation(&self.document) {
            document.give_rule(self.document.given_rule().cloned());
        }
        document
    }

    /// With `None`, custom dependence is as the net's text has it.
    pub fn give_rule(&mut self, rule: Option<Rule>) {
        self.document.give_rule(rule);
    }

    /// It runs once it is applied. With `None` the generated net does. Returns the one before.
    pub fn replace_coloured(&mut self, user: Option<UserNet>) -> Option<UserNet> {
        std::mem::replace(&mut self.user, user)
    }

    /// Runs the texts, if they are good and fit each other. After an error the older ones still run.
    pub fn apply(&mut self) -> Result<Applied, Findings> {
        if let Some(error) = self.open_texts().find_map(|which| self.text(which).error_in_file()) {
            return Err(error.clone());
        }
        let mut named = Watched::default();
        let parsed = self.parse_net_noting(&mut named);
        self.net_text.named.update(named);
        let document = self.with_given_rule(parsed?);
        let mut applied = Applied::Both;
        match self.run_beside(&document.net) {
            Ok(()) => {}
            Err(findings) if self.running().is_some() => return Err(findings),
            Err(findings) => applied = Applied::NetAlone(findings),
        }
        self.run(document);
        Ok(applied)
    }

    /// Edits the net and runs it, with no rule from outside. After an error nothing has changed.
    pub fn rewrite_net(&mut self, text: String) -> Result<(), Findings> {
        let document = Document::parse(Source::new(self.document.source.origin.clone(), &text))?;
        self.run_beside(&document.net)?;
        self.net_text.shown = text;
        self.run(document);
        Ok(())
    }

    fn run(&mut self, document: Document) {
        self.document = document;
        self.net_text.named = Watched::default();
    }

    /// Runs the text of the user's coloured net, if there is one, matched with `net`.
    fn run_beside(&mut self, net: &Net) -> Result<(), Findings> {
        if self.user.is_none() {
            return Ok(());
        }
        let mut named = Watched::default();
        let parsed = self.parse_coloured_noting(&mut named);
        self.text_mut(Which::Coloured).named.update(named);
        let running = Running::new(parsed?, net, self.mode())?;
        if let Some(user) = &mut self.user {
            user.running = Some(running);
            user.text.named = Watched::default();
        }
        Ok(())
    }

    /// Whether the reversing net could not run as it stands.
    pub fn net_has_errors(&self) -> bool {
        let is_older = self.runs_older(Which::Net);
        is_older && (self.net_text.error_in_file().is_some() || self.parse_net().is_err())
    }

    fn parse_net(&self) -> Result<Document, Findings> {
        self.parse_net_noting(&mut Watched::default())
    }

    pub(super) fn parse_net_noting(&self, named: &mut Watched) -> Result<Document, Findings> {
        if self.runs_older(Which::Net) {
            Document::parse_noting(self.net_text.source(), named)
        } else {
            Ok(self.document.clone())
        }
    }

    pub fn parse_coloured(&self) -> Result<ColouredDocument, Findings> {
        self.parse_coloured_noting(&mut Watched::default())
    }

    pub(super) fn parse_coloured_noting(
        &self,
        named: &mut Watched,
    ) -> Result<ColouredDocument, Findings> {
        match self.coloured() {
            Some(document) if !self.runs_older(Which::Coloured) => Ok(document.clone()),
            _ => ColouredDocument::parse_noting(self.text(Which::Coloured).source(), None, named),
        }
    }

    /// All that is to be said of a text as it stands.
    pub fn diagnostics(&self, which: Which) -> Vec<Diagnostic> {
        let document = self.parse_net();
        let checked = match which {
            Which::Net => document.map(|document| document.remarks),
            Which::Coloured => {
                let net = &document.as_ref().unwrap_or(&self.document).net;
                let matched = |coloured| Running::new(coloured, net, self.mode());
                let running = self.parse_coloured().and_then(matched);
                running.map(|running| [running.document.objections(), running.remarks].concat())
            }
        };
        checked.unwrap_or_else(|findings| findings.diagnostics)
    }

    pub fn has_unsaved_edits(&self) -> bool {
        self.open_texts().any(|which| self.text(which).is_unsaved())
    }

    /// The text that is shown has just been written to `origin`, which is its file from now on.
    pub fn mark_saved(&mut self, which: Which, origin: Origin) {
        let text = self.text_mut(which);
        let mut saved = Source::new(origin.clone(), &text.shown);
        saved.encoding = std::mem::take(&mut text.saved.encoding);
        text.saved = saved;
        text.unreadable = None;
        // The file may be put back as it was before the next look.
        text.read_again();
        match (which, &mut self.user) {
            // The text form has its table within it.
            (Which::Coloured, Some(user)) => user.table = None,
            _ if self.document.named.is_empty() => self.document.source.origin = origin,
            // What it includes has to be looked for again, from there.
            _ => {}
        }
    }

    /// What is in a file, as the editor shows it.
    pub fn as_text(&self, which: Which, source: Source) -> Result<Source, Findings> {
        match (which, &self.user) {
            (Which::Coloured, Some(user)) => text_form(source, user.table.as_deref()),
            _ => Ok(source),
        }
    }

    /// A text as a recovery file holds it.
    pub fn kept(&self, which: Which) -> Kept {
        let text = self.text(which);
        text.kept(&self.running_source(which).unwrap_or(&text.saved).text)
    }

    /// The nets and their edits as they were.
    pub fn recover(recovery: &Recovery) -> Result<Self, Findings> {
        let Recovery { net, cpn, run } = recovery;
        let (net_text, running) = Text::recover(net);
        let rules = Rules { choice: run.choice, variant: run.variant.unwrap_or_default() };
        let mut bench = Self { net_text, ..Self::new(Document::parse(running)?, rules) };
        bench.give_rule(run.rule.clone());
        if let Some(kept) = cpn {
            let (text, running) = Text::recover(kept);
            let table = run.cpn.as_ref().and_then(|files| files.table.clone());
            let mut user = UserNet::new(text, table);
            if let Ok(document) = ColouredDocument::parse(running, None) {
                user.running = Running::new(document, &bench.document.net, bench.mode()).ok();
            }
            bench.user = Some(user);
        }
        Ok(bench)
    }
}

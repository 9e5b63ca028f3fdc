//! A net file, read and checked.

use std::sync::Arc;

use super::diagnostic::{Diagnostic, Findings, in_order};
use super::scenario::{self, Scenario};
use super::source::{Origin, Source};
use super::{goal, lp, toml};
use crate::net::{Draft, DraftArc, Goal, ModeChoice, Net, Span};

/// What a reader gets out of a file, before the net is checked.
#[derive(Debug, Default)]
pub(super) struct Contents {
    pub name: Option<String>,
    pub description: Option<String>,
    pub choice: ModeChoice,
    pub draft: Draft,
    pub scenarios: Vec<Scenario>,
    pub goal: Vec<DraftArc>,
}

#[derive(Clone, Debug)]
pub struct Document {
    pub source: Source,
    pub name: Option<String>,
    pub description: Option<String>,
    pub choice: ModeChoice,
    pub net: Arc<Net>,
    pub scenarios: Vec<Scenario>,
    /// The constraints of an answer-set file.
    goal: Vec<DraftArc>,
    /// Warnings and notes.
    pub remarks: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Toml,
    AnswerSet,
    CpnTools,
}

impl Syntax {
    /// What the text looks like, and the line that shows it.
    fn sniff(text: &str) -> Option<(Syntax, Span)> {
        text.lines().find_map(|line| {
            let (line, span) = super::items::trimmed(text, line);
            let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| line.starts_with(prefix));
            let is_fact =
                starts(&["ptarc", "tparc", "holds"]) && line.contains('(') && !line.contains('=');
            match () {
                _ if is_fact => Some((Syntax::AnswerSet, span)),
                _ if starts(&["<?xml", "<workspaceElements"]) => Some((Syntax::CpnTools, span)),
                _ if !starts(&["%", "#", ":-"])
                    && (starts(&["["]) || line.contains(" = "))
                    && !line.ends_with('.') =>
                {
                    Some((Syntax::Toml, span))
                }
                _ => None,
            }
        })
    }

    /// As its name says, or else as it looks.
    pub fn of(source: &Source) -> Syntax {
        Self::named_by(&source.origin)
            .or_else(|| Some(Self::sniff(&source.text)?.0))
            .unwrap_or(Syntax::Toml)
    }

    pub fn ending(self) -> &'static str {
        match self {
            Syntax::Toml => "toml",
            Syntax::AnswerSet => "lp",
            Syntax::CpnTools => "cpn",
        }
    }

    pub fn named_by(origin: &Origin) -> Option<Syntax> {
        match origin.path()?.extension()?.to_ascii_lowercase().to_str()? {
            "toml" => Some(Syntax::Toml),
            "lp" => Some(Syntax::AnswerSet),
            _ => None,
        }
    }
}

fn contents(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> Option<Contents> {
    let contents = match Syntax::of(source) {
        Syntax::AnswerSet => lp::read_net(source, diagnostics),
        Syntax::Toml | Syntax::CpnTools => toml::read_net(source, diagnostics),
    };
    if contents.is_some() {
        return contents;
    }
    // A file of another kind fails on every line, which would bury the one cause.
    let (message, help, span) =
        match (Syntax::named_by(&source.origin), Syntax::sniff(&source.text)) {
            (_, Some((Syntax::CpnTools, span))) => (
                "this is XML, as in a CPN Tools file",
                "rpnstep writes .cpn files but does not read them",
                span,
            ),
            (Some(Syntax::Toml), Some((Syntax::AnswerSet, span))) => (
                "these are answer-set facts, not TOML",
                "rename the file so that it ends in .lp",
                span,
            ),
            (Some(Syntax::AnswerSet), Some((Syntax::Toml, span))) => (
                "this is TOML, not answer-set facts",
                "rename the file so that it ends in .toml",
                span,
            ),
            _ => return None,
        };
    *diagnostics = vec![Diagnostic::error(message, &span).with_help(help)];
    None
}

impl Document {
    pub fn open(origin: &Origin) -> Result<Self, Findings> {
        Self::parse(Source::open(origin)?)
    }

    /// An empty net, to run while `source` has errors.
    pub fn empty_for(source: &Source) -> Result<Self, Findings> {
        let empty =
            if Syntax::of(source) == Syntax::AnswerSet { "place(empty)." } else { "[places]" };
        Self::parse(Source::new(source.origin.clone(), empty))
    }

    pub fn parse(source: Source) -> Result<Self, Findings> {
        let mut diagnostics = Vec::new();
        let Some(contents) = contents(&source, &mut diagnostics) else {
            return Err(Findings::new(&source, diagnostics));
        };
        let (net, problems) = contents.draft.build();
        diagnostics.extend(problems.into_iter().map(Diagnostic::from));
        let transitions = contents.draft.transitions.iter().map(|t| t.name.text.as_str());
        diagnostics.extend(scenario::unknown_steps(&contents.scenarios, transitions));
        let Some(net) = net.filter(|_| !diagnostics.iter().any(Diagnostic::is_error)) else {
            return Err(Findings::new(&source, diagnostics));
        };
        diagnostics.extend(source.code_page_note());
        let Contents { name, description, choice, scenarios, goal, .. } = contents;
        let (net, remarks) = (Arc::new(net), in_order(diagnostics));
        Ok(Self { source, name, description, choice, net, scenarios, goal, remarks })
    }

    /// Its name, or else that of its file.
    pub fn title(&self) -> String {
        let file = self.source.origin.path().and_then(|path| path.file_name());
        (self.name.clone())
            .or_else(|| file.map(|name| name.to_string_lossy().into_owned()))
            .unwrap_or_else(|| self.source.origin.label())
    }

    /// The goal that the file itself states.
    pub fn goal(&self) -> Option<Result<Goal, Findings>> {
        (!self.goal.is_empty()).then(|| goal::resolve(&self.net, &self.source, &self.goal))
    }

    pub fn in_paper_class(&self) -> bool {
        !self.remarks.iter().any(|remark| remark.about_class)
    }
}

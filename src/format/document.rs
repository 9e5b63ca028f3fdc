//! A net file, read and checked.

use std::path::Path;
use std::sync::Arc;

use super::claim::{self, Written};
use super::contents::Contents;
use super::scenario::{self, Scenario};
use super::syntax::Syntax;
use super::{goal, lp, simulator, toml};
use crate::file::{Diagnostic, Findings, MOST_MESSAGES, Origin, Source, Watched, in_order};
use crate::net::{Claim, Dependent, Draft, Goal, Mode, ModeChoice, Net, NoMode, Rule};
use crate::suggest::nearest;

#[derive(Clone, Debug)]
pub struct Document {
    pub source: Source,
    /// The files that it includes, as they were then.
    pub named: Watched,
    pub name: Option<String>,
    pub description: Option<String>,
    pub choice: ModeChoice,
    pub net: Arc<Net>,
    /// The same net without a rule that was given from outside its file.
    own_net: Arc<Net>,
    /// What its file has under `dependent`.
    pub(super) dependent: Option<Arc<Dependent>>,
    /// A net with types, as its file spells it.
    pub(super) typed: Option<Arc<Draft>>,
    pub claims: Vec<Claim>,
    /// The same claims, as its file spells them.
    pub(super) written_claims: Vec<Claim<Written>>,
    pub scenarios: Vec<Scenario>,
    /// The constraints of an answer-set file.
    goal: lp::Constraints,
    /// What is worth saying of a file that has no error: its warnings and notes.
    pub remarks: Vec<Diagnostic>,
}

fn contents(
    source: &Source,
    named: &mut Watched,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Contents> {
    let contents = match Syntax::of(source) {
        Syntax::AnswerSet => lp::read_net(source, named, diagnostics),
        Syntax::Simulator => return simulator::read_net(source, diagnostics),
        Syntax::Toml | Syntax::CpnTools | Syntax::CpnToml => toml::read_net(source, diagnostics),
    };
    if contents.is_some() && (diagnostics.is_empty() || !Syntax::looks_coloured(source)) {
        return contents;
    }
    // A file of another kind fails on every line, which would bury the one cause.
    let Some(error) = wrong_kind(source) else { return contents };
    *diagnostics = vec![error];
    None
}

/// An error if the text is of another kind than the file's name says, or is a coloured net.
fn wrong_kind(source: &Source) -> Option<Diagnostic> {
    let (found, span) = Syntax::sniff(&source.text)?;
    let error = |message, help| Some(Diagnostic::error(message, &span).with_help(help));
    match (Syntax::named_by(&source.origin), found) {
        (_, Syntax::CpnTools) => error(
            "this is XML, as in a CPN Tools file",
            "a coloured net goes beside a reversing one: rpnstep NET --cpn FILE",
        ),
        (_, Syntax::CpnToml) => error(
            "this is a coloured net",
            "it goes beside a reversing one: rpnstep NET --cpn FILE",
        ),
        (Some(Syntax::Toml), Syntax::AnswerSet) => {
            error("these are answer-set facts, not TOML", "rename the file so that it ends in .lp")
        }
        (Some(Syntax::AnswerSet), Syntax::Toml) => {
            error("this is TOML, not answer-set facts", "rename the file so that it ends in .toml")
        }
        _ => None,
    }
}

/// A scenario, read for a net.
pub struct Loaded {
    pub scenario: Scenario,
    /// The steps and modes of a saved run that the net lacks. A command refuses such a run, and
    /// the stepper keeps it, since an edit of the net may add them.
    pub misfits: Option<Findings>,
    /// True if none is in the main line, which is all that a command plays.
    pub main_line_fits: bool,
    /// Where a saved run was read from.
    pub file: Option<Origin>,
}

impl Document {
    pub fn open(origin: &Origin) -> Result<Self, Findings> {
        Self::parse(Source::open(origin)?)
    }

    /// Whether `source` is a coloured net. A reversing net stays one, whatever its file is called.
    pub fn is_coloured(source: &Source) -> bool {
        Syntax::looks_coloured(source) && Self::parse(source.clone()).is_err()
    }

    /// An empty net, to run while `source` has errors.
    pub fn empty_for(source: &Source) -> Result<Self, Findings> {
        let empty =
            if Syntax::of(source) == Syntax::AnswerSet { "place(empty)." } else { "[places]" };
        Self::parse(Source::new(source.origin.clone(), empty))
    }

    pub fn parse(source: Source) -> Result<Self, Findings> {
        Self::parse_noting(source, &mut Watched::default())
    }

    /// `named` gets the files that the text includes, even if it has errors.
    pub fn parse_noting(source: Source, named: &mut Watched) -> Result<Self, Findings> {
        let mut diagnostics = Vec::new();
        let Some(contents) = contents(&source, named, &mut diagnostics) else {
            return Err(source.findings(diagnostics));
        };
        Self::checked(source, contents, named, diagnostics)
    }

    /// A net that comes from no text.
    pub fn generated(draft: Draft, choice: ModeChoice) -> Result<Self, Findings> {
        let source = Source::new(Origin::File("net".into()), "");
        let contents = Contents { draft, choice, ..Contents::default() };
        Self::checked(source, contents, &Watched::default(), Vec::new())
    }

    /// `diagnostics` are those from reading `contents`.
    fn checked(
        source: Source,
        contents: Contents,
        named: &Watched,
        mut diagnostics: Vec<Diagnostic>,
    ) -> Result<Self, Findings> {
        let (net, problems) = contents.draft.build(MOST_MESSAGES);
        diagnostics.extend(problems.into_iter().map(Diagnostic::from));
        let written = contents.draft.transitions.iter().map(|t| t.name.text.as_str());
        let mut claims = Vec::new();
        if let Some(net) = &net {
            claims = claim::resolve(net, &contents.claims, &mut diagnostics);
            diagnostics.extend(scenario::misfits(&contents.scenarios, net));
            diagnostics.extend(contents.goal.bonded_note(net));
            if let Err(why) = net.admits(contents.choice.mode()) {
                let span = if why == NoMode::NoRelation {
                    &contents.dependence_at
                } else {
                    &contents.semantics_at
                };
                diagnostics.push(Diagnostic::error(why, span));
            }
        } else if contents.draft.types.is_empty() {
            diagnostics.extend(scenario::unknown_steps(&contents.scenarios, &written.collect()));
        }
        contents.goal.included.locate(&mut diagnostics);
        let net = match net {
            Some(net) if !diagnostics.iter().any(Diagnostic::is_error) => Arc::new(net),
            _ => return Err(source.findings(diagnostics)),
        };
        diagnostics.extend(source.code_page_note());
        let Contents {
            name,
            description,
            choice,
            claims: written_claims,
            scenarios,
            goal,
            draft,
            ..
        } = contents;
        let dependent = draft.dependent.clone().map(Arc::new);
        let typed = net.typed().map(|_| Arc::new(draft));
        let remarks = in_order(diagnostics);
        Ok(Self {
            source,
            named: named.clone(),
            name,
            description,
            choice,
            own_net: net.clone(),
            net,
            dependent,
            typed,
            claims,
            written_claims,
            scenarios,
            goal,
            remarks,
        })
    }

    /// The rule that takes the place of whatever its file has under `dependent`.
    pub fn given_rule(&self) -> Option<&Rule> {
        if Arc::ptr_eq(&self.net, &self.own_net) { None } else { self.net.rule() }
    }

    /// With `None`, the net is as its file has it.
    pub fn give_rule(&mut self, rule: Option<Rule>) {
        if rule.as_ref() == self.given_rule() {
            return;
        }
        self.net = match rule {
            Some(rule) => self.own_net.with_rule(rule).into(),
            None => self.own_net.clone(),
        };
    }

    /// Whether its file has a relation, and not the one that the file of `earlier` has.
    pub fn brings_relation(&self, earlier: &Document) -> bool {
        match (&self.dependent, &earlier.dependent) {
            (Some(own), Some(earlier)) => !own.reads_as(earlier),
            (Some(_), None) => true,
            (None, _) => false,
        }
    }

    /// Its name, or else that of its file.
    pub fn title(&self) -> String {
        if let Some(name) = &self.name {
            return name.clone();
        }
        match self.source.origin.path().and_then(Path::file_name) {
            Some(file) => file.to_string_lossy().into_owned(),
            None => self.source.origin.label(),
        }
    }

    /// The goal that the file itself states.
    pub fn goal(&self) -> Option<Result<Goal, Findings>> {
        (!self.goal.is_empty()).then(|| goal::constrained(&self.net, &self.source, &self.goal))
    }

    /// The scenario that `--scenario` names: one of a `coloured` net's, one of the net's own, or
    /// the first in a file.
    pub fn scenario(&self, coloured: &[Scenario], wanted: &Path) -> Result<Loaded, Findings> {
        let demos = || coloured.iter().chain(&self.scenarios);
        if let Some(scenario) = demos().find(|scenario| wanted.to_str() == Some(&scenario.name)) {
            let scenario = scenario.clone().within(&self.source.origin);
            return Ok(Loaded { scenario, misfits: None, main_line_fits: true, file: None });
        }
        let origin =
            if wanted == Path::new("-") { Origin::Stdin } else { Origin::File(wanted.to_owned()) };
        if origin != Origin::Stdin && !wanted.exists() {
            let near =
                nearest(&wanted.to_string_lossy(), demos().map(|scenario| scenario.name.as_str()));
            let error = Diagnostic::general("there is no such scenario or file").suggesting(near);
            return Err(Source::new(origin, "").findings(vec![error]));
        }
        let source = Source::open(&origin)?;
        let scenario = toml::read_run(&source)?.within(&origin);
        let main_line = Scenario { branches: Vec::new(), ..scenario.clone() };
        let main_line_fits = scenario::misfits(&[main_line], &self.net).is_empty();
        let errors = scenario::misfits(std::slice::from_ref(&scenario), &self.net);
        let misfits = (!errors.is_empty()).then(|| source.findings(errors));
        Ok(Loaded { scenario, misfits, main_line_fits, file: Some(origin) })
    }

    pub fn admit(&self, mode: Mode) -> Result<(), Findings> {
        self.net.admits(mode).map_err(|why| Findings::unreadable(&self.source.origin, why))
    }

    /// Whether the net would admit `mode` if it were given `rule`, or none.
    pub fn admits_under(&self, rule: Option<&Rule>, mode: Mode) -> Result<(), NoMode> {
        if rule.is_some() && mode.has_own_relation() { Ok(()) } else { self.own_net.admits(mode) }
    }

    pub fn in_paper_class(&self) -> bool {
        !self.remarks.iter().any(|remark| remark.is_about_class())
    }
}

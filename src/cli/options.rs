//! What several subcommands take alike.

use std::path::{Path, PathBuf};

use super::outcome::show;
use crate::explore::DEFAULT_MAX_STATES;
use crate::file::{Findings, Origin, Source};
use crate::format::coloured::ColouredDocument;
use crate::format::document::Document;
use crate::format::scenario::Scenario;
use crate::lockstep::{Coloured, Halt, Lockstep};
use crate::net::{Dependence, ModeChoice, Move, Semantics, StepName};
use crate::translate::Variant;

pub const NET_HELP: &str =
    "A .toml, .lp or .xml file, - for standard input, or @name for a built-in net";

#[derive(clap::Args)]
#[command(next_help_heading = "Mode")]
pub struct Rules {
    /// Which executions can be reversed [default: the net's own, or causal]
    #[arg(long, short, ignore_case = true)]
    semantics: Option<Semantics>,
    /// What depends on what, under causal semantics [default: the net's own, or structural]
    #[arg(long, short, ignore_case = true)]
    dependence: Option<Dependence>,
    /// Change one rule of the coloured net [default: corrected]
    #[arg(long, ignore_case = true)]
    variant: Option<Variant>,
}

impl Rules {
    /// The flags win over the scenario, and that over the net.
    pub fn resolve(
        &self,
        document: &Document,
        scenario: Option<&Scenario>,
    ) -> Result<(ModeChoice, Variant), Findings> {
        let flags = ModeChoice { semantics: self.semantics, dependence: self.dependence };
        let stated =
            scenario.map_or(document.choice, |scenario| scenario.choice.over(document.choice));
        let choice = flags.over(stated);
        document.admit(choice.mode())?;
        Ok((choice, self.variant.or(scenario.and_then(|s| s.variant)).unwrap_or_default()))
    }
}

/// The rules, and which coloured net runs under them.
#[derive(clap::Args)]
pub struct Pairing {
    #[command(flatten)]
    pub rules: Rules,
    /// Run your own coloured net: a .cpn or .cpn.toml file, or @paper-style
    #[arg(
        long,
        value_name = "FILE",
        conflicts_with = "variant",
        help_heading = "Your own coloured net"
    )]
    cpn: Option<PathBuf>,
    /// The [correspondence] table of a .cpn file [default: NAME.correspondence.toml beside it]
    #[arg(long, value_name = "FILE", requires = "cpn", help_heading = "Your own coloured net")]
    pub correspondence: Option<PathBuf>,
}

/// What a command runs on.
pub struct Setup {
    pub pair: Lockstep,
    pub coloured: Coloured,
    pub own: Option<ColouredDocument>,
    pub scenario: Option<Scenario>,
}

impl Pairing {
    /// The user's coloured net: that of the flag, or else that of the scenario.
    pub fn cpn(&self, scenario: Option<&Scenario>) -> Option<Origin> {
        let scripted = scenario
            .and_then(|scenario| scenario.cpn.clone())
            .filter(|_| self.rules.variant.is_none());
        self.cpn.as_deref().map(Origin::from).or(scripted)
    }

    pub fn set_up(&self, document: &Document, scenario: Option<&Path>) -> Result<Setup, Findings> {
        let open = |scenario| {
            self.cpn(scenario)
                .map(|origin| ColouredDocument::open(&origin, self.correspondence.as_deref()))
                .transpose()
        };
        let own = open(None)?;
        let demos = own.as_ref().map_or(&[][..], |own| &own.scenarios);
        let scenario = scenario.map(|wanted| document.scenario(demos, wanted, true)).transpose()?;
        let own = if own.is_some() { own } else { open(scenario.as_ref())? };
        let (choice, variant) = self.rules.resolve(document, scenario.as_ref())?;
        let coloured = match &own {
            None => variant.into(),
            Some(own) => {
                let (matched, remarks) = own.matched(&document.net)?;
                show(&own.source.findings(remarks));
                Coloured::User(matched)
            }
        };
        Ok(Setup {
            pair: Lockstep::new(document.net.clone(), choice.mode(), coloured.clone()),
            coloured,
            own,
            scenario,
        })
    }
}

/// Reads a net and shows its warnings. Notes about the paper's class are left to `check`.
pub fn open(argument: &Path) -> Result<Document, Findings> {
    parse(Source::open(&argument.into())?)
}

pub fn parse(source: Source) -> Result<Document, Findings> {
    let document = Document::parse(source)?;
    let remarks: Vec<_> =
        document.remarks.iter().filter(|remark| !remark.about_class).cloned().collect();
    if !remarks.is_empty() {
        show(&document.source.findings(remarks));
    }
    Ok(document)
}

/// A trace can be pasted as one argument.
pub fn steps(arguments: &[String]) -> impl Iterator<Item = StepName> + '_ {
    arguments.iter().flat_map(|argument| StepName::list(argument)).map(StepName::from)
}

/// Plays the steps in `arguments`, and returns the moves that they were.
pub fn play(pair: &mut Lockstep, arguments: &[String]) -> Result<Vec<Move>, Halt> {
    let mut moves = Vec::new();
    for name in steps(arguments) {
        let change = pair.play(&name)?;
        moves.push(Move { step: change.rpn.step, outcome: name.outcome });
    }
    Ok(moves)
}

/// What the searches on both nets take.
#[derive(clap::Args)]
pub struct Search {
    #[command(flatten)]
    pub budget: Budget,
    #[command(flatten)]
    pub pairing: Pairing,
}

/// What every search takes.
#[derive(clap::Args)]
pub struct Budget {
    /// Stop after storing this many states
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_STATES as u64, value_parser = clap::value_parser!(u64).range(1..))]
    max_states: u64,
    /// Print one JSON object for each answer
    #[arg(long)]
    pub json: bool,
}

impl Budget {
    /// States are numbered in 32 bits.
    pub fn max_states(&self) -> usize {
        self.max_states.min(u64::from(u32::MAX) - 1) as usize
    }
}

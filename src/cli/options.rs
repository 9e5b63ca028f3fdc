//! What several subcommands take alike.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::outcome::show;
use super::watch::watch;
use crate::explore::{DEFAULT_MAX_STATES, Progress};
use crate::file::{Findings, Source};
use crate::format::coloured::{ColouredDocument, ColouredFiles};
use crate::format::document::{Document, Loaded};
use crate::format::scenario::Scenario;
use crate::lockstep::{Coloured, Halt, Lockstep, Scripted};
use crate::net::{Dependence, Mode, ModeChoice, Move, Semantics, StepName};
use crate::translate::Variant;

pub const NET_HELP: &str =
    "A .toml, .lp or .xml file, - for standard input, or @name for a built-in net";

#[derive(Clone, Copy, clap::Args)]
#[command(next_help_heading = "Mode")]
pub struct ModeFlags {
    /// Which executions can be reversed [default: the net's own, or causal]
    #[arg(long, short, ignore_case = true)]
    semantics: Option<Semantics>,
    /// What depends on what, under causal semantics [default: the net's own, or structural]
    #[arg(long, short, ignore_case = true)]
    dependence: Option<Dependence>,
}

impl ModeFlags {
    pub fn choice(&self) -> ModeChoice {
        ModeChoice { semantics: self.semantics, dependence: self.dependence }
    }
}

#[derive(Clone, Copy, clap::Args)]
#[command(next_help_heading = "Mode")]
pub struct Rules {
    #[command(flatten)]
    mode: ModeFlags,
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
        let flags = self.mode.choice();
        let scripted = scenario.map(|scenario| scenario.choice).unwrap_or_default();
        let choice = flags.over(scripted.over(document.choice));
        document.admit(choice.mode())?;
        let variant = self.variant.or_else(|| scenario?.variant);
        Ok((choice, variant.unwrap_or_default()))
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
    pub cpn: Option<PathBuf>,
    /// The [correspondence] table of a .cpn file [default: NAME.correspondence.toml beside it]
    #[arg(long, value_name = "FILE", requires = "cpn", help_heading = "Your own coloured net")]
    pub correspondence: Option<PathBuf>,
}

/// What a command runs on.
pub struct Setup {
    pub pair: Lockstep,
    /// What chose the pair's mode. It may hold a dependence that a cue comes back to.
    pub choice: ModeChoice,
    pub user: Option<ColouredDocument>,
    pub scenario: Option<Scenario>,
}

impl Setup {
    /// The main line of the scenario, if there is one, and then the steps in `arguments`.
    pub fn script(&self, arguments: &[String]) -> Vec<Scripted> {
        let mut script = Vec::new();
        if let Some(scenario) = &self.scenario {
            script.extend(scenario.entries(self.choice).into_iter().map(Scripted::Recorded));
        }
        script.extend(steps(arguments).map(Scripted::Typed));
        script
    }
}

impl Pairing {
    /// The files of the user's coloured net: those of the flags, or else those of the scenario.
    fn files(&self, scenario: Option<&Scenario>) -> Option<ColouredFiles> {
        let scripted = scenario.and_then(|scenario| scenario.cpn.clone());
        let Some(path) = &self.cpn else {
            return if self.rules.variant.is_none() { scripted } else { None };
        };
        let same_net = scripted.filter(|files| files.origin.is_file(path));
        let table = self.correspondence.clone().or_else(|| same_net?.table);
        Some(ColouredFiles { origin: path.as_path().into(), table })
    }

    /// The options that would run `mode` with this coloured net, each after a space.
    pub fn options(&self, document: &Document, mode: Mode) -> String {
        let mut text = String::new();
        if mode != document.choice.mode() {
            let flag = if mode.dependence().is_some() { "-d" } else { "-s" };
            text += &format!(" {flag} {}", mode.short_name());
        }
        if let Some(variant) = self.rules.variant {
            text += &format!(" --variant {variant}");
        }
        for (flag, path) in [("--cpn", &self.cpn), ("--correspondence", &self.correspondence)] {
            if let Some(path) = path {
                text += &format!(" {flag} {}", for_shell(path));
            }
        }
        text
    }

    /// Reads the scenario that is `wanted` and the user's coloured net. Each can name the other.
    pub fn read(&self, document: &Document, wanted: Option<&Path>) -> Result<Given, Findings> {
        // Standard input can be read only once.
        let flagged = self.cpn.as_deref().map(|path| Source::open(&path.into())).transpose()?;
        let mut loaded = None;
        if let Some(wanted) = wanted {
            let demos = flagged.as_ref().map(ColouredDocument::scenarios_in).unwrap_or_default();
            loaded = Some(document.scenario(&demos, wanted)?);
        }
        let Some(files) = self.files(loaded.as_ref().map(|loaded| &loaded.scenario)) else {
            return Ok(Given { loaded, user: None });
        };
        let source = match flagged {
            Some(source) => source,
            None => Source::open(&files.origin)?,
        };
        Ok(Given { loaded, user: Some(UserSource { source, table: files.table }) })
    }

    pub fn set_up(&self, document: &Document, scenario: Option<&Path>) -> Result<Setup, Findings> {
        let Given { loaded, user } = self.read(document, scenario)?;
        let scenario = match loaded {
            Some(Loaded { misfits: Some(misfits), main_line_fits: false, .. }) => {
                return Err(misfits);
            }
            loaded => loaded.map(|loaded| loaded.scenario),
        };
        let user = user.map(UserSource::parse).transpose()?;
        let (choice, variant) = self.rules.resolve(document, scenario.as_ref())?;
        let coloured = match &user {
            None => Coloured::Generated(variant),
            Some(user) => {
                let (matched, remarks) = user.matched(&document.net, choice.mode())?;
                show(&user.source.findings(remarks));
                Coloured::User(matched)
            }
        };
        let pair = Lockstep::new(document.net.clone(), choice.mode(), coloured);
        Ok(Setup { pair, choice, user, scenario })
    }
}

/// What the arguments name besides the reversing net.
pub struct Given {
    pub loaded: Option<Loaded>,
    pub user: Option<UserSource>,
}

/// A user's coloured net that has been read and not yet checked.
#[derive(Clone)]
pub struct UserSource {
    pub source: Source,
    pub table: Option<PathBuf>,
}

impl UserSource {
    pub fn parse(self) -> Result<ColouredDocument, Findings> {
        ColouredDocument::parse(self.source, self.table.as_deref())
    }
}

/// Reads a net and shows its warnings. Notes about the paper's class are left to `check`.
pub fn open(argument: &Path) -> Result<Document, Findings> {
    parse(Source::open(&argument.into())?)
}

pub fn parse(source: Source) -> Result<Document, Findings> {
    let document = Document::parse(source)?;
    let remarks: Vec<_> =
        document.remarks.iter().filter(|remark| !remark.is_about_class()).cloned().collect();
    if !remarks.is_empty() {
        show(&document.source.findings(remarks));
    }
    Ok(document)
}

/// `path` as one word of a command that the user can paste.
pub fn for_shell(path: &Path) -> String {
    let text = path.to_string_lossy();
    let is_plain = |c: char| c.is_alphanumeric() || "@_-./".contains(c);
    if text.chars().all(is_plain) {
        text.into_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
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
pub struct SearchArgs {
    #[command(flatten)]
    pub budget: Budget,
    #[command(flatten)]
    pub pairing: Pairing,
}

/// What every search takes.
#[derive(clap::Args)]
pub struct Budget {
    /// Stop after storing this many states [default: 1000000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    max_states: Option<u64>,
    /// Stop each search after this long, with what it has shown so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// Print one JSON object for each answer
    #[arg(long)]
    pub json: bool,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let positive = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    let limit = positive.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    limit.ok_or("give a number of seconds above zero, such as 30 or 0.5")
}

impl Budget {
    /// Runs `search` until it ends, the time is up, or the user presses Ctrl-C.
    pub fn watch<T>(&self, what: &str, search: impl FnOnce(&Progress) -> T) -> T {
        watch(what, self.time_limit, search)
    }

    /// States are numbered in 32 bits.
    pub fn given_states(&self) -> Option<usize> {
        self.max_states.map(|most| most.min(u64::from(u32::MAX) - 1) as usize)
    }

    pub fn max_states(&self) -> usize {
        self.given_states().unwrap_or(DEFAULT_MAX_STATES)
    }
}

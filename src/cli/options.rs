//! What several subcommands take alike.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::outcome::{Failure, show};
use crate::explore::Scope;
use crate::file::{Findings, Source};
use crate::format::document::Document;
use crate::format::rule;
use crate::lockstep::Limit;
use crate::net::{Dependence, Mode, ModeChoice, Rule, Semantics, StepName};
use crate::translate::Variant;
use crate::words::report;
use crate::workbench::{Limits, Setup, Wanted, Workbench};

/// The advice for a search that met its time limit is one with this many times more.
const LONGER: f64 = 10.0;

pub const NET_HELP: &str =
    "A .toml, .lp or .xml file, - for standard input, or @name for a built-in net";

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Mode")]
pub struct ModeFlags {
    /// Which executions can be reversed [default: the net's own, or causal]
    #[arg(long, short, ignore_case = true)]
    semantics: Option<Semantics>,
    /// What depends on what, under causal semantics [default: the net's own, or structural]
    #[arg(long, short, ignore_case = true)]
    dependence: Option<Dependence>,
    #[command(flatten)]
    rule: RuleFlag,
}

#[derive(Clone, clap::Args)]
pub struct RuleFlag {
    /// Custom dependence by a rule, such as 'out(t) meets in(u)'
    #[arg(long, value_name = "TEXT")]
    rule: Option<String>,
}

impl RuleFlag {
    pub fn parse(&self) -> Result<Option<Rule>, Findings> {
        self.rule.as_deref().map(rule::given).transpose()
    }
}

impl ModeFlags {
    pub fn setup(&self) -> Result<Setup, Failure> {
        let choice = ModeChoice { semantics: self.semantics, dependence: self.dependence };
        let rule = self.rule.parse()?;
        if rule.is_some() {
            admit_custom("--rule", choice)?;
        }
        Ok(Setup { choice, rule, ..Setup::default() })
    }
}

/// An error if `choice` asks for another mode than the custom dependence that `flag` gives.
pub fn admit_custom(flag: &str, choice: ModeChoice) -> Result<(), Failure> {
    let mode = choice.over(ModeChoice::CUSTOM).mode();
    if mode.has_own_relation() {
        return Ok(());
    }
    let other = mode.short_name();
    Err(Failure::message(format!("{flag} gives custom dependence, so it does not go with {other}")))
}

/// The options that would run `mode` on the net of `document`, each after a space.
pub fn mode_options(document: &Document, mode: Mode) -> String {
    if mode.has_own_relation()
        && let Some(rule) = document.given_rule()
    {
        return format!(" --rule {}", for_shell(rule.text()));
    }
    if mode == document.choice.mode() {
        return String::new();
    }
    let flag = if mode.dependence().is_some() { "-d" } else { "-s" };
    format!(" {flag} {}", mode.short_name())
}

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Mode")]
pub struct ModeAndVariant {
    #[command(flatten)]
    mode: ModeFlags,
    /// Change one rule of the coloured net [default: corrected]
    #[arg(long, ignore_case = true)]
    variant: Option<Variant>,
}

/// The rules, and which coloured net runs under them.
#[derive(clap::Args)]
pub struct Pairing {
    #[command(flatten)]
    pub rules: ModeAndVariant,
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

impl Pairing {
    pub fn setup(&self, scenario: Option<&Path>) -> Result<Setup, Failure> {
        let coloured = match (&self.cpn, self.rules.variant) {
            (Some(path), _) => Wanted::File(path.clone()),
            (None, Some(variant)) => Wanted::Variant(variant),
            (None, None) => Wanted::Usual,
        };
        Ok(Setup {
            coloured,
            table: self.correspondence.clone(),
            scenario: scenario.map(PathBuf::from),
            ..self.rules.mode.setup()?
        })
    }

    /// The options that would run `mode` with this coloured net, each after a space.
    pub fn options(&self, document: &Document, mode: Mode) -> String {
        let mut text = mode_options(document, mode);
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
}

/// Loads a net with what `setup` names, and shows their warnings.
pub fn open(net: &Path, setup: &Setup) -> Result<Workbench, Findings> {
    load(Source::open(&net.into())?, setup)
}

pub fn load(source: Source, setup: &Setup) -> Result<Workbench, Findings> {
    let document = Document::parse(source)?;
    // Notes about the paper's class are left to `check`.
    let remarks: Vec<_> =
        document.remarks.iter().filter(|remark| !remark.is_about_class()).cloned().collect();
    if !remarks.is_empty() {
        show(&document.source.findings(remarks));
    }
    let bench = Workbench::set_up(document, setup)?;
    if let Some(remarks) = bench.coloured_remarks() {
        show(&remarks);
    }
    Ok(bench)
}

/// `text` as one word of a command that the user can paste.
pub fn for_shell(text: impl AsRef<OsStr>) -> String {
    let text = text.as_ref().to_string_lossy();
    let is_plain = |c: char| c.is_alphanumeric() || "@_-./".contains(c);
    if text.chars().all(is_plain) {
        text.into_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

/// A trace can be pasted as one argument.
pub fn steps(arguments: &[String]) -> Vec<StepName> {
    arguments.iter().flat_map(|argument| StepName::list(argument)).map(StepName::from).collect()
}

/// A net, and a run of it.
#[derive(clap::Args)]
pub struct RunArgs {
    #[arg(help = NET_HELP)]
    pub net: PathBuf,
    /// A transition, such as t1, or its reversal, _t1
    #[arg(value_name = "STEP")]
    pub steps: Vec<String>,
    /// Play one of the net's scenarios, or a saved run, before the steps
    #[arg(long, value_name = "NAME|FILE")]
    pub scenario: Option<PathBuf>,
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
    time_limit: Option<Duration>,
    /// Print one JSON object for each answer
    #[arg(long)]
    pub json: bool,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let positive = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    // A time that is too long to count, such as `inf`, is never up.
    let limit =
        positive.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    limit.ok_or("give a number of seconds above zero, such as 30 or 0.5")
}

impl Budget {
    /// The options that ask for the `wider` scope after a search has met `limit`, each after a space.
    pub fn wider_options(&self, wider: Scope, limit: Option<Limit>) -> String {
        let mut text = report::options(wider);
        if limit == Some(Limit::Time)
            && let Some(time) = self.time_limit
        {
            text += &format!(" --time-limit {}", (time.as_secs_f64() * LONGER).ceil());
        }
        text
    }

    pub fn limits(&self) -> Limits {
        let states = self.max_states.map(|most| usize::try_from(most).unwrap_or(usize::MAX));
        Limits { states, time: self.time_limit }
    }
}

//! Asking one question of all small nets.

use std::collections::BTreeMap;
use std::path::Path;

use super::error::{Error, bad_input, not_exported};
use super::requests::Limits;
use crate::explore::hunt::{
    self, Fault, Feature, Quarry, Reversing, Shard, Size, Strictness, Supply, Translator,
};
use crate::explore::{Law, Progress, Truth};
use crate::format::rule;
use crate::format::specimen::{self, Specimen};
use crate::lockstep::Limit;
use crate::net::Mode;
use crate::translate::Variant;
use crate::words::{self, Notation};
use crate::workbench::{self, NoStart};

/// A search for the smallest net on which a law, a dependence or a translator fails.
///
/// It starts with the default mode, and the sizes that `rpnstep hunt` has.
///
/// ```
/// use rpnstep::{Dependence, Hunt, Law, Limits, Mode, Script, Size, Workbench};
///
/// // Co-dependence breaks the paper's Theorem 1.
/// let hunt = Hunt::law(Law::Return).with_mode(Mode::Causal(Dependence::Co));
/// let found = hunt.run(Limits::default())?.counterexample.unwrap();
/// assert_eq!((found.size, found.is_smallest), (Size::new(3, 2, 2), true));
///
/// // The net plays its own fault.
/// Workbench::parse(&found.toml)?.play(&Script::scenario("hunt"))?;
/// # Ok::<(), rpnstep::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hunt {
    request: hunt::Hunt,
    most: Option<Size>,
}

/// What a hunt has shown.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hunted {
    /// Whether what was hunted holds of all those nets. It is unknown at a limit, and if all were skipped.
    pub truth: Truth,
    /// The answer in one sentence.
    pub message: String,
    /// The net that fails, if one does.
    pub counterexample: Option<Counterexample>,
    /// How many nets each finished size has. In a random hunt, how many of each size were tried.
    pub sizes: BTreeMap<Size, usize>,
    /// How many nets did not fail, but only as far as checked.
    pub partly_checked: usize,
    /// How many nets a program skipped.
    pub skipped: usize,
    /// For how many nets CPN Tools would object to the translation.
    pub with_objections: usize,
    /// For how many nets a part of the translation was not compared.
    pub partly_compared: usize,
    /// What kept it from checking every net.
    pub stopped_by: Option<Limit>,
}

/// A net that a hunt has found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// Its numbers of transitions, bases and places.
    pub size: Size,
    /// Whether every smaller net of the hunt was checked in full.
    pub is_smallest: bool,
    /// Its file, with a scenario `hunt` that plays the fault.
    pub toml: String,
    /// The steps to the fault.
    pub trace: Vec<String>,
    /// The trace and the fault, in one sentence.
    pub message: String,
    /// What a translator has printed for it.
    pub coloured: Option<String>,
    /// The end of the error output of a program that has failed on it.
    pub error_output: Option<String>,
}

impl Hunt {
    fn of(quarry: Quarry) -> Self {
        Self { request: hunt::Hunt::new(quarry, Reversing::Mode(Mode::default())), most: None }
    }

    /// For a net that breaks this law.
    pub fn law(law: Law) -> Self {
        Self::of(Quarry::Law(law))
    }

    /// For a net that does not correspond to this variant of its generated coloured net.
    pub fn agreement(variant: Variant) -> Self {
        Self::of(Quarry::Agreement(Translator::Generated(variant)))
    }

    /// For a net that does not correspond to the coloured net that `command` prints. The platform's
    /// shell runs that once for each net, which it gets as TOML on its standard input.
    pub fn translator(command: &str) -> Self {
        let program =
            Translator::Program { command: command.to_owned(), strictness: Strictness::Lenient };
        Self::of(Quarry::Agreement(program))
    }

    /// A translator also fails if a part of its net is not compared, or CPN Tools would object to it.
    #[must_use]
    pub fn strict(mut self) -> Self {
        if let Quarry::Agreement(Translator::Program { strictness, .. }) = &mut self.request.quarry
        {
            *strictness = Strictness::Strict;
        }
        self
    }

    /// In this mode.
    #[must_use]
    pub fn with_mode(self, mode: Mode) -> Self {
        self.under(Reversing::Mode(mode))
    }

    /// Under custom dependence by this rule.
    pub fn with_rule(self, rule: &str) -> Result<Self, Error> {
        Ok(self.under(Reversing::Rule(rule::given(rule).map_err(bad_input)?)))
    }

    /// Under custom dependence by the JSON list of pairs that `command` prints. It is run as a
    /// [translator](Hunt::translator) is.
    #[must_use]
    pub fn with_relation(self, command: &str) -> Self {
        self.under(Reversing::Program(command.to_owned()))
    }

    fn under(mut self, reversing: Reversing) -> Self {
        self.request.reversing = reversing;
        self
    }

    /// Among the nets with at most these numbers of transitions, bases and places.
    #[must_use]
    pub fn up_to(self, most: Size) -> Self {
        Self { most: Some(most), ..self }
    }

    /// The nets may have this too.
    #[must_use]
    pub fn with(mut self, feature: Feature) -> Self {
        self.request.ground.class.features.insert(feature);
        self
    }

    /// Among `count` larger nets in place of all the small ones. One that fails is shrunk.
    #[must_use]
    pub fn random(mut self, count: usize, seed: u64) -> Self {
        self.request.ground.supply = Supply::Random { count, seed };
        self
    }

    /// Among every `of`-th net, from the one with this `number` on. The shards 1 to `of` are the whole.
    #[must_use]
    pub fn shard(mut self, number: usize, of: usize) -> Self {
        self.request.ground.shard = Shard { number, of };
        self
    }

    fn request(&self, limits: Limits) -> hunt::Hunt {
        let mut request = self.request.clone();
        request.ground.class.most = self.most.unwrap_or(request.usual_size());
        request.executions = limits.executions.unwrap_or(request.executions);
        request
    }

    /// The limit on time is for the whole hunt. Those on states and executions are for each net, and the
    /// latter, which is 2 by default, only for a net whose states never end.
    pub fn run(&self, limits: Limits) -> Result<Hunted, Error> {
        let search =
            workbench::hunt(self.request(limits), limits.of_every_search).map_err(no_hunt)?;
        match search.run(&Progress::default()) {
            Ok(hunted) => Ok(Hunted::new(&hunted)),
            Err(NoStart(mishap)) => {
                Err(no_hunt(format!("{}: {}", words::hunt::mishap(&mishap), mishap.errors.trim())))
            }
        }
    }

    /// Writes each net into `folder`, and checks nothing. Returns how many there are.
    pub fn list(&self, folder: impl AsRef<Path>) -> Result<usize, Error> {
        let limits = Limits::default();
        let search =
            workbench::list(self.request(limits), folder.as_ref().into(), limits.of_every_search);
        let swept = search.map_err(no_hunt)?.run(&Progress::default()).map_err(not_exported)?;
        Ok(swept.tally.nets)
    }
}

fn no_hunt(why: impl std::fmt::Display) -> Error {
    Error::NoHunt(why.to_string())
}

impl Hunted {
    fn new(hunted: &specimen::Hunted) -> Self {
        let tally = hunted.swept.tally;
        Self {
            truth: hunted.truth(),
            message: hunted.headline(),
            counterexample: hunted
                .specimen
                .as_ref()
                .map(|found| Counterexample::new(hunted, found)),
            sizes: hunted.swept.sizes.clone(),
            partly_checked: tally.partly_checked(),
            skipped: tally.skipped,
            with_objections: tally.objected,
            partly_compared: tally.with_gaps,
            stopped_by: hunted.swept.limit,
        }
    }
}

impl Counterexample {
    fn new(specimen::Hunted { hunt, swept, .. }: &specimen::Hunted, found: &Specimen) -> Self {
        let error_output = match &found.fault {
            Fault::Program(mishap) => Some(mishap.errors.clone()),
            Fault::Breach(..) | Fault::Translation(..) => None,
        };
        Self {
            size: found.size,
            is_smallest: hunt.proves_smallest(swept),
            toml: found.toml(hunt, None),
            trace: Notation::plain(&found.document.net).steps(&found.fault.trace()),
            message: found.message(),
            coloured: found.translation.as_ref().map(|translation| translation.text.clone()),
            error_output,
        }
    }
}

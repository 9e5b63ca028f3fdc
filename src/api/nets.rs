//! The two kinds of net.

use std::path::Path;
use std::sync::Arc;

use super::error::{Error, bad_input, bad_net, not_exported};
use super::export::Export;
use super::requests::Limits;
use super::results::Analysis;
use crate::explore::Progress;
use crate::file::{Findings, Origin, Source};
use crate::format::coloured::ColouredDocument;
use crate::format::document::Document;
use crate::format::export::Target as Format;
use crate::format::rule;
use crate::net::{Mode, ModeChoice};
use crate::words::user;
use crate::workbench::{FilesRead, analyse_alone, export_alone};

/// A well-formed reversing Petri net with its initial marking. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Net(pub(super) Arc<Document>);

impl Net {
    /// Reads a `.toml`, `.lp` or `.xml` file, or a built-in net such as `@figure1`.
    pub fn open(net: impl AsRef<Path>) -> Result<Self, Error> {
        Self::checked(Document::open(&net.as_ref().into()))
    }

    /// Reads a net from TOML or from answer-set facts.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::checked(source(text).and_then(Document::parse))
    }

    fn checked(document: Result<Document, Findings>) -> Result<Self, Error> {
        Ok(Self(document.map_err(bad_net)?.into()))
    }

    /// An error for custom dependence without a relation, for out-of-causal order where transitions
    /// break bonds, and for collective reversing where that needs too many bindings. A
    /// [`Stepper`](crate::Stepper) would then have no dependent pair, or no reversal.
    pub fn admits(&self, mode: Mode) -> Result<(), Error> {
        self.0.net.admits(mode).map_err(|why| Error::NoMode(why.to_string()))
    }

    /// The same net with custom dependence as its mode, and `rule` in place of any relation of its own.
    /// A slip in the rule comes with its column.
    ///
    /// ```
    /// use rpnstep::Net;
    ///
    /// let net = Net::open("@absence")?.with_rule("pre(t) meets absent(u)")?;
    /// assert_eq!(net.dependent_pairs(), [("t1", "t2")]);
    /// # Ok::<(), rpnstep::Error>(())
    /// ```
    pub fn with_rule(&self, rule: &str) -> Result<Self, Error> {
        let mut document = Document::clone(&self.0);
        document.give_rule(Some(rule::given(rule).map_err(bad_input)?));
        document.choice = ModeChoice::CUSTOM.over(document.choice);
        Ok(Self(document.into()))
    }

    /// The pairs of custom dependence, be they listed or given by a rule, in file order.
    pub fn dependent_pairs(&self) -> Vec<(&str, &str)> {
        let net = &self.0.net;
        let Some(custom) = net.custom() else { return Vec::new() };
        custom.pairs().map(|(t, u)| (&net.transitions[t], &net.transitions[u])).collect()
    }

    /// The names of the places, in file order.
    pub fn places(&self) -> impl Iterator<Item = &str> {
        self.0.net.places.iter()
    }

    /// The names of the transitions, in file order. The first is the paper's `t_1`. In a net with types
    /// they are the bindings, such as `fill:ink1:cup2`.
    pub fn transitions(&self) -> impl Iterator<Item = &str> {
        self.0.net.transitions.iter()
    }

    /// The mode that its file names, or else the default one.
    pub fn mode(&self) -> Mode {
        self.0.choice.mode()
    }

    /// The names of its scenarios, in file order.
    pub fn scenarios(&self) -> impl Iterator<Item = &str> {
        self.0.scenarios.iter().map(|scenario| scenario.name.as_str())
    }
}

pub(super) fn source(text: &str) -> Result<Source, Findings> {
    let origin = Origin::File("net".into());
    Source::from_reader(&origin, text.as_bytes())
        .map_err(|error| Findings::unreadable(&origin, error))
}

/// A coloured net of your own, to step in place of the generated one.
///
/// ```
/// use rpnstep::{ColouredNet, Mode, Net, Stepper};
///
/// let net = Net::open("@figure1")?;
/// let mine = ColouredNet::open("@wrong-shift")?;
/// let mut stepper = Stepper::with_coloured(&net, Mode::default(), &mine)?;
/// for step in ["t1", "t2", "_t1"] {
///     stepper.fire(step)?;
/// }
/// assert!(stepper.differences()[0].starts_with("h_2: expected (1,1,2)"));
/// # Ok::<(), rpnstep::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ColouredNet(pub(super) ColouredDocument);

impl ColouredNet {
    /// Reads a `.cpn` or `.cpn.toml` file, or a built-in sample such as `@paper-style`.
    pub fn open(net: impl AsRef<Path>) -> Result<Self, Error> {
        ColouredDocument::open(&net.as_ref().into(), None).map(Self).map_err(bad_net)
    }

    /// What CPN Tools would refuse in it or run differently, in words. A search or a
    /// [`Stepper`](crate::Stepper) may meet more as it runs, and those are then listed too.
    pub fn objections(&self) -> Vec<String> {
        self.0.in_words(&self.0.net.objections())
    }

    /// Reads CPN Tools XML or the text form.
    pub fn parse(text: &str) -> Result<Self, Error> {
        source(text)
            .and_then(|source| ColouredDocument::parse(source, None))
            .map(Self)
            .map_err(bad_net)
    }

    /// Answers the usual questions from its own markings, with an edge for each enabled binding.
    ///
    /// ```
    /// use rpnstep::{ColouredNet, Limits};
    ///
    /// let analysis = ColouredNet::open("@paper-style")?.analyse(Limits::default())?;
    /// assert_eq!(analysis.deadlocks, Some(0));
    /// # Ok::<(), rpnstep::Error>(())
    /// ```
    pub fn analyse(&self, limits: Limits) -> Result<Analysis, Error> {
        let found = analyse_alone(&self.0, limits.of_every_search).run(&Progress::default());
        let found = found.map_err(|fault| Error::Fault(user::fault(&fault)))?;
        Ok(Analysis::new(&found, &self.0.standalone().transition_names()))
    }

    /// Converts it to [`Format::Cpn`] or [`Format::CpnToml`], or draws it as [`Format::CpnDot`].
    pub fn export(&self, format: Format) -> Result<Export, Error> {
        let export = export_alone(&self.0, format.into()).map_err(not_exported)?;
        Export::new(&export, FilesRead::of_coloured(&self.0))
    }
}

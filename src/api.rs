//! The public API: a thin, name-based front to the layers, which can then change freely.

use std::path::Path;
use std::sync::Arc;

use crate::file::{Diagnostic, Findings, Lines, Origin, Source};
use crate::format::coloured::ColouredDocument;
use crate::format::document::Document;
use crate::lockstep::{Coloured, Lockstep, Refusal, Timeline};
use crate::net::{self, Mode, Names};
use crate::translate::Variant;
use crate::words::Notation;

/// What can go wrong. Each variant holds a message for a person.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The net cannot be read or is not well-formed. The message has every error with its line.
    #[error("{0}")]
    BadNet(String),
    /// The net has no place or transition of that name.
    #[error("{0}")]
    UnknownName(String),
    /// The step is not enabled in the reversing net, or names an outcome that does not exist.
    #[error("{0}")]
    NotEnabled(String),
    /// The net cannot run in that mode.
    #[error("{0}")]
    NoMode(String),
}

/// A well-formed reversing Petri net with its initial marking. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Net(Arc<net::Net>);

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
        Ok(Self(document.map_err(bad_net)?.net))
    }

    /// An error for custom dependence without a relation, for out-of-causal order where transitions
    /// break bonds, and for collective reversing where that needs too many bindings. A [`Stepper`]
    /// would then have no dependent pair, or no reversal.
    pub fn admits(&self, mode: Mode) -> Result<(), Error> {
        self.0.admits(mode).map_err(|why| Error::NoMode(why.to_string()))
    }

    /// The names of the places, in file order.
    pub fn places(&self) -> impl Iterator<Item = &str> {
        self.0.places.iter()
    }

    /// The names of the transitions, in file order. The first is the paper's `t_1`. In a net with types
    /// they are the bindings, such as `fill:ink1:cup2`.
    pub fn transitions(&self) -> impl Iterator<Item = &str> {
        self.0.transitions.iter()
    }
}

fn source(text: &str) -> Result<Source, Findings> {
    let origin = Origin::File("net".into());
    Source::from_reader(&origin, text.as_bytes())
        .map_err(|error| Findings::unreadable(&origin, error))
}

fn bad_net(findings: Findings) -> Error {
    Error::BadNet(findings.to_string())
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
pub struct ColouredNet(ColouredDocument);

impl ColouredNet {
    /// Reads a `.cpn` or `.cpn.toml` file, or a built-in sample such as `@paper-style`.
    pub fn open(net: impl AsRef<Path>) -> Result<Self, Error> {
        ColouredDocument::open(&net.as_ref().into(), None).map(Self).map_err(bad_net)
    }

    /// What CPN Tools would refuse in it or run differently, in words. A [`Stepper`] may meet more
    /// as it runs, and those are then listed too.
    pub fn objections(&self) -> Vec<String> {
        let lines = Lines::new(&self.0.source.text);
        let in_words = |found: Diagnostic| {
            let line = lines.number(found.span.clone().unwrap_or_default().start);
            format!("line {line}, {}", found.summary())
        };
        self.0.objections().into_iter().map(in_words).collect()
    }

    /// Reads CPN Tools XML or the text form.
    pub fn parse(text: &str) -> Result<Self, Error> {
        source(text)
            .and_then(|source| ColouredDocument::parse(source, None))
            .map(Self)
            .map_err(bad_net)
    }
}

/// A reversing net and its coloured translation, in lockstep.
#[derive(Debug)]
pub struct Stepper(Timeline);

fn look_up<Id: From<usize>>(
    names: &Names<Id>,
    kind: net::NameKind,
    name: &str,
) -> Result<Id, Error> {
    names.id(name).ok_or_else(|| Error::UnknownName(format!("unknown {kind} `{name}`")))
}

impl Stepper {
    /// Both nets in their initial state.
    pub fn new(net: &Net, mode: Mode) -> Self {
        Self::with_variant(net, mode, Variant::Corrected)
    }

    /// The same, with one rule of the translation changed.
    pub fn with_variant(net: &Net, mode: Mode, variant: Variant) -> Self {
        Self(Timeline::new(Lockstep::new(net.0.clone(), mode, variant)))
    }

    /// With your own coloured net. It is an error if one of its transitions stands for no step.
    pub fn with_coloured(net: &Net, mode: Mode, coloured: &ColouredNet) -> Result<Self, Error> {
        net.admits(mode)?;
        let (matched, _) = coloured.0.matched(&net.0, mode).map_err(bad_net)?;
        Ok(Self(Timeline::new(Lockstep::new(net.0.clone(), mode, Coloured::User(matched)))))
    }

    fn notation(&self) -> Notation<'_> {
        Notation::plain(self.0.pair().net())
    }

    /// A history that bindings share goes by their written name, and by that of each of them.
    fn history_of(&self, name: &str) -> Result<net::HistoryId, Error> {
        let histories = self.0.pair().histories();
        if let Some(history) = histories.named(name) {
            return Ok(history);
        }
        let t = look_up(&histories.net.transitions, net::NameKind::Transition, name)?;
        Ok(histories.of(t))
    }

    /// Fires `t1`, or its reversal `_t1`, on both nets. After an error nothing has changed.
    pub fn fire(&mut self, step: &str) -> Result<(), Error> {
        self.0.fire(&step.into()).map_err(|halt| match halt.refusal {
            Refusal::Unknown { .. } => Error::UnknownName(self.notation().halt(&halt)),
            _ => Error::NotEnabled(self.notation().halt(&halt)),
        })
    }

    /// Takes back the last [`fire`](Self::fire), which is not a step of the net. Returns false
    /// if there was none.
    pub fn undo(&mut self) -> bool {
        let before = self.0.tree().parent(self.0.here());
        before.is_some_and(|node| self.0.go_to(node).is_ok())
    }

    /// The steps that the reversing net enables: forward ones, then reversals.
    pub fn enabled(&self) -> Vec<String> {
        self.0.enabled().rpn.iter().map(|&step| self.notation().step(step)).collect()
    }

    /// The molecules in a place of the reversing net, such as `a-b-c`.
    pub fn molecules(&self, place: &str) -> Result<Vec<String>, Error> {
        let notation = self.notation();
        let place = look_up(&notation.net.places, net::NameKind::Place, place)?;
        let molecules = self.0.pair().rpn().marking.molecules(notation.net, place);
        Ok(molecules.iter().map(|molecule| notation.as_chains(molecule)).collect())
    }

    /// `H(t)` in the reversing net, ascending. Under [`Mode::Collective`] all the bindings of a
    /// transition have the same one, and its written name will do.
    pub fn history(&self, transition: &str) -> Result<Vec<usize>, Error> {
        Ok(self.0.pair().rpn().history.indices(self.history_of(transition)?).to_vec())
    }

    /// The triples `(k, j, i)` in the coloured net's `h_i`, by `j` and then by `k`.
    pub fn triples(&self, transition: &str) -> Result<Vec<(i32, i32, i32)>, Error> {
        Ok(self.0.pair().side().triples(self.history_of(transition)?).unwrap_or_default())
    }

    /// The places that have no counterpart in the other net. Empty for a generated one.
    pub fn not_compared(&self) -> Vec<String> {
        self.notation().not_compared(&self.0.pair().subject())
    }

    /// Whether molecules, histories and enabled steps agree, but for what is
    /// [`not_compared`](Self::not_compared).
    pub fn corresponds(&self) -> bool {
        self.0.verdict().agrees()
    }

    /// Where the two nets differ, in words: at most the first 500 differences.
    pub fn differences(&self) -> Vec<String> {
        let notation = self.notation();
        let mode = self.0.pair().mode();
        self.0
            .differences()
            .iter()
            .map(|each| notation.difference(mode, each).to_string())
            .collect()
    }
}

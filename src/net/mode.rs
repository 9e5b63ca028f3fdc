//! The ways to reverse.

use std::fmt;

use clap::ValueEnum;

/// Which executions may be reversed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, ValueEnum)]
#[non_exhaustive]
pub enum Semantics {
    /// Only the last one
    Backtracking,
    /// Any that no later execution depends on
    #[default]
    Causal,
    /// Any at all
    #[value(alias = "out-of-causal-order")]
    OutOfCausal,
    /// Any, with whichever tokens fit its outputs
    Collective,
}

/// When two transitions depend on each other under causal semantics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, ValueEnum)]
#[non_exhaustive]
pub enum Dependence {
    /// An output place of one is an input place of the other
    #[default]
    Structural,
    /// A molecule of the current marking meets the output labels of both
    #[value(alias = "marking-oriented")]
    Marking,
    /// They share an output place on a cycle, and one of them lies on no cycle
    #[value(alias = "co-backward-conflict")]
    Co,
    /// One can take a molecule that the other puts out, or needs it gone
    Flow,
    /// The net lists them under `dependent`, or a rule says so
    Custom,
}

/// A semantics, with its dependence if it has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Only the last execution can be reversed.
    Backtracking,
    /// An execution can be reversed unless a later one depends on it.
    Causal(Dependence),
    /// Any execution can be reversed.
    OutOfCausal,
    /// A transition that has fired can be reversed with any tokens that fit its outputs. All its
    /// bindings share one history.
    Collective,
}

/// The word that the flags, the files and the screen use for `value`.
pub fn word_for(value: impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

impl Mode {
    /// The five modes of the paper, from the strictest to the freest.
    pub const ALL: &[Mode] = &[
        Mode::Backtracking,
        Mode::Causal(Dependence::Structural),
        Mode::Causal(Dependence::Marking),
        Mode::Causal(Dependence::Co),
        Mode::OutOfCausal,
    ];

    pub(crate) const CUSTOM: Mode = Mode::Causal(Dependence::Custom);

    /// The paper's modes, this project's flow and custom dependence, and collective reversing.
    pub(crate) const EVERY: [Mode; 8] = [
        Mode::Backtracking,
        Mode::Causal(Dependence::Structural),
        Mode::Causal(Dependence::Marking),
        Mode::Causal(Dependence::Co),
        Mode::Causal(Dependence::Flow),
        Mode::Causal(Dependence::Custom),
        Mode::OutOfCausal,
        Mode::Collective,
    ];

    pub(crate) fn semantics(self) -> Semantics {
        match self {
            Mode::Backtracking => Semantics::Backtracking,
            Mode::Causal(_) => Semantics::Causal,
            Mode::OutOfCausal => Semantics::OutOfCausal,
            Mode::Collective => Semantics::Collective,
        }
    }

    pub(crate) fn dependence(self) -> Option<Dependence> {
        match self {
            Mode::Causal(dependence) => Some(dependence),
            _ => None,
        }
    }

    /// Whether the bindings of a written transition have one history between them.
    pub(crate) fn shares_histories(self) -> bool {
        match self {
            Mode::Collective => true,
            Mode::Backtracking | Mode::Causal(_) | Mode::OutOfCausal => false,
        }
    }

    /// Whether a reversal sends each molecule to its `last` place, wherever it lies. Otherwise it
    /// takes the molecules from the output places, and returns them to the input places.
    pub(crate) fn sends_to_last_places(self) -> bool {
        match self {
            Mode::OutOfCausal => true,
            Mode::Backtracking | Mode::Causal(_) | Mode::Collective => false,
        }
    }

    /// Whether every transition depends on every other, so that only the last execution can go.
    pub(crate) fn reverses_only_the_last(self) -> bool {
        match self {
            Mode::Backtracking => true,
            Mode::Causal(_) | Mode::OutOfCausal | Mode::Collective => false,
        }
    }

    /// Whether a later execution can hold a reversal back, which is condition 2.
    pub(crate) fn heeds_later_executions(self) -> bool {
        match self {
            Mode::Backtracking | Mode::Causal(_) => true,
            Mode::OutOfCausal | Mode::Collective => false,
        }
    }

    /// Whether the net's author chose the dependent pairs.
    pub(crate) fn has_own_relation(self) -> bool {
        match self {
            Mode::Causal(Dependence::Custom) => true,
            Mode::Causal(
                Dependence::Structural | Dependence::Marking | Dependence::Co | Dependence::Flow,
            ) => false,
            Mode::Backtracking | Mode::OutOfCausal | Mode::Collective => false,
        }
    }

    /// The mode with this short name, in any letter case.
    pub(crate) fn named(name: &str) -> Option<Mode> {
        Mode::EVERY.into_iter().find(|mode| mode.short_name().eq_ignore_ascii_case(name))
    }

    /// One word that tells this mode from the others.
    pub(crate) fn short_name(self) -> String {
        match self.dependence() {
            Some(dependence) => word_for(dependence),
            None => word_for(self.semantics()),
        }
    }
}

/// Why a net has no such mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NoMode {
    #[error(
        "custom dependence needs the net's own pairs, as in dependent = [[\"t1\", \"t2\"]], or a rule"
    )]
    NoRelation,
    #[error(
        "we know of no definition of out-of-causal reversing for a net whose transitions break bonds"
    )]
    BreaksBonds,
    #[error(
        "collective reversing could bond tokens in ways that take this net past the limit on bindings"
    )]
    TooManyBindings,
}

impl Default for Mode {
    fn default() -> Self {
        Mode::Causal(Dependence::default())
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&word_for(self.semantics()))?;
        if let Some(dependence) = self.dependence() {
            write!(f, ", {}", word_for(dependence))?;
        }
        Ok(())
    }
}

/// What one source (the flags, a scenario, a net) says about the mode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ModeChoice {
    pub semantics: Option<Semantics>,
    pub dependence: Option<Dependence>,
}

impl ModeChoice {
    /// What a rule asks for.
    pub const CUSTOM: Self = Self { semantics: None, dependence: Some(Dependence::Custom) };

    /// Fills the gaps from `weaker`. A dependence given alone asks for causal semantics,
    /// since it would be ignored under any other.
    pub fn over(self, weaker: ModeChoice) -> ModeChoice {
        let implied = self.dependence.map(|_| Semantics::Causal);
        ModeChoice {
            semantics: self.semantics.or(implied).or(weaker.semantics),
            dependence: self.dependence.or(weaker.dependence),
        }
    }

    pub fn mode(self) -> Mode {
        match self.semantics.unwrap_or_default() {
            Semantics::Backtracking => Mode::Backtracking,
            Semantics::Causal => Mode::Causal(self.dependence.unwrap_or_default()),
            Semantics::OutOfCausal => Mode::OutOfCausal,
            Semantics::Collective => Mode::Collective,
        }
    }
}

impl From<Mode> for ModeChoice {
    fn from(mode: Mode) -> Self {
        ModeChoice { semantics: Some(mode.semantics()), dependence: mode.dependence() }
    }
}

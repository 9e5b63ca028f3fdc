//! What the laws of reversing say of a mode.

use crate::explore::{self, Law, Trial, Truth};
use crate::lockstep::Limit;
use crate::net::Relation;
use crate::words::Notation;

/// One mode, judged on one net.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Laws {
    /// One for each law that was asked about, in the order of [`Law::ALL`].
    pub rulings: Vec<Ruling>,
    /// If [`Law::Exact`] holds, the pairs of the largest relation that has both safety and liveness.
    pub exact_pairs: Option<Vec<(String, String)>>,
}

/// What has become of one law.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ruling {
    /// Which one it is.
    pub law: Law,
    /// It is `None` where the law is undefined, as those about causes are under collective reversing.
    pub truth: Option<Truth>,
    /// How it fails, if it does.
    pub breach: Option<Breach>,
    /// What left it unknown, if it is.
    pub stopped_by: Option<Limit>,
}

/// A state that breaks a law.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Breach {
    /// The steps that lead there.
    pub trace: Vec<String>,
    /// Whether it is proved that no trace is shorter.
    pub shortest: bool,
    /// The step that is at fault there, if there is one.
    pub step: Option<String>,
    /// The trace and the fault, in one sentence.
    pub message: String,
    /// For [`Law::Exact`]: why none of the transitions that could block the step may do so.
    pub bars: Vec<Bar>,
}

/// A pair that no relation with liveness has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bar {
    /// After the trace, its latest execution has no consequence.
    pub earlier: String,
    /// It has fired since, and would hold that execution back.
    pub later: String,
    /// A forward run.
    pub trace: Vec<String>,
}

impl Laws {
    pub(super) fn new(trial: &Trial) -> Self {
        let name = |t| trial.net.transitions[t].to_owned();
        let pairs =
            |relation: &Relation| relation.pairs().map(|(t, u)| (name(t), name(u))).collect();
        let rulings = trial.rulings.iter().map(|(law, ruling)| Ruling::new(trial, *law, ruling));
        Self { rulings: rulings.collect(), exact_pairs: trial.exact.as_ref().map(pairs) }
    }

    /// It is `None` if that law was not asked about.
    pub fn of(&self, law: Law) -> Option<&Ruling> {
        self.rulings.iter().find(|ruling| ruling.law == law)
    }
}

impl Ruling {
    fn new(trial: &Trial, law: Law, ruling: &explore::Ruling) -> Self {
        let with = |truth| Self { law, truth, breach: None, stopped_by: None };
        match ruling {
            explore::Ruling::Holds => with(Some(Truth::Holds)),
            explore::Ruling::Fails(breach) => {
                Self { breach: Some(Breach::new(trial, breach)), ..with(Some(Truth::Fails)) }
            }
            explore::Ruling::Unknown(shortfall) => {
                Self { stopped_by: Some(shortfall.limit), ..with(Some(Truth::Unknown)) }
            }
            explore::Ruling::Undefined => with(None),
        }
    }
}

impl Breach {
    fn new(Trial { net, mode, .. }: &Trial, breach: &explore::Breach) -> Self {
        let notation = Notation::plain(net);
        let bar = |bar: &explore::Bar| Bar {
            earlier: net.transitions[bar.earlier].to_owned(),
            later: net.transitions[bar.later].to_owned(),
            trace: notation.steps(&bar.trace),
        };
        Self {
            trace: notation.steps(&breach.trace),
            shortest: breach.shortest,
            step: breach.wrong.step().map(|step| notation.step(step)),
            message: notation.breach(*mode, breach),
            bars: breach.wrong.bars().iter().map(bar).collect(),
        }
    }
}

//! What CPN Tools refuses, or runs differently, in a net that runs here.

use std::collections::BTreeMap;
use std::sync::Mutex;

use thiserror::Error;

use super::store::lock;
use super::{Located, TransitionId};
use crate::ml::{self, Snag, Value};

pub type Objection = Located<Grounds>;

#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub enum Grounds {
    #[error(transparent)]
    Ml(ml::Grounds),
    #[error("CPN Tools cannot bind the variable `{variable}`, {why}")]
    Unbindable { variable: String, why: Unbindable },
    #[error("`{}` and `{}` are in one fusion set, but only one has an initial marking", .0[0], .0[1])]
    FusionBlank([String; 2]),
    #[error("`{variable}` gets {}, which is outside {colour}, and CPN Tools fires all the same", value.brief())]
    OutOfRange { variable: String, value: Value, colour: String },
}

#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub enum Unbindable {
    #[error("{}", match .0 {
        Snag::InList => "since a list of tokens is no pattern there",
        Snag::InConjunction => "since it solves no `=` that `andalso` joins to another condition",
        Snag::Partial => "since part of this is no pattern",
    })]
    Snag(Snag),
    #[error("since it counts more than 100 values in {0}")]
    TooMany(String),
    #[error("and mistakes this parameter for it")]
    Reused,
}

impl Grounds {
    pub fn help(&self) -> String {
        let advice = match self {
            Grounds::Ml(grounds) => return grounds.help(),
            Grounds::Unbindable { why, .. } => match why {
                Unbindable::Snag(Snag::InList) => "write 1`x ++ 1`y for [x, y]",
                Unbindable::Snag(Snag::InConjunction) => {
                    "write the guard as a list, as in [a, x = e]"
                }
                Unbindable::Snag(Snag::Partial) => {
                    "put a new variable in place of that part, and compare the two in the guard"
                }
                Unbindable::TooMany(_) => "bind it on an input arc, or by `x = …` in the guard",
                Unbindable::Reused => "give the parameter a name that no `var` has",
            },
            Grounds::FusionBlank(_) => "CPN Tools wants the same initial marking on each of them",
            Grounds::OutOfRange { .. } => {
                "here that binding is disabled; to disable it there too, test the value in the guard"
            }
        };
        advice.to_owned()
    }
}

/// What is worth saying of a net, and is neither an error nor an objection.
#[derive(Clone, Debug, Error)]
pub enum Note {
    #[error("`empty` is one token here, the empty list, since {0} holds lists")]
    EmptyList(String),
    #[error("{0}, but the net does not use this declaration")]
    Unused(ml::Issue),
    #[error("`{0}` is declared as a variable again, and the first declaration holds")]
    VariableTwice(String),
}

/// The objections to one net. Some are known on loading, and the others once a search meets them.
pub(super) struct Objections {
    on_loading: Vec<Objection>,
    /// There is at most one for each equation, by its transition and its position there.
    met: Mutex<BTreeMap<(TransitionId, usize), Objection>>,
}

impl Objections {
    pub fn new(mut on_loading: Vec<Objection>) -> Self {
        on_loading.sort_by_key(|objection| (objection.text.span.start, objection.span.start));
        Self { on_loading, met: Mutex::default() }
    }

    /// Those of the file come first.
    pub fn so_far(&self) -> Vec<Objection> {
        let mut all = self.on_loading.clone();
        all.extend(lock(&self.met).values().cloned());
        all
    }

    /// The least `value` is kept, so that the message does not depend on which thread came first.
    pub fn meet(
        &self,
        t: TransitionId,
        equation: usize,
        value: &Value,
        spell: impl FnOnce() -> Objection,
    ) {
        let mut met = lock(&self.met);
        if let Some(Located { what: Grounds::OutOfRange { value: known, .. }, .. }) =
            met.get(&(t, equation))
            && known.order(value).is_le()
        {
            return;
        }
        met.insert((t, equation), spell());
    }
}

//! The laws of reversing, and what a search can say of each.

use std::fmt;
use std::sync::Arc;

use clap::ValueEnum;

use super::breach::Breach;
use crate::explore::verify::Scope;
use crate::lockstep::Limit;
use crate::net::{Mode, Net, Relation, word_for};

/// What a mode should keep on a net. The first two and the last rest on this project's own
/// definition of a cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, ValueEnum)]
#[non_exhaustive]
pub enum Law {
    /// After no forward run can an execution be reversed that has a consequence
    Safety,
    /// After every forward run, a latest execution with no consequence can be reversed
    Liveness,
    /// A step and its opposite restore the marking
    Loop,
    /// Two enabled reversals can be taken in either order, to one state
    Square,
    /// Replaying a history always gives its marking
    Proper,
    /// With no execution standing, the marking is the initial one
    Return,
    /// Reversing alone can always restore the start, unless something irreversible has fired
    Home,
    /// Some fixed relation has both safety and liveness on the net
    Exact,
}

impl Law {
    /// Every law, in the order in which they are listed.
    pub const ALL: &[Law] = &[
        Law::Safety,
        Law::Liveness,
        Law::Loop,
        Law::Square,
        Law::Proper,
        Law::Return,
        Law::Home,
        Law::Exact,
    ];

    /// Whether it speaks of the causes in forward runs. The others speak of every reachable state.
    pub(crate) fn is_about_causes(self) -> bool {
        match self {
            Law::Safety | Law::Liveness | Law::Exact => true,
            Law::Loop | Law::Square | Law::Proper | Law::Return | Law::Home => false,
        }
    }
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&word_for(*self))
    }
}

#[derive(Clone, Debug)]
pub enum Ruling {
    Holds,
    Fails(Breach),
    /// It holds as far as checked.
    Unknown(Shortfall),
    /// Tokens have no past in this mode.
    Undefined,
}

/// Why a search has not seen all that a law speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shortfall {
    pub limit: Limit,
    /// The largest bound on executions within which every run was checked.
    pub executions: Option<usize>,
    pub is_endless: bool,
    /// A search that would show more.
    pub wider: Scope,
}

/// One mode, judged on one net.
#[derive(Clone, Debug)]
pub struct Trial {
    pub net: Arc<Net>,
    pub mode: Mode,
    /// One for each law that was asked about, in the order of [`Law::ALL`].
    pub rulings: Vec<(Law, Ruling)>,
    /// The largest relation with both safety and liveness, if `exact` holds.
    pub exact: Option<Relation>,
}

impl Trial {
    pub fn breaches(&self) -> impl Iterator<Item = (Law, &Breach)> {
        self.rulings.iter().filter_map(|(law, ruling)| match ruling {
            Ruling::Fails(breach) => Some((*law, breach)),
            _ => None,
        })
    }

    pub fn breach(&self, law: Law) -> Option<&Breach> {
        self.breaches().find(|&(broken, _)| broken == law).map(|(_, breach)| breach)
    }

    pub fn shortfalls(&self) -> impl Iterator<Item = (Law, Shortfall)> {
        self.rulings.iter().filter_map(|(law, ruling)| match ruling {
            Ruling::Unknown(shortfall) => Some((*law, *shortfall)),
            _ => None,
        })
    }
}

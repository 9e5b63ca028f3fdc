//! The usual questions about a net, answered from its forward marking graph. That graph is the
//! product of those of the net's independent parts, and is never built whole.

mod coloured;
mod graph;
mod long_run;
mod product;

pub use coloured::analyse_coloured;
use product::analyse_parts;

use super::Progress;
use super::markings::{ReversingPart, TransitionIndex};
use super::reach::independent_parts;
use crate::lockstep::{Assignment, Limit};
use crate::net::{Mode, Net, OutcomeNumber};

/// How often a transition can fire in forward runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Liveness {
    /// It never fires.
    Dead,
    /// It can fire, but no run fires it for ever.
    Finite,
    /// Some run fires it for ever.
    Repeatable,
    /// It can always fire again.
    Live,
}

/// One step of a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fired {
    pub transition: TransitionIndex,
    /// It is named only if the transition's bindings lead to several markings.
    pub outcome: Option<OutcomeNumber>,
    /// The values that tell a binding with that outcome from the others.
    pub choice: Vec<Assignment>,
}

impl Fired {
    pub fn index(&self) -> usize {
        self.transition.index()
    }
}

/// After `trace` both are enabled, and after `fired` the other is not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub trace: Vec<Fired>,
    pub fired: Fired,
    pub disabled: TransitionIndex,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count(u64);

impl Count {
    /// `None` past 2^53, which is as far as JSON's readers count exactly.
    pub fn exact(self) -> Option<u64> {
        (self.0 <= 1 << 53).then_some(self.0)
    }
}

/// What the limit left open is `None`, and the markings and edges are then those that were seen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Analysis {
    pub states: Count,
    pub edges: Count,
    /// It is `None` if every question was answered.
    pub limit: Option<Limit>,
    pub deadlocks: Option<Count>,
    pub deadlock: Option<Vec<Fired>>,
    pub liveness: Vec<Option<Liveness>>,
    pub home: Option<bool>,
    pub conflict: Option<Conflict>,
}

impl Analysis {
    pub fn is_complete(&self) -> bool {
        self.limit.is_none()
    }

    pub fn persistent(&self) -> Option<bool> {
        if self.conflict.is_some() { Some(false) } else { self.is_complete().then_some(true) }
    }
}

pub fn analyse(net: &Net, max_states: usize, progress: &Progress) -> Analysis {
    let parts = independent_parts(net.histories(Mode::default())).into_iter();
    let parts: Vec<_> = parts.map(|transitions| ReversingPart::new(net, transitions)).collect();
    let Ok(analysis) = analyse_parts(&parts, net.transitions.len(), max_states, progress);
    analysis
}

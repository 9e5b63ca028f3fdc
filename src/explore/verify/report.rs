//! What a check of the correspondence found.

use super::scope::Scope;
use crate::explore::{Improper, Loop, Played};
use crate::lockstep::{Divergence, Extent, Verdict};
use crate::net::{Move, Step, TransitionId};

/// What a search proved. Where it was cut short, the counts are of what it saw.
#[derive(Clone, Debug)]
pub struct Report {
    pub verdict: Verdict,
    pub states: usize,
    pub edges: usize,
    pub markings: usize,
    /// How many markings there are in all.
    pub all_markings: AllMarkings,
    /// There is one exactly if the search found that the nets diverge.
    pub divergence: Option<Divergence>,
    /// A trace to a state from which reversing alone cannot restore the initial one.
    pub stuck: Option<Vec<Move>>,
    /// A trace to a marking that no forward run reaches.
    pub new_marking: Option<Vec<Move>>,
    pub improper: Option<Improper>,
    /// The transitions that are proved never to fire.
    pub dead: Vec<TransitionId>,
    /// For these, that nothing was found proves nothing.
    pub undecided: Vec<Question>,
    /// Every trace of up to this many steps was checked. `None` if all were, or not even the empty one.
    pub depth: Option<usize>,
    /// The largest bound on executions within which every run was checked.
    pub bounded: Option<Bounded>,
    /// With any, the states never end.
    pub loops: Vec<Loop>,
    /// How the first of those loops were played on both nets.
    pub played: Vec<Played>,
    /// The steps that were never fired.
    pub untried: Vec<Step>,
    /// Those of them that are proved never to be enabled.
    pub impossible: Vec<Step>,
    /// A search that would show more, if the answer is partial.
    pub wider: Option<Scope>,
}

/// What a search finds out about the reversing net on its way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Stuck,
    NewMarking,
    Improper,
    Dead,
}

impl Question {
    pub const ALL: [Self; 4] = [Self::Stuck, Self::NewMarking, Self::Improper, Self::Dead];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AllMarkings {
    Exactly(usize),
    AtMost(usize),
    NotKnown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounded {
    pub executions: usize,
    pub states: usize,
}

impl Report {
    /// The report of a search that has shown nothing beyond its verdict.
    pub(in crate::explore) fn of(verdict: Verdict) -> Self {
        Self {
            verdict,
            states: 0,
            edges: 0,
            markings: 0,
            all_markings: AllMarkings::NotKnown,
            divergence: None,
            stuck: None,
            new_marking: None,
            improper: None,
            dead: Vec::new(),
            undecided: Question::ALL.to_vec(),
            depth: None,
            bounded: None,
            loops: Vec::new(),
            played: Vec::new(),
            untried: Vec::new(),
            impossible: Vec::new(),
            wider: None,
        }
    }

    /// Whether every reachable state was seen.
    pub fn is_complete(&self) -> bool {
        self.verdict.extent == Extent::EveryState
    }

    /// Whether every reachable marking was seen, if that is known.
    pub fn has_every_marking(&self) -> Option<bool> {
        match self.all_markings {
            _ if self.is_complete() => Some(true),
            AllMarkings::Exactly(count) => Some(count == self.markings),
            AllMarkings::AtMost(count) if count == self.markings => Some(true),
            AllMarkings::AtMost(_) | AllMarkings::NotKnown => None,
        }
    }

    /// Whether every trace that is shorter than `trace` was checked.
    pub fn is_shortest(&self, trace: &[Move]) -> bool {
        self.is_complete() || trace.len() <= self.depth.map_or(0, |depth| depth + 1)
    }

    /// The steps that were never fired, though some state may enable them.
    pub fn open_steps(&self) -> impl Iterator<Item = Step> {
        self.untried.iter().copied().filter(|step| !self.impossible.contains(step))
    }
}

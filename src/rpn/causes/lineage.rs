//! All the causes and consequences of one execution.

use std::cmp::Ordering;
use std::ops::Range;

use super::run::Causes;
use crate::net::ExecutionId;

pub struct Lineage {
    pub of: ExecutionId,
    /// It is true for itself, for its causes before it, and for its consequences after it.
    members: Vec<bool>,
}

/// What an execution is to the one whose lineage it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bearing {
    Itself,
    Cause,
    Consequence,
    Unrelated,
}

impl Lineage {
    pub fn of(causes: &Causes, k: ExecutionId) -> Self {
        let mut members = vec![false; causes.count()];
        members[k.index()] = true;
        for j in (0..=k.index()).rev() {
            if members[j] {
                for cause in causes.causes(ExecutionId::new(j)) {
                    members[cause.other.index()] = true;
                }
            }
        }
        for j in k.index()..causes.count() {
            if members[j] {
                for consequence in causes.consequences(ExecutionId::new(j)) {
                    members[consequence.other.index()] = true;
                }
            }
        }
        Self { of: k, members }
    }

    pub fn bearing(&self, j: ExecutionId) -> Bearing {
        if !self.members[j.index()] {
            return Bearing::Unrelated;
        }
        match j.cmp(&self.of) {
            Ordering::Less => Bearing::Cause,
            Ordering::Equal => Bearing::Itself,
            Ordering::Greater => Bearing::Consequence,
        }
    }

    /// Its causes, their causes, and so on, oldest first.
    pub fn past(&self) -> impl Iterator<Item = ExecutionId> {
        self.among(0..self.of.index())
    }

    /// All its consequences, oldest first.
    pub fn future(&self) -> impl Iterator<Item = ExecutionId> {
        self.among(self.of.index() + 1..self.members.len())
    }

    fn among(&self, positions: Range<usize>) -> impl Iterator<Item = ExecutionId> {
        let members = positions.clone().zip(&self.members[positions]);
        members.filter(|&(_, &is_member)| is_member).map(|(j, _)| ExecutionId::new(j))
    }
}

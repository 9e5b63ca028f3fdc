//! All the causes and consequences of one execution.

use std::cmp::Ordering;

use fixedbitset::FixedBitSet;

use super::order::Tie;
use super::run::Causes;
use crate::net::ExecutionId;

pub struct Lineage {
    pub of: ExecutionId,
    /// The positions of itself, of its causes before it, and of its consequences after it.
    members: FixedBitSet,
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
        let position = |tie: &Tie| tie.other.index();
        let mut members = FixedBitSet::with_capacity(causes.count());
        members.insert(k.index());
        for j in (0..=k.index()).rev() {
            if members[j] {
                members.extend(causes.causes(ExecutionId::new(j)).iter().map(position));
            }
        }
        for j in k.index()..causes.count() {
            if members[j] {
                members.extend(causes.consequences(ExecutionId::new(j)).iter().map(position));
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
        self.members.ones().map(ExecutionId::new).take_while(|&j| j < self.of)
    }

    /// All its consequences, oldest first.
    pub fn future(&self) -> impl Iterator<Item = ExecutionId> {
        self.members.ones().map(ExecutionId::new).filter(|&j| j > self.of)
    }
}

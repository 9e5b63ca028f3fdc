//! The parts of either net that have no counterpart in the other, and so are not compared.

use super::proposal::Proposal;
use super::roles::Matched;
use crate::net::Net;
use crate::translate::Role;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap<'a> {
    /// No coloured place stands for this role.
    Missing(Role),
    /// The coloured place of this name stands for nothing.
    Unmatched(&'a str),
}

/// A coloured place that would stand for a missing role, if its colour set could hold that.
pub struct Misfit<'a> {
    pub place: &'a str,
    pub role: Role,
}

#[derive(Clone, Copy)]
pub struct Gaps<'a> {
    net: &'a Net,
    matched: &'a Matched,
}

impl<'a> Gaps<'a> {
    pub(in crate::lockstep) fn new(net: &'a Net, matched: &'a Matched) -> Self {
        Self { net, matched }
    }

    pub fn list(self) -> impl Iterator<Item = Gap<'a>> {
        let missing = self.matched.missing(self.net).map(Gap::Missing);
        missing.chain(self.unmatched().map(Gap::Unmatched))
    }

    /// The length of [`Gaps::list`], without going through the quadratic number of counters.
    pub fn count(self) -> usize {
        let n = self.matched.histories(self.net).count();
        let roles = self.net.places.len() + n + n * n.saturating_sub(1) / 2;
        let missing = roles - self.matched.places.len();
        missing + self.unmatched().count()
    }

    /// `None` if nothing in the reversing net lacks a counterpart.
    pub fn proposal(self) -> Option<Proposal> {
        self.matched.proposal(self.net)
    }

    pub fn misfits(self) -> Vec<Misfit<'a>> {
        let matched = self.matched;
        let mut misfits = Vec::new();
        for place in matched.unmatched() {
            if let Some(&role) = matched.misfits.get(&place)
                && matched.place(role).is_none()
            {
                misfits.push(Misfit { place: matched.coloured.place_name(place), role });
            }
        }
        misfits
    }

    /// A place with the name of a missing one is the same gap, seen from the other net.
    fn unmatched(self) -> impl Iterator<Item = &'a str> {
        let Self { net, matched } = self;
        let is_missing = move |name: &str| {
            let namesake = net.places.id(name);
            namesake.is_some_and(|place| matched.place(Role::Molecules(place)).is_none())
        };
        let names = matched.unmatched().map(move |place| matched.coloured.place_name(place));
        names.filter(move |name| !is_missing(name))
    }
}

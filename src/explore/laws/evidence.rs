//! What the searches of a net's parts have shown of one law so far.

use super::breach::Breach;
use super::law::{Ruling, Shortfall};

#[derive(Default)]
pub(super) struct Evidence {
    breach: Option<Breach>,
    shortfall: Option<Shortfall>,
}

impl Evidence {
    /// It keeps the shortest trace, and of several the first.
    pub fn add_breach(&mut self, found: Breach) {
        if self.breach.as_ref().is_none_or(|known| found.trace.len() < known.trace.len()) {
            self.breach = Some(found);
        }
    }

    /// The whole is checked as far as its least checked part.
    pub fn add_shortfall(&mut self, found: Shortfall) {
        if self.shortfall.is_none_or(|known| found.executions < known.executions) {
            self.shortfall = Some(found);
        }
    }

    pub fn is_undecided(&self) -> bool {
        self.breach.is_none() && self.shortfall.is_some()
    }

    pub fn into_ruling(self) -> Ruling {
        match (self.breach, self.shortfall) {
            (None, None) => Ruling::Holds,
            (None, Some(shortfall)) => Ruling::Unknown(shortfall),
            (Some(breach), None) => Ruling::Fails(breach),
            // A part that was not finished may have a shorter trace.
            (Some(breach), Some(_)) => Ruling::Fails(Breach { shortest: false, ..breach }),
        }
    }
}

/// What one search of one part has shown of one law.
pub(super) enum Shown {
    Kept,
    Broken(Breach),
    /// It was cut short before either.
    Nothing,
}

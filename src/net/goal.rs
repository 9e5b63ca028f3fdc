//! A description of the markings that a search is after.

use super::{Item, PlaceId};

/// Items that must, and must not, lie in given places. It says nothing of the rest.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Goal {
    /// A wanted bond comes with its two bases.
    pub present: Vec<(PlaceId, Item)>,
    pub absent: Vec<(PlaceId, Item)>,
}

impl Goal {
    pub fn extend(&mut self, other: Goal) {
        self.present.extend(other.present);
        self.absent.extend(other.absent);
    }
}

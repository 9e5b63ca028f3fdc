//! The size of a net.

/// The size of a net. Two are compared in the order of these fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[non_exhaustive]
pub struct Size {
    /// The number of transitions.
    pub transitions: usize,
    /// The number of bases.
    pub bases: usize,
    /// The number of places.
    pub places: usize,
}

impl Size {
    /// A size with these numbers.
    pub const fn new(transitions: usize, bases: usize, places: usize) -> Self {
        Self { transitions, bases, places }
    }

    /// Whether none of its numbers is greater.
    pub(crate) fn fits_in(self, other: Size) -> bool {
        self.transitions <= other.transitions
            && self.bases <= other.bases
            && self.places <= other.places
    }
}

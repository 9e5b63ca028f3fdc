//! What a forward search needs of a net, be it a reversing or a coloured one.

/// A transition of either kind of net, by its position in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TransitionIndex(u32);

impl TransitionIndex {
    pub(in crate::explore) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A net, or a part of one. Two of its markings are equal exactly if their keys are.
pub trait System {
    /// What it takes, besides a marking's key, to go on from that marking.
    type Context;
    /// Why the edges from a marking could not be worked out.
    type FiringError;

    fn transitions(&self) -> impl Iterator<Item = TransitionIndex>;
    /// Writes the initial marking's key into the empty `key`.
    fn initial(&self, key: &mut Vec<u8>) -> Self::Context;
    /// Gives `edge` each edge from a marking, in the order of the transitions, with the key and
    /// context of its target. `buffer` is room to write those keys in.
    fn follow(
        &self,
        key: &[u8],
        context: Self::Context,
        buffer: &mut Vec<u8>,
        edge: impl FnMut(TransitionIndex, &[u8], Self::Context),
    ) -> Result<(), Self::FiringError>;
}

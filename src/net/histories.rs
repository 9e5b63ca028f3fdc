//! Which history each transition adds to.

use super::{HistoryId, Mode, Names, Net, TransitionId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    /// Each transition of the unfolded net has a history of its own.
    Apart,
    /// The bindings of a written transition have one between them.
    Shared,
}

/// The histories of a net. They are numbered and named as the transitions that they belong to.
#[derive(Clone, Copy)]
pub struct Histories<'a> {
    pub net: &'a Net,
    pub sharing: Sharing,
}

impl Net {
    /// Only collective reversing shares histories, and only in a net with types.
    pub fn histories(&self, mode: Mode) -> Histories<'_> {
        let is_shared = mode.shares_histories() && self.typed().is_some();
        Histories { net: self, sharing: if is_shared { Sharing::Shared } else { Sharing::Apart } }
    }
}

impl<'a> Histories<'a> {
    pub fn are_shared(self) -> bool {
        self.sharing == Sharing::Shared
    }

    /// Whether there is one for each binding of a net with types, which are too many to show.
    pub fn are_of_bindings(self) -> bool {
        self.net.typed().is_some() && !self.are_shared()
    }

    /// The transitions that have a history each.
    pub fn owners(self) -> &'a Names<TransitionId> {
        if self.are_shared() { &self.net.written().transitions } else { &self.net.transitions }
    }

    pub fn count(self) -> usize {
        self.owners().len()
    }

    pub fn ids(self) -> impl DoubleEndedIterator<Item = HistoryId> + Clone + use<> {
        (0..self.count()).map(HistoryId::new)
    }

    /// Each pair `i < j`, in ascending order.
    pub fn pairs(self) -> impl Iterator<Item = (HistoryId, HistoryId)> + use<> {
        let count = self.count();
        let after = move |i: HistoryId| (i.number()..count).map(move |j| (i, HistoryId::new(j)));
        self.ids().flat_map(after)
    }

    pub fn name(self, history: HistoryId) -> &'a str {
        &self.owners()[TransitionId::new(history.index())]
    }

    pub fn named(self, name: &str) -> Option<HistoryId> {
        self.owners().id(name).map(|owner| HistoryId::new(owner.index()))
    }

    /// The history that a transition of the unfolded net adds to.
    #[inline]
    pub fn of(self, t: TransitionId) -> HistoryId {
        let owner = if self.are_shared() { self.net.written_as(t) } else { t };
        HistoryId::new(owner.index())
    }

    /// The transitions of the unfolded net that add to `history`.
    pub fn transitions(self, history: HistoryId) -> impl Iterator<Item = TransitionId> + use<> {
        let owner = TransitionId::new(history.index());
        let bindings = self.are_shared().then(|| self.net.bindings(owner));
        let itself = (!self.are_shared()).then_some(owner);
        bindings.into_iter().flatten().chain(itself)
    }
}

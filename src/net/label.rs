//! Sets of bases and bonds: arc labels and molecules.

use super::BaseId;

/// An unordered pair of bases.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bond([BaseId; 2]);

impl Bond {
    pub fn new(a: BaseId, b: BaseId) -> Self {
        Self([a.min(b), a.max(b)])
    }

    /// The two bases, the smaller first.
    pub fn ends(self) -> [BaseId; 2] {
        self.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Base(BaseId),
    Bond(Bond),
}

impl Item {
    /// A base that lies wherever the item does.
    pub fn anchor(self) -> BaseId {
        match self {
            Item::Base(base) => base,
            Item::Bond(bond) => bond.ends()[0],
        }
    }
}

/// A subset of `A ∪ B`. Both lists are sorted and free of repeats.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label {
    pub bases: Vec<BaseId>,
    pub bonds: Vec<Bond>,
}

/// A connected set of bases with its bonds.
pub type Molecule = Label;

impl Label {
    pub fn is_empty(&self) -> bool {
        self.bases.is_empty() && self.bonds.is_empty()
    }

    pub fn names(&self, base: BaseId) -> bool {
        self.bases.binary_search(&base).is_ok()
    }

    pub fn contains(&self, item: Item) -> bool {
        match item {
            Item::Base(base) => self.names(base),
            Item::Bond(bond) => self.bonds.binary_search(&bond).is_ok(),
        }
    }

    pub fn items(&self) -> impl Iterator<Item = Item> + '_ {
        let bases = self.bases.iter().copied().map(Item::Base);
        bases.chain(self.bonds.iter().copied().map(Item::Bond))
    }
}

impl FromIterator<Item> for Label {
    fn from_iter<I: IntoIterator<Item = Item>>(items: I) -> Self {
        let mut label = Label::default();
        for item in items {
            match item {
                Item::Base(base) => label.bases.push(base),
                Item::Bond(bond) => label.bonds.push(bond),
            }
        }
        label.bases.sort_unstable();
        label.bases.dedup();
        label.bonds.sort_unstable();
        label.bonds.dedup();
        label
    }
}

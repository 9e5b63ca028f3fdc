//! The written net, read in symbols. It is stored as a `Net`, whose labels hold `BaseId`s. The
//! wrappers here keep those ids from being taken for tokens of the unfolded net.

use crate::net::{Arc, BaseId, Bond, Item, Label, Net, PlaceId, Transition};

/// A base of the written net: the name of a token, of a type or of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Symbol(BaseId);

#[derive(Clone, Debug)]
pub(super) struct WrittenNet(Net);

impl WrittenNet {
    pub fn new(net: Net) -> Self {
        Self(net)
    }

    /// Its bases include the types and the variables, so it can be shown but not run.
    pub fn for_showing(&self) -> &Net {
        &self.0
    }

    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        self.0.bases.id(name).map(Symbol)
    }

    /// Each symbol with its name, in alphabetical order.
    pub fn symbols(&self) -> impl Iterator<Item = (Symbol, &str)> {
        self.0.bases.ids().map(Symbol).zip(self.0.bases.iter())
    }

    pub fn transitions(&self) -> impl Iterator<Item = WrittenTransition> {
        self.0.each_transition().map(|(_, transition)| WrittenTransition::new(transition))
    }

    /// The initial label of each place.
    pub fn initial(&self) -> impl Iterator<Item = WrittenLabel> {
        self.0.places.ids().map(|place| WrittenLabel(self.0.initial(place).clone()))
    }

    /// Only the symbol of a token has a meaningful one.
    pub fn initial_place(&self, symbol: Symbol) -> PlaceId {
        self.0.initial_place(symbol.0)
    }
}

/// A [`Transition`] of the written net.
pub(super) struct WrittenTransition {
    pub inputs: Vec<WrittenArc>,
    pub outputs: Vec<WrittenArc>,
    pub pre: WrittenLabel,
    pub post: WrittenLabel,
    pub effect: Vec<[Symbol; 2]>,
    pub breaks: Vec<[Symbol; 2]>,
    pub irreversible: bool,
}

impl WrittenTransition {
    fn new(transition: &Transition) -> Self {
        Self {
            inputs: transition.inputs.iter().map(WrittenArc::new).collect(),
            outputs: transition.outputs.iter().map(WrittenArc::new).collect(),
            pre: WrittenLabel(transition.pre.clone()),
            post: WrittenLabel(transition.post.clone()),
            effect: transition.effect.iter().map(ends).collect(),
            breaks: transition.breaks.iter().map(ends).collect(),
            irreversible: transition.irreversible,
        }
    }

    /// What each input arc requires, and what it needs absent.
    pub fn input_labels(&self) -> impl Iterator<Item = &WrittenLabel> {
        self.inputs.iter().flat_map(|arc| [&arc.label, &arc.absent])
    }
}

/// An [`Arc`] of the written net.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct WrittenArc {
    pub place: PlaceId,
    pub label: WrittenLabel,
    pub absent: WrittenLabel,
}

impl WrittenArc {
    fn new(arc: &Arc) -> Self {
        Self {
            place: arc.place,
            label: WrittenLabel(arc.label.clone()),
            absent: WrittenLabel(arc.absent.clone()),
        }
    }

    /// Whether it requires an item that it also needs absent.
    pub fn contradicts_itself(&self) -> bool {
        self.absent.0.items().any(|item| self.label.0.contains(item))
    }

    pub fn renamed(&self, rename: impl Fn(Symbol) -> Symbol) -> Self {
        let image = |symbol| [rename(symbol).0];
        Self {
            place: self.place,
            label: WrittenLabel(self.label.replaced(image)),
            absent: WrittenLabel(self.absent.replaced(image)),
        }
    }
}

/// A [`Label`] of the written net.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct WrittenLabel(Label);

impl WrittenLabel {
    pub fn bases(&self) -> impl Iterator<Item = Symbol> {
        self.0.bases.iter().copied().map(Symbol)
    }

    pub fn bonds(&self) -> impl Iterator<Item = [Symbol; 2]> {
        self.0.bonds.iter().map(ends)
    }

    pub fn item_count(&self) -> usize {
        self.0.bases.len() + self.0.bonds.len()
    }

    pub fn names(&self, symbol: Symbol) -> bool {
        self.0.names(symbol.0)
    }

    pub fn has_bond(&self, a: Symbol, b: Symbol) -> bool {
        self.0.contains(Item::Bond(Bond::new(a.0, b.0)))
    }

    /// The label with each symbol replaced by each of its `images`. No base is bonded to itself.
    pub fn replaced<I: IntoIterator<Item = BaseId>>(&self, images: impl Fn(Symbol) -> I) -> Label {
        let images = |symbol| images(symbol).into_iter();
        let bonds_to = |a: BaseId, second: Symbol| {
            let others = images(second).filter(move |&b| b != a);
            others.map(move |b| Item::Bond(Bond::new(a, b)))
        };
        let bases = self.bases().flat_map(images).map(Item::Base);
        let bonds = self
            .bonds()
            .flat_map(|[first, second]| images(first).flat_map(move |a| bonds_to(a, second)));
        bases.chain(bonds).collect()
    }
}

fn ends(bond: &Bond) -> [Symbol; 2] {
    bond.ends().map(Symbol)
}

/// An item of the unfolded net as one of [`WrittenNet::for_showing`].
pub(super) fn written_item(
    item: Item,
    symbol_of: impl Fn(BaseId) -> Option<Symbol>,
) -> Option<Item> {
    match item {
        Item::Base(token) => Some(Item::Base(symbol_of(token)?.0)),
        Item::Bond(bond) => {
            let [a, b] = bond.ends();
            Some(Item::Bond(Bond::new(symbol_of(a)?.0, symbol_of(b)?.0)))
        }
    }
}

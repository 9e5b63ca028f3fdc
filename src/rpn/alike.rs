//! Tokens that are alike in a marking: swapping them, with their molecules, changes nothing.

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::Marking;
use crate::net::{BaseId, Net, PlaceId, TransitionId, TypeId};

/// The tokens of a larger molecule count as all different, which keeps a key short.
const LARGEST_MOLECULE: usize = 100;

/// What can be told of one token by looking at it alone.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Look {
    Itself(BaseId),
    /// Any token of the type could stand in for it.
    Anonymous {
        of: TypeId,
        place: PlaceId,
        /// It is `None` where only the marking matters.
        initial_place: Option<PlaceId>,
    },
}

/// The look of a token and those of its partners. Sorting by this puts like beside like.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Surroundings {
    look: Look,
    partners: Vec<Look>,
}

/// Two lists of tokens have equal likenesses only if a symmetry of the marking takes one to the
/// other. There is an entry for each token of their molecules.
#[derive(PartialEq, Eq, Hash)]
pub struct Likeness(Vec<Entry>);

#[derive(PartialEq, Eq, Hash)]
struct Entry {
    look: Look,
    /// The positions of the entries that it is bonded to, ascending.
    bonded: Vec<usize>,
}

pub struct Alike<'a> {
    net: &'a Net,
    marking: &'a Marking,
    /// There is one for each token.
    surroundings: Vec<Surroundings>,
    /// The tokens of molecules that are too large to compare.
    in_large: FixedBitSet,
}

impl<'a> Alike<'a> {
    /// Compares tokens by the marking alone.
    pub fn now(net: &'a Net, marking: &'a Marking) -> Self {
        Self::new(net, marking, |base| look(net, marking, base, None))
    }

    /// Tokens that are alike here have the same futures too, provided that `pinned` holds for
    /// each token that a history names.
    pub fn for_good(net: &'a Net, marking: &'a Marking, pinned: &dyn Fn(BaseId) -> bool) -> Self {
        Self::new(net, marking, |base| {
            if pinned(base) {
                Look::Itself(base)
            } else {
                look(net, marking, base, Some(net.initial_place(base)))
            }
        })
    }

    fn new(net: &'a Net, marking: &'a Marking, look: impl Fn(BaseId) -> Look) -> Self {
        let in_large = in_large_molecules(net, marking);
        let look =
            |base: BaseId| if in_large[base.index()] { Look::Itself(base) } else { look(base) };
        let looks: Vec<Look> = net.bases.ids().map(look).collect();
        let surroundings = |base: BaseId| {
            let mut partners: Vec<_> =
                marking.partners(net, base).map(|other| looks[other.index()]).collect();
            partners.sort_unstable();
            Surroundings { look: looks[base.index()], partners }
        };
        let surroundings = net.bases.ids().map(surroundings).collect();
        Self { net, marking, surroundings, in_large }
    }

    /// Numbers the tokens of the molecules breadth first from `tokens`, which must all differ.
    pub fn of(&self, tokens: &[BaseId]) -> Likeness {
        let mut order = tokens.to_vec();
        let mut numbers: HashMap<BaseId, usize> = tokens.iter().copied().zip(0..).collect();
        let mut entries = Vec::new();
        while let Some(&base) = order.get(entries.len()) {
            let mut partners = Vec::new();
            // A token of a large molecule is itself, so its partners tell nothing more.
            if !self.in_large[base.index()] {
                partners.extend(self.marking.partners(self.net, base));
            }
            partners.sort_by_key(|other| &self.surroundings[other.index()]);
            let mut bonded = Vec::with_capacity(partners.len());
            for other in partners {
                let next = order.len();
                let number = *numbers.entry(other).or_insert(next);
                if number == next {
                    order.push(other);
                }
                bonded.push(number);
            }
            bonded.sort_unstable();
            entries.push(Entry { look: self.surroundings[base.index()].look, bonded });
        }
        Likeness(entries)
    }

    /// The likeness of the tokens of a binding. Their order does not count among variables that
    /// can swap.
    pub fn of_binding(&self, t: TransitionId) -> Likeness {
        let Some(typed) = self.net.typed() else { return self.of(&[]) };
        let mut bound: Vec<_> = typed.binding(t).collect();
        bound.sort_by_key(|(variable, token)| (variable.like, &self.surroundings[token.index()]));
        let tokens: Vec<_> = bound.into_iter().map(|(_, token)| token).collect();
        self.of(&tokens)
    }
}

fn in_large_molecules(net: &Net, marking: &Marking) -> FixedBitSet {
    let mut in_large = FixedBitSet::with_capacity(net.bases.len());
    if net.bases.len() <= LARGEST_MOLECULE {
        return in_large;
    }
    let is_bonded = |&base: &BaseId| marking.partners(net, base).next().is_some();
    for molecule in marking.molecules_with(net, net.bases.ids().filter(is_bonded)) {
        if molecule.bases.len() > LARGEST_MOLECULE {
            in_large.extend(molecule.bases.iter().map(|base| base.index()));
        }
    }
    in_large
}

fn look(net: &Net, marking: &Marking, base: BaseId, initial_place: Option<PlaceId>) -> Look {
    let Some(of) = net.typed().and_then(|typed| typed.anonymous(base)) else {
        return Look::Itself(base);
    };
    Look::Anonymous { of, place: marking.place_of(base), initial_place }
}

//! Naming the bases and places of a shape as they first occur. The order of the transitions is then
//! all that can differ between two forms of one net.

use fastrand::Rng;
use smallvec::SmallVec;

use super::shape::{Absence, Action, Carry, Shape};
use crate::net::{BaseId, PlaceId, TransitionId};

/// The old ids, each at the index of its new one.
#[derive(Clone, Default)]
struct Naming {
    bases: SmallVec<[BaseId; 8]>,
    places: SmallVec<[PlaceId; 8]>,
}

/// A transition under its new names, with where its bases start.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Spelling {
    action: Action,
    starts: [Option<PlaceId>; 3],
}

/// One that is not known yet is added.
fn index_in<T: Copy + PartialEq>(known: &mut SmallVec<[T; 8]>, old: T) -> usize {
    if let Some(index) = known.iter().position(|&each| each == old) {
        return index;
    }
    known.push(old);
    known.len() - 1
}

impl Naming {
    fn base(&mut self, old: BaseId) -> BaseId {
        BaseId::new(index_in(&mut self.bases, old))
    }

    fn place(&mut self, old: PlaceId) -> PlaceId {
        PlaceId::new(index_in(&mut self.places, old))
    }

    fn carry(&mut self, Carry { base, from, to }: Carry) -> Carry {
        Carry { base: self.base(base), from: self.place(from), to: self.place(to) }
    }

    fn spell(&mut self, shape: &Shape, old: Action) -> Spelling {
        // The inputs are named first, so that a net reads from left to right.
        for carry in old.carries() {
            self.place(carry.from);
        }
        let first = self.carry(old.first);
        let second = old.second.map(|carry| self.carry(carry));
        let absence = old.absence.map(|Absence { base, place }| Absence {
            base: self.base(base),
            place: self.place(place),
        });
        let bases = [
            Some(old.first.base),
            old.second.map(|carry| carry.base),
            old.absence.map(|absence| absence.base),
        ];
        let starts = bases.map(|base| Some(self.place(shape.initial[base?.index()])));
        Spelling { action: Action { first, second, absence, ..old }, starts }
    }

    fn into_shape(mut self, old: &Shape, actions: Vec<Action>) -> Shape {
        let bases = std::mem::take(&mut self.bases);
        Shape {
            initial: bases.iter().map(|base| self.place(old.initial[base.index()])).collect(),
            actions,
        }
    }
}

/// The first transitions of an order, and the names that they have given.
#[derive(Clone, Default)]
struct Start {
    order: SmallVec<[TransitionId; 8]>,
    naming: Naming,
}

/// The one form that a net has, whatever its names and the order of its transitions were.
pub(super) struct Canonical {
    pub shape: Shape,
    /// What each of its transitions was before.
    pub order: SmallVec<[TransitionId; 8]>,
}

impl Shape {
    /// It has only the transitions of `order`, and the bases and places that those use.
    pub fn in_order(&self, order: impl IntoIterator<Item = TransitionId>) -> Shape {
        let mut naming = Naming::default();
        let mut actions = Vec::new();
        for t in order {
            actions.push(naming.spell(self, self.actions[t.index()]).action.sorted());
        }
        naming.into_shape(self, actions)
    }

    pub fn transitions(&self) -> impl Iterator<Item = TransitionId> + use<> {
        (0..self.actions.len()).map(TransitionId::new)
    }

    /// The same net in an order that only the net decides, since a translator's fault may depend on that.
    pub(super) fn shuffled(&self) -> Shape {
        let mut random = Rng::with_seed(0);
        for carry in self.actions.iter().flat_map(|action| action.carries()) {
            for part in [carry.base.index(), carry.from.index(), carry.to.index()] {
                random = Rng::with_seed(random.u64(..) ^ part as u64);
            }
        }
        let mut order: Vec<_> = self.transitions().collect();
        random.shuffle(&mut order);
        self.in_order(order)
    }

    /// The form with the least spellings. Only the orders that are least so far are carried on.
    pub(super) fn canonical(&self) -> Canonical {
        let mut starts = vec![Start::default()];
        let mut actions = Vec::with_capacity(self.actions.len());
        while let Some(least) = self.extend_least(&mut starts) {
            actions.push(least.action.sorted());
        }
        let Start { order, naming } = starts.swap_remove(0);
        Canonical { shape: naming.into_shape(self, actions), order }
    }

    /// Adds a transition to each of `starts` in every way, and keeps the ways that spell it least.
    /// It changes nothing if no transition is left.
    fn extend_least(&self, starts: &mut Vec<Start>) -> Option<Spelling> {
        let mut least = None;
        let mut kept = Vec::new();
        for start in starts.iter() {
            for t in self.transitions().filter(|t| !start.order.contains(t)) {
                let action = self.actions[t.index()];
                for action in std::iter::once(action).chain(action.swapped()) {
                    let mut longer = start.clone();
                    let spelling = longer.naming.spell(self, action);
                    if least.is_none_or(|least| spelling < least) {
                        least = Some(spelling);
                        kept.clear();
                    }
                    if least == Some(spelling) {
                        longer.order.push(t);
                        kept.push(longer);
                    }
                }
            }
        }
        if least.is_some() {
            *starts = kept;
        }
        least
    }
}

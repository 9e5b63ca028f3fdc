//! Which nets a hunt is among, and the transitions that can be added to one of them.

use std::collections::BTreeSet;
use std::fmt;

use clap::ValueEnum;
use smallvec::SmallVec;

use super::shape::{Absence, Action, Bonding, Carry, Shape};
use crate::explore::size::Size;
use crate::net::{BaseId, Bond, Net, PlaceId, word_for};
use crate::rpn::Marking;

/// What the nets of a hunt may have besides the plainest transitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, ValueEnum)]
#[non_exhaustive]
pub enum Feature {
    /// Cycles of transitions that make no bond
    Cycles,
    /// A base that must be absent from an input place
    Absences,
    /// Two output places for a transition
    Forks,
}

impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&word_for(*self))
    }
}

#[derive(Clone, Debug)]
pub struct Class {
    pub most: Size,
    pub features: BTreeSet<Feature>,
}

/// A transition to add, with where the bases that it brings in start.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Growth {
    pub action: Action,
    new_starts: SmallVec<[PlaceId; 4]>,
}

impl Class {
    pub(super) fn allows(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    /// Whether `shape` may have `action`, as one of its own or as one more.
    pub(super) fn admits(&self, shape: &Shape, action: Action) -> bool {
        self.allows(Feature::Cycles) || !shape.is_on_transferring_cycle(action)
    }

    /// `shape` with `growth` as its last transition, if that is a net of the class.
    pub(super) fn grown(&self, shape: &Shape, growth: &Growth) -> Option<Shape> {
        if shape.actions.contains(&growth.action) || !self.admits(shape, growth.action) {
            return None;
        }
        Some(Shape {
            initial: [&shape.initial[..], &growth.new_starts].concat(),
            actions: [&shape.actions[..], &[growth.action]].concat(),
        })
    }
}

/// A base and the place that it lies in.
#[derive(Clone, Copy)]
struct Lying {
    base: BaseId,
    place: PlaceId,
}

/// The choices for a transition so far. Each may have taken the next new base, or the next new place.
#[derive(Clone)]
struct Chosen {
    places: usize,
    new_starts: SmallVec<[PlaceId; 4]>,
}

/// Lists the transitions that one marking of a net would enable.
pub(super) struct Grower<'a> {
    pub class: &'a Class,
    pub net: &'a Net,
    pub marking: &'a Marking,
}

impl Grower<'_> {
    /// Each comes with the size of the grown net. Some come twice.
    pub fn each(&self, mut take: impl FnMut(Growth, Size)) {
        let nothing = Chosen { places: self.net.places.len(), new_starts: SmallVec::new() };
        let mut offer = |action, chosen: Chosen| {
            let bases = self.net.bases.len() + chosen.new_starts.len();
            let size = Size::new(self.net.transitions.len() + 1, bases, chosen.places);
            take(Growth { action, new_starts: chosen.new_starts }, size);
        };
        for (a, chosen) in self.bases(&nothing) {
            for (to, chosen) in self.places(&chosen).filter(|&(to, _)| to != a.place) {
                self.with_absences(Action::moving(a.going(to)), chosen, &mut offer);
            }
            for (b, chosen) in self.bases(&chosen).filter(|(b, _)| a.base < b.base) {
                self.of_two(a, b, &chosen, &mut offer);
            }
        }
    }

    fn of_two(&self, a: Lying, b: Lying, chosen: &Chosen, offer: &mut impl FnMut(Action, Chosen)) {
        let Self { net, marking, .. } = *self;
        let are_old = b.base.index() < net.bases.len();
        let are_bonded = are_old && marking.has_bond(net, Bond::new(a.base, b.base));
        let are_joined = are_old && marking.con(net, a.base).any(|base| base == b.base);
        let is_no_input = |&(to, _): &(PlaceId, Chosen)| to != a.place && to != b.place;
        for (to, chosen) in self.places(chosen).filter(is_no_input) {
            let together = Action { second: Some(b.going(to)), ..Action::moving(a.going(to)) };
            let bonding = if are_bonded { Bonding::Requires } else { Bonding::Creates };
            self.with_absences(together, chosen.clone(), offer);
            self.with_absences(Action { bonding, ..together }, chosen.clone(), offer);
            if !self.class.allows(Feature::Forks) || are_joined {
                continue;
            }
            for (other, chosen) in self.places(&chosen).filter(is_no_input) {
                if other != to {
                    let fork = Action { second: Some(b.going(other)), ..together };
                    self.with_absences(fork, chosen, offer);
                }
            }
        }
    }

    /// Offers `action` as it is, and with each absence that the marking meets.
    fn with_absences(
        &self,
        action: Action,
        chosen: Chosen,
        offer: &mut impl FnMut(Action, Chosen),
    ) {
        if self.class.allows(Feature::Absences) {
            for (other, chosen) in self.bases(&chosen).filter(|(x, _)| !action.requires(x.base)) {
                for input in action.carries().filter(|carry| carry.from != other.place) {
                    let absence = Some(Absence { base: other.base, place: input.from });
                    offer(Action { absence, ..action }, chosen.clone());
                }
            }
        }
        offer(action, chosen);
    }

    /// Each base of the net where it lies, and the next new one in each place.
    fn bases(&self, chosen: &Chosen) -> impl Iterator<Item = (Lying, Chosen)> {
        let old =
            self.net.bases.ids().map(|base| Lying { base, place: self.marking.place_of(base) });
        let next = self.net.bases.len() + chosen.new_starts.len();
        let has_room = next < self.class.most.bases;
        let new = self.places(chosen).filter(move |_| has_room).map(move |(place, mut chosen)| {
            chosen.new_starts.push(place);
            (Lying { base: BaseId::new(next), place }, chosen)
        });
        old.map(|lying| (lying, chosen.clone())).chain(new)
    }

    /// Each place so far, and the next new one.
    fn places(&self, chosen: &Chosen) -> impl Iterator<Item = (PlaceId, Chosen)> {
        (0..self.class.most.places.min(chosen.places + 1)).map(|index| {
            let places = chosen.places.max(index + 1);
            (PlaceId::new(index), Chosen { places, ..chosen.clone() })
        })
    }
}

impl Lying {
    fn going(self, to: PlaceId) -> Carry {
        Carry { base: self.base, from: self.place, to }
    }
}

//! The direct causes of the standing executions. It grows and shrinks only at its end, at a cost
//! that does not depend on its length.

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::played::Played;
use crate::net::{ExecutionId, Item, Net, PlaceId};

/// Why one execution is a direct cause of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Via {
    /// The later one took a base of this molecule, by its position among those that the cause put out.
    Molecule(usize),
    /// The later one needs the item absent from the place, and the cause took it from there.
    Absence(PlaceId, Item),
}

/// A direct cause of an execution, or a direct consequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tie {
    pub other: ExecutionId,
    pub via: Via,
}

/// Both lists are sorted.
pub(super) struct Ties {
    pub causes: Vec<Tie>,
    pub consequences: Vec<Tie>,
}

pub(super) struct Order {
    ties: Vec<Ties>,
    /// How many of the direct causes are by absence.
    pub absences: usize,
    /// For each base, the executions that have it in their load, oldest first.
    carriers: Vec<Vec<Tie>>,
    /// The places that some transition needs an item absent from.
    watched: FixedBitSet,
    /// The executions that have taken an item from one of those, oldest first.
    takers: HashMap<(PlaceId, Item), Vec<ExecutionId>>,
}

impl Order {
    pub fn new(net: &Net) -> Self {
        let inputs = net.each_transition().flat_map(|(_, t)| &t.inputs);
        let mut watched = FixedBitSet::with_capacity(net.places.len());
        watched.extend(inputs.filter(|arc| !arc.absent.is_empty()).map(|arc| arc.place.index()));
        let carriers = vec![Vec::new(); net.bases.len()];
        Self { ties: Vec::new(), absences: 0, carriers, watched, takers: HashMap::new() }
    }

    pub fn len(&self) -> usize {
        self.ties.len()
    }

    pub fn ties(&self, k: ExecutionId) -> &Ties {
        &self.ties[k.index()]
    }

    /// Adds the execution that `played` began.
    pub fn push(&mut self, net: &Net, played: &Played) {
        let k = ExecutionId::new(self.len());
        let causes = self.causes_of(net, played);
        for &Tie { other, via } in &causes {
            self.ties[other.index()].consequences.push(Tie { other: k, via });
            self.absences += usize::from(matches!(via, Via::Absence(..)));
        }
        self.ties.push(Ties { causes, consequences: Vec::new() });

        for (at, output) in played.outputs.iter().enumerate() {
            for base in &output.molecule.bases {
                self.carriers[base.index()].push(Tie { other: k, via: Via::Molecule(at) });
            }
        }
        for (place, item) in played.taken_items(net) {
            if self.watched[place.index()] {
                self.takers.entry((place, item)).or_default().push(k);
            }
        }
    }

    /// The definition of a direct cause, for an execution that comes after all that are here.
    fn causes_of(&self, net: &Net, played: &Played) -> Vec<Tie> {
        let mut causes = Vec::new();
        for base in played.load() {
            causes.extend(self.carriers[base.index()].last());
        }
        for arc in &net.transition(played.change.step.transition).inputs {
            for item in arc.absent.items() {
                let takers = self.takers.get(&(arc.place, item));
                if let Some(&other) = takers.and_then(|takers| takers.last()) {
                    causes.push(Tie { other, via: Via::Absence(arc.place, item) });
                }
            }
        }
        causes.sort_unstable();
        causes.dedup();
        causes.shrink_to_fit();
        causes
    }

    /// Takes back the last [`Order::push`], which was of `played`.
    pub fn pop(&mut self, net: &Net, played: &Played) {
        let Some(ties) = self.ties.pop() else { return };
        for cause in ties.causes {
            self.ties[cause.other.index()].consequences.pop();
            self.absences -= usize::from(matches!(cause.via, Via::Absence(..)));
        }
        for base in played.load() {
            self.carriers[base.index()].pop();
        }
        for (place, item) in played.taken_items(net) {
            if self.watched[place.index()]
                && let Some(takers) = self.takers.get_mut(&(place, item))
            {
                takers.pop();
            }
        }
    }
}

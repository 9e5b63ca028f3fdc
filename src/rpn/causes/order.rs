//! The direct causes of the standing executions. Here an execution goes by the position of its step
//! in the trace, which no reversal changes. So reversing one concerns only those that it has caused.

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;
use smallvec::SmallVec;

use super::played::Played;
use crate::net::{Item, Net, PlaceId};

/// Where in the trace a step is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Position(pub u32);

impl Position {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Why one execution is a direct cause of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Via {
    /// The later one took a base of this molecule, by its number among those that the cause put out.
    Molecule(u16),
    /// The later one needs the item absent from the place, and the cause took it from there.
    Absence(PlaceId, Item),
}

/// A direct cause of an execution, or a direct consequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tie<Execution> {
    pub other: Execution,
    pub via: Via,
}

/// Both lists are sorted.
#[derive(Default)]
pub(super) struct Ties {
    pub causes: SmallVec<[Tie<Position>; 2]>,
    pub consequences: SmallVec<[Tie<Position>; 2]>,
}

pub(super) struct Order {
    /// By position. They are empty unless the step there began an execution that stands.
    ties: Vec<Ties>,
    /// How many of the direct causes are by absence.
    absences: usize,
    /// For each base, the executions that have it in their load, oldest first.
    carriers: Vec<Vec<Tie<Position>>>,
    /// The places that some transition needs an item absent from.
    watched: FixedBitSet,
    /// The executions that have taken an item from one of those, oldest first.
    takers: HashMap<(PlaceId, Item), Vec<Position>>,
}

impl Order {
    pub fn new(net: &Net) -> Self {
        let inputs = net.each_transition().flat_map(|(_, t)| &t.inputs);
        let mut watched = FixedBitSet::with_capacity(net.places.len());
        watched.extend(inputs.filter(|arc| !arc.absent.is_empty()).map(|arc| arc.place.index()));
        let carriers = vec![Vec::new(); net.bases.len()];
        Self { ties: Vec::new(), absences: 0, carriers, watched, takers: HashMap::new() }
    }

    pub fn ties(&self, k: Position) -> &Ties {
        &self.ties[k.index()]
    }

    pub fn has_absence(&self) -> bool {
        self.absences > 0
    }

    /// Makes `k` stand. `caused` is what [`Order::remove`] returned, if it has stood before.
    pub fn add(&mut self, net: &Net, trace: &[Played], k: Position, caused: &[Position]) {
        self.ties.resize_with(trace.len(), Ties::default);
        let played = &trace[k.index()];
        for (base, number) in played.carried() {
            let carriers = &mut self.carriers[base.index()];
            let tie = Tie { other: k, via: Via::Molecule(number) };
            carriers.insert(carriers.partition_point(|&earlier| earlier < tie), tie);
        }
        for taken in played.taken_items(net).filter(|(place, _)| self.watched[place.index()]) {
            let takers = self.takers.entry(taken).or_default();
            takers.insert(takers.partition_point(|&earlier| earlier < k), k);
        }
        self.tie(net, played, k);
        self.tie_again(net, trace, caused);
    }

    /// Returns the executions that `k` was a direct cause of.
    pub fn remove(&mut self, net: &Net, trace: &[Played], k: Position) -> Vec<Position> {
        let played = &trace[k.index()];
        for base in played.load() {
            let carriers = &mut self.carriers[base.index()];
            carriers.remove(carriers.partition_point(|earlier| earlier.other < k));
        }
        for taken in played.taken_items(net) {
            if let Some(takers) = self.takers.get_mut(&taken) {
                takers.remove(takers.partition_point(|&earlier| earlier < k));
            }
        }
        self.untie(k);
        let mut caused: Vec<_> = self.ties(k).consequences.iter().map(|tie| tie.other).collect();
        caused.dedup();
        self.tie_again(net, trace, &caused);
        caused
    }

    fn tie_again(&mut self, net: &Net, trace: &[Played], executions: &[Position]) {
        // In this order a long list of consequences changes only at its end.
        for &k in executions.iter().rev() {
            self.untie(k);
        }
        for &k in executions {
            self.tie(net, &trace[k.index()], k);
        }
    }

    /// Ties `k` to its direct causes.
    fn tie(&mut self, net: &Net, played: &Played, k: Position) {
        for cause in self.causes_of(net, played, k) {
            let tie = Tie { other: k, via: cause.via };
            let consequences = &mut self.ties[cause.other.index()].consequences;
            consequences.insert(consequences.partition_point(|&earlier| earlier < tie), tie);
            self.ties[k.index()].causes.push(cause);
            self.absences += usize::from(matches!(cause.via, Via::Absence(..)));
        }
    }

    fn untie(&mut self, k: Position) {
        for cause in std::mem::take(&mut self.ties[k.index()].causes) {
            let tie = Tie { other: k, via: cause.via };
            let consequences = &mut self.ties[cause.other.index()].consequences;
            consequences.remove(consequences.partition_point(|&earlier| earlier < tie));
            self.absences -= usize::from(matches!(cause.via, Via::Absence(..)));
        }
    }

    /// The definition of a direct cause.
    fn causes_of(&self, net: &Net, played: &Played, k: Position) -> Vec<Tie<Position>> {
        let mut causes = Vec::new();
        for base in played.load() {
            let carriers = &self.carriers[base.index()];
            let earlier = &carriers[..carriers.partition_point(|j| j.other < k)];
            causes.extend(earlier.last());
        }
        for arc in &net.transition(played.change.step.transition).inputs {
            for item in arc.absent.items() {
                let Some(takers) = self.takers.get(&(arc.place, item)) else { continue };
                let earlier = &takers[..takers.partition_point(|&j| j < k)];
                let via = Via::Absence(arc.place, item);
                causes.extend(earlier.last().map(|&other| Tie { other, via }));
            }
        }
        causes.sort_unstable();
        causes.dedup();
        causes
    }
}

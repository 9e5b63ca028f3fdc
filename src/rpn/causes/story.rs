//! What one step of a run did to some bases and bonds.

use super::played::Played;
use crate::net::{BaseId, Bond, Item, Label, Net, PlaceId, Step};
use crate::rpn::Landing;

pub struct Event {
    /// Its position in the trace, counted from 1.
    pub number: usize,
    pub step: Step,
    pub moved: Vec<Moved>,
    pub made: Vec<Bond>,
    pub broken: Vec<Bond>,
}

/// Bases of one molecule that went from one place to another. Out of causal order, the two may be one.
pub struct Moved {
    pub bases: Vec<BaseId>,
    pub from: PlaceId,
    pub to: PlaceId,
    /// Only a reversal out of causal order has one.
    pub landing: Option<Landing>,
}

impl Event {
    /// It is false if the step only decided that a piece stays where it is.
    pub(super) fn is_change(&self) -> bool {
        let has_moved = self.moved.iter().any(|moved| moved.from != moved.to);
        has_moved || !self.made.is_empty() || !self.broken.is_empty()
    }

    /// It is `None` if the step has nothing to say of `items`.
    pub(super) fn of(net: &Net, played: &Played, number: usize, items: &Label) -> Option<Self> {
        let mut moved = Vec::new();
        for output in &played.outputs {
            let asked_for = output.molecule.bases.iter().filter(|&&base| items.names(base));
            let mut sources: Vec<_> =
                asked_for.filter_map(|&base| Some((played.source_of(base)?, base))).collect();
            // That a piece stays is as much decided as that it moves.
            sources.retain(|&(from, _)| from != output.place || output.landing.is_some());
            sources.sort_unstable();
            for group in sources.chunk_by(|(one, _), (other, _)| one == other) {
                let (from, _) = group[0];
                let bases = group.iter().map(|&(_, base)| base).collect();
                moved.push(Moved { bases, from, to: output.place, landing: output.landing });
            }
        }

        let step = played.change.step;
        let (made, broken) = net.transition(step.transition).bonds_changed(step.direction);
        let [made, broken] = [made, broken].map(|bonds| {
            Vec::from_iter(bonds.iter().copied().filter(|&bond| items.contains(Item::Bond(bond))))
        });
        let is_untouched = moved.is_empty() && made.is_empty() && broken.is_empty();
        (!is_untouched).then_some(Self { number, step, moved, made, broken })
    }
}

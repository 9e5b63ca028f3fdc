//! Strong stubborn sets: the enabled transitions that a forward search needs to try.

use std::hash::Hash;

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::parts::Part;
use crate::net::{Arc, BaseId, Item, Net, PlaceId, Transition, TransitionId};
use crate::rpn::{Blocked, Marking};

type Index<Key> = HashMap<Key, Vec<TransitionId>>;

/// Which transitions of a part act on what. Bases are keyed by their kin, since a transition
/// that names a base may carry any of them along.
pub(super) struct Stubborn<'a> {
    net: &'a Net,
    kin: &'a [BaseId],
    part: &'a Part,
    brings: Index<(BaseId, PlaceId)>,
    takes: Index<(BaseId, PlaceId)>,
    moves: Index<BaseId>,
    /// Transitions that test for an absence.
    watches: Index<BaseId>,
}

impl<'a> Stubborn<'a> {
    pub fn new(net: &'a Net, kin: &'a [BaseId], part: &'a Part) -> Self {
        let mut brings = Index::new();
        let mut takes = Index::new();
        let mut moves = Index::new();
        let mut watches = Index::new();
        for &t in &part.transitions {
            let arcs = net.transition(t);
            for arc in &arcs.outputs {
                for base in &arc.label.bases {
                    add(&mut brings, (kin[base.index()], arc.place), t);
                }
            }
            for arc in &arcs.inputs {
                for base in &arc.label.bases {
                    add(&mut takes, (kin[base.index()], arc.place), t);
                }
                for item in arc.absent.items() {
                    add(&mut watches, kin[item.anchor().index()], t);
                }
            }
            for base in &arcs.pre.bases {
                add(&mut moves, kin[base.index()], t);
            }
        }
        Self { net, kin, part, brings, takes, moves, watches }
    }

    /// The enabled members of a stubborn set, in a marking that is not a goal.
    pub fn transitions(&self, marking: &Marking) -> Vec<TransitionId> {
        let net = self.net;
        let unmet = self.unmet_facts(marking).map(|fact| self.menders(fact));
        let mut open = unmet.min_by_key(|menders| menders.len()).unwrap_or_default().to_vec();

        let mut seen = FixedBitSet::with_capacity(net.transitions.len());
        let mut enabled = Vec::new();
        while let Some(t) = open.pop() {
            if seen.put(t.index()) {
                continue;
            }
            match marking.enables(net, t) {
                Ok(()) => {
                    enabled.push(t);
                    open.extend(self.interfering(net.transition(t)).filter(|u| !seen[u.index()]));
                }
                Err(reason) => open.extend(self.menders(reason)),
            }
        }
        enabled
    }

    /// Each fact of the goal that does not hold, as the reason why.
    fn unmet_facts(&self, marking: &Marking) -> impl Iterator<Item = Blocked> {
        let goal = &self.part.goal;
        let missing =
            goal.present.iter().filter(|&&(place, item)| !marking.holds(self.net, place, item));
        let unwanted =
            goal.absent.iter().filter(|&&(place, item)| marking.holds(self.net, place, item));
        let missing = missing.map(|&(place, item)| Blocked::Missing(place, item));
        let unwanted = unwanted.map(|&(place, item)| Blocked::Present(place, item));
        missing.chain(unwanted)
    }

    /// Transitions of which one must fire before `reason` stops holding.
    fn menders(&self, reason: Blocked) -> &[TransitionId] {
        let kin_of = |item: Item| self.kin[item.anchor().index()];
        match reason {
            // Whatever creates a bond also puts its bases where the bond then lies.
            Blocked::Missing(place, item) => listed(&self.brings, (kin_of(item), place)),
            Blocked::Present(place, item) => listed(&self.takes, (kin_of(item), place)),
            Blocked::BondExists(_, bond) if self.net.breaks_bonds() => self.movers(bond.ends()[0]),
            Blocked::Torn([(base, _), _]) if self.net.breaks_bonds() => self.movers(base),
            // The other reasons are bonds, and no forward step of this net breaks one.
            _ => &[],
        }
    }

    fn movers(&self, base: BaseId) -> &[TransitionId] {
        listed(&self.moves, self.kin[base.index()])
    }

    fn watchers(&self, base: BaseId) -> &[TransitionId] {
        listed(&self.watches, self.kin[base.index()])
    }

    /// Those that could disable `t`, be disabled by it, or not commute with it.
    fn interfering(&self, t: &Transition) -> impl Iterator<Item = TransitionId> {
        let users = |&base: &BaseId| self.movers(base).iter().chain(self.watchers(base));
        let use_what_it_moves = t.pre.bases.iter().flat_map(users);
        let absences = t.inputs.iter().flat_map(|arc| arc.absent.items());
        let move_what_it_watches = absences.flat_map(|item| self.movers(item.anchor()));
        let candidates = use_what_it_moves.chain(move_what_it_watches).copied();
        candidates.filter(|&u| !exclusive(t, self.net.transition(u)))
    }
}

/// Transitions are added one after the other, so only the last entry can be a repeat.
fn add<Key: Hash + Eq>(index: &mut Index<Key>, key: Key, t: TransitionId) {
    let list = index.entry(key).or_default();
    if list.last() != Some(&t) {
        list.push(t);
    }
}

fn listed<Key: Hash + Eq>(index: &Index<Key>, key: Key) -> &[TransitionId] {
    index.get(&key).map_or(&[], Vec::as_slice)
}

/// They need one base in different places, so they are never enabled together.
fn exclusive(t: &Transition, u: &Transition) -> bool {
    let clash =
        |a: &Arc, b: &Arc| a.place != b.place && a.label.bases.iter().any(|&x| b.label.names(x));
    t.inputs.iter().any(|a| u.inputs.iter().any(|b| clash(a, b)))
}

//! What the structure of a net rules out, before any search.

use fixedbitset::FixedBitSet;
use hashbrown::{HashMap, HashSet};

use crate::net::{Arc, BaseId, Bond, Goal, Histories, Item, Net, PlaceId, Sharing, TransitionId};
use crate::rpn::Marking;

/// Why a goal is unreachable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Impossible {
    TwoPlaces(BaseId, [PlaceId; 2]),
    /// Initial bonds, which never break, join two bases that are wanted apart.
    Inseparable([(BaseId, PlaceId); 2]),
    PresentAndAbsent(PlaceId, Item),
    NeverCreated(Bond),
    NeverArrives(BaseId, PlaceId),
    /// Every way to choose tokens for the goal's types is unreachable, if there is one.
    NoTokens,
    /// Every alternative is unreachable, with every choice of a place for `*`.
    NoAlternative,
    /// The search ran out of states to try.
    Searched,
    /// No marking in the bound from above meets the goal.
    FromAbove,
}

/// It allows more than can happen, since absences are ignored, and kin are not told apart.
pub struct Possible {
    pub kin: Vec<BaseId>,
    places: HashSet<(BaseId, PlaceId)>,
    bonds: HashSet<Bond>,
    sharing: Sharing,
    /// The transitions that may fire or be reversed, in file order.
    pub transitions: Vec<TransitionId>,
}

impl Possible {
    /// It holds for every mode that has these histories.
    pub fn in_net(histories: Histories) -> Self {
        let Histories { net, sharing } = histories;
        let kin = net.kin(sharing);
        let places =
            net.bases.ids().map(|base| (kin[base.index()], net.initial_place(base))).collect();
        let bonds = net.places.ids().flat_map(|place| &net.initial(place).bonds).copied().collect();
        let mut possible = Self { kin, places, bonds, sharing, transitions: Vec::new() };

        let mut may_fire = FixedBitSet::with_capacity(net.transitions.len());
        let mut may_reverse = may_fire.clone();
        let mut may_stand = FixedBitSet::with_capacity(histories.count());
        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            for (t, arcs) in net.each_transition() {
                let history = histories.of(t).index();
                if !may_fire[t.index()] && possible.allows_all(&arcs.inputs) {
                    may_fire.insert(t.index());
                    may_stand.insert(history);
                    possible.add(&arcs.outputs, &arcs.effect);
                    has_grown = true;
                }
                // This adds something only where a binding is reversed that has not fired.
                let may_go_back = may_stand[history] && !arcs.irreversible;
                if may_go_back && !may_reverse[t.index()] && possible.allows_all(&arcs.outputs) {
                    may_reverse.insert(t.index());
                    possible.add(&arcs.inputs, &arcs.breaks);
                    has_grown = true;
                }
            }
        }
        possible.transitions = may_fire.union(&may_reverse).map(TransitionId::new).collect();
        possible
    }

    fn allows_all(&self, arcs: &[Arc]) -> bool {
        arcs.iter().all(|arc| arc.label.items().all(|item| self.allows(arc.place, item)))
    }

    /// Marks what a step does that makes these bonds, and puts molecules along these arcs.
    fn add(&mut self, arcs: &[Arc], made: &[Bond]) {
        self.bonds.extend(made);
        for arc in arcs {
            for base in &arc.label.bases {
                self.places.insert((self.kin[base.index()], arc.place));
            }
        }
    }

    fn allows(&self, place: PlaceId, item: Item) -> bool {
        match item {
            Item::Base(base) => self.places.contains(&(self.kin[base.index()], place)),
            Item::Bond(bond) => self.bonds.contains(&bond),
        }
    }

    pub fn refute(&self, net: &Net, goal: &Goal) -> Option<Impossible> {
        let mut wanted = HashMap::new();
        for &(place, item) in &goal.present {
            let Item::Base(base) = item else { continue };
            let earlier = wanted.insert(base, place);
            if let Some(other) = earlier
                && other != place
            {
                return Some(Impossible::TwoPlaces(base, [other, place]));
            }
        }
        self.inseparable(net, &wanted)
            .or_else(|| present_and_absent(goal))
            .or_else(|| self.never_present(goal))
    }

    /// Names the last bond that cannot be present, or failing that the last base.
    fn never_present(&self, goal: &Goal) -> Option<Impossible> {
        let unmet = goal.present.iter().filter(|&&(place, item)| !self.allows(place, item));
        let &(place, item) = unmet.max_by_key(|(_, item)| matches!(item, Item::Bond(_)))?;
        Some(match item {
            Item::Base(base) => Impossible::NeverArrives(base, place),
            Item::Bond(bond) => Impossible::NeverCreated(bond),
        })
    }

    fn inseparable(&self, net: &Net, wanted: &HashMap<BaseId, PlaceId>) -> Option<Impossible> {
        // A collective reversal takes apart any tokens that fit, even those that began bonded.
        if net.breaks_bonds() || self.sharing == Sharing::Shared {
            return None;
        }
        for molecule in Marking::initial(net).molecules_with(net, wanted.keys().copied()) {
            let mut placed =
                molecule.bases.iter().filter_map(|base| Some((*base, *wanted.get(base)?)));
            let Some((base, place)) = placed.next() else { continue };
            if let Some(apart) = placed.find(|&(_, other)| other != place) {
                return Some(Impossible::Inseparable([(base, place), apart]));
            }
        }
        None
    }
}

fn present_and_absent(goal: &Goal) -> Option<Impossible> {
    let absent: HashSet<_> = goal.absent.iter().collect();
    let &(place, item) = goal.present.iter().find(|fact| absent.contains(fact))?;
    Some(Impossible::PresentAndAbsent(place, item))
}

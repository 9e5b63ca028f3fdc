//! What the structure of a net rules out, in every mode, before any search.

use fixedbitset::FixedBitSet;
use hashbrown::{HashMap, HashSet};

use crate::net::{BaseId, Bond, Goal, Item, Net, PlaceId, Transition, TransitionId};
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
    /// The transitions that may fire, in file order.
    pub transitions: Vec<TransitionId>,
}

impl Possible {
    pub fn in_net(net: &Net) -> Self {
        let kin = net.kin();
        let places =
            net.bases.ids().map(|base| (kin[base.index()], net.initial_place(base))).collect();
        let bonds = net.places.ids().flat_map(|place| &net.initial(place).bonds).copied().collect();
        let mut possible = Self { kin, places, bonds, transitions: Vec::new() };

        let mut may_fire = FixedBitSet::with_capacity(net.transitions.len());
        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            for (t, arcs) in net.each_transition() {
                if !may_fire[t.index()] && possible.allows_inputs(arcs) {
                    may_fire.insert(t.index());
                    possible.add_outputs(arcs);
                    has_grown = true;
                }
            }
        }
        possible.transitions = may_fire.ones().map(TransitionId::new).collect();
        possible
    }

    fn allows_inputs(&self, t: &Transition) -> bool {
        t.inputs.iter().all(|arc| arc.label.items().all(|item| self.allows(arc.place, item)))
    }

    fn add_outputs(&mut self, t: &Transition) {
        self.bonds.extend(&t.effect);
        for arc in &t.outputs {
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
        inseparable(net, &wanted)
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
}

fn inseparable(net: &Net, wanted: &HashMap<BaseId, PlaceId>) -> Option<Impossible> {
    if net.breaks_bonds() {
        return None;
    }
    for molecule in Marking::initial(net).molecules_with(net, wanted.keys().copied()) {
        let mut placed = molecule.bases.iter().filter_map(|base| Some((*base, *wanted.get(base)?)));
        let Some((base, place)) = placed.next() else { continue };
        if let Some(apart) = placed.find(|&(_, other)| other != place) {
            return Some(Impossible::Inseparable([(base, place), apart]));
        }
    }
    None
}

fn present_and_absent(goal: &Goal) -> Option<Impossible> {
    let absent: HashSet<_> = goal.absent.iter().collect();
    let &(place, item) = goal.present.iter().find(|fact| absent.contains(fact))?;
    Some(Impossible::PresentAndAbsent(place, item))
}

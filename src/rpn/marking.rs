//! Where the bases are and which bonds exist.

use fixedbitset::FixedBitSet;
use smallvec::{SmallVec, smallvec};

use super::Blocked;
use crate::net::{
    Arc, BaseId, Bond, Direction, Goal, Item, Molecule, Net, PlaceId, Step, Transition,
};

/// Bases, each with a place.
pub type Moves = SmallVec<[(BaseId, PlaceId); 4]>;

/// In a packed marking, this word parts the bases from the bonds. No base has so high an id.
const END_OF_BASES: [u8; 4] = [0xff; 4];

/// A marking `M`. There is one of each base, and a bond lies where its bases do.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Marking {
    places: Vec<PlaceId>,
    bonds: FixedBitSet,
}

impl Marking {
    fn unbonded(net: &Net) -> Self {
        Self {
            places: net.bases.ids().map(|base| net.initial_place(base)).collect(),
            bonds: FixedBitSet::with_capacity(net.bonds().len()),
        }
    }

    pub fn initial(net: &Net) -> Self {
        let mut marking = Self::unbonded(net);
        for place in net.places.ids() {
            marking.add_bonds(net, &net.initial(place).bonds);
        }
        marking
    }

    /// Writes a compact form that is equal for equal markings: the bases that have left their
    /// initial place, then the bonds.
    pub fn pack(&self, net: &Net, out: &mut Vec<u8>) {
        let short = |index: usize| (index as u16).to_le_bytes();
        for (base, &place) in net.bases.ids().zip(&self.places) {
            if place != net.initial_place(base) {
                out.extend_from_slice([short(base.index()), short(place.index())].as_flattened());
            }
        }
        out.extend_from_slice(&END_OF_BASES);
        for bond in self.bonds.ones() {
            out.extend_from_slice(&(bond as u32).to_le_bytes());
        }
    }

    /// The inverse of [`Marking::pack`].
    pub fn unpack(net: &Net, packed: &[u8]) -> Self {
        let mut marking = Self::unbonded(net);
        let (words, _) = packed.as_chunks::<4>();
        let mut words = words.iter().copied();
        for [a, b, c, d] in words.by_ref().take_while(|&word| word != END_OF_BASES) {
            let base = usize::from(u16::from_le_bytes([a, b]));
            let place = usize::from(u16::from_le_bytes([c, d]));
            marking.places[base] = PlaceId::new(place);
        }
        marking.bonds.extend(words.map(|word| u32::from_le_bytes(word) as usize));
        marking
    }

    /// Adds what has changed from `initial` to `other`, which must not concern what has changed here.
    pub fn combine(&mut self, initial: &Marking, other: &Marking) {
        for (at, &place) in other.places.iter().enumerate() {
            if place != initial.places[at] {
                self.places[at] = place;
            }
        }
        self.bonds.symmetric_difference_with(&initial.bonds);
        self.bonds.symmetric_difference_with(&other.bonds);
    }

    pub fn place_of(&self, base: BaseId) -> PlaceId {
        self.places[base.index()]
    }

    /// The ids of the bonds that exist.
    pub fn bond_set(&self) -> &FixedBitSet {
        &self.bonds
    }

    pub fn has_bond(&self, net: &Net, bond: Bond) -> bool {
        net.bond_id(bond).is_some_and(|id| self.bonds[id.index()])
    }

    /// The bases that `base` is bonded to.
    pub fn partners(&self, net: &Net, base: BaseId) -> impl Iterator<Item = BaseId> {
        let bonded = net.partners(base).iter().filter(|(_, id)| self.bonds[id.index()]);
        bonded.map(|&(other, _)| other)
    }

    /// `item ∈ M(place)`.
    pub fn holds(&self, net: &Net, place: PlaceId, item: Item) -> bool {
        if self.place_of(item.anchor()) != place {
            return false;
        }
        match item {
            Item::Base(_) => true,
            Item::Bond(bond) => self.has_bond(net, bond),
        }
    }

    pub fn satisfies(&self, net: &Net, goal: &Goal) -> bool {
        goal.present.iter().all(|&(place, item)| self.holds(net, place, item))
            && !goal.absent.iter().any(|&(place, item)| self.holds(net, place, item))
    }

    /// The bases of `con(a, M)`, `a` first.
    pub fn con<'a>(&'a self, net: &'a Net, a: BaseId) -> Con<'a> {
        Con::new(net, self, &[], &[a])
    }

    /// The bases of every molecule that has one of `bases`.
    pub fn con_all<'a>(&'a self, net: &'a Net, bases: &[BaseId]) -> Con<'a> {
        Con::new(net, self, &[], bases)
    }

    pub fn molecule(&self, net: &Net, a: BaseId) -> Molecule {
        let bonds = |base: BaseId| {
            self.partners(net, base).map(move |other| Item::Bond(Bond::new(base, other)))
        };
        self.con(net, a).flat_map(|base| bonds(base).chain([Item::Base(base)])).collect()
    }

    /// The molecules that have one of `bases`, sorted.
    pub fn molecules_with(
        &self,
        net: &Net,
        bases: impl IntoIterator<Item = BaseId>,
    ) -> Vec<Molecule> {
        let mut seen = FixedBitSet::with_capacity(self.places.len());
        let mut molecules = Vec::new();
        for base in bases {
            if !seen[base.index()] {
                let molecule = self.molecule(net, base);
                seen.extend(molecule.bases.iter().map(|base| base.index()));
                molecules.push(molecule);
            }
        }
        molecules.sort_unstable();
        molecules
    }

    /// The molecules of one place, sorted.
    pub fn molecules(&self, net: &Net, place: PlaceId) -> Vec<Molecule> {
        self.molecules_with(net, net.bases.ids().filter(|&base| self.place_of(base) == place))
    }

    /// The molecules of every place, by place.
    pub fn by_place(&self, net: &Net) -> Vec<Vec<Molecule>> {
        let mut places = vec![Vec::new(); net.places.len()];
        for molecule in self.molecules_with(net, net.bases.ids()) {
            places[self.place_of(molecule.bases[0]).index()].push(molecule);
        }
        places
    }

    /// Takes back `step`, given where it took each base from.
    pub fn undo(&mut self, net: &Net, step: Step, taken: &Moves) {
        for &(base, from) in taken {
            self.places[base.index()] = from;
        }
        let (made, broken) = net.transition(step.transition).bonds_changed(step.direction);
        self.remove_bonds(net, made);
        self.add_bonds(net, broken);
    }

    /// Makes and breaks the bonds that a step of `t` in this direction does.
    pub(super) fn change_bonds(&mut self, net: &Net, t: &Transition, direction: Direction) {
        let (made, broken) = t.bonds_changed(direction);
        self.remove_bonds(net, broken);
        self.add_bonds(net, made);
    }

    fn add_bonds(&mut self, net: &Net, bonds: &[Bond]) {
        for id in bonds.iter().filter_map(|&bond| net.bond_id(bond)) {
            self.bonds.insert(id.index());
        }
    }

    pub fn remove_bonds(&mut self, net: &Net, bonds: &[Bond]) {
        for id in bonds.iter().filter_map(|&bond| net.bond_id(bond)) {
            self.bonds.remove(id.index());
        }
    }

    /// Puts each base in its place, and returns where they were.
    pub fn relocate(&mut self, mut moves: Moves) -> Moves {
        for (base, place) in &mut moves {
            std::mem::swap(&mut self.places[base.index()], place);
        }
        moves
    }

    /// Checks that each arc's place holds all of its label.
    pub(super) fn covers(&self, net: &Net, arcs: &[Arc]) -> Result<(), Blocked> {
        for Arc { place, label, .. } in arcs {
            if let Some(item) = label.items().find(|&item| !self.holds(net, *place, item)) {
                return Err(Blocked::Missing(*place, item));
            }
        }
        Ok(())
    }

    /// Checks that, with the bonds of `broken` left out, no molecule meets the labels of two arcs.
    pub(super) fn separates(
        &self,
        net: &Net,
        arcs: &[Arc],
        broken: &[Bond],
    ) -> Result<(), Blocked> {
        if arcs.len() < 2 {
            return Ok(());
        }
        let mut sent: Moves =
            arcs.iter().flat_map(|arc| arc.label.bases.iter().map(|&a| (a, arc.place))).collect();
        sent.sort_unstable();
        for arc in arcs {
            // The walk starts at a base of this arc, and finishes a molecule before the next.
            let mut previous = None;
            for base in Con::new(net, self, broken, &arc.label.bases) {
                let Ok(at) = sent.binary_search_by_key(&base, |&(base, _)| base) else { continue };
                let (_, place) = sent[at];
                if let Some(previous) = previous
                    && place != arc.place
                {
                    return Err(Blocked::Torn([previous, (base, place)]));
                }
                previous = Some((base, place));
            }
        }
        Ok(())
    }

    /// Sends each molecule that meets the label of an arc to that arc's place.
    pub(super) fn send(&mut self, net: &Net, arcs: &[Arc]) -> Moves {
        let mut moves = Moves::new();
        for arc in arcs {
            moves.extend(self.con_all(net, &arc.label.bases).map(|base| (base, arc.place)));
        }
        self.relocate(moves)
    }
}

/// A depth-first walk along bonds. It finishes one molecule before it starts the next, and
/// is lazy so that a search can stop early in a large one.
pub struct Con<'a> {
    net: &'a Net,
    marking: &'a Marking,
    /// The walk does not cross these bonds, which are sorted.
    broken: &'a [Bond],
    /// One bit for each base. Unlike a `FixedBitSet`, it needs no allocation in a small net.
    seen: SmallVec<[u64; 2]>,
    stack: SmallVec<[BaseId; 8]>,
}

impl<'a> Con<'a> {
    fn new(net: &'a Net, marking: &'a Marking, broken: &'a [Bond], from: &[BaseId]) -> Self {
        let seen = smallvec![0; marking.places.len().div_ceil(64)];
        Self { net, marking, broken, seen, stack: from.iter().rev().copied().collect() }
    }
}

impl Iterator for Con<'_> {
    type Item = BaseId;

    fn next(&mut self) -> Option<BaseId> {
        loop {
            let base = self.stack.pop()?;
            let word = &mut self.seen[base.index() / 64];
            let bit = 1 << (base.index() % 64);
            if *word & bit != 0 {
                continue;
            }
            *word |= bit;
            for &(other, id) in self.net.partners(base) {
                if self.marking.bonds[id.index()]
                    && self.broken.binary_search(&Bond::new(base, other)).is_err()
                {
                    self.stack.push(other);
                }
            }
            return Some(base);
        }
    }
}

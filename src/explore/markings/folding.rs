//! Markings that differ only by a swap of interchangeable tokens. Two do exactly if each place
//! holds molecules of the same shapes.

use std::hash::BuildHasher;
use std::sync::{Mutex, PoisonError};

use hashbrown::{DefaultHashBuilder, HashMap, HashSet};
use petgraph::algo::is_isomorphic_matching;
use petgraph::graph::{NodeIndex, UnGraph};

use crate::net::{BaseId, Item, Molecule, Net, PlaceId, Step, TypeId};
use crate::rpn::{Alike, Marking};

/// How often each token's fingerprint takes in those of its partners.
const ROUNDS: usize = 4;

/// It remembers the first packed marking of each kind that it is shown.
#[derive(Default)]
pub struct Folding(Mutex<Known>);

#[derive(Default)]
struct Known {
    first: HashMap<Vec<(PlaceId, ShapeId)>, Vec<u8>>,
    shape_of: HashMap<Molecule, ShapeId>,
    /// The shape of each base where it has no bond. Most molecules are such, so they are not built.
    of_single: Vec<ShapeId>,
    /// Equal shapes have equal fingerprints, so few pairs need be compared.
    by_fingerprint: HashMap<Vec<u64>, Vec<(ShapeId, Shape)>>,
    hasher: DefaultHashBuilder,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct ShapeId(usize);

type Shape = UnGraph<Token, ()>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Token {
    Itself(BaseId),
    AnyOf(TypeId),
}

impl Folding {
    /// Whether some two tokens of the net can swap.
    pub fn has_swaps(net: &Net) -> bool {
        let Some(typed) = net.typed() else { return false };
        let can_swap = |of| {
            typed.tokens(of).iter().filter(|&&token| typed.anonymous(token).is_some()).count() > 1
        };
        typed.types.ids().any(can_swap)
    }

    /// The first marking that was shown of those that are alike to this one, packed.
    pub fn first_alike(&self, net: &Net, marking: &Marking) -> Vec<u8> {
        let known = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let kind = known.kind(net, marking);
        let packed = || {
            let mut packed = Vec::new();
            marking.pack(net, &mut packed);
            packed
        };
        known.first.entry(kind).or_insert_with(packed).clone()
    }

    /// Keeps the first of the steps that differ only by a swap which leaves `marking` as it is.
    /// They lead to markings that are alike, and finding that out for each would read every token.
    pub fn keep_unalike(&self, net: &Net, marking: &Marking, steps: &mut Vec<Step>) {
        let alike = Alike::now(net, marking);
        let mut seen = HashSet::new();
        steps.retain(|step| {
            let t = step.transition;
            seen.insert((step.direction, net.written_as(t), alike.of_binding(t)))
        });
    }
}

/// Replaces `key` by the packed `marking`, or with a `folding` by the one that stands for it.
pub fn write_key(net: &Net, folding: Option<&Folding>, marking: &Marking, key: &mut Vec<u8>) {
    key.clear();
    match folding {
        Some(folding) => *key = folding.first_alike(net, marking),
        None => marking.pack(net, key),
    }
}

impl Known {
    /// The place and the shape of each molecule, sorted.
    fn kind(&mut self, net: &Net, marking: &Marking) -> Vec<(PlaceId, ShapeId)> {
        for base in net.bases.ids().skip(self.of_single.len()) {
            let id = self.shape_id(net, Molecule::from_iter([Item::Base(base)]));
            self.of_single.push(id);
        }
        let mut kind = Vec::new();
        let mut bonded = Vec::new();
        for base in net.bases.ids() {
            if marking.partners(net, base).next().is_some() {
                bonded.push(base);
            } else {
                kind.push((marking.place_of(base), self.of_single[base.index()]));
            }
        }
        for molecule in marking.molecules_with(net, bonded) {
            kind.push((marking.place_of(molecule.bases[0]), self.shape_id(net, molecule)));
        }
        kind.sort_unstable();
        kind
    }

    fn shape_id(&mut self, net: &Net, molecule: Molecule) -> ShapeId {
        if let Some(&id) = self.shape_of.get(&molecule) {
            return id;
        }
        let shape = shape(net, &molecule);
        let similar = self.by_fingerprint.entry(fingerprint(&shape, &self.hasher)).or_default();
        let is_same =
            |other: &Shape| is_isomorphic_matching(&shape, other, Token::eq, |(), ()| true);
        let id = match similar.iter().find(|(_, other)| is_same(other)) {
            Some(&(id, _)) => id,
            None => {
                let id = ShapeId(self.shape_of.len());
                similar.push((id, shape));
                id
            }
        };
        self.shape_of.insert(molecule, id);
        id
    }
}

fn shape(net: &Net, molecule: &Molecule) -> Shape {
    let mut shape = Shape::default();
    for &base in &molecule.bases {
        let of = net.typed().and_then(|typed| typed.anonymous(base));
        shape.add_node(of.map_or(Token::Itself(base), Token::AnyOf));
    }
    let node = |base| NodeIndex::new(molecule.bases.partition_point(|&other| other < base));
    for bond in &molecule.bonds {
        let [a, b] = bond.ends().map(node);
        shape.add_edge(a, b, ());
    }
    shape
}

fn fingerprint(shape: &Shape, hasher: &DefaultHashBuilder) -> Vec<u64> {
    let mut prints: Vec<_> = shape.node_weights().map(|token| hasher.hash_one(token)).collect();
    for _ in 0..ROUNDS {
        let with_partners = |node: NodeIndex| {
            let mut partners: Vec<_> =
                shape.neighbors(node).map(|other| prints[other.index()]).collect();
            partners.sort_unstable();
            hasher.hash_one((prints[node.index()], partners))
        };
        prints = shape.node_indices().map(with_partners).collect();
    }
    prints.sort_unstable();
    prints
}

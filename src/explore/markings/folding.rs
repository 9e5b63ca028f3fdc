//! Markings that differ only by a swap of interchangeable tokens. Two do exactly if each place
//! holds molecules of the same shapes.

use std::cell::RefCell;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap};
use petgraph::algo::is_isomorphic_matching;
use petgraph::graph::{NodeIndex, UnGraph};

use crate::net::{BaseId, Molecule, Net, PlaceId, TypeId};
use crate::rpn::Marking;

/// How often each token's fingerprint takes in those of its partners.
const ROUNDS: usize = 4;

/// It remembers the first packed marking of each kind that it is shown.
#[derive(Default)]
pub struct Folding(RefCell<Known>);

#[derive(Default)]
struct Known {
    first: HashMap<Vec<(PlaceId, ShapeId)>, Vec<u8>>,
    shape_of: HashMap<Molecule, ShapeId>,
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
    /// `None` if no two tokens of the net can swap.
    pub fn of(net: &Net) -> Option<Self> {
        let typed = net.typed()?;
        let can_swap = |of| {
            typed.tokens(of).iter().filter(|&&token| typed.anonymous(token).is_some()).count() > 1
        };
        typed.types.ids().any(can_swap).then(Self::default)
    }

    /// The first marking that was shown of those that are alike to `packed`, which may be itself.
    pub fn first_alike(&self, net: &Net, packed: &[u8]) -> Vec<u8> {
        let known = &mut *self.0.borrow_mut();
        let marking = Marking::unpack(net, packed);
        let mut kind = Vec::new();
        for molecule in marking.molecules_with(net, net.bases.ids()) {
            kind.push((marking.place_of(molecule.bases[0]), known.shape_id(net, molecule)));
        }
        kind.sort_unstable();
        known.first.entry(kind).or_insert_with(|| packed.to_vec()).clone()
    }
}

impl Known {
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

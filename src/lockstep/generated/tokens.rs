//! The marking of a generated net, read by what each place stands for.

use crate::generated_cpn::{self, Graph, Graphs, Triples};
use crate::net::{BaseId, Bond, HistoryId, Molecule, PlaceId};
use crate::translate::{counter_place, history_place, molecule_place};

#[derive(Clone, Copy)]
pub(in crate::lockstep) struct Tokens<'a>(pub(super) &'a generated_cpn::Marking);

const GENERATED: &str = "the translation makes this place, with this colour";

impl<'a> Tokens<'a> {
    pub fn graphs(self, place: PlaceId) -> &'a Graphs {
        self.0.graphs(molecule_place(place)).expect(GENERATED)
    }

    pub fn molecules(self, place: PlaceId) -> Vec<Molecule> {
        self.graphs(place).list().iter().map(molecule).collect()
    }

    /// The token in `h_i`.
    #[inline]
    pub fn history(self, i: HistoryId) -> &'a Triples {
        self.0.triples(history_place(i)).expect(GENERATED)
    }

    /// The token in `h_ij`.
    #[inline]
    pub fn counter(self, i: HistoryId, j: HistoryId) -> i32 {
        self.0.int(counter_place(i, j)).expect(GENERATED)
    }
}

pub(super) fn base(atom: generated_cpn::Atom) -> BaseId {
    BaseId::new(atom.0.into())
}

pub(super) fn bond(&(a, b): &generated_cpn::Edge) -> Bond {
    Bond::new(base(a), base(b))
}

fn molecule(graph: &Graph) -> Molecule {
    Molecule {
        bases: graph.atoms.iter().copied().map(base).collect(),
        bonds: graph.edges.iter().map(bond).collect(),
    }
}

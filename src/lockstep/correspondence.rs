//! The correspondence of Section 4.1 of the paper, in both directions. It is only ever used to
//! compare: neither net takes its state from it.

use crate::cpn::{self, Graph, Graphs, Triple, Triples};
use crate::net::{BaseId, Bond, Molecule, Net, PlaceId, TransitionId};
use crate::rpn::History;
use crate::translate::{counter_place, history_place, molecule_place, number};

/// The marking of a generated net, read by what each place stands for.
#[derive(Clone, Copy)]
pub struct Tokens<'a>(pub(super) &'a cpn::Marking);

const GENERATED: &str = "the translation makes this place, with this colour";

impl<'a> Tokens<'a> {
    pub fn graphs(self, place: PlaceId) -> &'a Graphs {
        self.0.graphs(molecule_place(place)).expect(GENERATED)
    }

    pub fn molecules(self, place: PlaceId) -> Vec<Molecule> {
        self.graphs(place).list().iter().map(molecule).collect()
    }

    /// `h_i`.
    #[inline]
    pub fn history(self, t: TransitionId) -> &'a Triples {
        self.0.triples(history_place(t)).expect(GENERATED)
    }

    /// `h_ij`.
    #[inline]
    pub fn counter(self, t: TransitionId, u: TransitionId) -> i32 {
        self.0.int(counter_place(t, u)).expect(GENERATED)
    }
}

pub(super) fn base(atom: cpn::Atom) -> BaseId {
    BaseId::new(atom.0.into())
}

pub(super) fn bond(&(a, b): &cpn::Edge) -> Bond {
    Bond::new(base(a), base(b))
}

fn molecule(graph: &Graph) -> Molecule {
    Molecule {
        bases: graph.atoms.iter().copied().map(base).collect(),
        bonds: graph.edges.iter().map(bond).collect(),
    }
}

/// The transitions that `h_i` has triples for: all the others or, if there is none, `t` itself.
pub(super) fn partners(net: &Net, t: TransitionId) -> impl Iterator<Item = TransitionId> + use<> {
    let alone = net.transitions.len() == 1;
    net.transitions.ids().filter(move |&u| u != t || alone)
}

/// The `n` of the triple `(n, j, i)` for execution `r` of `t`, counted from 0: how many
/// executions of `t` and `u` there are up to that one.
#[inline]
pub(super) fn position_in_pair(
    history: &History,
    t: TransitionId,
    r: usize,
    u: TransitionId,
) -> i32 {
    let k = history.of(t)[r];
    let of_u = if u == t { 0 } else { history.of(u).partition_point(|&other| other < k) };
    (r + 1 + of_u) as i32
}

/// What `h_ij` must hold: `#H(t_i) + #H(t_j)`.
pub(super) fn executions_in_pair(history: &History, t: TransitionId, u: TransitionId) -> i32 {
    (history.of(t).len() + history.of(u).len()) as i32
}

/// What `h_i` must hold, given `H`.
pub(super) fn encode<'a>(
    net: &Net,
    history: &'a History,
    t: TransitionId,
) -> impl Iterator<Item = Triple> + use<'a> {
    partners(net, t).flat_map(move |u| {
        (0..history.of(t).len())
            .map(move |r| (position_in_pair(history, t, r, u), number(u), number(t)))
    })
}

/// The `k_j` of the `r`-th execution, counted from 1: the `r`-th smallest `k` for each `j`.
pub fn decoding_terms(triples: &Triples, r: usize) -> impl Iterator<Item = i64> + '_ {
    triples.groups().filter_map(move |(_, group)| Some(group.get(r - 1)?.0.into()))
}

/// The index of the `r`-th execution: `r + Σ_j (k_j − r)`. The paper gives this for `r` ≤ 2.
pub(super) fn decode_execution(triples: &Triples, r: usize) -> i64 {
    r as i64 + decoding_terms(triples, r).map(|k| k - r as i64).sum::<i64>()
}

/// `H(t_i)`, given `h_i`. A faulty token can give indices that no history has.
pub fn decode(triples: &Triples) -> impl Iterator<Item = i64> + '_ {
    let executions = triples.groups().map(|(_, group)| group.len()).max().unwrap_or(0);
    (1..=executions).map(|r| decode_execution(triples, r))
}

//! The correspondence of Section 4.1 of the paper, in both directions. It is only ever used to
//! compare: neither net takes its state from it.

use crate::generated_cpn::Triple;
use crate::net::{BaseId, Bond, Histories, HistoryId, Item, Net, PlaceId};
use crate::rpn::{History, Marking};
use crate::translate::history_number;

/// Whether these are the bases of `M(place)`, in order, and its bonds, each once.
#[inline]
pub(super) fn place_agrees(
    net: &Net,
    marking: &Marking,
    place: PlaceId,
    bases: impl Iterator<Item = BaseId> + Clone,
    mut bonds: impl ExactSizeIterator<Item = Bond>,
) -> bool {
    let here = net.bases.ids().filter(|&base| marking.place_of(base) == place);
    if !here.eq(bases.clone()) {
        return false;
    }
    // Each bond of the marking is met twice, once from either end.
    let ends = bases.flat_map(|base| net.partners(base));
    let bonded_ends = ends.filter(|(_, id)| marking.bond_set()[id.index()]).count();
    bonded_ends == 2 * bonds.len() && bonds.all(|bond| marking.holds(net, place, Item::Bond(bond)))
}

/// Each `j` that `h_i` has triples for: all the others or, if there is none, `i` itself.
pub(super) fn partners(
    histories: Histories,
    i: HistoryId,
) -> impl Iterator<Item = HistoryId> + use<> {
    let alone = histories.count() == 1;
    histories.ids().filter(move |&j| j != i || alone)
}

/// The `n` of the triple `(n, j, i)` for execution `r` in `H(t_i)`, counted from 0: how many
/// executions of `t_i` and `t_j` there are up to that one.
#[inline]
pub(super) fn position_in_pair(history: &History, i: HistoryId, r: usize, j: HistoryId) -> i32 {
    let k = history.indices(i)[r];
    let of_j = if j == i { 0 } else { history.indices(j).partition_point(|&other| other < k) };
    (r + 1 + of_j) as i32
}

/// What `h_ij` must hold: `#H(t_i) + #H(t_j)`.
pub(super) fn executions_in_pair(history: &History, i: HistoryId, j: HistoryId) -> i32 {
    (history.indices(i).len() + history.indices(j).len()) as i32
}

/// What `h_i` must hold, given `H`.
pub(super) fn encode<'a>(
    histories: Histories,
    history: &'a History,
    i: HistoryId,
) -> impl Iterator<Item = Triple> + use<'a> {
    partners(histories, i).flat_map(move |j| {
        let triple =
            move |r| (position_in_pair(history, i, r, j), history_number(j), history_number(i));
        (0..history.indices(i).len()).map(triple)
    })
}

/// The triples of each `j`, from a list that is sorted by `j` and then by `k`.
fn groups(triples: &[Triple]) -> impl Iterator<Item = &[Triple]> {
    triples.chunk_by(|a, b| a.1 == b.1)
}

/// The `k_j` of the `r`-th execution, counted from 1: the `r`-th smallest `k` for each `j`.
pub fn decoding_terms(triples: &[Triple], r: usize) -> impl Iterator<Item = i64> + '_ {
    groups(triples).filter_map(move |group| Some(group.get(r - 1)?.0.into()))
}

/// The index of the `r`-th execution: `r + Σ_j (k_j − r)`. The paper gives this for `r` ≤ 2.
pub(super) fn decode_execution(terms: impl Iterator<Item = i64>, r: usize) -> i64 {
    r as i64 + terms.map(|k| k - r as i64).sum::<i64>()
}

/// `H(t_i)`, given `h_i`. A faulty token can give indices that no history has.
pub fn decode(triples: &[Triple]) -> impl Iterator<Item = i64> + '_ {
    let groups: Vec<_> = groups(triples).collect();
    let executions = groups.iter().map(|group| group.len()).max().unwrap_or(0);
    (1..=executions).map(move |r| {
        decode_execution(groups.iter().filter_map(|group| Some(group.get(r - 1)?.0.into())), r)
    })
}

//! Parts of a net that share no base, and so can be searched one at a time.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::possible::Possible;
use crate::net::{BaseId, Goal, Item, Net, TransitionId};
use crate::rpn::Marking;

#[derive(Default)]
pub(super) struct Part {
    pub transitions: Vec<TransitionId>,
    pub goal: Goal,
}

/// The parts whose share of the goal does not hold from the start, smallest first.
pub(super) fn split(net: &Net, possible: &Possible, goal: &Goal) -> Vec<Part> {
    let mut sets = UnionFind::new(net.bases.len());
    possible.kin.iter().enumerate().for_each(|(base, kind)| _ = sets.union(base, kind.index()));
    let anchor = |t: TransitionId| net.transition(t).pre.bases[0];
    for &t in &possible.transitions {
        let labels = net.transition(t).inputs.iter().flat_map(|arc| [&arc.label, &arc.absent]);
        for base in labels.flat_map(|label| label.items()).map(Item::anchor) {
            sets.union(anchor(t).index(), base.index());
        }
    }
    let of = |base: BaseId| sets.find(base.index());
    let mut parts = BTreeMap::<usize, Part>::new();
    for &fact in &goal.present {
        parts.entry(of(fact.1.anchor())).or_default().goal.present.push(fact);
    }
    for &fact in &goal.absent {
        parts.entry(of(fact.1.anchor())).or_default().goal.absent.push(fact);
    }
    for &t in &possible.transitions {
        parts.entry(of(anchor(t))).or_default().transitions.push(t);
    }
    let start = Marking::initial(net);
    let mut open: Vec<_> =
        parts.into_values().filter(|part| !start.satisfies(net, &part.goal)).collect();
    open.sort_by_key(|part| part.transitions.len());
    open
}

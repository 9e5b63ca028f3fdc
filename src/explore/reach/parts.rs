//! Parts of a net that share no base, and so can be searched one at a time.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::possible::Possible;
use super::query::{Allowed, Query};
use crate::net::{BaseId, Goal, Histories, Item, Mode, Net, TransitionId};
use crate::rpn::State;

#[derive(Default)]
pub(super) struct Part {
    pub transitions: Vec<TransitionId>,
    pub goal: Goal,
}

/// A part, by one of its bases.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PartId(usize);

struct Independence(UnionFind<usize>);

/// A base in the part of `t`.
fn anchor(net: &Net, t: TransitionId) -> BaseId {
    net.transition(t).pre.bases[0]
}

impl Independence {
    fn of(histories: Histories, possible: &Possible) -> Self {
        let net = histories.net;
        let mut sets = UnionFind::new(net.bases.len());
        for (base, representative) in possible.kin.iter().enumerate() {
            sets.union(base, representative.index());
        }
        for &t in &possible.transitions {
            let labels = net.transition(t).inputs.iter().flat_map(|arc| [&arc.label, &arc.absent]);
            for base in labels.flat_map(|label| label.items()).map(Item::anchor) {
                sets.union(anchor(net, t).index(), base.index());
            }
        }
        let mut independence = Self(sets);
        // An execution of one binding lets any other that shares its history be reversed.
        for next_two in possible.transitions.windows(2) {
            if histories.of(next_two[0]) == histories.of(next_two[1]) {
                independence.join(net, next_two[0], next_two[1]);
            }
        }
        independence
    }

    /// An execution that stands from before can be blocked by one in another part.
    fn join_dependent(&mut self, net: &Net, mode: Mode) {
        if let Some(relation) = mode.dependence().and_then(|dependence| net.relation(dependence)) {
            for (t, u) in relation.pairs() {
                self.join(net, t, u);
            }
        } else if mode.reverses_only_the_last() {
            for t in net.transitions.ids() {
                self.join(net, TransitionId::new(0), t);
            }
        }
    }

    fn join(&mut self, net: &Net, t: TransitionId, u: TransitionId) {
        self.0.union(anchor(net, t).index(), anchor(net, u).index());
    }

    fn part(&self, base: BaseId) -> PartId {
        PartId(self.0.find(base.index()))
    }

    fn transitions(&self, net: &Net, possible: &Possible) -> BTreeMap<PartId, Vec<TransitionId>> {
        let mut parts = BTreeMap::<_, Vec<_>>::new();
        for &t in &possible.transitions {
            parts.entry(self.part(anchor(net, t))).or_default().push(t);
        }
        parts
    }
}

/// The transitions of each part, in file order. One that the structure rules out is in no part.
pub fn independent_parts(histories: Histories) -> Vec<Vec<TransitionId>> {
    let possible = Possible::in_net(histories);
    Independence::of(histories, &possible)
        .transitions(histories.net, &possible)
        .into_values()
        .collect()
}

/// The same, but two transitions that can block each other in `mode` are in one part.
pub fn parts_with_dependents_joined(net: &Net, mode: Mode) -> Vec<Vec<TransitionId>> {
    let histories = net.histories(mode);
    let possible = Possible::in_net(histories);
    let mut independence = Independence::of(histories, &possible);
    independence.join_dependent(net, mode);
    independence.transitions(net, &possible).into_values().collect()
}

/// The same, but tokens that could swap are in one part. Markings of the whole are then alike
/// exactly if those of each part are.
pub fn parts_with_types_whole(histories: Histories) -> Vec<Vec<TransitionId>> {
    let net = histories.net;
    let possible = Possible::in_net(histories);
    let mut independence = Independence::of(histories, &possible);
    let mut first_of_type = BTreeMap::new();
    for base in net.bases.ids() {
        if let Some(of) = net.typed().and_then(|typed| typed.anonymous(base)) {
            let first = *first_of_type.entry(of).or_insert(base);
            independence.0.union(first.index(), base.index());
        }
    }
    independence.transitions(net, &possible).into_values().collect()
}

/// The parts whose share of the goal does not hold from the start, smallest first.
pub(super) fn split(
    net: &Net,
    possible: &Possible,
    query: &Query,
    goal: &Goal,
    start: &State,
) -> Vec<Part> {
    let mut independence = Independence::of(net.histories(query.mode), possible);
    if !start.history.order().is_empty() && query.allowed != Allowed::ForwardOnly {
        independence.join_dependent(net, query.mode);
    }
    let mut parts = BTreeMap::<PartId, Part>::new();
    for &(place, item) in &goal.present {
        let part = parts.entry(independence.part(item.anchor())).or_default();
        part.goal.present.push((place, item));
    }
    for &(place, item) in &goal.absent {
        let part = parts.entry(independence.part(item.anchor())).or_default();
        part.goal.absent.push((place, item));
    }
    for (id, transitions) in independence.transitions(net, possible) {
        parts.entry(id).or_default().transitions = transitions;
    }
    let mut open: Vec<_> =
        parts.into_values().filter(|part| !start.marking.satisfies(net, &part.goal)).collect();
    open.sort_by_key(|part| part.transitions.len());
    open
}

//! Flow dependence. It is this project's definition, and `docs/soundness.md` argues it.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use petgraph::unionfind::UnionFind;

use super::{Arc, BaseId, Bond, Item, Label, Net, PlaceId, Relation, Transition, TransitionId};

type Bases = FixedBitSet;

/// Why `second` is flow-dependent on `first`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cause {
    pub link: Link,
    pub first: TransitionId,
    pub second: TransitionId,
    pub place: PlaceId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Feeds,
    ClearsTheWay,
}

#[derive(Clone, Debug)]
pub struct Flow {
    pub relation: Relation,
    /// The loads of each transition. One that can never get all that it requires has none.
    loads: Vec<Vec<Load>>,
}

impl Flow {
    pub(super) fn of(net: &Net) -> Self {
        let takers = takers(net);
        let company = company(net, &takers);
        let loads: Vec<_> =
            net.each_transition().map(|(_, t)| loads(t, &company).unwrap_or_default()).collect();

        let mut relation = Relation::empty(net.transitions.len());
        for (t, transition) in net.each_transition() {
            let arcs = transition.inputs.iter().chain(&transition.outputs);
            for taker in arcs.flat_map(|arc| &takers[arc.place.index()]) {
                if link(transition, &loads[t.index()], taker.arc).is_some() {
                    relation.insert(t, taker.transition);
                }
            }
        }
        Self { relation, loads }
    }

    /// That `t` feeds `u` or clears its way, or else the reverse.
    pub fn cause(&self, net: &Net, t: TransitionId, u: TransitionId) -> Option<Cause> {
        self.directed_cause(net, t, u).or_else(|| self.directed_cause(net, u, t))
    }

    fn directed_cause(
        &self,
        net: &Net,
        first: TransitionId,
        second: TransitionId,
    ) -> Option<Cause> {
        net.transition(second).inputs.iter().find_map(|arc| {
            let link = link(net.transition(first), &self.loads[first.index()], arc)?;
            Some(Cause { link, first, second, place: arc.place })
        })
    }
}

/// What `t` does for another transition's `input` arc.
fn link(t: &Transition, loads: &[Load], input: &Arc) -> Option<Link> {
    let output = t.outputs.iter().find(|arc| arc.place == input.place);
    let feeds = |load: &Load| {
        output.is_some_and(|arc| arc.label.names(load.base)) && takes_from(input, &load.bases)
    };
    let clears = |load: &Load| load.place == input.place && forbids_part_of(input, &load.bases);
    if loads.iter().any(feeds) {
        Some(Link::Feeds)
    } else if loads.iter().any(clears) {
        Some(Link::ClearsTheWay)
    } else {
        None
    }
}

fn takes_from(arc: &Arc, bases: &Bases) -> bool {
    arc.label.bases.iter().any(|base| bases[base.index()])
}

/// Whether `arc` needs the absence of one of `bases`, or of a bond between two of them.
fn forbids_part_of(arc: &Arc, bases: &Bases) -> bool {
    let is_among = |base: &BaseId| bases[base.index()];
    arc.absent.bases.iter().any(is_among)
        || arc.absent.bonds.iter().any(|bond| bond.ends().iter().all(is_among))
}

/// An input arc, with its transition.
#[derive(Clone, Copy)]
struct Taker<'a> {
    transition: TransitionId,
    arc: &'a Arc,
}

/// For each place, the input arcs from it.
fn takers(net: &Net) -> Vec<Vec<Taker<'_>>> {
    let mut takers = vec![Vec::new(); net.places.len()];
    for (t, transition) in net.each_transition() {
        for arc in &transition.inputs {
            takers[arc.place.index()].push(Taker { transition: t, arc });
        }
    }
    takers
}

/// For one place, sets of bases that can lie there as one molecule. None includes another.
#[derive(Clone, Default)]
struct Company {
    groups: Vec<Bases>,
}

impl Company {
    /// `company(p, a)`, unless it is empty.
    fn of(&self, a: BaseId) -> Option<Bases> {
        let with_a = self.groups.iter().filter(|group| group[a.index()]);
        with_a.cloned().reduce(|all, group| &all | &group)
    }

    fn covers(&self, group: &Bases) -> bool {
        self.groups.iter().any(|known| group.is_subset(known))
    }

    /// Adds a group that it does not cover yet.
    fn add(&mut self, group: &Bases) {
        self.groups.retain(|known| !known.is_subset(group));
        self.groups.push(group.clone());
    }
}

/// The company of each place. A transition is looked at again whenever the company of a base
/// that it requires has grown.
fn company(net: &Net, takers: &[Vec<Taker>]) -> Vec<Company> {
    let mut company = initial_company(net);
    let mut open: VecDeque<_> = net.transitions.ids().collect();
    let mut is_open = vec![true; open.len()];
    while let Some(t) = open.pop_front() {
        is_open[t.index()] = false;
        let Some(loads) = loads(net.transition(t), &company) else { continue };
        for Arc { place, label, .. } in &net.transition(t).outputs {
            for group in groups(label, &loads) {
                if company[place.index()].covers(&group) {
                    continue;
                }
                company[place.index()].add(&group);
                for &Taker { transition: u, arc } in &takers[place.index()] {
                    if takes_from(arc, &group) && !is_open[u.index()] {
                        is_open[u.index()] = true;
                        open.push_back(u);
                    }
                }
            }
        }
    }
    company
}

/// Each place with its initial molecules.
fn initial_company(net: &Net) -> Vec<Company> {
    let mut sets = UnionFind::new(net.bases.len());
    for bond in net.places.ids().flat_map(|place| &net.initial(place).bonds) {
        let [a, b] = bond.ends();
        sets.union(a.index(), b.index());
    }
    // Each molecule is listed under the base that represents it.
    let mut molecules = vec![Bases::with_capacity(net.bases.len()); net.bases.len()];
    for base in 0..net.bases.len() {
        molecules[sets.find(base)].insert(base);
    }
    let mut company = vec![Company::default(); net.places.len()];
    for (base, molecule) in net.bases.ids().zip(molecules) {
        if !molecule.is_clear() {
            company[net.initial_place(base).index()].groups.push(molecule);
        }
    }
    company
}

/// `load(a)` for a base that a transition requires from `place`.
#[derive(Clone, Debug)]
struct Load {
    base: BaseId,
    place: PlaceId,
    bases: Bases,
}

/// The load of each base that `t` requires. `None` while one of them has no company in its place.
fn loads(t: &Transition, company: &[Company]) -> Option<Vec<Load>> {
    let mut loads = Vec::new();
    for arc in &t.inputs {
        for &base in &arc.label.bases {
            let bases = company[arc.place.index()].of(base)?;
            loads.push(Load { base, place: arc.place, bases });
        }
    }
    Some(loads)
}

/// The union of the loads of each group of an output label's bases.
fn groups(label: &Label, loads: &[Load]) -> Vec<Bases> {
    let sent: Vec<_> = loads.iter().filter(|load| label.names(load.base)).collect();
    let mut sets = UnionFind::new(sent.len());
    for (i, a) in sent.iter().enumerate() {
        for (j, b) in sent[..i].iter().enumerate() {
            let come_together =
                a.place == b.place && (a.bases[b.base.index()] || b.bases[a.base.index()]);
            if come_together || label.contains(Item::Bond(Bond::new(a.base, b.base))) {
                sets.union(i, j);
            }
        }
    }
    let mut groups = vec![Bases::new(); sent.len()];
    for (i, load) in sent.iter().enumerate() {
        groups[sets.find(i)].union_with(&load.bases);
    }
    groups.retain(|group| !group.is_clear());
    groups
}

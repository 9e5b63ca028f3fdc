//! A lower bound on the forward steps from a marking to the goal.
//!
//! Each wanted base needs a path to its place. A transition's cost of one is split evenly among
//! the wanted bases that it could move, so the cheapest paths add up to no more than any trace.

use hashbrown::HashMap;
use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, NodeIndex};

use super::parts::Part;
use crate::net::{Arc, BaseId, Item, Net, PlaceId, TransitionId};
use crate::rpn::Marking;

/// The cost of one step, which small numbers divide evenly.
pub(super) const STEP: u64 = 720_720;
/// Leaving bases out keeps the bound valid, and the tables small.
const MOST_BASES: usize = 256;

pub(super) struct Distances(Vec<Costs>);

/// The cost of a wanted base from each place that has a path to its goal.
struct Costs {
    base: BaseId,
    from: HashMap<PlaceId, u64>,
}

/// The paths of one wanted base. The edges point backwards, from the goal outwards, and lead from
/// one place to another through a node for the transition. Those nodes come after the places'.
struct Paths {
    base: BaseId,
    goal: PlaceId,
    /// Each is a source, a target and a cost, which is how `petgraph` takes them.
    edges: Vec<(NodeIndex, NodeIndex, u64)>,
}

impl Paths {
    fn add_transition(&mut self, net: &Net, kin: &[BaseId], t: TransitionId, cost: u64) {
        let arcs = net.transition(t);
        let node = NodeIndex::new(net.places.len() + t.index());
        let base = self.base;
        let is_named = arcs.pre.names(base);
        let carries =
            |arc: &&Arc| if is_named { arc.label.names(base) } else { names_kin(arc, kin, base) };
        for arc in arcs.outputs.iter().filter(carries) {
            self.edges.push((place_node(arc.place), node, cost));
        }
        for arc in arcs.inputs.iter().filter(carries) {
            self.edges.push((node, place_node(arc.place), 0));
        }
    }

    fn into_costs(mut self, net: &Net) -> Costs {
        let goal = place_node(self.goal);
        // This loop makes the goal a node even if no transition leads to it.
        self.edges.push((goal, goal, 0));
        let graph = DiGraph::<(), u64>::from_edges(self.edges);
        let costs = dijkstra(&graph, goal, None, |edge| *edge.weight());
        let places = costs.into_iter().filter(|(node, _)| node.index() < net.places.len());
        let from = places.map(|(node, cost)| (PlaceId::new(node.index()), cost)).collect();
        Costs { base: self.base, from }
    }
}

fn place_node(place: PlaceId) -> NodeIndex {
    NodeIndex::new(place.index())
}

fn names_kin(arc: &Arc, kin: &[BaseId], base: BaseId) -> bool {
    arc.label.bases.iter().any(|named| kin[named.index()] == kin[base.index()])
}

impl Distances {
    pub fn to_goal(net: &Net, kin: &[BaseId], part: &Part) -> Self {
        let bases = part.goal.present.iter().filter(|(_, item)| matches!(item, Item::Base(_)));
        let mut wanted: Vec<_> = bases.map(|&(place, item)| (item.anchor(), place)).collect();
        wanted.sort_unstable();
        wanted.dedup();
        wanted.truncate(MOST_BASES);

        let mut all_paths: Vec<_> = wanted
            .into_iter()
            .map(|(base, goal)| Paths { base, goal, edges: Vec::new() })
            .collect();
        for &t in &part.transitions {
            let inputs = &net.transition(t).inputs;
            let could_move = |base| inputs.iter().any(|arc| names_kin(arc, kin, base));
            let moved: Vec<_> =
                all_paths.iter_mut().filter(|paths| could_move(paths.base)).collect();
            let sharers = moved.len() as u64;
            for paths in moved {
                paths.add_transition(net, kin, t, STEP / sharers);
            }
        }
        Self(all_paths.into_iter().map(|paths| paths.into_costs(net)).collect())
    }

    /// The bound in units of [`STEP`], or `None` if some base has no path left.
    pub fn bound(&self, marking: &Marking) -> Option<u64> {
        self.0.iter().map(|costs| costs.from.get(&marking.place_of(costs.base))).sum()
    }

    /// The fewest steps from the start, reversals allowed. A base that never bonds is reversed
    /// only into places where it has been, so its share of the bound holds. That is not so where
    /// bindings share a history.
    pub fn bound_with_reversals(&self, net: &Net, kin: &[BaseId]) -> usize {
        let never_bonds = |base: BaseId| {
            net.partners(base).iter().all(|(other, _)| kin[other.index()] != kin[base.index()])
        };
        let lone = self.0.iter().filter(|costs| never_bonds(costs.base));
        let cost: u64 =
            lone.filter_map(|costs| costs.from.get(&net.initial_place(costs.base))).sum();
        cost.div_ceil(STEP).max(1) as usize
    }
}

//! A lower bound on the forward steps from a marking to the goal.
//!
//! Each wanted base needs a path to its place. A transition's cost of one is split evenly among
//! the wanted bases that it could move, so the cheapest paths add up to no more than any trace.

use hashbrown::HashMap;
use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, NodeIndex};

use super::parts::Part;
use crate::net::{Arc, BaseId, Item, Net, PlaceId};
use crate::rpn::Marking;

/// The cost of one step, which small numbers divide evenly.
pub(super) const STEP: u64 = 720_720;
/// Leaving bases out keeps the bound valid, and the tables small.
const MOST_BASES: usize = 256;

/// For each wanted base, its cost from each place that has a path to the goal.
pub(super) struct Distances(Vec<(BaseId, HashMap<PlaceId, u64>)>);

impl Distances {
    pub fn to_goal(net: &Net, kin: &[BaseId], part: &Part) -> Self {
        let bases = part.goal.present.iter().filter(|(_, item)| matches!(item, Item::Base(_)));
        let mut wanted: Vec<_> = bases.map(|&(place, item)| (item.anchor(), place)).collect();
        wanted.sort_unstable();
        wanted.dedup();
        wanted.truncate(MOST_BASES);

        let meets = |arc: &Arc, base: BaseId| {
            arc.label.bases.iter().any(|named| kin[named.index()] == kin[base.index()])
        };
        // Arcs point backwards, through a node for the transition, from the goal outwards.
        let mut edges = vec![Vec::new(); wanted.len()];
        for &t in &part.transitions {
            let (arcs, node) = (net.transition(t), (net.places.len() + t.index()) as u32);
            let moved = |&at: &usize| arcs.inputs.iter().any(|arc| meets(arc, wanted[at].0));
            let moved: Vec<usize> = (0..wanted.len()).filter(moved).collect();
            for &at in &moved {
                let (base, cost) = (wanted[at].0, STEP / moved.len() as u64);
                let named = arcs.pre.names(base);
                let carries =
                    |arc: &&Arc| if named { arc.label.names(base) } else { meets(arc, base) };
                let place = |arc: &Arc| arc.place.index() as u32;
                edges[at].extend(
                    arcs.outputs.iter().filter(carries).map(|arc| (place(arc), node, cost)),
                );
                edges[at]
                    .extend(arcs.inputs.iter().filter(carries).map(|arc| (node, place(arc), 0)));
            }
        }
        let tables = wanted.into_iter().zip(edges).map(|((base, goal), mut edges)| {
            edges.push((goal.index() as u32, goal.index() as u32, 0));
            let graph = DiGraph::<(), u64>::from_edges(edges);
            let costs = dijkstra(&graph, NodeIndex::new(goal.index()), None, |edge| *edge.weight());
            let places = costs.into_iter().filter(|(node, _)| node.index() < net.places.len());
            (base, places.map(|(node, cost)| (PlaceId::new(node.index()), cost)).collect())
        });
        Self(tables.collect())
    }

    /// In units of [`STEP`]. `None` if some base has no path left.
    pub fn bound(&self, marking: &Marking) -> Option<u64> {
        self.0.iter().map(|(base, costs)| costs.get(&marking.place_of(*base))).sum()
    }

    /// The fewest steps from the start, reversals allowed. A base that never bonds is reversed
    /// only into places where it has been, so its share of the bound holds in every mode.
    pub fn bound_in_every_mode(&self, net: &Net) -> usize {
        let lone = self.0.iter().filter(|(base, _)| net.partners(*base).is_empty());
        let cost: u64 = lone.filter_map(|(base, costs)| costs.get(&net.initial_place(*base))).sum();
        cost.div_ceil(STEP).max(1) as usize
    }
}

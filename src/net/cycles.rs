//! Which nodes lie on a cycle. A net can have exponentially many cycles, so they are never
//! listed: a node lies on one when its strongly connected component has an edge.

use fixedbitset::FixedBitSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Net, PlaceId, Transition, TransitionId};

#[derive(Debug)]
pub struct Cycles {
    /// The transitions of each component with an edge, in file order.
    pub components: Vec<Vec<TransitionId>>,
    /// The same once the bond-creating transitions are taken out.
    pub transferring: Vec<Vec<TransitionId>>,
    /// The transitions, followed by the places.
    on_cycle: FixedBitSet,
    transitions: usize,
}

impl Cycles {
    pub(super) fn of(net: &Net) -> Self {
        let transitions = net.transitions.len();
        let all = components(net, |_| true);
        let mut on_cycle = FixedBitSet::with_capacity(transitions + net.places.len());
        on_cycle.extend(all.iter().flatten().copied());
        let only_transitions = |components: Vec<Vec<usize>>| {
            let ids = |nodes: Vec<usize>| {
                nodes
                    .into_iter()
                    .filter(|&node| node < transitions)
                    .map(TransitionId::new)
                    .collect()
            };
            components.into_iter().map(ids).collect()
        };
        Self {
            components: only_transitions(all),
            transferring: only_transitions(components(net, Transition::is_transferring)),
            on_cycle,
            transitions,
        }
    }

    pub fn through_transition(&self, t: TransitionId) -> bool {
        self.on_cycle[t.index()]
    }

    pub fn through_place(&self, place: PlaceId) -> bool {
        self.on_cycle[self.transitions + place.index()]
    }

    /// No cycle consists of transferring transitions only.
    pub fn is_trans_acyclic(&self) -> bool {
        self.transferring.is_empty()
    }
}

fn components(net: &Net, keep: impl Fn(&Transition) -> bool) -> Vec<Vec<usize>> {
    let place = |place: PlaceId| (net.transitions.len() + place.index()) as u32;
    let edges = net.each_transition().filter(|(_, arcs)| keep(arcs)).flat_map(|(t, arcs)| {
        let t = t.index() as u32;
        let inputs = arcs.inputs.iter().map(move |arc| (place(arc.place), t));
        inputs.chain(arcs.outputs.iter().map(move |arc| (t, place(arc.place))))
    });
    // Kosaraju's algorithm, because petgraph runs it without recursion.
    let mut components: Vec<Vec<usize>> = kosaraju_scc(&DiGraph::<(), ()>::from_edges(edges))
        .into_iter()
        .filter(|nodes| nodes.len() > 1)
        .map(|nodes| nodes.into_iter().map(NodeIndex::index).collect())
        .collect();
    components.iter_mut().for_each(|nodes| nodes.sort_unstable());
    components.sort_unstable();
    components
}

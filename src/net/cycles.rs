//! Which nodes lie on a cycle. A net can have exponentially many cycles, so they are never
//! listed: a node lies on one when its strongly connected component has an edge.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Net, PlaceId, Transition, TransitionId};

#[derive(Clone, Debug)]
pub struct Cycles {
    /// The transitions of each component with an edge, in file order.
    pub components: Vec<Vec<TransitionId>>,
    /// The same, once the transitions that make or break a bond are taken out.
    pub transferring: Vec<Vec<TransitionId>>,
    /// The component of each node that lies on a cycle. The transitions are numbered first, then
    /// the places.
    component_of: Vec<Option<usize>>,
    transitions: usize,
}

impl Cycles {
    pub(super) fn of(net: &Net) -> Self {
        let transitions = net.transitions.len();
        let all = components(net, |_| true);
        let mut component_of = vec![None; transitions + net.places.len()];
        for (component, nodes) in all.iter().enumerate() {
            for &node in nodes {
                component_of[node] = Some(component);
            }
        }
        Self {
            components: only_transitions(net, &all),
            transferring: only_transitions(net, &components(net, Transition::is_transferring)),
            component_of,
            transitions,
        }
    }

    pub fn through_transition(&self, t: TransitionId) -> bool {
        self.component_of[t.index()].is_some()
    }

    /// Whether each can be reached from the other along the arcs.
    pub fn through_both(&self, t: TransitionId, u: TransitionId) -> bool {
        self.through_transition(t) && self.component_of[t.index()] == self.component_of[u.index()]
    }

    pub fn through_place(&self, place: PlaceId) -> bool {
        self.component_of[self.transitions + place.index()].is_some()
    }

    /// The places that lie on a cycle.
    pub fn places(&self) -> impl Iterator<Item = PlaceId> {
        let all = (0..self.component_of.len() - self.transitions).map(PlaceId::new);
        all.filter(|&place| self.through_place(place))
    }

    /// No cycle consists of transferring transitions only.
    pub fn is_trans_acyclic(&self) -> bool {
        self.transferring.is_empty()
    }
}

/// The nodes of each component with an edge, among the places and the transitions to `keep`.
/// The nodes are sorted, and so are the components.
fn components(net: &Net, keep: impl Fn(&Transition) -> bool) -> Vec<Vec<usize>> {
    let place_node = |place: PlaceId| (net.transitions.len() + place.index()) as u32;
    let mut edges = Vec::new();
    for (t, transition) in net.each_transition().filter(|(_, transition)| keep(transition)) {
        let node = t.index() as u32;
        edges.extend(transition.inputs.iter().map(|arc| (place_node(arc.place), node)));
        edges.extend(transition.outputs.iter().map(|arc| (node, place_node(arc.place))));
    }
    let graph = DiGraph::<(), ()>::from_edges(edges);

    let mut components = Vec::new();
    // This is Kosaraju's algorithm because petgraph runs it without recursion.
    for component in kosaraju_scc(&graph) {
        if component.len() > 1 {
            let mut nodes: Vec<usize> = component.into_iter().map(NodeIndex::index).collect();
            nodes.sort_unstable();
            components.push(nodes);
        }
    }
    components.sort_unstable();
    components
}

fn only_transitions(net: &Net, components: &[Vec<usize>]) -> Vec<Vec<TransitionId>> {
    let is_transition = |&node: &usize| node < net.transitions.len();
    components
        .iter()
        .map(|nodes| nodes.iter().copied().filter(is_transition).map(TransitionId::new).collect())
        .collect()
}

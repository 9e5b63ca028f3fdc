//! What a complete graph says of the long run. From every marking a run can reach a terminal
//! component: a strongly connected one that no edge leaves.

use hashbrown::{HashMap, HashSet};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::NodeFiltered;

use super::Liveness;
use super::graph::Graph;
use crate::explore::Progress;
use crate::explore::markings::{Edge, MarkingId, TransitionIndex};

pub(super) struct LongRun {
    pub has_home: bool,
    /// The transitions that never fire are left out.
    pub liveness: HashMap<TransitionIndex, Liveness>,
}

/// Where in the graph a transition fires.
#[derive(Default)]
struct Firings {
    on_cycle: bool,
    terminal_components: usize,
}

impl LongRun {
    /// `None` if the search is overdue.
    pub fn of(graph: &Graph, progress: &Progress) -> Option<Self> {
        let components = strong_components(graph, progress)?;
        let mut component_of = vec![0; graph.states()];
        for (component, nodes) in components.iter().enumerate() {
            for node in nodes {
                component_of[node.index()] = component;
            }
        }

        let mut terminal_components = 0;
        let mut firings = HashMap::<TransitionIndex, Firings>::new();
        for (component, nodes) in components.iter().enumerate() {
            if progress.is_overdue() {
                return None;
            }
            let stays_within = |edge: &Edge| component_of[edge.to as usize] == component;
            let edges = nodes
                .iter()
                .filter_map(|node| graph.edges_from(node.index() as MarkingId))
                .flatten();
            for edge in edges.clone() {
                firings.entry(edge.transition).or_default().on_cycle |= stays_within(edge);
            }
            if edges.clone().all(stays_within) {
                terminal_components += 1;
                let fired: HashSet<_> = edges.map(|edge| edge.transition).collect();
                for t in fired {
                    firings.entry(t).or_default().terminal_components += 1;
                }
            }
        }

        let liveness =
            firings.into_iter().map(|(t, firings)| (t, firings.liveness(terminal_components)));
        Some(Self { has_home: terminal_components == 1, liveness: liveness.collect() })
    }
}

impl Firings {
    fn liveness(&self, all_terminal_components: usize) -> Liveness {
        if !self.on_cycle {
            Liveness::Finite
        } else if self.terminal_components == all_terminal_components {
            Liveness::Live
        } else {
            Liveness::Repeatable
        }
    }
}

fn strong_components(graph: &Graph, progress: &Progress) -> Option<Vec<Vec<NodeIndex>>> {
    let mut digraph = DiGraph::<(), ()>::with_capacity(graph.states(), graph.edge_count());
    // The edges bring their nodes along, but the initial marking may have none.
    digraph.add_node(());
    for (from, edges) in graph.followed() {
        if progress.is_overdue() {
            return None;
        }
        digraph.extend_with_edges(edges.iter().map(|edge| (from, edge.to)));
    }
    // The algorithm cannot be stopped, but it soon ends once no node is left to visit.
    let in_time = NodeFiltered::from_fn(&digraph, |_| !progress.is_overdue());
    let components = kosaraju_scc(&in_time);
    if progress.is_overdue() { None } else { Some(components) }
}

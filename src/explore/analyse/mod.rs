//! The usual questions about a net, answered from its forward marking graph. That graph is the
//! product of those of the net's independent parts, and is never built whole.

mod graph;
mod systems;

use std::sync::Arc;

use super::Progress;
use super::reach::Possible;
use crate::net::Net;
use crate::user_cpn::{self, BindingFault};
use graph::{Graph, System};

/// A transition of either kind of net, by its position in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TransitionIndex(u32);

impl TransitionIndex {
    fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Liveness {
    Dead,
    Finite,
    /// Some run fires it for ever.
    Repeatable,
    /// It can always fire again.
    Live,
}

/// After `trace` both are enabled, and after `fired` the other is not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub trace: Vec<TransitionIndex>,
    pub fired: TransitionIndex,
    pub disabled: TransitionIndex,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count(u64);

impl Count {
    /// `None` past 2^53, which is as far as JSON's readers count exactly.
    pub fn exact(self) -> Option<u64> {
        Some(self.0).filter(|&count| count <= 1 << 53)
    }
}

/// What the limit left open is `None`, and the markings and edges are then those that were seen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Analysis {
    pub states: Count,
    pub edges: Count,
    pub complete: bool,
    pub deadlocks: Option<Count>,
    pub deadlock: Option<Vec<TransitionIndex>>,
    pub liveness: Vec<Option<Liveness>>,
    pub home: Option<bool>,
    pub conflict: Option<Conflict>,
}

impl Analysis {
    pub fn persistent(&self) -> Option<bool> {
        Some(self.conflict.is_none()).filter(|&so_far| self.complete || !so_far)
    }
}

pub fn analyse(net: &Net, max_states: usize, progress: &Progress) -> Analysis {
    let parts = systems::reversing_parts(net, &Possible::in_net(net));
    let Ok(analysis) = combine(&parts, net.transitions.len(), max_states, progress);
    analysis
}

/// With an edge for each enabled binding.
pub fn analyse_coloured(
    net: &Arc<user_cpn::Net>,
    max_states: usize,
    progress: &Progress,
) -> Result<Analysis, Box<BindingFault>> {
    combine(&systems::coloured_parts(net), net.transitions().count(), max_states, progress)
}

/// Each part gets an equal share of the limit first, so that a large one starves no other.
fn graphs<S: System>(
    parts: &[S],
    most: usize,
    progress: &Progress,
) -> Result<Vec<Graph>, S::Fault> {
    let share = most / parts.len().max(1);
    let mut graphs =
        parts.iter().map(|part| Graph::of(part, share, progress)).collect::<Result<Vec<_>, _>>()?;
    let mut spare = most.saturating_sub(graphs.iter().map(Graph::states).sum());
    for (graph, part) in graphs.iter_mut().zip(parts) {
        if !graph.is_complete() && spare > 0 {
            spare += graph.states();
            *graph = Graph::of(part, spare, progress)?;
            spare -= graph.states();
        }
    }
    Ok(graphs)
}

fn combine<S: System>(
    parts: &[S],
    transitions: usize,
    most: usize,
    progress: &Progress,
) -> Result<Analysis, S::Fault> {
    let graphs = graphs(parts, most, progress)?;
    let complete = graphs.iter().all(Graph::is_complete);
    let (mut states, mut edges, mut deadlocks) = (1u64, 0u64, 1u64);
    let (mut deadlock, mut liveness) = (Some(Vec::new()), vec![Some(Liveness::Dead); transitions]);
    let (mut never_dead, mut home) = (false, true);
    for (graph, part) in graphs.iter().zip(parts) {
        let (own_states, own_edges) = (graph.states() as u64, graph.edge_count() as u64);
        edges = edges.saturating_mul(own_states).saturating_add(own_edges.saturating_mul(states));
        states = states.saturating_mul(own_states);
        let (count, trace) = graph.deadlocks();
        deadlocks = deadlocks.saturating_mul(count as u64);
        deadlock = deadlock.zip(trace).map(|(mut whole, own)| {
            whole.extend(own);
            whole
        });
        if graph.is_complete() {
            let (has_home, fired) = graph.long_run();
            fired.into_iter().for_each(|(t, kind)| liveness[t.index()] = Some(kind));
            (never_dead, home) = (never_dead || count == 0, home && has_home);
        } else {
            part.transitions().for_each(|t| liveness[t.index()] = None);
        }
    }
    Ok(Analysis {
        states: Count(states),
        edges: Count(edges),
        complete,
        deadlocks: (complete || never_dead).then_some(Count(deadlocks)),
        deadlock,
        liveness,
        home: (complete || !home).then_some(home),
        conflict: graphs
            .iter()
            .filter_map(Graph::conflict)
            .min_by_key(|found| (found.trace.len(), found.fired)),
    })
}

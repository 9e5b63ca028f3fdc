//! The answers for a whole net, from the graphs of its independent parts.

use super::graph::Graph;
use super::long_run::LongRun;
use super::{Analysis, Count, Fired, Liveness};
use crate::explore::Progress;
use crate::explore::markings::System;

/// Of the net's `transitions`, any that is in no part is dead.
pub(super) fn analyse_parts<S: System>(
    parts: &[S],
    transitions: usize,
    max_states: usize,
    progress: &Progress,
) -> Result<Analysis, S::FiringError> {
    let graphs = progress.watching(|| graphs(parts, max_states, progress))?;
    let conflicts = graphs.iter().filter_map(|graph| graph.nearest_conflict(progress));
    let conflict =
        conflicts.min_by_key(|conflict| (conflict.trace.len(), conflict.fired.transition));

    let mut liveness = vec![Some(Liveness::Dead); transitions];
    let mut may_have_home = true;
    for (graph, part) in graphs.iter().zip(parts) {
        if graph.is_complete()
            && let Some(long_run) = LongRun::of(graph, progress)
        {
            may_have_home &= long_run.has_home;
            for (t, kind) in long_run.liveness {
                liveness[t.index()] = Some(kind);
            }
        } else {
            for t in part.transitions() {
                liveness[t.index()] = None;
            }
        }
    }

    let complete = graphs.iter().all(Graph::is_complete) && !progress.is_overdue();
    let (states, edges) = states_and_edges(&graphs);
    Ok(Analysis {
        states,
        edges,
        limit: if complete { None } else { Some(progress.limit()) },
        deadlocks: deadlock_count(&graphs),
        deadlock: trace_to_deadlock(&graphs),
        liveness,
        // One part without a home marking settles the question, whatever the limit left open.
        home: if may_have_home && !complete { None } else { Some(may_have_home) },
        conflict,
    })
}

/// Each part gets an equal share of the limit first, so that a large one starves no other.
fn graphs<S: System>(
    parts: &[S],
    most: usize,
    progress: &Progress,
) -> Result<Vec<Graph>, S::FiringError> {
    let share = most / parts.len().max(1);
    let mut graphs = Vec::new();
    for part in parts {
        graphs.push(Graph::of(part, share, progress)?);
    }
    let mut spare = most.saturating_sub(graphs.iter().map(Graph::states).sum());
    for (graph, part) in graphs.iter_mut().zip(parts) {
        if !graph.is_complete() && spare > 0 {
            spare += graph.states();
            let again = Graph::of(part, spare, progress)?;
            // A search that is stopped may not come as far as the first.
            if again.states() >= graph.states() {
                *graph = again;
            }
            spare -= graph.states();
        }
    }
    Ok(graphs)
}

/// The product has each edge of a part once for every marking of the other parts.
fn states_and_edges(graphs: &[Graph]) -> (Count, Count) {
    let mut states = 1u64;
    let mut edges = 0u64;
    for graph in graphs {
        let part_states = graph.states() as u64;
        let part_edges = graph.edge_count() as u64;
        edges = edges.saturating_mul(part_states).saturating_add(part_edges.saturating_mul(states));
        states = states.saturating_mul(part_states);
    }
    (Count(states), Count(edges))
}

/// The net is dead where every part is. So if one part never is, the others need not be complete.
fn deadlock_count(graphs: &[Graph]) -> Option<Count> {
    let mut product = 1u64;
    for graph in graphs {
        let count = graph.deadlocks().count() as u64;
        if count == 0 && graph.is_complete() {
            return Some(Count(0));
        }
        product = product.saturating_mul(count);
    }
    graphs.iter().all(Graph::is_complete).then_some(Count(product))
}

/// Takes each part to its nearest deadlock in turn.
fn trace_to_deadlock(graphs: &[Graph]) -> Option<Vec<Fired>> {
    let mut trace = Vec::new();
    for graph in graphs {
        trace.extend(graph.trace_to_nearest_deadlock()?);
    }
    Some(trace)
}

//! The forward marking graph of one part of a net, and what follows from it.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::{Conflict, Liveness, TransitionIndex};
use crate::explore::Progress;
use crate::explore::interner::Interner;

/// One part of a net of either kind.
pub(super) trait System {
    type Marking;
    type Fault;

    fn transitions(&self) -> impl Iterator<Item = TransitionIndex>;
    fn initial(&self) -> Self::Marking;
    /// Equal for equal markings.
    fn append_key(&self, marking: &Self::Marking, out: &mut Vec<u8>);
    /// Each edge from `marking`, in the order of the transitions.
    fn follow(
        &self,
        marking: &Self::Marking,
        edge: impl FnMut(TransitionIndex, Self::Marking),
    ) -> Result<(), Self::Fault>;
}

type Node = u32;

/// Its markings are numbered breadth-first, so the first with some property is a nearest one.
#[derive(Default)]
pub(super) struct Graph {
    /// How each marking but the first was reached.
    origins: Vec<(Node, TransitionIndex)>,
    edges: Vec<(TransitionIndex, Node)>,
    /// Where the edges of each marking end, for as many as were followed.
    ends: Vec<usize>,
}

impl Graph {
    pub fn of<S: System>(system: &S, most: usize, progress: &Progress) -> Result<Self, S::Fault> {
        let (mut graph, mut keys, mut key) = (Self::default(), Interner::default(), Vec::new());
        let mut open = std::collections::VecDeque::from([system.initial()]);
        system.append_key(&open[0], &mut key);
        keys.add(&key);
        let mut cut = false;
        while let Some(marking) = open.pop_front().filter(|_| !cut && !progress.is_cancelled()) {
            let from = graph.ends.len() as Node;
            system.follow(&marking, |t, next| {
                key.clear();
                system.append_key(&next, &mut key);
                match keys.find(&key) {
                    Some(to) => graph.edges.push((t, to)),
                    None if keys.len() >= most => cut = true,
                    None => {
                        graph.edges.push((t, keys.add(&key)));
                        graph.origins.push((from, t));
                        open.push_back(next);
                    }
                }
            })?;
            graph.ends.extend((!cut).then_some(graph.edges.len()));
            progress.report(keys.len());
        }
        Ok(graph)
    }

    pub fn states(&self) -> usize {
        self.origins.len() + 1
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn is_complete(&self) -> bool {
        self.ends.len() == self.states()
    }

    /// `None` if it was not followed.
    fn edges_from(&self, node: Node) -> Option<&[(TransitionIndex, Node)]> {
        let start =
            node.checked_sub(1).map_or(Some(&0), |before| self.ends.get(before as usize))?;
        Some(&self.edges[*start..*self.ends.get(node as usize)?])
    }

    fn followed(&self) -> impl Iterator<Item = (Node, &[(TransitionIndex, Node)])> + Clone {
        (0..).map_while(|node| Some((node, self.edges_from(node)?)))
    }

    fn trace(&self, node: Node) -> Vec<TransitionIndex> {
        let origin = |node: Node| Some(self.origins[node.checked_sub(1)? as usize]);
        let mut trace: Vec<_> = std::iter::successors(origin(node), |&(from, _)| origin(from))
            .map(|(_, t)| t)
            .collect();
        trace.reverse();
        trace
    }

    /// How many were seen, and a shortest trace to one.
    pub fn deadlocks(&self) -> (usize, Option<Vec<TransitionIndex>>) {
        let mut dead = self.followed().filter(|(_, edges)| edges.is_empty());
        (dead.clone().count(), dead.next().map(|(node, _)| self.trace(node)))
    }

    pub fn conflict(&self) -> Option<Conflict> {
        self.followed().find_map(|(node, edges)| {
            edges.iter().find_map(|&(fired, to)| {
                let after = self.edges_from(to)?;
                let is_gone = |u: &TransitionIndex| {
                    *u != fired && after.binary_search_by_key(u, |edge| edge.0).is_err()
                };
                let disabled = edges.iter().map(|edge| edge.0).find(is_gone)?;
                Some(Conflict { trace: self.trace(node), fired, disabled })
            })
        })
    }

    /// Of a complete graph: whether it has a home marking, and the liveness of each transition
    /// that fires. Every run ends in a terminal component, which no edge leaves.
    pub fn long_run(&self) -> (bool, hashbrown::HashMap<TransitionIndex, Liveness>) {
        let mut digraph = DiGraph::<(), ()>::with_capacity(self.states(), self.edges.len());
        digraph.add_node(());
        digraph.extend_with_edges(
            self.followed().flat_map(|(from, edges)| edges.iter().map(move |&(_, to)| (from, to))),
        );
        let (components, mut component_of) = (kosaraju_scc(&digraph), vec![0; self.states()]);
        for (at, nodes) in components.iter().enumerate() {
            nodes.iter().for_each(|node| component_of[node.index()] = at);
        }
        // For each transition, whether it lies on a cycle, and in how many terminal components.
        let (mut terminal, mut uses) =
            (0, hashbrown::HashMap::<TransitionIndex, (bool, usize)>::new());
        for (at, nodes) in components.iter().enumerate() {
            let edges =
                nodes.iter().filter_map(|node| self.edges_from(node.index() as Node)).flatten();
            edges.clone().for_each(|&(t, to)| {
                uses.entry(t).or_default().0 |= component_of[to as usize] == at
            });
            if edges.clone().all(|&(_, to)| component_of[to as usize] == at) {
                terminal += 1;
                let within: hashbrown::HashSet<_> = edges.map(|edge| edge.0).collect();
                within.into_iter().for_each(|t| uses.entry(t).or_default().1 += 1);
            }
        }
        let liveness = |(t, (on_cycle, ends))| match on_cycle {
            true if ends == terminal => (t, Liveness::Live),
            true => (t, Liveness::Repeatable),
            false => (t, Liveness::Finite),
        };
        (terminal == 1, uses.into_iter().map(liveness).collect())
    }
}

//! Which column each node is in, and the order within the columns.
//!
//! `rust-sugiyama` does both. `ascii-dag` can route arcs as well, but merges those that share
//! a node, after which a reader cannot tell which leads where.

use std::collections::VecDeque;

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsEvent, depth_first_search};
use rust_sugiyama::configure::Config;

use super::{Link, Node};
use crate::net::Net;

/// Past any of these Sugiyama's method takes too long to wait for at a key press.
const MOST_NODES: usize = 400;
const MOST_ARCS: usize = 400;
const MOST_BENDS: usize = 300;

/// An arc as the vertices that it passes, one per column, from left to right.
pub(super) struct Chain {
    pub link: Link,
    pub vertices: Vec<usize>,
    pub leftwards: bool,
}

/// The vertices are the nodes, by their index, and then the bends of long arcs. Places are in
/// even columns and transitions in odd ones.
pub(super) struct Layers {
    pub nodes: Vec<Node>,
    pub column_of: Vec<usize>,
    /// Each from top to bottom.
    pub columns: Vec<Vec<usize>>,
    pub chains: Vec<Chain>,
}

/// For each vertex its column, and a key that orders it there.
type Placement = Vec<(usize, (usize, i64))>;

impl Layers {
    pub fn of(net: &Net) -> Self {
        let nodes: Vec<Node> = Node::all(net).collect();
        let links: Vec<Link> = Link::all(net).collect();
        let ends: Vec<_> =
            links.iter().map(|l| [l.from(), l.to()].map(|n| n.index(net.places.len()))).collect();
        // The flow starts where the bases do.
        let marked = net.places.ids().filter(|&place| !net.initial(place).is_empty());
        let roots: Vec<usize> = marked.map(|place| place.index()).chain(0..nodes.len()).collect();
        let small = nodes.len() <= MOST_NODES && links.len() <= MOST_ARCS;
        let (placement, paths) = (small.then(|| layered(&nodes, &ends, &roots)).flatten())
            .unwrap_or_else(|| {
                (
                    by_distance(nodes.len(), &ends, &roots),
                    ends.iter().map(|ends| ends.to_vec()).collect(),
                )
            });

        let column_of: Vec<usize> = placement.iter().map(|&(column, _)| column).collect();
        let mut columns = vec![Vec::new(); column_of.iter().max().map_or(0, |last| last + 1)];
        column_of.iter().enumerate().for_each(|(vertex, &column)| columns[column].push(vertex));
        columns.iter_mut().for_each(|column| column.sort_by_key(|&vertex| placement[vertex].1));
        let chain = |(link, mut vertices): (Link, Vec<usize>)| {
            let leftwards = column_of[vertices[0]] > column_of[vertices[1]];
            vertices.sort_by_key(|&vertex| column_of[vertex]);
            Chain { link, vertices, leftwards }
        };
        let chains = links.into_iter().zip(paths).map(chain).collect();
        Self { nodes, column_of, columns, chains }
    }

    /// Each stretch of an arc between two columns: its chain, and its left and right vertex.
    pub fn hops(&self) -> impl Iterator<Item = (usize, [usize; 2])> + '_ {
        let chains = self.chains.iter().enumerate();
        chains.flat_map(|(at, chain)| {
            chain.vertices.windows(2).map(move |pair| (at, [pair[0], pair[1]]))
        })
    }
}

/// The library reports no bends, so it runs twice: for the columns, and then with a vertex
/// wherever an arc crosses one. Also returns the vertices of each arc, from its source.
fn layered(
    nodes: &[Node],
    ends: &[[usize; 2]],
    roots: &[usize],
) -> Option<(Placement, Vec<Vec<usize>>)> {
    // Only the columns are wanted from the first run, so it skips the slow part of ordering them.
    let quick = Config { transpose: false, ..Config::default() };
    let first = sugiyama(nodes, nodes.len(), acyclic(nodes.len(), ends, roots), quick);
    let (mut count, mut edges, mut paths) = (nodes.len(), Vec::new(), Vec::new());
    for &[from, to] in ends {
        let bends = first[from].0.abs_diff(first[to].0).checked_sub(1)?;
        let path: Vec<usize> = [from].into_iter().chain(count..count + bends).chain([to]).collect();
        let rightwards = first[from].0 < first[to].0;
        edges.extend(
            path.windows(2)
                .map(|pair| if rightwards { [pair[0], pair[1]] } else { [pair[1], pair[0]] }),
        );
        paths.push(path);
        count += bends;
    }
    if count - nodes.len() > MOST_BENDS {
        return None;
    }
    let placement = sugiyama(nodes, count, edges.clone(), Config::default());
    edges
        .iter()
        .all(|&[left, right]| placement[left].0 + 1 == placement[right].0)
        .then_some((placement, paths))
}

/// The edges, with those turned round that close a cycle in a walk from the roots.
fn acyclic(count: usize, ends: &[[usize; 2]], roots: &[usize]) -> Vec<[usize; 2]> {
    let mut graph = DiGraph::<(), ()>::new();
    (0..count).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(ends.iter().rev().map(|&[from, to]| (from as u32, to as u32)));
    let mut edges = Vec::new();
    depth_first_search(
        &graph,
        roots.iter().map(|&root| NodeIndex::new(root)),
        |event| match event {
            DfsEvent::TreeEdge(from, to) | DfsEvent::CrossForwardEdge(from, to) => {
                edges.push([from.index(), to.index()])
            }
            DfsEvent::BackEdge(from, to) => edges.push([to.index(), from.index()]),
            _ => {}
        },
    );
    edges
}

fn sugiyama(nodes: &[Node], count: usize, mut edges: Vec<[usize; 2]>, config: Config) -> Placement {
    edges.sort_unstable();
    edges.dedup();
    let vertices: Vec<_> = (0..count as u32).map(|vertex| (vertex, (0.0, 0.0))).collect();
    let edges: Vec<_> = edges.into_iter().map(|[from, to]| (from as u32, to as u32)).collect();
    let config = Config { vertex_spacing: 1.0, ..config };
    let mut placement = vec![(0, (0, 0)); count];
    for (component, _, _) in rust_sugiyama::from_vertices_and_edges(&vertices, &edges, &config) {
        let Some(&(first, (_, rank))) = component.iter().min_by_key(|&&(vertex, _)| vertex) else {
            continue;
        };
        let shift = (rank as usize + usize::from(matches!(nodes[first], Node::Transition(_)))) % 2;
        for (vertex, (across, rank)) in component {
            placement[vertex] = (rank as usize + shift, (first, (across * 64.0) as i64));
        }
    }
    placement
}

/// For a large net: each node's column is its distance from a root, ignoring directions. In a
/// bipartite graph every arc then joins neighbouring columns, so there are no bends.
fn by_distance(count: usize, ends: &[[usize; 2]], roots: &[usize]) -> Placement {
    let mut neighbours = vec![Vec::new(); count];
    for &[from, to] in ends {
        neighbours[from].push(to);
        neighbours[to].push(from);
    }
    let (mut placement, mut visited) = (vec![None; count], 0);
    for &root in roots {
        let mut queue = VecDeque::from([(root, 0)]);
        while let Some((vertex, column)) = queue.pop_front() {
            if placement[vertex].is_none() {
                visited += 1;
                placement[vertex] = Some((column, (visited, 0)));
                queue.extend(neighbours[vertex].iter().map(|&next| (next, column + 1)));
            }
        }
    }
    placement.into_iter().flatten().collect()
}

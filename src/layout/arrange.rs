//! Which column each vertex is in, and the order within the columns.
//!
//! `rust-sugiyama` does both. `ascii-dag` can route arcs as well, but merges those that share
//! a node, after which a reader cannot tell which leads where.

use std::collections::VecDeque;

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{DfsEvent, depth_first_search};
use rust_sugiyama::configure::Config;

use super::graph::Columns;
use super::sides::Sides;
use super::untangle::untangle;

/// Past this many bends, Sugiyama's method takes too long to wait for at a key press.
const MOST_BENDS: usize = 300;

/// The source and the target.
type Edge = [usize; 2];

/// A part of a graph, with its nodes as bare numbers.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub kind: Columns,
    pub vertices: usize,
    pub first_transition: usize,
    pub arcs: Vec<Edge>,
    /// Where walks start, in order of preference. Every vertex is among them.
    pub roots: Vec<usize>,
}

#[derive(Clone)]
pub(super) struct Arrangement {
    /// The vertices of each column, from top to bottom.
    pub columns: Vec<Vec<usize>>,
    /// The vertices of each arc, from its source.
    pub paths: Vec<Vec<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// Sugiyama's method, and then untangling.
    Full,
    /// One breadth-first walk.
    Linear,
}

/// Where a vertex goes. A column is sorted by `group`, and then by `across`.
#[derive(Clone, Copy, Default)]
struct Slot {
    column: usize,
    group: usize,
    across: i64,
}

struct Placement {
    /// The slot of each vertex.
    slots: Vec<Slot>,
    /// The vertices of each arc, from its source.
    paths: Vec<Vec<usize>>,
}

pub(super) fn arrange(shape: &Shape, effort: Effort) -> Arrangement {
    let tries_sugiyama =
        effort == Effort::Full && shape.kind == Columns::Alternating && !shape.arcs.is_empty();
    let placement = if tries_sugiyama { layered(shape) } else { None };
    let placement = placement.unwrap_or_else(|| by_distance(shape));
    let mut columns = placement.columns();
    if effort == Effort::Full {
        untangle(&mut columns, &placement.hops());
    }
    Arrangement { columns, paths: placement.paths }
}

impl Placement {
    fn columns(&self) -> Vec<Vec<usize>> {
        let count = self.slots.iter().map(|slot| slot.column + 1).max().unwrap_or(0);
        let mut columns = vec![Vec::new(); count];
        for (vertex, slot) in self.slots.iter().enumerate() {
            columns[slot.column].push(vertex);
        }
        for column in &mut columns {
            column.sort_by_key(|&vertex| (self.slots[vertex].group, self.slots[vertex].across));
        }
        columns
    }

    /// The two vertices of each stretch of each arc.
    fn hops(&self) -> Vec<Sides<usize>> {
        let hop = |pair: &[usize]| {
            if self.slots[pair[0]].column < self.slots[pair[1]].column {
                Sides { left: pair[0], right: pair[1] }
            } else {
                Sides { left: pair[1], right: pair[0] }
            }
        };
        self.paths.iter().flat_map(|path| path.windows(2)).map(hop).collect()
    }
}

/// The library reports no bends, so it runs twice: for the columns, and then with a vertex
/// wherever an arc crosses one. `None` if there are too many bends, or if a stretch of an arc
/// does not join neighbouring columns.
fn layered(shape: &Shape) -> Option<Placement> {
    // Only the columns are wanted from the first run, so it skips the slow part of ordering them.
    let quick = Config { transpose: false, ..Config::default() };
    let first = sugiyama(shape, shape.vertices, acyclic(shape), quick);
    let mut count = shape.vertices;
    let mut edges = Vec::new();
    let mut paths = Vec::new();
    for &[from, to] in &shape.arcs {
        let bends = first[from].column.abs_diff(first[to].column).checked_sub(1)?;
        let mut path = vec![from];
        path.extend(count..count + bends);
        path.push(to);
        count += bends;
        let rightwards = first[from].column < first[to].column;
        for pair in path.windows(2) {
            edges.push(if rightwards { [pair[0], pair[1]] } else { [pair[1], pair[0]] });
        }
        paths.push(path);
    }
    if count - shape.vertices > MOST_BENDS {
        return None;
    }
    let slots = sugiyama(shape, count, edges.clone(), Config::default());
    let joins_neighbours = |&[left, right]: &Edge| slots[left].column + 1 == slots[right].column;
    edges.iter().all(joins_neighbours).then_some(Placement { slots, paths })
}

/// The arcs, with those turned round that close a cycle in a walk from the roots.
fn acyclic(shape: &Shape) -> Vec<Edge> {
    let mut graph = DiGraph::<(), ()>::new();
    for _ in 0..shape.vertices {
        graph.add_node(());
    }
    // `petgraph` follows the edge that was added last first.
    graph.extend_with_edges(shape.arcs.iter().rev().map(|&[from, to]| (from as u32, to as u32)));
    let roots = shape.roots.iter().map(|&root| NodeIndex::new(root));
    let mut edges = Vec::new();
    depth_first_search(&graph, roots, |event| match event {
        DfsEvent::TreeEdge(from, to) | DfsEvent::CrossForwardEdge(from, to) => {
            edges.push([from.index(), to.index()])
        }
        DfsEvent::BackEdge(from, to) => edges.push([to.index(), from.index()]),
        _ => {}
    });
    edges
}

/// The slot of each of `count` vertices. Each connected component is a group.
fn sugiyama(shape: &Shape, count: usize, mut edges: Vec<Edge>, config: Config) -> Vec<Slot> {
    edges.sort_unstable();
    edges.dedup();
    let vertices: Vec<_> = (0..count as u32).map(|vertex| (vertex, (0.0, 0.0))).collect();
    let edges: Vec<_> = edges.into_iter().map(|[from, to]| (from as u32, to as u32)).collect();
    let config = Config { vertex_spacing: 1.0, ..config };
    let mut slots = vec![Slot::default(); count];
    for (component, _, _) in rust_sugiyama::from_vertices_and_edges(&vertices, &edges, &config) {
        let Some(&(first, (_, rank))) = component.iter().min_by_key(|&&(vertex, _)| vertex) else {
            continue;
        };
        // The component moves over by one column if its places would be in the odd ones.
        let is_transition = first >= shape.first_transition;
        let shift = (rank as usize + usize::from(is_transition)) % 2;
        for (vertex, (across, rank)) in component {
            let column = rank as usize + shift;
            slots[vertex] = Slot { column, group: first, across: (across * 64.0) as i64 };
        }
    }
    slots
}

/// Each node's column is its distance from a root, or the next that none of its neighbours is in.
/// For a large net directions are ignored. Every arc of a bipartite graph then joins neighbouring
/// columns, so there are no bends.
fn by_distance(shape: &Shape) -> Placement {
    let mut neighbours = vec![Vec::new(); shape.vertices];
    let mut successors = vec![Vec::new(); shape.vertices];
    for &[from, to] in &shape.arcs {
        neighbours[from].push(to);
        neighbours[to].push(from);
        successors[from].push(to);
    }
    let followed = if shape.kind == Columns::Alternating { &neighbours } else { &successors };
    let mut slots: Vec<Option<Slot>> = vec![None; shape.vertices];
    let mut visited = 0;
    for &root in &shape.roots {
        let mut queue = VecDeque::from([(root, 0)]);
        while let Some((vertex, mut column)) = queue.pop_front() {
            if slots[vertex].is_some() {
                continue;
            }
            while neighbours[vertex]
                .iter()
                .any(|&other| slots[other].is_some_and(|slot| slot.column == column))
            {
                column += 1;
            }
            visited += 1;
            slots[vertex] = Some(Slot { column, group: visited, across: 0 });
            queue.extend(followed[vertex].iter().map(|&next| (next, column + 1)));
        }
    }
    with_bends(slots.into_iter().flatten().collect(), &shape.arcs)
}

/// Adds a vertex wherever an arc crosses a column.
fn with_bends(mut slots: Vec<Slot>, arcs: &[Edge]) -> Placement {
    let mut paths = Vec::new();
    for &[from, to] in arcs {
        let start = slots[from];
        let end = slots[to].column;
        let mut path = vec![from];
        for distance in 1..start.column.abs_diff(end) {
            let column =
                if start.column < end { start.column + distance } else { start.column - distance };
            path.push(slots.len());
            slots.push(Slot { column, group: usize::MAX, across: 0 });
        }
        path.push(to);
        paths.push(path);
    }
    Placement { slots, paths }
}

//! One part of a graph in columns, with each arc as a chain through the columns that it crosses.

use hashbrown::HashMap;

use super::arrange::{Arrangement, Effort, Shape, arrange};
use super::graph::{Columns, Graph};
use super::sides::Sides;

/// Past this many nodes or arcs, Sugiyama's method takes too long to wait for at a key press.
const MOST_NODES: usize = 400;

/// The vertices are the nodes, by their position, and then the bends of long arcs.
pub(super) struct Layers<N, L> {
    pub kind: Columns,
    pub nodes: Vec<N>,
    pub column_of: Vec<usize>,
    /// The vertices of each column, from top to bottom.
    pub columns: Vec<Vec<usize>>,
    pub chains: Vec<Chain<L>>,
}

/// An arc as the vertices that it passes, one per column, from left to right.
pub(super) struct Chain<L> {
    pub link: L,
    pub vertices: Vec<usize>,
    pub leftwards: bool,
}

/// A stretch of an arc between two neighbouring columns.
pub(super) struct Hop {
    pub chain: usize,
    pub vertices: Sides<usize>,
}

/// The parts laid out so far, by their shape, so that copies cost nothing.
#[derive(Default)]
pub(super) struct Known {
    shapes: HashMap<Shape, Arrangement>,
    /// The sum of the squared sizes of those that got the full effort, which is about their cost.
    spent: usize,
}

impl<N: Copy + Ord, L: Copy> Layers<N, L> {
    pub fn of<G: Graph<Node = N, Link = L>>(graph: &G) -> Self {
        Self::of_part(graph, graph.nodes(), graph.links(), &mut Known::default())
    }

    /// `nodes` are sorted.
    pub fn of_part<G: Graph<Node = N, Link = L>>(
        graph: &G,
        nodes: Vec<N>,
        links: Vec<L>,
        known: &mut Known,
    ) -> Self {
        let Arrangement { columns, paths } = known.arrangement(shape(graph, &nodes, &links));
        let mut column_of = vec![0; columns.iter().map(Vec::len).sum()];
        for (at, column) in columns.iter().enumerate() {
            for &vertex in column {
                column_of[vertex] = at;
            }
        }
        let mut chains = Vec::with_capacity(links.len());
        for (link, mut vertices) in links.into_iter().zip(paths) {
            let leftwards = column_of[vertices[0]] > column_of[vertices[1]];
            vertices.sort_by_key(|&vertex| column_of[vertex]);
            chains.push(Chain { link, vertices, leftwards });
        }
        Self { kind: G::COLUMNS, nodes, column_of, columns, chains }
    }

    /// `None` for a bend.
    pub fn node(&self, vertex: usize) -> Option<N> {
        self.nodes.get(vertex).copied()
    }

    /// Chain by chain, each from left to right.
    pub fn hops(&self) -> impl Iterator<Item = Hop> + '_ {
        self.chains.iter().enumerate().flat_map(|(at, chain)| {
            let pairs = chain.vertices.windows(2);
            pairs.map(move |pair| Hop {
                chain: at,
                vertices: Sides { left: pair[0], right: pair[1] },
            })
        })
    }
}

fn shape<G: Graph>(graph: &G, nodes: &[G::Node], links: &[G::Link]) -> Shape {
    let vertex = |node| nodes.partition_point(|&other| other < node);
    let all = 0..nodes.len();
    Shape {
        kind: G::COLUMNS,
        vertices: nodes.len(),
        first_transition: nodes.partition_point(|&node| !G::is_transition(node)),
        arcs: links.iter().map(|&link| G::ends(link).map(vertex)).collect(),
        roots: all.clone().filter(|&at| graph.is_root(nodes[at])).chain(all).collect(),
    }
}

impl Known {
    fn arrangement(&mut self, shape: Shape) -> Arrangement {
        if let Some(known) = self.shapes.get(&shape) {
            return known.clone();
        }
        let effort = self.afford(shape.vertices.max(shape.arcs.len()));
        let arrangement = arrange(&shape, effort);
        self.shapes.insert(shape, arrangement.clone());
        arrangement
    }

    /// All the parts of a net share one budget.
    fn afford(&mut self, size: usize) -> Effort {
        let cost = size.pow(2);
        if self.spent + cost > MOST_NODES * MOST_NODES {
            return Effort::Linear;
        }
        self.spent += cost;
        Effort::Full
    }
}

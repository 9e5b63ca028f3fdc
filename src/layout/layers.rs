//! One part of a net in columns, with each arc as a chain through the columns that it crosses.

use hashbrown::HashMap;

use super::arrange::{Arrangement, Effort, Shape, arrange};
use super::sides::Sides;
use super::{Link, Node};
use crate::net::Net;

/// Past this many nodes or arcs, Sugiyama's method takes too long to wait for at a key press.
const MOST_NODES: usize = 400;

/// The vertices are the nodes, by their position, and then the bends of long arcs. Places are in
/// even columns and transitions in odd ones.
pub(super) struct Layers {
    pub nodes: Vec<Node>,
    pub column_of: Vec<usize>,
    /// The vertices of each column, from top to bottom.
    pub columns: Vec<Vec<usize>>,
    pub chains: Vec<Chain>,
}

/// An arc as the vertices that it passes, one per column, from left to right.
pub(super) struct Chain {
    pub link: Link,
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

impl Layers {
    pub fn of(net: &Net) -> Self {
        let nodes = Node::all(net).collect();
        let links = Link::all(net).collect();
        Self::of_part(net, nodes, links, &mut Known::default())
    }

    /// `nodes` are in the order of their indices.
    pub fn of_part(net: &Net, nodes: Vec<Node>, links: Vec<Link>, known: &mut Known) -> Self {
        let Arrangement { columns, paths } = known.arrangement(&nodes, shape(net, &nodes, &links));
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
        Self { nodes, column_of, columns, chains }
    }

    /// `None` for a bend.
    pub fn node(&self, vertex: usize) -> Option<Node> {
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

fn shape(net: &Net, nodes: &[Node], links: &[Link]) -> Shape {
    let index = |node: Node| node.index(net.places.len());
    let vertex = |node: Node| nodes.partition_point(|&other| index(other) < index(node));
    let arcs = links.iter().map(|link| [link.from(), link.to()].map(vertex)).collect();
    // The flow starts where the bases do.
    let is_marked =
        |&at: &usize| matches!(nodes[at], Node::Place(place) if !net.initial(place).is_empty());
    let roots = (0..nodes.len()).filter(is_marked).chain(0..nodes.len()).collect();
    Shape { arcs, roots }
}

impl Known {
    fn arrangement(&mut self, nodes: &[Node], shape: Shape) -> Arrangement {
        if let Some(known) = self.shapes.get(&shape) {
            return known.clone();
        }
        let effort = self.afford(nodes.len().max(shape.arcs.len()));
        let arrangement = arrange(nodes, &shape, effort);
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

//! A net as points and bends, for figures, spaced by how large its parts are.

use hashbrown::HashSet;

use super::layers::{Chain, Layers};
use super::rows::{self, Anchor};
use super::{Link, Node, Point};
use crate::net::Net;

/// In centimetres, as are all lengths here.
const ROW: f32 = 0.25;
const BEND_HEIGHT: f32 = 0.5;

#[derive(Clone, Copy)]
pub struct Extent {
    pub width: f32,
    pub height: f32,
}

/// How much room the parts of a figure take.
pub trait Measure {
    /// The room for a node with its name and history.
    fn node(&self, node: Node) -> Extent;
    /// The width of the gap that an arc's label needs.
    fn label(&self, link: Link) -> f32;
}

/// One unit for each column and each node.
pub struct Even;

impl Measure for Even {
    fn node(&self, _: Node) -> Extent {
        Extent { width: 0.0, height: 1.0 }
    }

    fn label(&self, _: Link) -> f32 {
        1.0
    }
}

pub struct Path {
    pub link: Link,
    /// In order from the arc's source.
    pub bends: Vec<Point>,
    /// Another arc joins the same two nodes the other way.
    pub has_opposite: bool,
}

pub struct Sketch {
    /// The middle of each vertex.
    positions: Vec<Point>,
    places: usize,
    paths: Vec<Path>,
    pub height: f32,
}

impl Sketch {
    pub fn of(net: &Net, measure: &impl Measure) -> Self {
        let layers = Layers::of(net);
        let heights = heights_in_rows(&layers, measure);
        let middle = |vertex: usize| Anchor { vertex, offset: heights[vertex] / 2 };
        let ties: Vec<_> = layers.hops().map(|hop| hop.vertices.map(middle)).collect();
        let tops = rows::assign(&layers, &heights, &ties);
        let column_middles = columns(&layers, measure);
        let position = |vertex: usize| Point {
            x: column_middles[layers.column_of[vertex]],
            y: middle(vertex).row(&tops) as f32 * ROW,
        };
        let positions: Vec<_> = (0..heights.len()).map(position).collect();
        Self {
            paths: paths(&layers.chains, &positions),
            positions,
            places: net.places.len(),
            height: rows::height(&tops, &heights) as f32 * ROW,
        }
    }

    pub fn position(&self, node: Node) -> Point {
        self.positions[node.index(self.places)]
    }

    pub fn paths(&self) -> &[Path] {
        &self.paths
    }
}

/// Each is even, so that the middle of a vertex is a whole number of rows below its top.
fn heights_in_rows(layers: &Layers<Node, Link>, measure: &impl Measure) -> Vec<i32> {
    let rows = |vertex| {
        let height = layers.node(vertex).map_or(BEND_HEIGHT, |node| measure.node(node).height);
        2 * (height / ROW / 2.0).ceil() as i32
    };
    (0..layers.column_of.len()).map(rows).collect()
}

/// The middle of each column.
fn columns(layers: &Layers<Node, Link>, measure: &impl Measure) -> Vec<f32> {
    let mut gaps = vec![0.0f32; layers.columns.len()];
    for chain in &layers.chains {
        // A label lies on the stretch at its arc's source.
        let stretch = if chain.leftwards { chain.vertices.len() - 2 } else { 0 };
        let gap = &mut gaps[layers.column_of[chain.vertices[stretch]]];
        *gap = gap.max(measure.label(chain.link));
    }
    let mut middles = Vec::new();
    let mut right = 0.0;
    for (column, gap) in layers.columns.iter().zip(gaps) {
        let nodes = column.iter().filter_map(|&vertex| layers.node(vertex));
        let width = nodes.map(|node| measure.node(node).width).fold(0.0, f32::max);
        middles.push(right + width / 2.0);
        right += width + gap;
    }
    middles
}

fn paths(chains: &[Chain<Link>], positions: &[Point]) -> Vec<Path> {
    let links = chains.iter().map(|chain| chain.link);
    let arcs: HashSet<_> = links.map(|link| (link.transition, link.place, link.is_input)).collect();
    let path = |chain: &Chain<Link>| {
        let inner = &chain.vertices[1..chain.vertices.len() - 1];
        let mut bends: Vec<_> = inner.iter().map(|&vertex| positions[vertex]).collect();
        if chain.leftwards {
            bends.reverse();
        }
        let link = chain.link;
        let has_opposite = arcs.contains(&(link.transition, link.place, !link.is_input));
        Path { link, bends, has_opposite }
    };
    chains.iter().map(path).collect()
}

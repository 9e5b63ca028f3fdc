//! A net as points and bends, for figures. A column is one unit wide, and a node one unit high.

use hashbrown::HashSet;

use super::layers::Layers;
use super::{Link, Node, rows};
use crate::net::Net;

/// Rightwards and downwards.
pub type Position = (f32, f32);

/// Rows in one unit.
const UNIT: i32 = 4;

pub struct Path {
    pub link: Link,
    /// From its source on.
    pub bends: Vec<Position>,
    /// Another arc joins the same two nodes the other way.
    pub has_opposite: bool,
}

pub struct Sketch {
    positions: Vec<Position>,
    places: usize,
    paths: Vec<Path>,
}

impl Sketch {
    pub fn of(net: &Net) -> Self {
        let layers = Layers::of(net);
        let height = |vertex| if vertex < layers.nodes.len() { UNIT } else { UNIT / 2 };
        let heights: Vec<i32> = (0..layers.column_of.len()).map(height).collect();
        let ties: Vec<_> = layers
            .hops()
            .map(|(_, ends)| ends.map(|vertex| (vertex, heights[vertex] / 2)))
            .collect();
        let tops = rows::assign(&layers, &heights, &ties);
        let position = |vertex: usize| {
            (
                layers.column_of[vertex] as f32,
                (tops[vertex] + heights[vertex] / 2) as f32 / UNIT as f32,
            )
        };
        let key = |link: Link, is_input| (link.transition, link.place, is_input);
        let links: HashSet<_> =
            layers.chains.iter().map(|chain| key(chain.link, chain.link.is_input)).collect();
        let paths = layers.chains.iter().map(|chain| {
            let mut bends: Vec<_> =
                chain.vertices[1..chain.vertices.len() - 1].iter().map(|&v| position(v)).collect();
            if chain.leftwards {
                bends.reverse();
            }
            Path {
                link: chain.link,
                bends,
                has_opposite: links.contains(&key(chain.link, !chain.link.is_input)),
            }
        });
        Self {
            paths: paths.collect(),
            positions: (0..heights.len()).map(position).collect(),
            places: net.places.len(),
        }
    }

    pub fn position(&self, node: Node) -> Position {
        self.positions[node.index(self.places)]
    }

    pub fn paths(&self) -> &[Path] {
        &self.paths
    }

    pub fn width(&self) -> f32 {
        self.positions.iter().map(|position| position.0).fold(0.0, f32::max)
    }

    pub fn height(&self) -> f32 {
        self.positions.iter().map(|position| position.1).fold(0.0, f32::max)
    }
}

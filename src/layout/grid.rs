//! A net on a grid of character cells. Every arc has a line of its own from end to end.

use super::channel::{self, Turn};
use super::layers::Layers;
use super::{Link, Node, rows};
use crate::net::Net;

/// Inside a pane on a terminal of 80 columns.
const USUAL_WIDTH: i32 = 78;

/// A column and a row.
pub type Cell = (i32, i32);

/// The box of a node, with its border.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame {
    pub node: Node,
    pub corner: Cell,
    pub width: i32,
    pub height: i32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wire {
    pub link: Link,
    /// From the border of its source, by each corner, to the border of its target.
    pub points: Vec<Cell>,
    /// Where its label starts, on the stretch next to its transition.
    pub label: Cell,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid {
    frames: Vec<Frame>,
    places: usize,
    pub wires: Vec<Wire>,
    pub width: i32,
    pub height: i32,
}

/// The gap to the right of a column.
#[derive(Clone, Copy, Default)]
struct Gap {
    label: i32,
    first_track: i32,
    track_spacing: i32,
    label_start: i32,
}

impl Grid {
    /// `inside` is the width within a node's border, and `label` that of an arc's label.
    pub fn of(net: &Net, inside: impl Fn(Node) -> i32, label: impl Fn(Link) -> i32) -> Self {
        let layers = Layers::of(net);
        let spaced = |air| Self::spaced(net, &layers, air, &inside, &label);
        let roomy = spaced(1);
        // Closer lines are worth it only where they save panning on the usual terminal.
        let near_miss = (USUAL_WIDTH + 1..2 * USUAL_WIDTH).contains(&roomy.width);
        near_miss.then(|| spaced(0)).filter(|tight| tight.width <= USUAL_WIDTH).unwrap_or(roomy)
    }

    /// `air` is the cells between two upright lines, and between one and a label.
    fn spaced(
        net: &Net,
        layers: &Layers,
        air: i32,
        inside: impl Fn(Node) -> i32,
        label: impl Fn(Link) -> i32,
    ) -> Self {
        let hops: Vec<_> = layers.hops().collect();
        let (heights, ties) = ports(layers, &hops);
        let tops = rows::assign(layers, &heights, &ties);
        let rows = |hop: usize| ties[hop].map(|(vertex, offset)| tops[vertex] + offset);

        let mut gaps = vec![Gap::default(); layers.columns.len()];
        let mut crossing = vec![Vec::new(); layers.columns.len()];
        let ends_at_transition = |ends: [usize; 2]| {
            ends.iter().any(|&v| matches!(layers.nodes.get(v), Some(Node::Transition(_))))
        };
        for (hop, &(chain, ends)) in hops.iter().enumerate() {
            let column = layers.column_of[ends[0]];
            crossing[column].push(hop);
            if ends_at_transition(ends) {
                gaps[column].label = gaps[column].label.max(label(layers.chains[chain].link));
            }
        }

        let width_of = |vertex: usize| layers.nodes.get(vertex).map_or(0, |&node| inside(node) + 2);
        let (mut x, mut lefts, mut turns) =
            (0, vec![0; heights.len()], vec![Vec::<Turn>::new(); hops.len()]);
        for (column, vertices) in layers.columns.iter().enumerate() {
            let widest = vertices.iter().map(|&vertex| width_of(vertex)).max().unwrap_or(0);
            vertices.iter().for_each(|&vertex| lefts[vertex] = x + (widest - width_of(vertex)) / 2);
            let (routed, tracks) =
                channel::route(&crossing[column].iter().map(|&hop| rows(hop)).collect::<Vec<_>>());
            crossing[column].iter().zip(routed).for_each(|(&hop, routed)| turns[hop] = routed);
            x += widest;
            if !crossing[column].is_empty() {
                x = gaps[column].arrange(x, tracks, air, column % 2 == 1);
            }
        }

        let frame = |(vertex, &node): (usize, &Node)| Frame {
            node,
            corner: (lefts[vertex], tops[vertex]),
            width: width_of(vertex),
            height: heights[vertex],
        };
        let mut wires: Vec<_> = layers
            .chains
            .iter()
            .map(|c| Wire { link: c.link, points: Vec::new(), label: (0, 0) })
            .collect();
        for (hop, &(chain, [left, right])) in hops.iter().enumerate() {
            let (wire, column, [mut row, last_row]) =
                (&mut wires[chain], layers.column_of[left], rows(hop));
            if ends_at_transition([left, right]) {
                wire.label =
                    (gaps[column].label_start, if column % 2 == 1 { row } else { last_row });
            }
            if left < layers.nodes.len() {
                wire.points.push((lefts[left] + width_of(left) - 1, row));
            }
            for turn in &turns[hop] {
                let x = gaps[column].first_track + turn.track * gaps[column].track_spacing;
                wire.points.extend([(x, std::mem::replace(&mut row, turn.row)), (x, turn.row)]);
            }
            if right < layers.nodes.len() {
                wire.points.push((lefts[right], row));
            }
        }
        wires
            .iter_mut()
            .zip(&layers.chains)
            .filter(|(_, chain)| chain.leftwards)
            .for_each(|(wire, _)| wire.points.reverse());
        let bottoms = tops.iter().zip(&heights).map(|(top, height)| top + height);
        let height =
            bottoms.chain(turns.iter().flatten().map(|turn| turn.row + 1)).max().unwrap_or(0);
        Self {
            frames: layers.nodes.iter().enumerate().map(frame).collect(),
            places: net.places.len(),
            wires,
            width: x,
            height,
        }
    }

    pub fn frames(&self) -> &[Frame] {
        &self.frames
    }

    pub fn frame(&self, node: Node) -> Frame {
        self.frames[node.index(self.places)]
    }
}

impl Gap {
    /// Lays out the tracks and the labels from `x` on, with a cell for an arrowhead at each
    /// end, and returns where the gap ends.
    fn arrange(&mut self, x: i32, tracks: i32, air: i32, labels_first: bool) -> i32 {
        self.track_spacing = if tracks > 3 { 1 } else { 1 + air };
        let turning = if tracks == 0 { 0 } else { (tracks - 1) * self.track_spacing + 1 };
        let (labels, between) = (self.label + 1, tracks.min(air));
        (self.label_start, self.first_track) = match labels_first {
            true => (x + 2, x + 1 + labels + between),
            false => (x + 1 + turning + between, x + 1),
        };
        x + 2 + turning + between + labels
    }
}

/// Gives each arc its own row at each end, in the order of what it leads to. Returns the height
/// that this gives each vertex, and the rows.
fn ports(layers: &Layers, hops: &[(usize, [usize; 2])]) -> (Vec<i32>, Vec<rows::Tie>) {
    let mut rank = vec![0; layers.column_of.len()];
    layers
        .columns
        .iter()
        .flat_map(|column| column.iter().enumerate())
        .for_each(|(at, &vertex)| rank[vertex] = at);
    let mut sides: Vec<[Vec<usize>; 2]> = vec![Default::default(); rank.len()];
    for (hop, (_, ends)) in hops.iter().enumerate() {
        (0..2).for_each(|end| sides[ends[end]][end].push(hop));
    }
    let mut ties: Vec<rows::Tie> =
        hops.iter().map(|(_, ends)| ends.map(|vertex| (vertex, 0))).collect();
    let mut heights = vec![1; rank.len()];
    for (vertex, sides) in sides.iter_mut().enumerate().take(layers.nodes.len()) {
        let inside = sides.iter().map(Vec::len).max().unwrap_or(0).max(1);
        heights[vertex] = inside as i32 + 2;
        for (end, side) in sides.iter_mut().enumerate() {
            side.sort_by_key(|&hop| rank[hops[hop].1[1 - end]]);
            (1 + (inside - side.len()) as i32 / 2..)
                .zip(&*side)
                .for_each(|(row, &hop)| ties[hop][end].1 = row);
        }
    }
    (heights, ties)
}

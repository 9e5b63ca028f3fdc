//! One part of a graph on a grid of character cells. Every arc has a line of its own from end to end.

use super::channel::{self, Turn};
use super::drawing::{Drawing, Frame, Wire};
use super::graph::Columns;
use super::layers::{Chain, Hop, Layers};
use super::ports::{self, Ports};
use super::rows::{self, Tie};
use super::sides::{Side, Sides};
use super::{Link, Node};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    /// With a cell between two upright lines, and between one and a label.
    Roomy,
    Close,
    /// A label can touch a box.
    Tight,
}

pub struct Sizes<'a, N = Node, L = Link> {
    pub spacing: Spacing,
    /// The width within a node's border.
    pub inside: &'a dyn Fn(N) -> i32,
    /// The least height within its border.
    pub lines: &'a dyn Fn(N) -> i32,
    pub label: &'a dyn Fn(L) -> i32,
}

/// The drawing, and the columns of cells at which it can be folded.
pub(super) fn draw<N: Copy + Ord, L: Copy>(
    layers: &Layers<N, L>,
    sizes: &Sizes<N, L>,
) -> (Drawing<N, L>, Vec<i32>) {
    let grid = Grid::new(layers, sizes);
    let across = grid.across();
    let drawing = Drawing {
        frames: grid.frames(&across),
        wires: grid.wires(&across),
        width: across.width,
        height: grid.height(&across),
    };
    (drawing, across.cuts)
}

/// A part whose rows are settled.
struct Grid<'a, N, L> {
    layers: &'a Layers<N, L>,
    sizes: &'a Sizes<'a, N, L>,
    hops: Vec<Hop>,
    /// The two ends of each hop.
    ties: Vec<Tie>,
    /// The first row of each vertex.
    tops: Vec<i32>,
    heights: Vec<i32>,
}

/// Where everything lies from left to right.
struct Across {
    /// The first cell of each vertex.
    lefts: Vec<i32>,
    /// The gap to the right of each column.
    gaps: Vec<Gap>,
    /// The turns of each hop.
    turns: Vec<Vec<Turn>>,
    cuts: Vec<i32>,
    width: i32,
}

impl<'a, N: Copy + Ord, L: Copy> Grid<'a, N, L> {
    fn new(layers: &'a Layers<N, L>, sizes: &'a Sizes<'a, N, L>) -> Self {
        let hops: Vec<_> = layers.hops().collect();
        let Ports { heights, ties } = ports::assign(layers, &hops, sizes.lines);
        let tops = rows::assign(layers, &heights, &ties);
        Self { layers, sizes, hops, ties, tops, heights }
    }

    fn rows(&self, hop: usize) -> Sides<i32> {
        self.ties[hop].map(|end| end.row(&self.tops))
    }

    /// With its border. A bend has no width.
    fn width_of(&self, vertex: usize) -> i32 {
        self.layers.node(vertex).map_or(0, |node| (self.sizes.inside)(node) + 2)
    }

    /// The side on which the labels lie, in the gap to the right of `column`.
    fn label_side(&self, column: usize) -> Side {
        let has_transitions = self.layers.kind == Columns::Alternating && column % 2 == 1;
        if has_transitions { Side::Left } else { Side::Right }
    }

    /// Just one hop of each arc has a node on the side of the labels.
    fn has_label(&self, hop: &Hop) -> bool {
        let side = self.label_side(self.layers.column_of[hop.vertices.left]);
        self.layers.node(hop.vertices[side]).is_some()
    }

    fn widest_label(&self, hops: &[usize]) -> i32 {
        let labelled = hops.iter().map(|&hop| &self.hops[hop]).filter(|hop| self.has_label(hop));
        labelled.map(|hop| (self.sizes.label)(self.layers.chains[hop.chain].link)).fold(0, i32::max)
    }

    /// For each column, the hops that cross the gap to its right.
    fn crossing(&self) -> Vec<Vec<usize>> {
        let mut crossing = vec![Vec::new(); self.layers.columns.len()];
        for (at, hop) in self.hops.iter().enumerate() {
            crossing[self.layers.column_of[hop.vertices.left]].push(at);
        }
        crossing
    }

    fn across(&self) -> Across {
        let mut lefts = vec![0; self.heights.len()];
        let mut gaps = vec![Gap::default(); self.layers.columns.len()];
        let mut turns = vec![Vec::new(); self.hops.len()];
        let mut cuts = Vec::new();
        let mut x = 0;
        for (column, hops) in self.crossing().into_iter().enumerate() {
            let vertices = &self.layers.columns[column];
            let widest = vertices.iter().map(|&vertex| self.width_of(vertex)).max().unwrap_or(0);
            for &vertex in vertices {
                lefts[vertex] = x + (widest - self.width_of(vertex)) / 2;
            }
            x += widest;
            if hops.is_empty() {
                continue;
            }
            let rows: Vec<_> = hops.iter().map(|&hop| self.rows(hop)).collect();
            let routing = channel::route(&rows);
            for (&hop, routed) in hops.iter().zip(routing.turns) {
                turns[hop] = routed;
            }
            cuts.push(x + 1);
            let label_width = self.widest_label(&hops);
            let spacing = self.sizes.spacing;
            gaps[column] =
                Gap::new(x, routing.tracks, label_width, self.label_side(column), spacing);
            x = gaps[column].end;
        }
        Across { lefts, gaps, turns, cuts, width: x }
    }

    fn frames(&self, across: &Across) -> Vec<Frame<N>> {
        let frame = |(vertex, &node): (usize, &N)| Frame {
            node,
            corner: (across.lefts[vertex], self.tops[vertex]),
            width: self.width_of(vertex),
            height: self.heights[vertex],
        };
        self.layers.nodes.iter().enumerate().map(frame).collect()
    }

    fn wires(&self, across: &Across) -> Vec<Wire<L>> {
        let unlaid = |chain: &Chain<L>| Wire {
            link: chain.link,
            points: Vec::new(),
            label: (0, 0),
            label_width: (self.sizes.label)(chain.link),
        };
        let mut wires: Vec<_> = self.layers.chains.iter().map(unlaid).collect();
        for (at, hop) in self.hops.iter().enumerate() {
            self.extend_wire(&mut wires[hop.chain], at, across);
        }
        for (wire, chain) in wires.iter_mut().zip(&self.layers.chains) {
            if chain.leftwards {
                wire.points.reverse();
            }
        }
        wires
    }

    /// Adds the points of one hop, from left to right. A line runs straight through a bend.
    fn extend_wire(&self, wire: &mut Wire<L>, hop: usize, across: &Across) {
        let Sides { left, right } = self.hops[hop].vertices;
        let column = self.layers.column_of[left];
        let gap = &across.gaps[column];
        let rows = self.rows(hop);
        if self.has_label(&self.hops[hop]) {
            wire.label = (gap.label_start, rows[self.label_side(column)]);
        }
        let mut row = rows.left;
        if self.layers.node(left).is_some() {
            wire.points.push((across.lefts[left] + self.width_of(left) - 1, row));
        }
        for turn in &across.turns[hop] {
            let x = gap.first_track + turn.track * gap.track_spacing;
            wire.points.extend([(x, row), (x, turn.row)]);
            row = turn.row;
        }
        if self.layers.node(right).is_some() {
            wire.points.push((across.lefts[right], row));
        }
    }

    /// A wire that steps aside can run below every box.
    fn height(&self, across: &Across) -> i32 {
        let below_turns = across.turns.iter().flatten().map(|turn| turn.row + 1);
        below_turns.fold(rows::height(&self.tops, &self.heights), i32::max)
    }
}

/// The cells between two columns.
#[derive(Clone, Copy, Default)]
struct Gap {
    first_track: i32,
    track_spacing: i32,
    label_start: i32,
    /// The first cell of the next column.
    end: i32,
}

impl Gap {
    /// Lays out the tracks and the labels from `x` on, with a cell for an arrowhead at each end.
    fn new(x: i32, tracks: i32, label_width: i32, label_side: Side, spacing: Spacing) -> Self {
        let air = i32::from(spacing == Spacing::Roomy);
        let beside_box = i32::from(spacing != Spacing::Tight);
        let track_spacing = if tracks > 3 { 1 } else { 1 + air };
        let turning = if tracks == 0 { 0 } else { (tracks - 1) * track_spacing + 1 };
        let labels = label_width + beside_box;
        let between = tracks.min(air);
        let start = x + 1;
        let end = start + turning + between + labels + 1;
        match label_side {
            Side::Left => Self {
                label_start: start + beside_box,
                first_track: start + labels + between,
                track_spacing,
                end,
            },
            Side::Right => Self {
                first_track: start,
                label_start: start + turning + between,
                track_spacing,
                end,
            },
        }
    }
}

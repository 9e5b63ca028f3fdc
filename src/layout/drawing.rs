//! Boxes and lines on a grid of character cells.

use super::{Link, Node};

/// A column and a row.
pub type Cell = (i32, i32);

/// A width and a height.
pub type Room = (i32, i32);

/// The box of a node, with its border.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame<N = Node> {
    pub node: N,
    pub corner: Cell,
    pub width: i32,
    pub height: i32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wire<L = Link> {
    pub link: L,
    /// From the border of its source, by each corner, to the border of its target.
    pub points: Vec<Cell>,
    /// Where its label starts, on one of its stretches.
    pub label: Cell,
    pub label_width: i32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Drawing<N = Node, L = Link> {
    pub frames: Vec<Frame<N>>,
    pub wires: Vec<Wire<L>>,
    pub width: i32,
    pub height: i32,
}

impl<N: Copy + Ord, L> Drawing<N, L> {
    pub(super) fn empty() -> Self {
        Self { frames: Vec::new(), wires: Vec::new(), width: 0, height: 0 }
    }

    /// Only for the drawing of a whole graph that has `node`, whose frames are sorted.
    pub fn frame(&self, node: N) -> Frame<N> {
        self.frames[self.frames.partition_point(|frame| frame.node < node)]
    }

    /// How much of it a pane shows at once, from 0 to 1. What is many panes high is scrolled anyway,
    /// and counts for less if it must be scrolled sideways too.
    pub fn share_shown(&self, (width, height): Room) -> f32 {
        let share = |room: i32, size: i32| (room.max(1) as f32 / size.max(1) as f32).min(1.0);
        let shown = share(width, self.width) * share(height, self.height);
        let scrolls_both_ways = self.width > width && self.height > 3 * height;
        if scrolls_both_ways { shown / 4.0 } else { shown }
    }

    /// A drawing that came earlier is plainer, so this one must fit, or show clearly more, or as much
    /// with no scrolling sideways.
    pub fn is_better_than(&self, earlier: &Self, room: Room) -> bool {
        let (room_width, _) = room;
        let shown = self.share_shown(room);
        let shown_earlier = earlier.share_shown(room);
        let fits = shown == 1.0;
        let shows_clearly_more = shown > 1.2 * shown_earlier;
        let spares_sideways =
            self.width <= room_width && earlier.width > room_width && shown >= shown_earlier;
        shown_earlier < 1.0 && (fits || shows_clearly_more || spares_sideways)
    }

    /// Adds `other` with its top left corner at the given cell.
    pub(super) fn add(&mut self, other: Self, (left, top): Cell) {
        let moved = |(x, y): Cell| (x + left, y + top);
        self.width = self.width.max(left + other.width);
        self.height = self.height.max(top + other.height);
        for frame in other.frames {
            self.frames.push(Frame { corner: moved(frame.corner), ..frame });
        }
        for wire in other.wires {
            let points = wire.points.into_iter().map(moved).collect();
            self.wires.push(Wire { points, label: moved(wire.label), ..wire });
        }
    }
}

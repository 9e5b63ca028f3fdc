//! A place or a transition where it stands, with the text beside it.

use super::text::{LINE, Text};
use crate::layout::{Extent, Node, Point};

/// The space between a shape and the text beside it.
const GAP: f32 = 0.06;

/// A circle for a place, and a box for a transition.
pub struct Shape {
    pub node: Node,
    pub name: Text,
    pub centre: Point,
    pub size: Extent,
    /// Where a place has its name, and a transition its history.
    pub side: Side,
    /// The greatest width of that text in any state.
    pub beside_width: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Above,
    Below,
    Left,
    Right,
}

impl Side {
    fn direction(self) -> Point {
        match self {
            Side::Above => Point { x: 0.0, y: -1.0 },
            Side::Below => Point { x: 0.0, y: 1.0 },
            Side::Left => Point { x: -1.0, y: 0.0 },
            Side::Right => Point { x: 1.0, y: 0.0 },
        }
    }
}

impl Shape {
    pub fn is_place(&self) -> bool {
        matches!(self.node, Node::Place(_))
    }

    /// The middle of `text`, when it stands beside the shape.
    pub fn beside(&self, text: &Text) -> Point {
        self.beside_for(text.width())
    }

    pub(super) fn beside_for(&self, width: f32) -> Point {
        let Point { x, y } = self.side.direction();
        let across = (self.size.width + width) / 2.0 + 2.0 * GAP;
        let down = (self.size.height + LINE) / 2.0 + GAP;
        self.centre + Point { x: x * across, y: y * down }
    }

    /// Whether an arc that leaves in `direction` would run through the text on that side.
    pub(super) fn is_crossed(&self, side: Side, direction: Point) -> bool {
        let (depth, breadth) = match side {
            Side::Above | Side::Below => (self.size.height, self.beside_width),
            Side::Left | Side::Right => (self.size.width, LINE),
        };
        let outwards = direction.dot(side.direction());
        let sideways = direction.dot(side.direction().turned_left()).abs();
        // The arc comes nearest to the middle of the text at the edge that faces the shape.
        outwards > 0.0 && sideways * (depth / 2.0 + GAP) < outwards * (breadth / 2.0 + 2.0 * GAP)
    }

    /// Where the line from its centre to `target` leaves it.
    pub(super) fn edge_towards(&self, target: Point) -> Point {
        let direction = (target - self.centre).unit();
        let to_side = self.size.width / 2.0 / direction.x.abs();
        let to_top = self.size.height / 2.0 / direction.y.abs();
        let distance = if self.is_place() { self.size.width / 2.0 } else { to_side.min(to_top) };
        self.centre + direction * distance
    }
}

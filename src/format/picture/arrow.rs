//! An arc from one shape to another, with its label.

use super::shape::Shape;
use super::text::{LINE, Text};
use crate::layout::{Link, Path, Point};

/// How far before a bend an arc starts to turn.
pub const ROUNDING: f32 = 0.28;
/// How far two arcs between the same nodes each swerve from the straight line.
const SWERVE: f32 = 0.22;

pub struct Arrow {
    pub link: Link,
    /// It lies on the edge of the source, as `end` does on that of the target.
    pub start: Point,
    pub bends: Vec<Point>,
    pub end: Point,
    pub label: Text,
    pub label_centre: Point,
    /// In degrees clockwise. The label follows the arc, and is never upside down.
    pub label_angle: f32,
}

impl Arrow {
    pub(super) fn new(path: &Path, [from, to]: [&Shape; 2], label: Text) -> Self {
        let mut bends = path.bends.clone();
        let swerves = bends.is_empty() && path.has_opposite;
        let straight = [from.edge_towards(to.centre), to.edge_towards(from.centre)];
        let leftwards = (to.centre - from.centre).unit().turned_left();
        if swerves {
            bends.push(straight[0].halfway_to(straight[1]) + leftwards * SWERVE);
        }
        let start = from.edge_towards(bends.first().copied().unwrap_or(to.centre));
        let end = to.edge_towards(bends.last().copied().unwrap_or(from.centre));

        // The label lies on the stretch at the source, where the layout has left room for it.
        let [a, b] =
            if swerves { straight } else { [start, bends.first().copied().unwrap_or(end)] };
        let along = if a.x <= b.x { b - a } else { a - b }.unit();
        let offset = if swerves {
            leftwards * (SWERVE + LINE / 2.0)
        } else {
            along.turned_left() * (LINE / 2.0)
        };
        Self {
            link: path.link,
            start,
            bends: without_level_ones(&bends),
            end,
            label,
            label_centre: a.halfway_to(b) + offset,
            label_angle: along.y.atan2(along.x).to_degrees(),
        }
    }

    /// Its start, its bends and its end.
    pub fn points(&self) -> Vec<Point> {
        [&[self.start], &self.bends[..], &[self.end]].concat()
    }
}

/// A long arc has a bend in each column that it passes. Those at which it stays level are no turn.
fn without_level_ones(bends: &[Point]) -> Vec<Point> {
    let mut turns = Vec::new();
    for level in bends.chunk_by(|a, b| a.y == b.y) {
        match *level {
            [first, .., last] => turns.extend([first, last]),
            _ => turns.extend(level),
        }
    }
    turns
}

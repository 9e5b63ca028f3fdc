//! Where each node is drawn, and in which colour.

use hashbrown::HashSet;

use super::pieces::{Look, Point};
use crate::format::coloured::Sheet;
use crate::layout::{Even, Node, Sketch};
use crate::lockstep::Generated;
use crate::net::{Net, Step};
use crate::translate::Role;

/// Wide enough apart for the inscriptions between them.
const COLUMN: i32 = 520;
const ROW: i32 = 440;
const REVERSAL_BELOW: i32 = 170;

/// In the order of the sheet.
pub struct Plan {
    pub(super) places: Vec<Look>,
    pub(super) transitions: Vec<Look>,
    /// Coarse cells that hold an arc's inscriptions.
    written: HashSet<Point>,
}

impl Plan {
    /// The reversing net on top with each `tr_i` under its `t_i`, then a row of the `h_i`, then
    /// the `h_ij` as a triangle. Reversals are maroon, and the history is grey.
    pub fn generated(net: &Net, side: &Generated) -> Self {
        let sketch = Sketch::of(net, &Even);
        let node = |node: Node| {
            let (x, y) = sketch.position(node);
            Look { at: ((x * COLUMN as f32) as i32, -(y * ROW as f32) as i32), colour: "Black" }
        };
        let below = -((sketch.height + 1.0) * ROW as f32) as i32;
        // Off the columns above, so that no arc runs through another node.
        let column = |index: usize| (2 * index as i32 + 1) * COLUMN + COLUMN / 3;
        let place = |role: Role| match role {
            Role::Molecules(place) => node(Node::Place(place)),
            Role::History(t) => Look { at: (column(t.index()), below), colour: "Gray" },
            Role::Counter(t, u) => Look {
                at: (column(u.index()) - COLUMN, below - 120 * t.number() as i32),
                colour: "Gray",
            },
        };
        let transition = |(step, _): (Step, _)| match node(Node::Transition(step.transition)) {
            look if step.is_forward() => look,
            look => Look { colour: "Maroon", ..look.moved(0, -REVERSAL_BELOW) },
        };
        Self {
            places: side.translation().coloured.places().map(Role::from).map(place).collect(),
            transitions: side.translation().steps().map(transition).collect(),
            written: HashSet::new(),
        }
    }

    /// The text form has no layout, so the transitions stand in a column, with the places in one
    /// on each side.
    pub fn columns(sheet: &Sheet) -> Self {
        let rows = sheet.places.len().div_ceil(2).max(1);
        let height = rows.max(sheet.count) * ROW as usize / 2;
        let look = |x: i32, at: usize, of: usize| Look {
            at: (x, -((height * (2 * at + 1) / (2 * of)) as i32)),
            colour: "Black",
        };
        Self {
            places: (0..sheet.places.len())
                .map(|at| look(if at < rows { -2 * COLUMN } else { 2 * COLUMN }, at % rows, rows))
                .collect(),
            transitions: (0..sheet.count).map(|at| look(0, at, sheet.count)).collect(),
            written: HashSet::new(),
        }
    }

    /// A free spot for the inscriptions of an arc, as near its middle as there is one.
    pub(super) fn along(&mut self, from: Point, to: Point) -> Point {
        let at = |twentieths: i32| {
            (from.0 + (to.0 - from.0) * twentieths / 20, from.1 + (to.1 - from.1) * twentieths / 20)
        };
        let cell = |(x, y): Point| (x.div_euclid(130), y.div_euclid(20));
        let is_free = |(x, y): Point| {
            (x - 1..=x + 1).all(|x| (y - 1..=y + 1).all(|y| !self.written.contains(&(x, y))))
        };
        let mut spots = (0..8).flat_map(|step| [10 + step, 10 - step]).map(at);
        let spot = spots.find(|&spot| is_free(cell(spot))).unwrap_or(at(10));
        self.written.insert(cell(spot));
        spot
    }
}

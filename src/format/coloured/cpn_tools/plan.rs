//! Where each node is drawn, and in which colour.

use hashbrown::HashSet;

use super::pieces::{Ink, Look, Spot};
use crate::format::coloured::Sheet;
use crate::layout::{Even, Node, Point, Sketch};
use crate::lockstep::Trees;
use crate::net::{Net, Step};
use crate::translate::Role;

/// Nodes are far enough apart for the inscriptions between them.
const COLUMN: i32 = 520;
const ROW: i32 = 440;
const REVERSAL_BELOW: i32 = 170;
const COUNTER_ROW: i32 = 120;

/// The size of the coarse cells by which inscriptions are kept apart.
const CELL_WIDTH: i32 = 130;
const CELL_HEIGHT: i32 = 20;

/// The looks of the places and transitions are in the order of the sheet.
pub struct Plan {
    pub(super) places: Vec<Look>,
    pub(super) transitions: Vec<Look>,
    /// The column and row of each coarse cell that holds an arc's inscriptions.
    written: HashSet<(i32, i32)>,
}

impl Plan {
    /// The reversing net on top with each `tr_i` under its `t_i`, then a row of the `h_i`, then
    /// the `h_ij` as a triangle. Reversals are maroon, and the history is grey.
    pub fn generated(net: &Net, trees: Trees) -> Self {
        let sketch = Sketch::of(net, &Even);
        let node = |node: Node| {
            let Point { x, y } = sketch.position(node);
            let at = Spot { x: (x * COLUMN as f32) as i32, y: -(y * ROW as f32) as i32 };
            Look { at, ink: Ink::Black }
        };
        let below = -((sketch.height + 1.0) * ROW as f32) as i32;
        // These lie off the columns above, so that no arc runs through another node.
        let column = |index: usize| (2 * index as i32 + 1) * COLUMN + COLUMN / 3;
        let grey = |x, y| Look { at: Spot { x, y }, ink: Ink::Gray };
        let place = |role: Role| match role {
            Role::Molecules(place) => node(Node::Place(place)),
            Role::History(i) => grey(column(i.index()), below),
            Role::Counter(i, j) => {
                grey(column(j.index()) - COLUMN, below - COUNTER_ROW * i.number() as i32)
            }
        };
        let transition = |(step, _): (Step, _)| {
            let forward = node(Node::Transition(step.transition));
            if step.is_forward() {
                forward
            } else {
                Look { ink: Ink::Maroon, ..forward.moved(0, -REVERSAL_BELOW) }
            }
        };
        Self {
            places: trees.translation.coloured.places().map(Role::from).map(place).collect(),
            transitions: trees.translation.steps().map(transition).collect(),
            written: HashSet::new(),
        }
    }

    /// The text form has no layout, so the transitions stand in a column, with the places in one
    /// on each side.
    pub fn columns(sheet: &Sheet) -> Self {
        let rows = sheet.places.len().div_ceil(2).max(1);
        let height = rows.max(sheet.count) * ROW as usize / 2;
        let look = |x: i32, row: usize, rows: usize| {
            let down = height * (2 * row + 1) / (2 * rows);
            Look { at: Spot { x, y: -(down as i32) }, ink: Ink::Black }
        };
        let place = |at: usize| {
            let x = if at < rows { -2 * COLUMN } else { 2 * COLUMN };
            look(x, at % rows, rows)
        };
        Self {
            places: (0..sheet.places.len()).map(place).collect(),
            transitions: (0..sheet.count).map(|at| look(0, at, sheet.count)).collect(),
            written: HashSet::new(),
        }
    }

    /// Takes a free spot for the inscriptions of an arc, as near its middle as there is one.
    pub(super) fn along(&mut self, from: Spot, to: Spot) -> Spot {
        let at = |twentieths: i32| Spot {
            x: from.x + (to.x - from.x) * twentieths / 20,
            y: from.y + (to.y - from.y) * twentieths / 20,
        };
        let mut spots = (0..8).flat_map(|step| [10 + step, 10 - step]).map(at);
        let spot = spots.find(|&spot| self.is_free(spot)).unwrap_or(at(10));
        self.written.insert(cell(spot));
        spot
    }

    /// Whether nothing is written in the cell of `spot`, or in the eight around it.
    fn is_free(&self, spot: Spot) -> bool {
        let (x, y) = cell(spot);
        (x - 1..=x + 1).all(|x| (y - 1..=y + 1).all(|y| !self.written.contains(&(x, y))))
    }
}

fn cell(spot: Spot) -> (i32, i32) {
    (spot.x.div_euclid(CELL_WIDTH), spot.y.div_euclid(CELL_HEIGHT))
}

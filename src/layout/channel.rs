//! Routing through the gap between two columns, so that no two wires ever share a line. They
//! only cross, at right angles.

use hashbrown::{HashMap, HashSet};

use super::sides::Sides;

/// A wire goes along its row to `track`, and then up or down to `row`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Turn {
    pub track: i32,
    pub row: i32,
}

pub(super) struct Routing {
    /// The turns of each wire, from left to right.
    pub turns: Vec<Vec<Turn>>,
    pub tracks: i32,
}

/// Each wire is given by its row on the left and on the right.
pub(super) fn route(wires: &[Sides<i32>]) -> Routing {
    let mut channel = Channel::new(wires);
    for wire in turning_order(wires) {
        if !channel.has_turned(wire) {
            channel.lay(wire);
        }
    }
    let tracks = channel.skyline.into_iter().max().unwrap_or(0);
    Routing { turns: channel.turns, tracks }
}

/// The wires that go down, and then those that go up. Of wires that go the same way, the one in
/// front turns first, and then they do not cross.
fn turning_order(wires: &[Sides<i32>]) -> Vec<usize> {
    let mut order: Vec<usize> =
        (0..wires.len()).filter(|&at| wires[at].left != wires[at].right).collect();
    order.sort_by_key(|&at| {
        let Sides { left, right } = wires[at];
        let goes_up = right < left;
        let behind = if goes_up { left } else { -left };
        (goes_up, behind)
    });
    order
}

struct Channel<'a> {
    wires: &'a [Sides<i32>],
    /// The wire that comes in on each row.
    entering: HashMap<i32, usize>,
    busy_rows: HashSet<i32>,
    /// For each row, the first track to the right of all that pass it.
    skyline: Vec<i32>,
    turns: Vec<Vec<Turn>>,
}

impl<'a> Channel<'a> {
    fn new(wires: &'a [Sides<i32>]) -> Self {
        let busy_rows: HashSet<i32> =
            wires.iter().flat_map(|wire| [wire.left, wire.right]).collect();
        let last_row = busy_rows.iter().max().map_or(0, |&row| row as usize);
        Self {
            wires,
            entering: wires.iter().enumerate().map(|(at, wire)| (wire.left, at)).collect(),
            busy_rows,
            // Each wire may step aside into a further row.
            skyline: vec![0; last_row + wires.len() + 2],
            turns: vec![Vec::new(); wires.len()],
        }
    }

    fn has_turned(&self, wire: usize) -> bool {
        !self.turns[wire].is_empty()
    }

    /// Takes `first` to its last row. A wire can turn into a row only after the one that came in
    /// on it has left, so the wires that it waits for go before it.
    fn lay(&mut self, first: usize) {
        let mut waiting = vec![first];
        let mut last = first;
        while let Some(&blocker) = self.entering.get(&self.wires[last].right) {
            if blocker == first {
                // They wait for each other in a ring, so the first steps aside into a free row.
                let free = self.claim_row_near(self.wires[first].left);
                self.turn(first, free);
            }
            if self.has_turned(blocker) {
                break;
            }
            waiting.push(blocker);
            last = blocker;
        }
        for wire in waiting.into_iter().rev() {
            self.turn(wire, self.wires[wire].right);
        }
    }

    fn claim_row_near(&mut self, row: i32) -> i32 {
        let mut near = (1..).flat_map(|distance| [row + distance, row - distance]);
        let free = near.find(|near| *near >= 0 && !self.busy_rows.contains(near)).unwrap_or(row);
        self.busy_rows.insert(free);
        free
    }

    /// Takes `wire` from the row that it is in to `row`, on the first track that is clear.
    fn turn(&mut self, wire: usize, row: i32) {
        let from = self.turns[wire].last().map_or(self.wires[wire].left, |turn| turn.row);
        let passed = &mut self.skyline[from.min(row) as usize..=from.max(row) as usize];
        let track = passed.iter().copied().max().unwrap_or(0);
        passed.fill(track + 1);
        self.turns[wire].push(Turn { track, row });
    }
}

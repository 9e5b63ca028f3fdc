//! The standing executions as a graph of rows and lanes. A lane is a molecule, from the execution
//! that put it out to the one that took it.

use crate::net::ExecutionId;

/// The rows that one lane runs through, from the top one to the bottom one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Lane {
    top: usize,
    bottom: usize,
}

/// The column of an execution, and the outermost ones that a line joins to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Row {
    node: usize,
    left: usize,
    right: usize,
}

/// What one character of the graph shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    Execution,
    Lines { up: bool, down: bool, left: bool, right: bool },
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Lanes {
    rows: Vec<Row>,
    /// The lanes of each column, from the top down.
    columns: Vec<Vec<Lane>>,
}

impl Lanes {
    /// Drops the rows from `k` on, and from where any lane starts that runs into those. Returns how many
    /// are kept.
    pub fn take_back(&mut self, k: ExecutionId) -> usize {
        let mut kept = k.index().min(self.rows.len());
        for lanes in &self.columns {
            if let Some(lane) = lanes.get(lanes.partition_point(|lane| lane.bottom < k.index())) {
                kept = kept.min(lane.top);
            }
        }
        self.rows.truncate(kept);
        for lanes in &mut self.columns {
            lanes.truncate(lanes.partition_point(|lane| lane.top < kept));
        }
        while self.columns.last().is_some_and(Vec::is_empty) {
            self.columns.pop();
        }
        kept
    }

    /// Adds an execution. `takers` has an entry for each lane that leaves it: the execution where that
    /// ends, or `None` for a molecule that nothing has taken since. The first goes straight on.
    pub fn push(&mut self, takers: &[Option<ExecutionId>]) {
        let top = self.rows.len();
        let ends_here = |lanes: &Vec<Lane>| lanes.last().is_some_and(|lane| lane.bottom == top);
        let leftmost = self.columns.iter().position(ends_here);
        let node = leftmost.unwrap_or_else(|| self.column_apart(top));
        let right = self.columns.iter().rposition(ends_here).unwrap_or(node);

        let mut row = Row { node, left: node, right };
        for (at, taker) in takers.iter().enumerate() {
            let column = if at == 0 { node } else { self.column_to_part_into(top) };
            if column == self.columns.len() {
                self.columns.push(Vec::new());
            }
            self.columns[column].push(Lane { top, bottom: taker.map_or(top, ExecutionId::index) });
            row.left = row.left.min(column);
            row.right = row.right.max(column);
        }
        self.rows.push(row);
    }

    /// An execution right under another would seem to follow from it, so an empty row must lie between.
    fn column_apart(&self, row: usize) -> usize {
        self.first_column(|last| last.bottom + 1 < row)
    }

    /// A lane that has just joined leaves its column free.
    fn column_to_part_into(&self, row: usize) -> usize {
        self.first_column(|last| last.top < row && last.bottom <= row)
    }

    /// The first whose last lane is over, or else a new one.
    fn first_column(&self, is_over: impl Fn(&Lane) -> bool) -> usize {
        let free = self.columns.iter().position(|lanes| lanes.last().is_none_or(&is_over));
        free.unwrap_or(self.columns.len())
    }

    /// How many characters a row has. The columns are at the even positions.
    pub fn width(&self) -> usize {
        (2 * self.columns.len()).saturating_sub(1)
    }

    pub fn position_of(&self, k: ExecutionId) -> usize {
        2 * self.rows[k.index()].node
    }

    pub fn stroke(&self, k: ExecutionId, x: usize) -> Stroke {
        let y = k.index();
        let row = self.rows[y];
        if x == 2 * row.node {
            return Stroke::Execution;
        }
        let left = 2 * row.left < x && x <= 2 * row.right;
        let right = 2 * row.left <= x && x < 2 * row.right;
        let mut up = false;
        let mut down = false;
        if x.is_multiple_of(2) {
            let lanes = &self.columns[x / 2];
            let from_here = &lanes[lanes.partition_point(|lane| lane.bottom < y)..];
            for lane in from_here.iter().take_while(|lane| lane.top <= y) {
                // A lane that only passes goes over the line, as an arc of the diagram does.
                if lane.top < y && y < lane.bottom {
                    return Stroke::Lines { up: true, down: true, left: false, right: false };
                }
                up |= lane.top < y;
                down |= lane.top == y;
            }
        }
        Stroke::Lines { up, down, left, right }
    }
}

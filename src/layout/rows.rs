//! How far down each vertex goes, so that arcs run straight where they can.

use super::layers::Layers;
use super::sides::{Side, Sides};

const SWEEPS: usize = 8;

/// A row that moves with a vertex.
#[derive(Clone, Copy)]
pub(super) struct Anchor {
    pub vertex: usize,
    /// How far below the top of the vertex it is.
    pub offset: i32,
}

impl Anchor {
    pub fn row(self, tops: &[i32]) -> i32 {
        tops[self.vertex] + self.offset
    }
}

/// The two ends of a stretch of an arc. It is straight if they are in one row.
pub(super) type Tie = Sides<Anchor>;

/// The result of a sweep. The least is the best, and equal costs are decided by the tops.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Attempt {
    cost: i64,
    tops: Vec<i32>,
}

/// The top of each vertex, from 0. `heights` include any gap below.
pub(super) fn assign<N, L>(layers: &Layers<N, L>, heights: &[i32], ties: &[Tie]) -> Vec<i32> {
    let pulls = pulls(heights.len(), ties);
    let mut tops = vec![0; heights.len()];
    for column in &layers.columns {
        settle(column, heights, &mut tops, |_, _| None);
    }
    let mut best = Attempt { cost: i64::MAX, tops: tops.clone() };
    for sweep in 0..SWEEPS {
        let side = Side::of_sweep(sweep);
        let wish = |vertex: usize, tops: &[i32]| wished_top(&pulls[vertex], side, tops);
        for at in side.columns(layers.columns.len()) {
            settle(&layers.columns[at], heights, &mut tops, wish);
        }
        let highest = tops.iter().copied().min().unwrap_or(0);
        for top in &mut tops {
            *top -= highest;
        }
        let bent = ties.iter().filter(|tie| tie.left.row(&tops) != tie.right.row(&tops)).count();
        let cost = bent as i64 + i64::from(height(&tops, heights));
        best = best.min(Attempt { cost, tops: tops.clone() });
    }
    best.tops
}

/// The number of rows that the vertices take together.
pub(super) fn height(tops: &[i32], heights: &[i32]) -> i32 {
    tops.iter().zip(heights).map(|(top, height)| top + height).max().unwrap_or(0)
}

/// For each vertex and each of its sides, the tops that would make one of its ties straight.
fn pulls(vertices: usize, ties: &[Tie]) -> Vec<Sides<Vec<Anchor>>> {
    let mut pulls = vec![Sides::<Vec<Anchor>>::default(); vertices];
    for &Sides { left, right } in ties {
        pulls[right.vertex].left.push(Anchor { offset: left.offset - right.offset, ..left });
        pulls[left.vertex].right.push(Anchor { offset: right.offset - left.offset, ..right });
    }
    pulls
}

/// The median of the pulls from `side`, or from the other side if there are none.
fn wished_top(pulls: &Sides<Vec<Anchor>>, side: Side, tops: &[i32]) -> Option<i32> {
    let side = if pulls[side].is_empty() { side.opposite() } else { side };
    if pulls[side].is_empty() {
        return None;
    }
    Some(median(pulls[side].iter().map(|pull| pull.row(tops)).collect()))
}

fn median(mut values: Vec<i32>) -> i32 {
    let middle = (values.len() - 1) / 2;
    let (_, median, _) = values.select_nth_unstable(middle);
    *median
}

/// Neighbours in a column that lie up against each other, and so move as one.
struct Pool {
    /// The position of its first vertex in the column.
    start: usize,
    level: i32,
}

/// Moves the vertices of a column as near to where they want to be as their order allows, by
/// pooling adjacent violators. One with no wish stays up against the one before it.
///
/// A vertex's level is its top less the heights above it. No two vertices overlap as long as the
/// levels never fall along the column.
fn settle(
    column: &[usize],
    heights: &[i32],
    tops: &mut [i32],
    wish: impl Fn(usize, &[i32]) -> Option<i32>,
) {
    let mut above = 0;
    let mut wished_levels = Vec::new();
    let mut pools: Vec<Pool> = Vec::new();
    for (at, &vertex) in column.iter().enumerate() {
        let level = match wish(vertex, tops) {
            Some(top) => top - above,
            None => pools.last().map_or(0, |pool| pool.level),
        };
        wished_levels.push(level);
        above += heights[vertex];
        let mut pool = Pool { start: at, level };
        while let Some(Pool { start, .. }) = pools.pop_if(|before| before.level > pool.level) {
            // A sample is enough for a long pool, and keeps a crowded column linear.
            let sample = wished_levels[start..].iter().copied().step_by(1 + (at - start) / 16);
            pool = Pool { start, level: median(sample.collect()) };
        }
        pools.push(pool);
    }
    let mut above = 0;
    for (at, &vertex) in column.iter().enumerate() {
        let pool = &pools[pools.partition_point(|pool| pool.start <= at) - 1];
        tops[vertex] = pool.level + above;
        above += heights[vertex];
    }
}

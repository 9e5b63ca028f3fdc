//! Reordering the columns of a small drawing so that fewer arcs cross. Sugiyama's method sweeps
//! from one start, and often leaves two cycles tangled that could lie side by side.

use super::sides::{Side, Sides};

/// The pairs of stretches that are compared for one drawing. They take about ten milliseconds.
const MOST_WORK: usize = 4_000_000;
const MOST_STARTS: usize = 100;
const SWEEPS_PER_START: usize = 4;

/// A fixed seed gives a net the same drawing every time.
const SEED: u64 = 2021;

/// Ranks are multiplied by this, so that the mean of up to six is a whole number.
const MEAN_SCALE: usize = 60;

/// The vertices of each column, from top to bottom.
type Columns = Vec<Vec<usize>>;

/// `hops` join a vertex to one in the next column. An order changes only for a better one.
pub(super) fn untangle(columns: &mut Columns, hops: &[Sides<usize>]) {
    let work_per_start = (SWEEPS_PER_START * hops.len().pow(2)).max(1);
    let starts = (MOST_WORK / work_per_start).min(MOST_STARTS);
    if starts == 0 {
        return;
    }
    let mut tangle = Tangle::new(columns, hops);
    let mut fewest = tangle.crossings(columns);
    let mut random = fastrand::Rng::with_seed(SEED);
    let mut trial = columns.clone();
    for sweep in 0..SWEEPS_PER_START * starts {
        if fewest == 0 {
            break;
        }
        if sweep % SWEEPS_PER_START == 0 {
            for column in &mut trial {
                random.shuffle(column);
                tangle.record_ranks(column);
            }
        }
        let side = Side::of_sweep(sweep);
        for at in side.columns(trial.len()) {
            tangle.reorder(&mut trial[at], side);
        }
        let crossings = tangle.crossings(&trial);
        if crossings < fewest {
            fewest = crossings;
            columns.clone_from(&trial);
        }
    }
}

struct Tangle {
    /// The neighbours of each vertex.
    neighbours: Vec<Sides<Vec<usize>>>,
    /// The position of each vertex in its column.
    rank: Vec<usize>,
}

impl Tangle {
    fn new(columns: &Columns, hops: &[Sides<usize>]) -> Self {
        let count = columns.iter().map(Vec::len).sum();
        let mut tangle = Self { neighbours: vec![Sides::default(); count], rank: vec![0; count] };
        for &Sides { left, right } in hops {
            tangle.neighbours[right].left.push(left);
            tangle.neighbours[left].right.push(right);
        }
        for column in columns {
            tangle.record_ranks(column);
        }
        tangle
    }

    fn record_ranks(&mut self, column: &[usize]) {
        for (at, &vertex) in column.iter().enumerate() {
            self.rank[vertex] = at;
        }
    }

    /// How often the arcs of two vertices of one column cross on one side.
    fn crossings_between(&self, upper: usize, lower: usize, side: Side) -> usize {
        let lower_ends = &self.neighbours[lower][side];
        let crossed = |&upper_end: &usize| {
            lower_ends.iter().filter(|&&end| self.rank[end] < self.rank[upper_end]).count()
        };
        self.neighbours[upper][side].iter().map(crossed).sum()
    }

    fn crossings(&self, columns: &Columns) -> usize {
        let mut crossings = 0;
        for column in columns {
            for (at, &lower) in column.iter().enumerate() {
                for &upper in &column[..at] {
                    crossings += self.crossings_between(upper, lower, Side::Right);
                }
            }
        }
        crossings
    }

    /// The mean rank of a vertex's neighbours on one side, or its rank if it has none there.
    fn scaled_mean(&self, vertex: usize, side: Side) -> usize {
        let neighbours = &self.neighbours[vertex][side];
        if neighbours.is_empty() {
            return MEAN_SCALE * self.rank[vertex];
        }
        let sum: usize = neighbours.iter().map(|&neighbour| self.rank[neighbour]).sum();
        MEAN_SCALE * sum / neighbours.len()
    }

    /// Each vertex goes to the mean of its neighbours on one side. Then vertices next to each
    /// other swap wherever that saves a crossing, down the column and up again.
    fn reorder(&mut self, column: &mut [usize], side: Side) {
        column.sort_by_cached_key(|&vertex| self.scaled_mean(vertex, side));
        let cost = |upper, lower| {
            self.crossings_between(upper, lower, Side::Left)
                + self.crossings_between(upper, lower, Side::Right)
        };
        for at in (1..column.len()).chain((1..column.len()).rev()) {
            if cost(column[at], column[at - 1]) < cost(column[at - 1], column[at]) {
                column.swap(at - 1, at);
            }
        }
        self.record_ranks(column);
    }
}

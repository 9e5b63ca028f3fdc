//! The row of a box at which each arc meets it.

use super::layers::{Hop, Layers};
use super::rows::{Anchor, Tie};
use super::sides::{Side, Sides};

pub(super) struct Ports {
    /// The height that each vertex needs for its arcs, with its border. A bend is one row high.
    pub heights: Vec<i32>,
    /// The two ends of each hop.
    pub ties: Vec<Tie>,
}

/// Gives each arc a row to itself at each end, in the order of what it leads to.
pub(super) fn assign<N: Copy, L>(
    layers: &Layers<N, L>,
    hops: &[Hop],
    lines: &dyn Fn(N) -> i32,
) -> Ports {
    let vertices = layers.column_of.len();
    let mut rank = vec![0; vertices];
    for column in &layers.columns {
        for (at, &vertex) in column.iter().enumerate() {
            rank[vertex] = at;
        }
    }
    // For each vertex, the hops whose left end it is, and those whose right end it is.
    let mut ending = vec![Sides::<Vec<usize>>::default(); vertices];
    for (at, hop) in hops.iter().enumerate() {
        for end in Side::BOTH {
            ending[hop.vertices[end]][end].push(at);
        }
    }
    let at_top = |vertex| Anchor { vertex, offset: 0 };
    let mut ties: Vec<Tie> = hops.iter().map(|hop| hop.vertices.map(at_top)).collect();
    let mut heights = vec![1; vertices];
    for (vertex, ending) in ending.iter_mut().enumerate().take(layers.nodes.len()) {
        let inside =
            ending.left.len().max(ending.right.len()).max(lines(layers.nodes[vertex]) as usize);
        heights[vertex] = inside as i32 + 2;
        for end in Side::BOTH {
            ending[end].sort_by_key(|&hop| rank[hops[hop].vertices[end.opposite()]]);
            let first_row = 1 + (inside - ending[end].len()) as i32 / 2;
            for (row, &hop) in (first_row..).zip(&ending[end]) {
                ties[hop][end].offset = row;
            }
        }
    }
    Ports { heights, ties }
}

//! How far down each vertex goes, so that arcs run straight where they can.

use super::layers::Layers;

/// A stretch of an arc: at its left and right end, the vertex and how far below its top it is.
pub(super) type Tie = [(usize, i32); 2];

/// The top of each vertex, from 0. `heights` include any gap below.
pub(super) fn assign(layers: &Layers, heights: &[i32], ties: &[Tie]) -> Vec<i32> {
    let mut pulls: Vec<[Vec<(usize, i32)>; 2]> = vec![Default::default(); heights.len()];
    for &[(left, from), (right, to)] in ties {
        pulls[right][0].push((left, from - to));
        pulls[left][1].push((right, to - from));
    }
    let mut tops = vec![0; heights.len()];
    layers.columns.iter().for_each(|column| settle(column, heights, &mut tops, |_, _| None));
    let mut best = (i64::MAX, tops.clone());
    for sweep in 0..8 {
        let side = sweep % 2;
        for at in 0..layers.columns.len() {
            let column =
                &layers.columns[if side == 0 { at } else { layers.columns.len() - 1 - at }];
            settle(column, heights, &mut tops, |vertex, tops| {
                let towards = [side, 1 - side]
                    .into_iter()
                    .map(|side| &pulls[vertex][side])
                    .find(|p| !p.is_empty())?;
                Some(median(towards.iter().map(|&(other, offset)| tops[other] + offset).collect()))
            });
        }
        let top = tops.iter().copied().min().unwrap_or(0);
        tops.iter_mut().for_each(|each| *each -= top);
        let bent = ties
            .iter()
            .filter(|[(left, from), (right, to)]| tops[*left] + from != tops[*right] + to)
            .count();
        let height = tops.iter().zip(heights).map(|(top, height)| top + height).max().unwrap_or(0);
        best = best.min((bent as i64 + i64::from(height), tops.clone()));
    }
    best.1
}

fn median(mut values: Vec<i32>) -> i32 {
    let middle = (values.len() - 1) / 2;
    *values.select_nth_unstable(middle).1
}

/// Moves the vertices of a column as near to where they want to be as their order allows, by
/// pooling adjacent violators. One with no wish stays up against the one before it.
fn settle(
    column: &[usize],
    heights: &[i32],
    tops: &mut [i32],
    wish: impl Fn(usize, &[i32]) -> Option<i32>,
) {
    // Less the heights above it, a vertex's top only has to be no smaller than its predecessor's.
    let (mut above, mut wishes) = (0, Vec::<i32>::new());
    let mut pools: Vec<(usize, i32)> = Vec::new();
    for (at, &vertex) in column.iter().enumerate() {
        let own = wish(vertex, tops)
            .map(|top| top - above)
            .or(pools.last().map(|pool| pool.1))
            .unwrap_or(0);
        wishes.push(own);
        above += heights[vertex];
        let mut pool = (at, own);
        while let Some((start, _)) = pools.pop_if(|before| before.1 > pool.1) {
            // A sample is enough for a long pool, and keeps a crowded column linear.
            let sample = wishes[start..].iter().copied().step_by(1 + (at - start) / 16);
            pool = (start, median(sample.collect()));
        }
        pools.push(pool);
    }
    let mut above = 0;
    for (at, &vertex) in column.iter().enumerate() {
        tops[vertex] = pools[pools.partition_point(|pool| pool.0 <= at) - 1].1 + above;
        above += heights[vertex];
    }
}

//! Routing through the gap between two columns, so that no two wires ever share a line. They
//! only cross, at right angles.

use hashbrown::{HashMap, HashSet};

/// A wire goes along its row to `track`, and then up or down to `row`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Turn {
    pub track: i32,
    pub row: i32,
}

/// The turns of each wire, given its row on the left and on the right, and the number of tracks.
pub(super) fn route(wires: &[[i32; 2]]) -> (Vec<Vec<Turn>>, i32) {
    let leaving: HashMap<i32, usize> =
        wires.iter().enumerate().map(|(at, wire)| (wire[0], at)).collect();
    let mut busy: HashSet<i32> = wires.iter().flatten().copied().collect();
    let mut turns = vec![Vec::new(); wires.len()];
    // For each row, the first track to the right of all that pass it.
    let mut skyline = vec![0; 2 + wires.len() + busy.iter().max().map_or(0, |&row| row as usize)];
    let mut turn = |from: i32, row: i32| {
        let passed = &mut skyline[from.min(row) as usize..=from.max(row) as usize];
        let track = passed.iter().copied().max().unwrap_or(0);
        passed.fill(track + 1);
        Turn { track, row }
    };

    // Of wires that go the same way, the one in front turns first, and then they do not cross.
    let mut order: Vec<usize> =
        (0..wires.len()).filter(|&at| wires[at][0] != wires[at][1]).collect();
    order.sort_by_key(|&at| {
        if wires[at][0] < wires[at][1] { (0, -wires[at][0]) } else { (1, wires[at][0]) }
    });
    for start in order {
        if !turns[start].is_empty() {
            continue;
        }
        // A wire can turn into a row only after the one that came in on it has left.
        let mut waiting = vec![start];
        let mut from = wires[start][0];
        while let Some(&before) = waiting.last().and_then(|&at| leaving.get(&wires[at][1])) {
            if before == start {
                // They wait for each other in a ring, so the first steps aside into a free row.
                let mut near = (1..).flat_map(|distance| [from + distance, from - distance]);
                let free = near.find(|&row| row >= 0 && busy.insert(row)).unwrap_or(from);
                turns[start].push(turn(std::mem::replace(&mut from, free), free));
            }
            if !turns[before].is_empty() {
                break;
            }
            waiting.push(before);
        }
        for at in waiting.into_iter().rev() {
            turns[at].push(turn(if at == start { from } else { wires[at][0] }, wires[at][1]));
        }
    }
    (turns, skyline.into_iter().max().unwrap_or(0))
}

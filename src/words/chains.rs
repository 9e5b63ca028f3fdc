//! A label as the chains in which a net file writes it.

use crate::net::{BaseId, Label};

/// Walks that between them pass each bond once. A base with no bond is a walk of its own.
pub fn chains(label: &Label) -> Vec<Vec<BaseId>> {
    let mut unwalked = Unwalked::of(label);
    let positions = 0..label.bases.len();
    let lone = positions.clone().filter(|&at| unwalked.degrees[at] == 0);
    let mut chains: Vec<_> = lone.map(|at| vec![label.bases[at]]).collect();
    // A walk that starts at an odd degree ends at one, which gives the fewest walks.
    for parity in [1, 0] {
        for start in positions.clone() {
            while unwalked.degrees[start] > 0 && unwalked.degrees[start] % 2 == parity {
                let mut chain = vec![label.bases[start]];
                let mut at = start;
                while let Some(next) = unwalked.walk_from(at) {
                    chain.push(label.bases[next]);
                    at = next;
                }
                chains.push(chain);
            }
        }
    }
    chains.sort();
    chains
}

/// The bonds of a label that no chain has passed yet. Bases and bonds go by their position in it.
struct Unwalked {
    /// For each base, its bonds with the first one last. One that was walked from its other end
    /// stays here until it is met.
    exits: Vec<Vec<Exit>>,
    /// For each base, how many of its bonds are left.
    degrees: Vec<usize>,
    is_walked: Vec<bool>,
}

#[derive(Clone, Copy)]
struct Exit {
    bond: usize,
    to: usize,
}

impl Unwalked {
    fn of(label: &Label) -> Self {
        let position = |base| label.bases.partition_point(|&other| other < base);
        let mut exits = vec![Vec::new(); label.bases.len()];
        for (at, bond) in label.bonds.iter().enumerate().rev() {
            let [a, b] = bond.ends().map(position);
            exits[a].push(Exit { bond: at, to: b });
            exits[b].push(Exit { bond: at, to: a });
        }
        let degrees = exits.iter().map(Vec::len).collect();
        Self { exits, degrees, is_walked: vec![false; label.bonds.len()] }
    }

    /// Uses up the first bond that is left at `from`, and returns its other end.
    fn walk_from(&mut self, from: usize) -> Option<usize> {
        while let Some(Exit { bond, to }) = self.exits[from].pop() {
            if !self.is_walked[bond] {
                self.is_walked[bond] = true;
                self.degrees[from] -= 1;
                self.degrees[to] -= 1;
                return Some(to);
            }
        }
        None
    }
}

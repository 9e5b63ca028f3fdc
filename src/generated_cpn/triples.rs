//! Sorted lists of integer triples.

use smallvec::SmallVec;

/// `(value, key, tag)`. Lists are sorted by key, then by value.
pub type Triple = (i32, i32, i32);

/// The `(value, tag)` of the triples that share a key, ascending.
type Group = SmallVec<[(i32, i32); 2]>;

/// The list is stored by key, so that changing one triple costs the same in a list of any length.
#[derive(Clone, Debug, Default)]
pub struct Triples {
    /// The group of key `k` is at position `k - 1`.
    groups: Vec<Group>,
    len: usize,
}

/// A change to the triples of one key.
#[derive(Clone, Copy, Debug)]
pub(super) enum Patch {
    Insert {
        value: i32,
        tag: i32,
    },
    Remove {
        at: u32,
    },
    /// Adds `by` to each value from position `at` on.
    Shift {
        at: u32,
        by: i32,
    },
}

impl Triples {
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The `(value, tag)` of each triple with this key, ascending.
    #[inline]
    pub fn group(&self, key: i32) -> &[(i32, i32)] {
        self.groups.get((key as usize).wrapping_sub(1)).map_or(&[], |group| group)
    }

    /// Each key in use, with its group.
    pub fn groups(&self) -> impl Iterator<Item = (i32, &[(i32, i32)])> {
        (1..).zip(self.groups.iter().map(Group::as_slice)).filter(|(_, group)| !group.is_empty())
    }

    pub fn iter(&self) -> impl Iterator<Item = Triple> + '_ {
        self.groups().flat_map(|(key, group)| group.iter().map(move |&(n, tag)| (n, key, tag)))
    }

    #[inline]
    pub fn contains(&self, (value, key, tag): Triple) -> bool {
        let descending = self.group(key).iter().rev();
        descending.take_while(|&&(other, _)| other >= value).any(|&row| row == (value, tag))
    }

    /// The `rank`-th largest value under `key`, counted from 1, or 0 if there are too few.
    #[inline]
    pub fn nth_largest(&self, rank: i32, key: i32) -> i32 {
        let group = self.group(key);
        group.get(group.len().wrapping_sub(rank as usize)).map_or(0, |&(value, _)| value)
    }

    /// Applies `patch` under a positive `key`, and returns the patch that undoes it.
    #[inline(always)]
    pub(super) fn apply(&mut self, key: i32, patch: Patch) -> Patch {
        if self.groups.len() < key as usize {
            self.groups.resize(key as usize, Group::new());
        }
        let group = &mut self.groups[key as usize - 1];
        match patch {
            Patch::Insert { value, tag } => {
                let predecessor = group.iter().rposition(|&(other, _)| other <= value);
                let at = predecessor.map_or(0, |before| before + 1);
                // It nearly always goes at the end, where `push` is much cheaper than `insert`.
                if at == group.len() {
                    group.push((value, tag))
                } else {
                    group.insert(at, (value, tag))
                }
                self.len += 1;
                Patch::Remove { at: at as u32 }
            }
            Patch::Remove { at } => {
                // Likewise `pop` is much cheaper than `remove`.
                let last = if at as usize + 1 == group.len() { group.pop() } else { None };
                let (value, tag) = last.unwrap_or_else(|| group.remove(at as usize));
                self.len -= 1;
                Patch::Insert { value, tag }
            }
            Patch::Shift { at, by } => {
                for (value, _) in &mut group[at as usize..] {
                    *value += by;
                }
                Patch::Shift { at, by: -by }
            }
        }
    }
}

impl PartialEq for Triples {
    fn eq(&self, other: &Self) -> bool {
        self.groups().eq(other.groups())
    }
}

impl Eq for Triples {}

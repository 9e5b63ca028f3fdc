//! Byte strings numbered as they arrive, stored end to end. Equality is exact: a search that
//! trusted hashes could not call its answer a proof.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

#[derive(Default)]
pub(super) struct Interner {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

fn slice<'a>(bytes: &'a [u8], ends: &[usize], id: u32) -> &'a [u8] {
    let start = id.checked_sub(1).map_or(0, |before| ends[before as usize]);
    &bytes[start..ends[id as usize]]
}

impl Interner {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, id: u32) -> &[u8] {
        slice(&self.bytes, &self.ends, id)
    }

    /// Every key, in the order of the ids.
    pub fn keys(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len() as u32).map(|id| self.get(id))
    }

    pub fn find(&self, key: &[u8]) -> Option<u32> {
        self.table.find(self.hasher.hash_one(key), |&id| self.get(id) == key).copied()
    }

    /// Adds a key that is not there yet.
    pub fn add(&mut self, key: &[u8]) -> u32 {
        let id = self.ends.len() as u32;
        self.bytes.extend_from_slice(key);
        self.ends.push(self.bytes.len());
        let Self { bytes, ends, table, hasher } = self;
        table
            .insert_unique(hasher.hash_one(key), id, |&id| hasher.hash_one(slice(bytes, ends, id)));
        id
    }

    pub fn intern(&mut self, key: &[u8]) -> u32 {
        self.find(key).unwrap_or_else(|| self.add(key))
    }
}

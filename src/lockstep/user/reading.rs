//! A user's tokens, read as what their place stands for. `None` where they cannot be.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use smallvec::SmallVec;

use super::Matched;
use super::spelling::with_name;
use crate::generated_cpn::Triple;
use crate::ml::Value;
use crate::net::{BaseId, Bond, Molecule};
use crate::translate::history_number;
use crate::user_cpn::Bag;

/// More copies of a token than this say nothing new.
const MOST_COPIES: usize = 3;

/// What lies in a place, however it is grouped into tokens.
pub(super) struct Contents {
    /// These are sorted, and a base that occurs twice is here twice.
    pub bases: Vec<BaseId>,
    /// These are sorted, and each is here once.
    pub bonds: Vec<Bond>,
}

impl Matched {
    /// Gives `read` each token, or its elements if it is a list, until that cannot read one.
    fn each_element(&self, bag: Bag, mut read: impl FnMut(&Value) -> Option<()>) -> Option<()> {
        for (token, count) in self.coloured.tokens(bag) {
            for _ in 0..count.min(MOST_COPIES) {
                let Some(list) = token.as_list() else {
                    read(token)?;
                    continue;
                };
                for element in list.iter() {
                    read(element)?;
                }
            }
        }
        Some(())
    }

    pub(super) fn contents(&self, bag: Bag) -> Option<Contents> {
        let base = |value: &Value| with_name(value, |name| self.bases.get(name).copied());
        let mut bases = Vec::new();
        let mut bonds = Vec::new();
        self.each_element(bag, |pair| {
            let [base_list, bond_list] = pair.as_tuple()? else { return None };
            for value in base_list.as_list()?.iter() {
                bases.push(base(value)?);
            }
            for bond in bond_list.as_list()?.iter() {
                let [a, b] = bond.as_tuple()? else { return None };
                bonds.push(Bond::new(base(a)?, base(b)?));
            }
            Some(())
        })?;
        bases.sort_unstable();
        bonds.sort_unstable();
        bonds.dedup();
        Some(Contents { bases, bonds })
    }

    /// A base's second occurrence is a molecule of its own, and a bond can lack its bases.
    pub(super) fn molecules(&self, bag: Bag) -> Option<Vec<Molecule>> {
        let Contents { bases, bonds } = self.contents(bag)?;
        let ends = bonds.iter().flat_map(|bond| bond.ends());
        let highest = ends.chain(bases.last().copied()).max();
        let mut joined = UnionFind::new(highest.map_or(0, |base| base.index() + 1));
        for bond in &bonds {
            let [a, b] = bond.ends();
            joined.union(a.index(), b.index());
        }

        let mut connected = BTreeMap::<usize, Molecule>::new();
        let mut molecules = Vec::new();
        for copies in bases.chunk_by(|a, b| a == b) {
            let base = copies[0];
            connected.entry(joined.find(base.index())).or_default().bases.push(base);
            for _ in 1..copies.len() {
                molecules.push(Molecule { bases: vec![base], bonds: Vec::new() });
            }
        }
        for bond in bonds {
            let [end, _] = bond.ends();
            connected.entry(joined.find(end.index())).or_default().bonds.push(bond);
        }
        molecules.extend(connected.into_values());
        molecules.sort_unstable();
        Some(molecules)
    }

    /// The triples have the reversing net's numbers, whatever the user's are.
    pub(super) fn triples(&self, bag: Bag) -> Option<SmallVec<[Triple; 16]>> {
        let renumbered = |written: i32| match &self.numbers {
            Some(numbers) => numbers.get(&written).copied().map(history_number),
            None => Some(written),
        };
        let mut triples = SmallVec::new();
        self.each_element(bag, |value| {
            let [Value::Int(k), Value::Int(j), Value::Int(i)] = *value.as_tuple()? else {
                return None;
            };
            triples.push((k, renumbered(j)?, renumbered(i)?));
            Some(())
        })?;
        triples.sort_unstable_by_key(|&(k, j, i)| (j, k, i));
        Some(triples)
    }

    pub(super) fn counter(&self, bag: Bag) -> Option<i32> {
        let mut tokens = self.coloured.tokens(bag);
        match (tokens.next(), tokens.next()) {
            (Some((&Value::Int(value), 1)), None) => Some(value),
            _ => None,
        }
    }
}

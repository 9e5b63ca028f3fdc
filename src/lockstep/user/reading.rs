//! A user's tokens, read as what their place stands for. `None` where they cannot be.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::Matched;
use super::roles::with_name;
use crate::generated_cpn::Triple;
use crate::ml::Value;
use crate::net::{BaseId, Bond, Molecule};
use crate::translate::number;
use crate::user_cpn::Bag;

/// More copies of a token than this say nothing new.
const MOST_COPIES: usize = 3;

impl Matched {
    /// The tokens, or their elements if they are lists.
    fn elements(&self, bag: Bag) -> impl Iterator<Item = &Value> {
        let tokens = self
            .coloured
            .tokens(bag)
            .flat_map(|(token, count)| std::iter::repeat_n(token, count.min(MOST_COPIES)));
        tokens.flat_map(|token| {
            let list = token.as_list();
            list.into_iter().flat_map(|list| list.iter()).chain(list.is_none().then_some(token))
        })
    }

    /// All the bases, sorted and with any repeats, and all the bonds, sorted.
    pub(super) fn contents(&self, bag: Bag) -> Option<(Vec<BaseId>, Vec<Bond>)> {
        let base = |value: &Value| with_name(value, |name| self.bases.get(name).copied());
        let (mut bases, mut bonds) = (Vec::new(), Vec::new());
        for pair in self.elements(bag) {
            let [own_bases, own_bonds] = pair.as_tuple()? else { return None };
            for value in own_bases.as_list()?.iter() {
                bases.push(base(value)?);
            }
            for bond in own_bonds.as_list()?.iter() {
                let [a, b] = bond.as_tuple()? else { return None };
                bonds.push(Bond::new(base(a)?, base(b)?));
            }
        }
        bases.sort_unstable();
        bonds.sort_unstable();
        bonds.dedup();
        Some((bases, bonds))
    }

    /// A base's second occurrence is a molecule of its own, and a bond can lack its bases.
    pub(super) fn molecules(&self, bag: Bag) -> Option<Vec<Molecule>> {
        let (bases, bonds) = self.contents(bag)?;
        let ends = bonds.iter().flat_map(|bond| bond.ends());
        let mut sets = UnionFind::new(
            ends.chain(bases.last().copied()).max().map_or(0, |last| last.index() + 1),
        );
        bonds
            .iter()
            .map(|bond| bond.ends())
            .for_each(|[a, b]| _ = sets.union(a.index(), b.index()));
        let (mut parts, mut molecules) = (BTreeMap::<usize, Molecule>::new(), Vec::new());
        for copies in bases.chunk_by(|a, b| a == b) {
            parts.entry(sets.find(copies[0].index())).or_default().bases.push(copies[0]);
            molecules.extend(
                copies[1..].iter().map(|&base| Molecule { bases: vec![base], bonds: Vec::new() }),
            );
        }
        bonds.into_iter().for_each(|bond| {
            parts.entry(sets.find(bond.ends()[0].index())).or_default().bonds.push(bond)
        });
        molecules.extend(parts.into_values());
        molecules.sort_unstable();
        Some(molecules)
    }

    /// In the reversing net's numbering.
    pub(super) fn triples(&self, bag: Bag) -> Option<Vec<Triple>> {
        let renumbered = |own: i32| {
            self.numbers
                .as_ref()
                .map_or(Some(own), |numbers| numbers.get(&own).copied().map(number))
        };
        let triple = |value: &Value| match *value.as_tuple()? {
            [Value::Int(k), Value::Int(j), Value::Int(i)] => {
                Some((k, renumbered(j)?, renumbered(i)?))
            }
            _ => None,
        };
        let mut triples: Vec<_> = self.elements(bag).map(triple).collect::<Option<_>>()?;
        triples.sort_unstable_by_key(|&(k, j, i)| (j, k, i));
        Some(triples)
    }

    pub(super) fn counter(&self, bag: Bag) -> Option<i32> {
        let mut tokens = self.coloured.tokens(bag);
        if let (Some((&Value::Int(value), 1)), None) = (tokens.next(), tokens.next()) {
            Some(value)
        } else {
            None
        }
    }
}

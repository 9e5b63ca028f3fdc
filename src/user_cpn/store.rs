//! Every value and multiset that a net has met, each stored once. A marking is then a list of
//! small ids, and so is the key under which a result is remembered.
//!
//! Ids depend on which thread came first, so nothing is ever ordered by them.

use std::hash::Hash;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hashbrown::HashMap;

use crate::ml::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ValueId(u32);

/// A multiset. Equal multisets are equal bags.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bag {
    Empty,
    One(ValueId),
    Many(u32),
}

impl Bag {
    /// Appends bytes that no other bag's begin with.
    pub fn append_key(self, out: &mut Vec<u8>) {
        let mut number = match self {
            Bag::Empty => 0,
            Bag::One(ValueId(id)) => 2 * u64::from(id) + 1,
            Bag::Many(id) => 2 * u64::from(id) + 2,
        };
        while number >= 0x80 {
            out.push(number as u8 | 0x80);
            number >>= 7;
        }
        out.push(number as u8);
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Counted {
    pub token: ValueId,
    pub count: usize,
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Items numbered as they arrive. Reading one takes no lock.
struct Table<T> {
    items: boxcar::Vec<T>,
    ids: Mutex<HashMap<T, u32>>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { items: boxcar::Vec::new(), ids: Mutex::default() }
    }
}

impl<T: Clone + Eq + Hash> Table<T> {
    fn intern(&self, item: T) -> u32 {
        *lock(&self.ids).entry(item).or_insert_with_key(|item| self.items.push(item.clone()) as u32)
    }
}

#[derive(Default)]
pub(super) struct Store {
    values: Table<Value>,
    /// Each bag has its distinct tokens in the order of their values.
    bags: Table<Arc<[Counted]>>,
}

impl Store {
    /// `value` must belong to some colour set.
    pub fn intern(&self, value: &Value) -> ValueId {
        ValueId(self.values.intern(value.clone()))
    }

    pub fn value(&self, id: ValueId) -> &Value {
        &self.values.items[id.0 as usize]
    }

    /// The distinct token at this position, with its count.
    pub fn nth(&self, bag: Bag, at: usize) -> Option<Counted> {
        match bag {
            Bag::Empty => None,
            Bag::One(token) => (at == 0).then_some(Counted { token, count: 1 }),
            Bag::Many(id) => self.bags.items[id as usize].get(at).copied(),
        }
    }

    pub fn tokens(&self, bag: Bag) -> impl Iterator<Item = Counted> + Clone {
        (0..).map_while(move |at| self.nth(bag, at))
    }

    /// The tokens must be of one colour set.
    pub fn bag_of(&self, tokens: &[&Value]) -> Bag {
        if let [token] = tokens {
            return Bag::One(self.intern(token));
        }
        self.bag(tokens.iter().map(|token| Counted { token: self.intern(token), count: 1 }))
    }

    pub fn copies(&self, token: &Value, count: usize) -> Bag {
        self.bag(std::iter::once(Counted { token: self.intern(token), count }))
    }

    fn bag(&self, tokens: impl Iterator<Item = Counted>) -> Bag {
        let mut tokens: Vec<_> = tokens.filter(|counted| counted.count > 0).collect();
        tokens.sort_by(|a, b| self.value(a.token).order(self.value(b.token)));
        // Equal tokens are neighbours now, and the one that is kept takes their counts.
        tokens.dedup_by(|next, kept| {
            let is_same = next.token == kept.token;
            if is_same {
                kept.count += next.count;
            }
            is_same
        });
        match tokens[..] {
            [] => Bag::Empty,
            [Counted { token, count: 1 }] => Bag::One(token),
            _ => Bag::Many(self.bags.intern(tokens.into())),
        }
    }

    #[inline]
    pub fn add(&self, a: Bag, b: Bag) -> Bag {
        match (a, b) {
            (Bag::Empty, other) | (other, Bag::Empty) => other,
            _ => self.bag(self.tokens(a).chain(self.tokens(b))),
        }
    }

    fn count(&self, bag: Bag, token: ValueId) -> usize {
        let Bag::Many(id) = bag else { return usize::from(bag == Bag::One(token)) };
        let tokens = &self.bags.items[id as usize];
        let wanted = self.value(token);
        let found = tokens.binary_search_by(|held| self.value(held.token).order(wanted));
        found.map_or(0, |at| tokens[at].count)
    }

    #[inline]
    pub fn includes(&self, whole: Bag, part: Bag) -> bool {
        whole == part
            || self.tokens(part).all(|Counted { token, count }| self.count(whole, token) >= count)
    }

    /// `whole` must include `part`.
    #[inline]
    pub fn subtract(&self, whole: Bag, part: Bag) -> Bag {
        match part {
            Bag::Empty => whole,
            _ if part == whole => Bag::Empty,
            _ => {
                let left = self.tokens(whole).map(|Counted { token, count }| Counted {
                    token,
                    count: count.saturating_sub(self.count(part, token)),
                });
                self.bag(left)
            }
        }
    }
}

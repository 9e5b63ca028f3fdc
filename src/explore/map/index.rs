//! Finding a marking in a map.

use std::sync::Arc;

use super::product::{Map, Marked};
use crate::explore::Progress;
use crate::explore::interner::Interner;
use crate::explore::markings::{Folding, write_key};
use crate::net::Net;
use crate::rpn::Marking;

pub struct MapIndex {
    net: Arc<Net>,
    folding: Option<Folding>,
    /// The packed markings, under the numbers that the map gives them.
    markings: Interner,
}

impl MapIndex {
    /// If the search is overdue, it may lack the last markings.
    pub fn of(map: &Map, progress: &Progress) -> Self {
        let folding = map.tokens.folding();
        let mut index = Self { net: map.net.clone(), folding, markings: Interner::default() };
        for marked in map.all().take_while(|_| !progress.is_overdue()) {
            let key = index.key(&map.marking(marked));
            index.markings.add(&key);
        }
        index
    }

    pub fn find(&self, marking: &Marking) -> Option<Marked> {
        self.markings.find(&self.key(marking)).map(|id| Marked(id as usize))
    }

    fn key(&self, marking: &Marking) -> Vec<u8> {
        let mut key = Vec::new();
        write_key(&self.net, self.folding.as_ref(), marking, &mut key);
        key
    }
}

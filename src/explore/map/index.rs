//! Finding a marking in a map.

use std::sync::Arc;

use super::product::{Map, Marked, Tokens};
use crate::explore::Progress;
use crate::explore::interner::Interner;
use crate::explore::markings::Folding;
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
        let folding = if map.tokens == Tokens::Alike { Folding::of(&map.net) } else { None };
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
        let mut packed = Vec::new();
        marking.pack(&self.net, &mut packed);
        match &self.folding {
            Some(folding) => folding.first_alike(&self.net, &packed),
            None => packed,
        }
    }
}

//! The map of a whole net, read from those of its parts.

use std::sync::Arc;

use super::part::PartMap;
use crate::explore::digits::digits;
use crate::explore::interner::Interner;
use crate::explore::markings::Folding;
use crate::explore::space::MarkingEdge;
use crate::lockstep::Limit;
use crate::net::{Mode, Net, Step};
use crate::rpn::Marking;

/// Whether markings that differ only by a swap of interchangeable tokens are one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tokens {
    Alike,
    Apart,
}

impl Tokens {
    /// A new one for each search, since it remembers what it is shown.
    pub(super) fn folding(self) -> Option<Folding> {
        (self == Tokens::Alike).then(Folding::default)
    }
}

/// A marking of a map. Its number has a digit for each part: that part's id for its own share.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Marked(pub usize);

impl Marked {
    pub const INITIAL: Self = Self(0);
}

pub struct Map {
    pub net: Arc<Net>,
    pub mode: Mode,
    pub tokens: Tokens,
    /// What came before the two bounds met. `None` if the map is complete.
    pub limit: Option<Limit>,
    parts: Vec<PartMap>,
    /// How many of the first parts have moved in some marking that is listed.
    listed_parts: usize,
    /// The product of the parts' numbers of markings.
    found: usize,
    /// The most markings that are listed.
    most: usize,
}

impl Map {
    pub(super) fn of(
        net: Arc<Net>,
        mode: Mode,
        tokens: Tokens,
        parts: Vec<PartMap>,
        most: usize,
        limit: Limit,
    ) -> Self {
        let found = parts.iter().map(|part| part.markings.len()).fold(1, usize::saturating_mul);
        let is_complete = found <= most && parts.iter().all(PartMap::is_complete);
        let limit = if is_complete { None } else { Some(limit) };
        let mut listed_parts = 0;
        let mut product = 1usize;
        while listed_parts < parts.len() && product <= most {
            product = product.saturating_mul(parts[listed_parts].markings.len());
            listed_parts += 1;
        }
        Self { net, mode, tokens, limit, parts, listed_parts, found, most }
    }

    pub fn is_complete(&self) -> bool {
        self.limit.is_none()
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = Marked> + Clone + use<> {
        (0..self.found.min(self.most)).map(Marked)
    }

    /// The markings that only reversing reaches.
    pub fn new_markings(&self) -> impl Iterator<Item = Marked> {
        self.all().filter(|&marked| !self.is_forward(marked))
    }

    /// The bound from above. `None` if none was finished, or it is too large to count.
    pub fn at_most(&self) -> Option<usize> {
        let product = self
            .parts
            .iter()
            .try_fold(1usize, |product, part| product.checked_mul(part.above()?.len()));
        product.filter(|&product| product <= 1 << 53)
    }

    /// How many markings there are in all, if each part's bounds have met. They may be too many to list.
    pub fn exactly(&self) -> Option<usize> {
        self.at_most().filter(|_| self.parts.iter().all(PartMap::is_complete))
    }

    /// A trace to a marking that only reversing reaches, be it listed or not.
    pub fn trace_to_new_marking(&self) -> Option<Vec<Step>> {
        let with_one = self.parts.iter().filter(|part| part.forward < part.markings.len());
        with_one.map(|part| part.trace_to(part.forward)).min_by_key(Vec::len)
    }

    /// Each part that has moved, with the id of its share of `marked`.
    fn shares(&self, marked: Marked) -> impl Iterator<Item = (&PartMap, usize)> {
        let ids = digits(marked.0, self.parts.iter().map(|part| part.markings.len()));
        self.parts[..self.listed_parts].iter().zip(ids).filter(|&(_, id)| id > 0)
    }

    pub fn marking(&self, marked: Marked) -> Marking {
        combined(&self.net, self.shares(marked).map(|(part, id)| part.markings.get(id as u32)))
    }

    /// The traces of the parts, one after the other. An earlier execution blocks no later step.
    pub fn trace(&self, marked: Marked) -> Vec<Step> {
        self.shares(marked).flat_map(|(part, id)| part.trace_to(id)).collect()
    }

    pub fn is_forward(&self, marked: Marked) -> bool {
        self.shares(marked).all(|(part, id)| id < part.forward)
    }

    /// Whether some part's share of `to` needs reversing, and was found after its share of `from`.
    pub fn leads_beyond_forward(&self, from: Marked, to: Marked) -> bool {
        let ids =
            |marked: Marked| digits(marked.0, self.parts.iter().map(|part| part.markings.len()));
        let mut shares = self.parts.iter().zip(ids(from).zip(ids(to)));
        shares.any(|(part, (from, to))| to >= part.forward && to > from)
    }

    /// The steps that were seen from `marked`, each with where it leads.
    pub fn edges_from(&self, marked: Marked) -> Vec<(Step, Marked)> {
        let mut edges = Vec::new();
        let mut unit = 1usize;
        for part in &self.parts[..self.listed_parts] {
            let id = marked.0 / unit % part.markings.len();
            let others = marked.0 - id * unit;
            let first = part.edges.partition_point(|edge| (edge.from as usize) < id);
            for &MarkingEdge { step, to, .. } in
                part.edges[first..].iter().take_while(|edge| edge.from as usize == id)
            {
                let to = (to as usize).saturating_mul(unit).saturating_add(others);
                if to < self.all().len() {
                    edges.push((step, Marked(to)));
                }
            }
            unit = unit.saturating_mul(part.markings.len());
        }
        edges
    }

    /// `None` if the parts have more markings between them than are listed.
    pub fn edge_count(&self) -> Option<usize> {
        if self.found > self.most {
            return None;
        }
        // Each edge of a part is there once for every marking of the others.
        Some(
            self.parts
                .iter()
                .map(|part| part.edges.len() * (self.found / part.markings.len()))
                .sum(),
        )
    }

    /// Every marking of the bound from above, if there is one and they are not too many.
    pub fn above(&self) -> Option<impl Iterator<Item = Marking>> {
        let count = self.at_most().filter(|&count| count <= self.most)?;
        let parts: Vec<&Interner> = self.parts.iter().filter_map(PartMap::above).collect();
        Some((0..count).map(move |number| {
            let ids = digits(number, parts.iter().map(|part| part.len()));
            combined(&self.net, parts.iter().zip(ids).map(|(part, id)| part.get(id as u32)))
        }))
    }
}

/// The marking in which each part is as in its own packed one.
fn combined<'a>(net: &Net, shares: impl Iterator<Item = &'a [u8]>) -> Marking {
    let initial = Marking::initial(net);
    let mut whole = initial.clone();
    for packed in shares {
        whole.combine(&initial, &Marking::unpack(net, packed));
    }
    whole
}

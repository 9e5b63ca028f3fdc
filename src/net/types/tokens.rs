//! Giving each token in the initial places a name of its own.

use hashbrown::HashSet;

use crate::net::collector::quoted;
use crate::net::{Collector, DraftArc, DraftItem, Issue, Limit, Names, Problem, TypeId, Word};

/// The search for a name must end: beside the types `A1` to `A9`, no number makes a token of `A`.
const HIGHEST_NUMBER: u32 = 100_000;
/// The most digits at the end of a name that count as a token's number.
const MOST_DIGITS: usize = 20;

/// `C1` is a token of `C`. The longest type that fits wins.
pub(super) fn type_of_token(types: &Names<TypeId>, name: &str) -> Option<TypeId> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let shortest = stem.max(name.len().saturating_sub(MOST_DIGITS));
    (shortest..name.len()).rev().find_map(|end| types.id(&name[..end]))
}

/// The places with a new token for each mention of a type, and with each count spelled out.
pub fn name_tokens(
    places: &[DraftArc],
    types: &Names<TypeId>,
    problems: &mut Collector,
) -> Result<Vec<DraftArc>, Box<Problem>> {
    let items = places.iter().flat_map(|place| &place.items);
    let words = items.clone().flat_map(|item| &item.chain);
    let taken = words.map(|word| word.text.as_str()).collect();
    let mut namer = Namer { types, taken, numbers: vec![0; types.len()] };
    namer.check_limit(items)?;
    places.iter().map(|place| namer.place(place, problems)).collect()
}

struct Namer<'a> {
    types: &'a Names<TypeId>,
    /// The names that the places spell out.
    taken: HashSet<&'a str>,
    /// For each type, the last number that was tried.
    numbers: Vec<u32>,
}

impl Namer<'_> {
    fn mentions_of_types(&self, item: &DraftItem) -> usize {
        item.chain.iter().filter(|word| self.types.id(&word.text).is_some()).count()
    }

    /// A count can be any number, so the new tokens are counted before any is made.
    fn check_limit<'i>(
        &self,
        items: impl Iterator<Item = &'i DraftItem>,
    ) -> Result<(), Box<Problem>> {
        let mut total = 0usize;
        for item in items {
            let tokens = item.count.unwrap_or(1).saturating_mul(self.mentions_of_types(item));
            total = total.saturating_add(tokens);
            Limit::Bases.admit_at(total, &item.span)?;
        }
        Ok(())
    }

    fn place(
        &mut self,
        place: &DraftArc,
        problems: &mut Collector,
    ) -> Result<DraftArc, Box<Problem>> {
        let mut items = Vec::new();
        for item in &place.items {
            let mut count = item.count.unwrap_or(1);
            if count > 1 && self.mentions_of_types(item) == 0 {
                problems.report(Issue::CountWithoutType(quoted(&item.chain[0].text)), &item.span);
                count = 1;
            }
            for _ in 0..count {
                items.push(self.one_copy(item)?);
            }
        }
        Ok(DraftArc { place: place.place.clone(), items })
    }

    fn one_copy(&mut self, item: &DraftItem) -> Result<DraftItem, Box<Problem>> {
        let mut chain = Vec::new();
        for word in &item.chain {
            chain.push(match self.types.id(&word.text) {
                Some(of) => self.new_token(of, word)?,
                None => word.clone(),
            });
        }
        Ok(DraftItem { absent: item.absent, count: None, chain, span: item.span.clone() })
    }

    /// The next free name that reads as a token of the type `of`, which `mention` names.
    fn new_token(&mut self, of: TypeId, mention: &Word) -> Result<Word, Box<Problem>> {
        let number = &mut self.numbers[of.index()];
        while *number < HIGHEST_NUMBER {
            *number += 1;
            let text = format!("{}{number}", mention.text);
            let is_free = !self.taken.contains(text.as_str()) && self.types.id(&text).is_none();
            if is_free && type_of_token(self.types, &text) == Some(of) {
                return Ok(Word { text, span: mention.span.clone() });
            }
        }
        Err(Box::new(Problem::new(Issue::NoTokenName(quoted(&mention.text)), &mention.span)))
    }
}

//! Collecting problems while names are looked up. A damaged file can have millions, so the
//! effort that goes into them is bounded.

use super::{
    BaseId, Bond, DraftItem, Issue, Item, NameKind, Names, Problem, Span, Word, nearest_step,
};
use crate::suggest::nearest;

/// Names compared in search of suggestions, over a whole file.
const MOST_COMPARISONS: usize = 50_000;
/// Characters of a name that a message quotes.
const LONGEST_QUOTE: usize = 80;

#[derive(Debug)]
pub struct Collector {
    /// How many to keep of each kind: errors, warnings and notes.
    most: usize,
    list: Vec<Problem>,
    errors: usize,
    warnings: usize,
    notes: usize,
    comparisons: usize,
}

/// A name as a message quotes it. One name can be in a thousand messages.
pub(super) fn quoted(name: &str) -> String {
    name.char_indices()
        .nth(LONGEST_QUOTE)
        .map_or_else(|| name.to_owned(), |(end, _)| format!("{}…", &name[..end]))
}

impl Collector {
    pub fn up_to(most: usize) -> Self {
        Self { most, list: Vec::new(), errors: 0, warnings: 0, notes: 0, comparisons: 0 }
    }

    pub fn push(&mut self, problem: Problem) {
        let count = match &problem.issue {
            issue if issue.is_error() => &mut self.errors,
            issue if issue.leaves_paper_class() => &mut self.notes,
            _ => &mut self.warnings,
        };
        // One more than is shown, so that the reader is told of the rest.
        if *count <= self.most {
            *count += 1;
            self.list.push(problem);
        }
    }

    pub fn report(&mut self, issue: Issue, span: &Span) {
        self.push(Problem::new(issue, span));
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn into_list(self) -> Vec<Problem> {
        self.list
    }

    pub(super) fn suggest<Id: From<usize>>(
        &mut self,
        kind: NameKind,
        name: &str,
        known: &Names<Id>,
    ) -> Option<String> {
        if self.comparisons > MOST_COMPARISONS {
            return None;
        }
        self.comparisons += known.len();
        match kind {
            NameKind::Base if let Some(base) = super::issue::negated(name) => {
                Some(quoted(&format!("!{base}")))
            }
            NameKind::Transition => nearest_step(name, known.iter()).as_deref().map(quoted),
            _ => nearest(name, known.iter()).map(quoted),
        }
    }

    pub fn look_up<Id: From<usize>>(
        &mut self,
        kind: NameKind,
        word: &Word,
        known: &Names<Id>,
    ) -> Option<Id> {
        let id = known.id(&word.text);
        if id.is_none() {
            let nearest = self.suggest(kind, &word.text, known);
            self.report(Issue::Unknown { kind, name: quoted(&word.text), nearest }, &word.span);
        }
        id
    }

    /// The bases and bonds that `item` stands for. An absent bond does not bring its bases.
    pub fn items(
        &mut self,
        item: &DraftItem,
        mut base: impl FnMut(&mut Self, &Word) -> Option<BaseId>,
    ) -> Option<Vec<Item>> {
        let bases: Vec<_> = item.chain.iter().map(|word| base(self, word)).collect();
        let bases: Vec<BaseId> = bases.into_iter().collect::<Option<_>>()?;
        if let Some(at) = bases.windows(2).position(|pair| pair[0] == pair[1]) {
            self.report(Issue::SelfBond(quoted(&item.chain[at].text)), &item.span);
            return None;
        }
        let mut items: Vec<_> =
            bases.windows(2).map(|pair| Item::Bond(Bond::new(pair[0], pair[1]))).collect();
        if !item.absent || items.is_empty() {
            items.extend(bases.into_iter().map(Item::Base));
        }
        Some(items)
    }
}

//! Collecting problems while names are looked up. A damaged file can have millions, so the
//! effort that goes into them is bounded.

use super::issue::negated;
use super::{
    BaseId, Bond, DraftItem, Issue, Item, NameKind, Names, Problem, Span, Word, nearest_step,
};
use crate::suggest::nearest;

/// How many names are compared in search of suggestions, over a whole file.
const MOST_COMPARISONS: usize = 50_000;
/// How many characters of a name a message quotes.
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

/// A name as a message quotes it. A long one is cut, since it can be in a thousand messages.
pub(super) fn quoted(name: &str) -> String {
    match name.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name.to_owned(),
    }
}

/// Why `name` is not legal for its kind, if it is not.
pub(super) fn name_issue(kind: NameKind, name: &str) -> Option<Issue> {
    if name.is_empty() {
        return Some(Issue::EmptyName(kind));
    }
    let culprit = kind.illegal_char(name)?;
    Some(Issue::IllegalName { kind, name: quoted(name), culprit })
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
        // One more is kept than is shown, so that the reader is told of the rest.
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
            NameKind::Base if let Some(base) = negated(name) => Some(quoted(&format!("!{base}"))),
            NameKind::Transition => nearest_step(name, known.iter()).as_deref().map(quoted),
            _ => nearest(name, known.iter()).map(quoted),
        }
    }

    /// The id of `word`. An unknown one is reported, with a suggestion.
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
        // Every word is looked up, so that each unknown one is reported.
        let looked_up: Vec<_> = item.chain.iter().map(|word| base(self, word)).collect();
        let bases: Vec<BaseId> = looked_up.into_iter().collect::<Option<_>>()?;
        if let Some(at) = bases.array_windows().position(|[a, b]| a == b) {
            self.report(Issue::SelfBond(quoted(&item.chain[at].text)), &item.span);
            return None;
        }
        let mut items: Vec<_> =
            bases.array_windows().map(|&[a, b]| Item::Bond(Bond::new(a, b))).collect();
        if !item.absent || items.is_empty() {
            items.extend(bases.into_iter().map(Item::Base));
        }
        Some(items)
    }
}

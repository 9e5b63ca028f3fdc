//! The goal that a file's constraints state.

use super::files::Included;
use crate::file::{Diagnostic, MOST_MESSAGES};
use crate::format::items::Presence;
use crate::net::{DraftArc, Net, Span, Word};

#[derive(Clone, Debug, Default)]
pub struct Constraints {
    pub parts: Vec<DraftArc>,
    /// The time that the first part is about, as it is written.
    time: Option<String>,
    /// Why they make no goal. The net can do without one, so this waits until it is asked for.
    pub errors: Vec<Diagnostic>,
    pub included: Included,
}

impl Constraints {
    pub fn is_empty(&self) -> bool {
        self.parts.is_empty() && self.errors.is_empty()
    }

    /// `words` are a place, one base or two, and a time.
    pub(super) fn add(&mut self, wanted: Presence, mut words: Vec<Word>, span: &Span) {
        let Some(time) = words.pop() else { return };
        let at_any_time = time.text == "_";
        // Each `_` can stand for a different time, and an absence with one is about every time.
        let differs = self.time.as_ref().is_some_and(|first| *first != time.text || at_any_time);
        let at_every_time = wanted == Presence::Absent && at_any_time;
        if differs || at_every_time {
            let error =
                Diagnostic::error("a goal is one marking, but this is about another time", span);
            self.refuse(error.with_help("give every constraint the same number for its time"));
        }
        self.time.get_or_insert(time.text);
        let place = words.remove(0);
        self.parts.push(DraftArc { place, items: vec![wanted.item(words, span.clone())] });
    }

    pub(super) fn not_understood(&mut self, span: &Span) {
        let error = Diagnostic::error("this constraint is not understood as a goal", span);
        self.refuse(error.with_help("write `:- not holds(P,A,N).` or `:- not holdsbonds(P,A,B,N).` with a number for N, and no `not` for an absence"));
    }

    fn refuse(&mut self, error: Diagnostic) {
        if self.errors.len() < MOST_MESSAGES {
            self.errors.push(error);
        }
    }

    /// A note on the first part that the Cyprus encoding could answer otherwise.
    pub fn bonded_note(&self, net: &Net) -> Option<Diagnostic> {
        let can_bond = |word: &Word| {
            net.bases.id(&word.text).is_some_and(|base| !net.partners(base).is_empty())
        };
        let mut items = self.parts.iter().flat_map(|part| &part.items);
        let item = items.find(|item| matches!(&item.chain[..], [base] if can_bond(base)))?;
        let base = &item.chain[0].text;
        let note = Diagnostic::note(
            format!("here `holds` counts {base} whether it is bonded or not"),
            &item.span,
        );
        Some(note.with_help(
            "to the Cyprus encoding it means an unbonded base, so clingo may answer otherwise",
        ))
    }
}

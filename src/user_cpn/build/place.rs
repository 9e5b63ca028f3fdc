//! A place with its initial marking, and the other places of the file that are one with it.

use std::sync::Arc;

use super::Builder;
use super::report::Within;
use crate::ml::{self, Colour, Matching, Tokens};
use crate::user_cpn::inscription::{Direction, Inscription};
use crate::user_cpn::memory::Work;
use crate::user_cpn::net::Place;
use crate::user_cpn::{Bag, Binding, DraftPlace, Grounds, Issue, Note, Text, Twin, Unlike};

impl Builder {
    pub(super) fn place(&mut self, draft: &DraftPlace) -> Option<Place> {
        let colour = self.colour(&draft.name, &draft.colour);
        let initial = self.marking(&draft.name, &draft.initial, colour.as_deref());
        let colour = colour?;
        for twin in &draft.twins {
            self.compare(twin, draft, &colour, initial);
        }
        Some(Place { colour, initial: initial.unwrap_or(Bag::Empty) })
    }

    /// As in CPN Tools, a blank colour set is `UNIT`.
    fn colour(&mut self, place: &Text, written: &Text) -> Option<Arc<Colour>> {
        let name = if written.is_blank() { "UNIT" } else { written.text.trim() };
        match self.program.colour(name) {
            Ok(colour) => {
                if let Some(declaration) = self.program.suspect_behind(name) {
                    self.report.suspect(declaration);
                }
                Some(colour.clone())
            }
            Err(ml::Issue::Unknown { .. }) if written.is_blank() => Some(Colour::unit().into()),
            Err(issue) => {
                let node = format!("the place `{}`", place.text);
                self.report.problem(Within::new(&node, written).whole(Issue::Ml(issue)));
                None
            }
        }
    }

    /// It is `None` after a problem. Without a colour set, the text is compiled only for its own.
    fn marking(&mut self, place: &Text, written: &Text, colour: Option<&Colour>) -> Option<Bag> {
        let node = format!("the initial marking of `{}`", place.text);
        let within = Within::new(&node, written);
        let Some(colour) = colour else {
            self.compiled(within, ml::Program::expression);
            return None;
        };
        let compile =
            |program: &ml::Program, text: &str| program.tokens(text, colour, Matching::Unwanted);
        let Some(mut tokens) = self.compiled(within, compile)? else { return Some(Bag::Empty) };
        // CPN Tools takes only arcs and guards apart, so a marking may declare what it likes.
        tokens.review.objections.retain(|found| found.grounds != ml::Grounds::LocalDeclaration);
        self.review_tokens(within, &mut tokens, colour);
        match self.evaluate(tokens, colour) {
            Ok(bag) => Some(bag),
            Err(issue) => {
                self.report.problem(within.whole(issue));
                None
            }
        }
    }

    pub(super) fn review_tokens(&mut self, within: Within, tokens: &mut Tokens, colour: &Colour) {
        self.report.review(within, &mut tokens.review);
        if let Some(span) = tokens.empty_list.take() {
            self.report.note(within.at(Note::EmptyList(colour.name.clone()), span));
        }
    }

    fn evaluate(
        &mut self,
        Tokens { compiled, carries, .. }: Tokens,
        colour: &Colour,
    ) -> Result<Bag, Issue> {
        if let Some(&variable) = compiled.variables().first() {
            return Err(Issue::VariableInMarking(self.program.variable(variable).name.clone()));
        }
        let mut work = Work { store: &self.store, memory: 1, spent: self.spent };
        if work.is_used_up() {
            return Ok(Bag::Empty);
        }
        let inscription = Inscription::new(compiled, Vec::new());
        // The tokens are put into the place, as if by an output arc.
        let tokens =
            inscription.tokens(carries, colour, Direction::Output, &Binding::unbound(0), &mut work);
        self.spent = work.spent;
        tokens.map_err(|cause| Issue::Marking(*cause))
    }

    /// `initial` is the marking of `place`, unless that has a problem.
    fn compare(&mut self, twin: &Twin, place: &DraftPlace, colour: &Colour, initial: Option<Bag>) {
        let names = || [twin.name.text.to_string(), place.name.text.to_string()];
        let unlike = |why| Within::no_node(&twin.name).whole(Issue::Unlike(names(), why));
        let Some(other) = self.colour(&twin.name, &twin.colour) else { return };
        if !other.is_alias_of(colour) {
            return self.report.problem(unlike(Unlike::Colours));
        }
        let Some(written) = &twin.initial else { return };
        let Some(marking) = self.marking(&twin.name, written, Some(colour)) else { return };
        if initial.is_none_or(|initial| initial == marking) {
            return;
        }
        if written.is_blank() {
            self.report.objection(Within::no_node(&twin.name).whole(Grounds::FusionBlank(names())));
        } else {
            self.report.problem(unlike(Unlike::Markings));
        }
    }
}

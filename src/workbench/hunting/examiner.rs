//! Putting a hunt's question to one net.

use super::programs::{NoAnswer, relation_of, translation_of};
use crate::explore::hunt::{
    Checks, Fault, Hunt, Outcome, Quarry, Reversing, Shape, Strictness, Tally, Translator,
};
use crate::format::document::Document;
use crate::format::specimen::{Specimen, Translation};
use crate::lockstep::{Coloured, Divergence, Extent, Lockstep, Verdict};
use crate::net::{Dependent, ModeChoice};

pub(super) struct Examiner<'a> {
    pub hunt: &'a Hunt,
    pub checks: Checks<'a>,
}

/// The net with the mode or the rule of a hunt. For a program that is yet to give the relation, it has neither.
pub(super) fn document_of(shape: &Shape, reversing: &Reversing) -> Document {
    let mut draft = shape.draft();
    let mut choice = reversing.mode().into();
    match reversing {
        Reversing::Mode(_) => {}
        Reversing::Rule(rule) => draft.dependent = Some(Dependent::Rule(rule.clone())),
        Reversing::Program(_) => choice = ModeChoice::default(),
    }
    Document::generated(draft, choice).expect("a shape is well-formed, and admits every mode")
}

impl Examiner<'_> {
    pub fn examine(&self, shape: &Shape) -> Outcome<Box<Specimen>> {
        let mut document = document_of(shape, &self.hunt.reversing);
        let mut translation = None;
        let outcome = match self.ask(shape, &mut document, &mut translation) {
            Ok(outcome) => outcome,
            Err(NoAnswer::Skip) => Outcome::Passes(Tally { skipped: 1, ..Tally::ONE }),
            Err(NoAnswer::Cancelled) => Outcome::Unfinished,
            Err(NoAnswer::Mishap(mishap)) => Outcome::Fails(Fault::Program(mishap)),
        };
        outcome.map(|fault| Specimen { size: shape.size(), document, translation, fault }.into())
    }

    /// What the user's programs print is left in `document` and `translation`.
    fn ask(
        &self,
        shape: &Shape,
        document: &mut Document,
        translation: &mut Option<Translation>,
    ) -> Result<Outcome<Fault>, NoAnswer> {
        let progress = self.checks.progress;
        if let Reversing::Program(command) = &self.hunt.reversing {
            *document = relation_of(command, shape, document, progress)?;
        }
        let mode = self.hunt.reversing.mode();
        let beside = |coloured| Lockstep::new(document.net.clone(), mode, coloured);
        Ok(match &self.hunt.quarry {
            Quarry::Law(law) => {
                self.checks.law(&document.net, mode, *law).map(|breach| Fault::Breach(*law, breach))
            }
            Quarry::Agreement(Translator::Generated(variant)) => {
                self.compare(&beside(Coloured::Generated(*variant)), Strictness::Lenient)
            }
            Quarry::Agreement(Translator::Program { command, strictness }) => {
                let matched = translation_of(command, document, translation, progress)?;
                self.compare(&beside(Coloured::User(matched)), *strictness)
            }
        })
    }

    fn compare(&self, start: &Lockstep, strictness: Strictness) -> Outcome<Fault> {
        let verdict = |divergence: Option<&Divergence>| {
            Verdict::of_search(start.subject(), Extent::FirstStates, divergence)
        };
        let tally = match self.checks.agreement(start) {
            Outcome::Passes(tally) => tally,
            Outcome::Fails(found) => {
                return Outcome::Fails(Fault::Translation(
                    verdict(Some(&found)).into(),
                    Some(found),
                ));
            }
            Outcome::Unfinished => return Outcome::Unfinished,
        };
        let verdict = verdict(None);
        if strictness == Strictness::Strict && !verdict.is_unqualified() {
            return Outcome::Fails(Fault::Translation(verdict.into(), None));
        }
        let objected = usize::from(!verdict.objections.is_empty());
        Outcome::Passes(Tally {
            objected,
            with_gaps: usize::from(verdict.gap_count() > 0),
            ..tally
        })
    }
}

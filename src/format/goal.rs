//! Goals, as `p5: a-b, !c | *: d` or as the constraints of an answer-set file.

use super::{items, lp};
use crate::file::{Diagnostic, Findings, MOST_MESSAGES, Origin, Source, Span};
use crate::net::{
    Alternative, Collector, Condition, DraftArc, DraftItem, Goal, Issue, NameKind, Net, Pattern,
    PlaceId, Term, Word,
};

/// Stands for some one place. No name starts with it.
const ANYWHERE: &str = "*";

/// Reads `place: items`, several of which `;` can separate, and several of those `|`.
pub fn parse(net: &Net, text: &str) -> Result<Condition, Findings> {
    let source = Source::new(Origin::File("goal".into()), text);
    condition(net, text, &|span| span).map_err(|errors| source.findings(errors))
}

/// `locate` turns a range of `text` into one of its file.
pub(super) fn condition(
    net: &Net,
    text: &str,
    locate: &dyn Fn(Span) -> Span,
) -> Result<Condition, Vec<Diagnostic>> {
    let malformed =
        |span: Span| {
            let error =
                Diagnostic::error("a goal is a place, a colon and what should lie there", &span);
            vec![error.with_help(
                "for example `p5: a-b, !c`; `;` is and, `|` is or, and `*` is some place",
            )]
        };
    let mut resolver = Resolver::new(net);
    let mut alternatives = Vec::new();
    for alternative in text.split('|') {
        let written = alternative.split(';').filter(|part| !part.trim().is_empty());
        if let Some(crowded) = written.clone().find(|part| part.matches(':').count() > 1) {
            let error = Diagnostic::error(
                "two places need a `;` between them",
                &locate(items::trimmed(text, crowded).1),
            );
            return Err(vec![error.with_help("for example `p1: a; p2: b`")]);
        }
        let parts: Vec<_> = written.map(|part| parse_part(text, part, locate)).collect();
        if parts.is_empty() {
            return Err(malformed(locate(0..text.len())));
        }
        if let Some(incomplete) = parts.iter().find(|part| part.items.is_empty()) {
            return Err(malformed(incomplete.place.span.clone()));
        }
        let (starred, named): (Vec<_>, Vec<_>) =
            parts.into_iter().partition(|part| part.place.text == ANYWHERE);
        let goal = resolver.goal(&named);
        let anywhere = starred.iter().map(|part| resolver.anywhere(part)).collect();
        alternatives.push(Alternative { goal, anywhere });
    }
    resolver.unless_errors(Condition { alternatives })
}

/// `part` is a slice of `text`.
fn parse_part(text: &str, part: &str, locate: &dyn Fn(Span) -> Span) -> DraftArc {
    let no_label = &part[part.len()..];
    let (place, label) = part.split_once(':').unwrap_or((part, no_label));
    let (place, place_span) = items::trimmed(text, place);
    let (label, Span { start, .. }) = items::trimmed(text, label);
    let items = items::parse(label, |span| locate(start + span.start..start + span.end));
    DraftArc { place: Word::new(place, locate(place_span)), items }
}

/// A goal file's goal, and notes on what was skipped in it.
pub fn from_constraints(net: &Net, source: &Source) -> Result<(Goal, Findings), Findings> {
    let mut found = Vec::new();
    let constraints = lp::read_goal(source, &mut found);
    found.extend(constraints.bonded_note(net));
    constraints.included.locate(&mut found);
    let findings = source.findings(found);
    if findings.diagnostics.iter().any(Diagnostic::is_error) {
        return Err(findings);
    }
    Ok((constrained(net, source, &constraints)?, findings))
}

pub(super) fn constrained(
    net: &Net,
    source: &Source,
    constraints: &lp::Constraints,
) -> Result<Goal, Findings> {
    let goal = if constraints.errors.is_empty() {
        resolve(net, &constraints.parts)
    } else {
        Err(constraints.errors.clone())
    };
    goal.map_err(|mut errors| {
        constraints.included.locate(&mut errors);
        source.findings(errors)
    })
}

fn resolve(net: &Net, parts: &[DraftArc]) -> Result<Goal, Vec<Diagnostic>> {
    let mut resolver = Resolver::new(net);
    let goal = resolver.goal(parts);
    resolver.unless_errors(goal)
}

/// Looks up the names of a goal. The items of an unknown place, which is `None`, add nothing to
/// the goal, but their mistakes are reported too.
struct Resolver<'a> {
    net: &'a Net,
    goal: Goal,
    problems: Collector,
}

impl<'a> Resolver<'a> {
    fn new(net: &'a Net) -> Self {
        Self { net, goal: Goal::default(), problems: Collector::up_to(MOST_MESSAGES) }
    }

    fn goal(&mut self, parts: &[DraftArc]) -> Goal {
        for part in parts {
            let place = self.problems.look_up(NameKind::Place, &part.place, &self.net.places);
            for item in &part.items {
                self.add(place, item);
            }
        }
        std::mem::take(&mut self.goal)
    }

    /// The first place stands in for the one that is yet to be chosen.
    fn anywhere(&mut self, part: &DraftArc) -> Goal {
        for item in &part.items {
            self.add(self.net.places.ids().next(), item);
        }
        std::mem::take(&mut self.goal)
    }

    fn unless_errors<T>(self, resolved: T) -> Result<T, Vec<Diagnostic>> {
        if self.problems.has_errors() {
            return Err(self.problems.into_list().into_iter().map(Diagnostic::from).collect());
        }
        Ok(resolved)
    }

    fn add(&mut self, place: Option<PlaceId>, item: &DraftItem) {
        let has_type = item.chain.iter().any(|word| self.type_term(word).is_some());
        if item.count.is_some() && (item.absent || !has_type) {
            self.problems.report(Issue::CountWithoutType(item.chain[0].text.clone()), &item.span);
        }
        if has_type {
            self.add_pattern(place, item);
        } else {
            self.add_bases_and_bonds(place, item);
        }
    }

    /// `None` unless `word` names a type.
    fn type_term(&self, word: &Word) -> Option<Term> {
        self.net.typed()?.types.id(&word.text).map(Term::Some)
    }

    fn add_pattern(&mut self, place: Option<PlaceId>, item: &DraftItem) {
        let bases = &self.net.bases;
        let mut chain = Vec::new();
        for word in &item.chain {
            if let Some(term) = self.type_term(word) {
                chain.push(term);
            } else if let Some(base) = self.problems.look_up(NameKind::Base, word, bases) {
                chain.push(Term::Token(base));
            }
        }
        let Some(place) = place else { return };
        // One copy more than there are bases cannot be met, so it stands for any larger count.
        let copies = if item.absent { 1 } else { item.count.unwrap_or(1).min(bases.len() + 1) };
        let pattern = Pattern { place, absent: item.absent, chain };
        self.goal.patterns.extend(std::iter::repeat_n(pattern, copies));
    }

    fn add_bases_and_bonds(&mut self, place: Option<PlaceId>, item: &DraftItem) {
        let bases = &self.net.bases;
        let found = self
            .problems
            .items(item, |problems, word| problems.look_up(NameKind::Base, word, bases));
        let Some(found) = found else { return };
        let Some(place) = place else { return };
        let facts = if item.absent { &mut self.goal.absent } else { &mut self.goal.present };
        facts.extend(found.into_iter().map(|item| (place, item)));
    }
}

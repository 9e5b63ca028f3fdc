//! Goals, as `p5: a-b, !c` or as the constraints of an answer-set file.

use super::diagnostic::{Diagnostic, Findings};
use super::source::{Origin, Source};
use super::{items, lp};
use crate::net::{
    BaseId, Bond, DraftArc, Goal, Issue, Item, NameKind, Names, Net, Problem, Word, nearest,
};

/// Reads `place: items`, several of which `;` can separate.
pub fn parse(net: &Net, text: &str) -> Result<Goal, Findings> {
    let source = Source::new(Origin::File("goal".into()), text);
    let mut parts = Vec::new();
    for part in text.split(';').filter(|part| !part.trim().is_empty()) {
        let (place, label) = part.split_once(':').unwrap_or((part, &part[part.len()..]));
        let ((place, at), (label, within)) =
            (items::trimmed(text, place), items::trimmed(text, label));
        let items = items::parse(label, |span| within.start + span.start..within.start + span.end);
        parts.push(DraftArc { place: Word::new(place, at), items });
    }
    let incomplete =
        parts.iter().find(|part| part.items.is_empty()).map(|part| part.place.span.clone());
    match incomplete.or(parts.is_empty().then_some(0..text.len())) {
        Some(span) => {
            let error =
                Diagnostic::error("a goal is a place, a colon and what should lie there", &span);
            Err(Findings::new(&source, vec![error.with_help("for example `p5: a-b, !c`")]))
        }
        None => resolve(net, &source, &parts),
    }
}

pub fn read(net: &Net, origin: &Origin) -> Result<Goal, Findings> {
    let source = Source::read(origin).map_err(|error| Findings::unreadable(origin, error))?;
    from_constraints(net, &source)
}

pub fn from_constraints(net: &Net, source: &Source) -> Result<Goal, Findings> {
    resolve(net, source, &lp::read_goal(source)?)
}

fn look_up<Id: From<usize>>(
    names: &Names<Id>,
    kind: NameKind,
    word: &Word,
    errors: &mut Vec<Diagnostic>,
) -> Option<Id> {
    let id = names.id(&word.text);
    if id.is_none() && errors.len() < 100 {
        let nearest = nearest(&word.text, names.iter()).map(str::to_owned);
        errors.push(
            Problem::new(Issue::Unknown { kind, name: word.text.clone(), nearest }, &word.span)
                .into(),
        );
    }
    id
}

pub(super) fn resolve(net: &Net, source: &Source, parts: &[DraftArc]) -> Result<Goal, Findings> {
    let (mut goal, mut errors) = (Goal::default(), Vec::new());
    for part in parts {
        let place = look_up(&net.places, NameKind::Place, &part.place, &mut errors);
        for item in &part.items {
            let base = |word| look_up(&net.bases, NameKind::Base, word, &mut errors);
            let chain: Vec<BaseId> = item.chain.iter().filter_map(base).collect();
            let Some(place) = place.filter(|_| chain.len() == item.chain.len()) else { continue };
            if let Some(pair) = chain.windows(2).find(|pair| pair[0] == pair[1]) {
                errors.push(
                    Problem::new(Issue::SelfBond(net.bases[pair[0]].into()), &item.span).into(),
                );
            }
            let bonds = chain.windows(2).map(|pair| Item::Bond(Bond::new(pair[0], pair[1])));
            for wanted in bonds.chain((chain.len() == 1).then(|| Item::Base(chain[0]))) {
                if item.absent {
                    goal.absent.push((place, wanted))
                } else {
                    goal.require(place, wanted)
                }
            }
        }
    }
    if errors.is_empty() { Ok(goal) } else { Err(Findings::new(source, errors)) }
}

//! The net that facts add up to.

use hashbrown::{HashMap, HashSet};

use super::predicates::{Fact, Predicate};
use crate::format::items::Presence;
use crate::format::side::Side;
use crate::net::{Draft, DraftArc, DraftItem, DraftTransition, Limit, Names, Span, Word};

#[derive(Default)]
pub(super) struct Facts {
    pub draft: Draft,
    places: Names<usize>,
    transitions: Names<usize>,
    bases: HashSet<String>,
    /// The position of each arc among those on its side of its transition.
    arcs: HashMap<ArcKey, usize>,
    /// The facts about bonds so far, each as its form and its arguments with the two bases sorted.
    bonds: HashSet<(&'static str, Vec<String>)>,
}

#[derive(PartialEq, Eq, Hash)]
struct ArcKey {
    transition: usize,
    side: Side,
    place: usize,
}

impl Facts {
    /// `words` has one word for each letter of `predicate`.
    pub fn add(
        &mut self,
        predicate: Predicate,
        mut words: Vec<Word>,
        span: &Span,
    ) -> Result<(), Limit> {
        // A fact given twice is one fact, and the encoding takes a bond in both directions.
        if let Some(bond) = sorted_bond(predicate, &words)
            && !self.bonds.insert((predicate.form, bond))
        {
            return Ok(());
        }
        let first = words.remove(0);
        match predicate.fact {
            Fact::Place => {
                self.place(&first);
            }
            Fact::Irreversible => {
                let t = self.transition(&first);
                self.draft.transitions[t].irreversible = true;
            }
            Fact::Holds => {
                // The last word is the time.
                words.pop();
                let place = self.place(&first);
                let item = self.item(Presence::Present, words, span);
                self.draft.places[place].items.push(item);
            }
            Fact::Arc(side, presence) => {
                let second = words.remove(0);
                let item = self.item(presence, words, span);
                let arc = match side {
                    Side::Input => self.arc(&second, side, first),
                    Side::Output => self.arc(&first, side, second),
                };
                arc.items.push(item);
            }
        }
        Limit::Places.admit(self.places.len())?;
        Limit::Transitions.admit(self.transitions.len())?;
        Limit::Bases.admit(self.bases.len())
    }

    fn item(&mut self, presence: Presence, mut chain: Vec<Word>, span: &Span) -> DraftItem {
        for base in &chain {
            self.bases.get_or_insert_with(&base.text, String::clone);
        }
        chain.shrink_to_fit();
        presence.item(chain, span.clone())
    }

    /// The arc, which is added if it is new.
    fn arc(&mut self, transition: &Word, side: Side, place: Word) -> &mut DraftArc {
        let key =
            ArcKey { transition: self.transition(transition), side, place: self.place(&place) };
        let transition = &mut self.draft.transitions[key.transition];
        let arcs = match side {
            Side::Input => &mut transition.inputs,
            Side::Output => &mut transition.outputs,
        };
        let at = *self.arcs.entry(key).or_insert(arcs.len());
        if at == arcs.len() {
            arcs.push(DraftArc { place, items: Vec::with_capacity(1) });
        }
        &mut arcs[at]
    }

    /// The position of the place, which is added if it is new.
    fn place(&mut self, name: &Word) -> usize {
        let at = self.places.add(&name.text);
        if at == self.draft.places.len() {
            self.draft.places.push(DraftArc { place: name.clone(), items: Vec::new() });
        }
        at
    }

    /// The position of the transition, which is added if it is new.
    fn transition(&mut self, name: &Word) -> usize {
        let at = self.transitions.add(&name.text);
        if at == self.draft.transitions.len() {
            self.draft.transitions.push(DraftTransition::named(name.clone()));
        }
        at
    }
}

/// The arguments of a fact about a bond, with its two bases in order. `None` for any other fact.
fn sorted_bond(predicate: Predicate, words: &[Word]) -> Option<Vec<String>> {
    let b = predicate.letters().position(|letter| letter == "B")?;
    let mut texts: Vec<_> = words.iter().map(|word| word.text.clone()).collect();
    texts[b - 1..=b].sort();
    Some(texts)
}

//! From a draft to a net: names are declared and become ids, and every problem is collected on
//! the way.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};

use super::collector::{name_issue, quoted};
use super::resolve::{Declared, Resolved, resolve};
use super::types::{name_tokens, unfold};
use super::{
    BaseId, Collector, Custom, Dependent, Draft, DraftArc, Issue, Limit, NameKind, Names, Net,
    PlaceId, Problem, Relation, TypeId, Word,
};

impl Draft {
    /// The net, unless one of the problems is an error. It keeps `most` problems of each kind.
    pub fn build(&self, most: usize) -> (Option<Net>, Vec<Problem>) {
        let mut builder = Builder { draft: self, problems: Collector::up_to(most) };
        match builder.net() {
            Ok(net) => (net, builder.problems.into_list()),
            Err(past_limit) => (None, vec![*past_limit]),
        }
    }
}

/// Its steps return `Err` for a problem that ends the work and is the only one reported.
struct Builder<'a> {
    draft: &'a Draft,
    problems: Collector,
}

/// Where a base is first written.
#[derive(Clone, Copy)]
struct Home<'a> {
    place: &'a Word,
    mention: &'a Word,
}

impl Builder<'_> {
    fn net(&mut self) -> Result<Option<Net>, Box<Problem>> {
        let draft = self.draft;
        let place_words = draft.places.iter().map(|place| &place.place);
        let mut places = self.declare(NameKind::Place, Limit::Places, place_words)?;
        let transition_words = draft.transitions.iter().map(|transition| &transition.name);
        let transitions =
            self.declare(NameKind::Transition, Limit::Transitions, transition_words)?;
        let types = self.declare(NameKind::Type, Limit::Bases, draft.types.iter())?;

        let markings = if has_tokens_to_name(draft) {
            &name_tokens(&draft.places, &types, &mut self.problems)?
        } else {
            &draft.places
        };
        let homes = self.declare_bases(markings)?;
        let bases = Names::from_iter(homes.keys().copied());
        let symbol_places = symbol_places(draft, &homes, &mut places)?;
        let symbols = Names::from_iter(symbol_places.keys().copied());
        let initial_place = symbol_places.into_values().collect();

        let declared = Declared { places, types, bases, symbols };
        let resolved = resolve(markings, &draft.transitions, &declared, &mut self.problems);
        let Some(Resolved { initial, arcs }) = resolved else { return Ok(None) };

        let Declared { places, types, bases, symbols } = declared;
        let written = Net::assemble(places, transitions, symbols, arcs, initial, initial_place);
        Ok(self.finish(written, bases, types))
    }

    /// The net that runs: `written`, unfolded if it has types, with its custom dependence.
    fn finish(&mut self, written: Net, bases: Names<BaseId>, types: Names<TypeId>) -> Option<Net> {
        let draft = self.draft;
        for cycle in &written.cycles().transferring {
            let name = &draft.transitions[cycle[0].index()].name;
            self.problems.report(Issue::TransferCycle(quoted(&name.text)), &name.span);
        }
        let unfolded = if draft.types.is_empty() {
            Ok(written)
        } else {
            unfold(written, bases, types, &draft.transitions, &mut self.problems)
        };
        let mut net = match unfolded {
            Ok(net) => net,
            Err(problem) => {
                self.problems.push(*problem);
                return None;
            }
        };
        net.custom = match &draft.dependent {
            Some(Dependent::Pairs(pairs)) => Some(Custom::Listed(self.relation(&net, pairs))),
            Some(Dependent::Rule(rule)) => Some(rule.clone().into()),
            None => None,
        };
        if self.problems.has_errors() { None } else { Some(net) }
    }

    fn declare<'w, Id: From<usize>>(
        &mut self,
        kind: NameKind,
        limit: Limit,
        words: impl Iterator<Item = &'w Word>,
    ) -> Result<Names<Id>, Box<Problem>> {
        let mut names = Names::default();
        for word in words {
            if names.id(&word.text).is_some() {
                self.problems.report(Issue::DeclaredTwice(kind, quoted(&word.text)), &word.span);
            } else if let Some(issue) = name_issue(kind, &word.text) {
                self.problems.report(issue, &word.span);
            }
            names.add(&word.text);
            limit.admit_at(names.len(), &word.span)?;
        }
        Ok(names)
    }

    /// A base is declared by lying in an initial place.
    fn declare_bases<'w>(
        &mut self,
        markings: &'w [DraftArc],
    ) -> Result<BTreeMap<&'w str, Home<'w>>, Box<Problem>> {
        let mut homes = BTreeMap::new();
        for DraftArc { place, items } in markings {
            let words = items.iter().filter(|item| !item.absent).flat_map(|item| &item.chain);
            let mut reported = HashSet::new();
            for word in words.filter(|word| name_issue(NameKind::Base, &word.text).is_none()) {
                let home =
                    *homes.entry(word.text.as_str()).or_insert(Home { place, mention: word });
                Limit::Bases.admit_at(homes.len(), &word.span)?;
                if home.place.text != place.text && reported.insert(&word.text) {
                    let issue = Issue::BaseInTwoPlaces {
                        base: quoted(&word.text),
                        first: quoted(&home.place.text),
                        second: quoted(&place.text),
                    };
                    self.problems.push(Problem::new(issue, &word.span).against(&home.mention.span));
                }
            }
        }
        Ok(homes)
    }

    /// The custom dependence. In a pair, a written transition stands for all of its bindings.
    fn relation(&mut self, net: &Net, pairs: &[[Word; 2]]) -> Relation {
        let words = pairs.iter().flatten();
        let names: HashSet<_> = words.clone().map(|word| word.text.as_str()).collect();
        let named: HashMap<_, _> =
            names.into_iter().filter_map(|name| Some((name, net.named(name)?))).collect();
        for word in words.filter(|word| !named.contains_key(word.text.as_str())) {
            // The look-up fails, and reports the name with a suggestion.
            self.problems.look_up(NameKind::Transition, word, &net.written().transitions);
        }

        let distinct: HashSet<_> =
            pairs.iter().map(|[t, u]| [t.text.as_str(), u.text.as_str()]).collect();
        let mut relation = Relation::empty(net.transitions.len());
        for [first, second] in distinct {
            let Some(firsts) = named.get(first) else { continue };
            let Some(seconds) = named.get(second) else { continue };
            for &t in firsts {
                for &u in seconds {
                    relation.insert(t, u);
                }
            }
        }
        relation
    }
}

fn has_tokens_to_name(draft: &Draft) -> bool {
    let mut items = draft.places.iter().flat_map(|place| &place.items);
    !draft.types.is_empty() || items.any(|item| item.count.is_some())
}

/// Each base, type and variable, with its initial place.
fn symbol_places<'w>(
    draft: &'w Draft,
    homes: &BTreeMap<&'w str, Home>,
    places: &mut Names<PlaceId>,
) -> Result<BTreeMap<&'w str, PlaceId>, Box<Problem>> {
    let mut symbols = BTreeMap::new();
    for (&base, home) in homes {
        // The place is declared already, so this only gives its id.
        symbols.insert(base, places.add(&home.place.text));
    }
    let variables = draft.transitions.iter().flat_map(|t| &t.vars).map(|[name, _]| name);
    for word in draft.types.iter().chain(variables) {
        // A type or a variable lies nowhere, and nothing reads the place given to it here.
        symbols.entry(&word.text).or_insert(PlaceId::new(0));
        Limit::Bases.admit_at(symbols.len() - homes.len(), &word.span)?;
    }
    Ok(symbols)
}

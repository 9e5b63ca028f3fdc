//! Looking up the names in initial markings and on arcs, once all of them are declared.

use hashbrown::HashSet;

use super::collector::{name_issue, quoted};
use super::well_formed::{self, Spelled, SpelledArc, SpelledTransition};
use super::{
    BaseId, Collector, DraftArc, DraftItem, DraftTransition, Issue, Item, Label, NameKind, Names,
    PlaceId, Transition, TypeId, Word,
};

pub(super) struct Declared {
    pub places: Names<PlaceId>,
    pub types: Names<TypeId>,
    /// The bases that lie in an initial place.
    pub bases: Names<BaseId>,
    /// The bases, the types and all variables. These are the ids in labels.
    pub symbols: Names<BaseId>,
}

pub(super) struct Resolved {
    /// The initial label of each place.
    pub initial: Vec<Label>,
    pub arcs: Vec<Transition>,
}

/// `None` if there is an error, from here or from before.
pub(super) fn resolve(
    markings: &[DraftArc],
    transitions: &[DraftTransition],
    declared: &Declared,
    problems: &mut Collector,
) -> Option<Resolved> {
    let mut resolver = Resolver { scope: Scope { declared, variables: HashSet::new() }, problems };
    // The markings go first, while no variable is in scope.
    let initial = markings.iter().map(|place| resolver.marking(place)).collect();
    // Every transition is checked, even after one has failed.
    let checked: Vec<_> = transitions.iter().map(|draft| resolver.transition(draft)).collect();
    if resolver.problems.has_errors() {
        return None;
    }
    let arcs = checked.into_iter().collect::<Option<_>>()?;
    Some(Resolved { initial, arcs })
}

struct Resolver<'a> {
    scope: Scope<'a>,
    problems: &'a mut Collector,
}

/// The names that a label can use.
struct Scope<'a> {
    declared: &'a Declared,
    /// The variables that the transition being resolved declares.
    variables: HashSet<&'a str>,
}

impl<'a> Resolver<'a> {
    fn marking(&mut self, place: &DraftArc) -> Label {
        self.warn_of_repeated_bonds(&place.items);
        let mut items = Vec::new();
        let mut listed = HashSet::new();
        for item in &place.items {
            if item.absent {
                self.problems.report(Issue::AbsenceInMarking, &item.span);
                continue;
            }
            if let [base] = &item.chain[..]
                && !listed.insert(&base.text)
            {
                self.problems.report(Issue::ListedTwice(quoted(&base.text)), &item.span);
            }
            items.extend(self.items(item).unwrap_or_default());
        }
        items.into_iter().collect()
    }

    fn transition(&mut self, draft: &'a DraftTransition) -> Option<Transition> {
        self.scope.variables = draft.vars.iter().map(|[name, _]| name.text.as_str()).collect();
        for variable in &draft.vars {
            self.check_variable(variable);
        }
        let mut damaged = draft.damaged;
        let inputs = self.arcs(&draft.inputs, &mut damaged);
        let outputs = self.arcs(&draft.outputs, &mut damaged);
        let breaks = self.breaks(&draft.breaks, &mut damaged);
        let spelled = SpelledTransition { draft, inputs, outputs, breaks, damaged };
        well_formed::check(&spelled, &self.scope.declared.symbols, self.problems)
    }

    fn check_variable(&mut self, [name, of]: &[Word; 2]) {
        let Declared { bases, types, .. } = self.scope.declared;
        let is_base = bases.id(&name.text).is_some();
        let is_other_type = name.text != of.text && types.id(&name.text).is_some();
        if let Some(issue) = name_issue(NameKind::Variable, &name.text) {
            self.problems.report(issue, &name.span);
        } else if is_base || is_other_type {
            self.problems.report(Issue::VariableShadows(quoted(&name.text)), &name.span);
        }
        self.problems.look_up(NameKind::Type, of, types);
    }

    fn arcs(&mut self, arcs: &[DraftArc], damaged: &mut bool) -> Vec<SpelledArc> {
        let mut seen = HashSet::new();
        let mut spelled = Vec::new();
        for arc in arcs {
            if !seen.insert(&arc.place.text) {
                let issue = Issue::DeclaredTwice(NameKind::Place, quoted(&arc.place.text));
                self.problems.report(issue, &arc.place.span);
            }
            let Some(resolved) = self.arc(arc) else {
                *damaged = true;
                continue;
            };
            if !arc.items.is_empty() {
                spelled.push(resolved);
            } else if !*damaged {
                self.problems.report(Issue::EmptyArc, &arc.place.span);
            }
        }
        spelled
    }

    /// `None` if one of its items has an error. The others are still checked.
    fn arc(&mut self, arc: &DraftArc) -> Option<SpelledArc> {
        let place = self.place(&arc.place);
        self.warn_of_repeated_bonds(&arc.items);
        let mut present = Spelled::new();
        let mut absent = Spelled::new();
        let mut is_whole = true;
        for item in &arc.items {
            let Some(resolved) = self.items(item) else {
                is_whole = false;
                continue;
            };
            let side = if item.absent { &mut absent } else { &mut present };
            for each in resolved {
                side.entry(each).or_insert_with(|| item.span.clone());
            }
        }
        is_whole.then(|| SpelledArc { place, span: arc.place.span.clone(), present, absent })
    }

    fn breaks(&mut self, items: &[DraftItem], damaged: &mut bool) -> Spelled {
        let mut breaks = Spelled::new();
        for item in items {
            // As with an absence, a bond does not bring its bases.
            match self.items(&DraftItem { absent: true, ..item.clone() }) {
                Some(resolved) => {
                    breaks.extend(resolved.into_iter().map(|each| (each, item.span.clone())));
                }
                None => *damaged = true,
            }
        }
        breaks
    }

    fn place(&mut self, Word { text, span }: &Word) -> Option<PlaceId> {
        let places = &self.scope.declared.places;
        let found = places.id(text);
        if found.is_none() {
            let name = quoted(text);
            let issue = match self.problems.suggest(NameKind::Place, text, places) {
                None => Issue::Undeclared(name),
                nearest => Issue::Unknown { kind: NameKind::Place, name, nearest },
            };
            self.problems.report(issue, span);
        }
        found
    }

    /// `H-O-H` is one bond, which is seldom what its author wanted. An item gets one warning.
    fn warn_of_repeated_bonds(&mut self, items: &[DraftItem]) {
        let mut seen = HashSet::new();
        for item in items.iter().filter(|item| !item.absent) {
            for [Word { text: a, .. }, Word { text: b, .. }] in item.chain.array_windows() {
                if !seen.insert([a.min(b), a.max(b)]) {
                    self.problems.report(Issue::BondTwice(quoted(&format!("{a}-{b}"))), &item.span);
                    break;
                }
            }
        }
    }

    fn items(&mut self, item: &DraftItem) -> Option<Vec<Item>> {
        if item.count.is_some() {
            self.problems.report(Issue::CountOnArc, &item.span);
        }
        for [a, b] in item.chain.array_windows() {
            if a.text == b.text && self.scope.is_variable(a) {
                self.problems.report(Issue::VariableSelfBond(quoted(&a.text)), &item.span);
                return None;
            }
        }
        self.problems.items(item, |problems, word| self.scope.look_up(word, item, problems))
    }
}

impl Scope<'_> {
    /// The name of a type is a variable that needs no declaration.
    fn is_variable(&self, word: &Word) -> bool {
        self.variables.contains(word.text.as_str()) || self.declared.types.id(&word.text).is_some()
    }

    /// The symbol for `word`, which is part of `item`. Another transition's variable is unknown.
    fn look_up(&self, word: &Word, item: &DraftItem, problems: &mut Collector) -> Option<BaseId> {
        let Declared { bases, symbols, .. } = self.declared;
        if self.is_variable(word) || bases.id(&word.text).is_some() {
            return symbols.id(&word.text);
        }
        let name = quoted(&word.text);
        let issue = match (name_issue(NameKind::Base, &word.text), &item.chain[..]) {
            (Some(_), [a, b]) if word.text.starts_with(char::is_numeric) => {
                Issue::HyphenInBase(quoted(&format!("{}-{}", a.text, b.text)), name)
            }
            (Some(issue), _) => issue,
            (None, _) => {
                let nearest = problems.suggest(NameKind::Base, &word.text, symbols);
                Issue::BaseNowhere { name, nearest: nearest.filter(|near| *near != word.text) }
            }
        };
        problems.report(issue, &word.span);
        None
    }
}

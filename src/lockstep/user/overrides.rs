//! A `[correspondence]` table. Each entry leads from a coloured name to the reversing net's.

use hashbrown::{HashMap, HashSet};

use crate::net::{
    BaseId, Collector, Histories, HistoryId, NameKind, Names, Net, Problem, Step, StepName, Word,
};
use crate::translate::{Role, history_number};
use crate::user_cpn::{self, PlaceId, distinct_short_names};

#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub places: Vec<[Word; 2]>,
    pub bases: Vec<[Word; 2]>,
    pub transitions: Vec<[Word; 2]>,
    pub histories: Vec<[Word; 2]>,
    pub counters: Vec<(Word, [Word; 2])>,
    /// The number of a transition of the reversing net, as triples and names have it.
    pub numbers: Vec<(Word, i32)>,
    /// Coloured places that stand for nothing, whatever their names suggest.
    pub unmatched: Vec<Word>,
}

#[derive(Clone, Debug)]
pub enum Mismatch {
    /// The table has a name that its net does not.
    Unknown(Problem),
    /// This entry says what another has said.
    Twice(Word),
    /// These stand for no step, and nothing stands for the `open` steps.
    NoStep { transitions: Vec<user_cpn::TransitionId>, open: Vec<Step> },
}

/// A table with its names looked up in both nets.
#[derive(Default)]
pub(super) struct Resolved {
    /// A place that is declared unmatched has the entry `None`.
    pub roles: HashMap<PlaceId, Option<Role>>,
    pub steps: HashMap<user_cpn::TransitionId, Step>,
    pub bases: HashMap<String, BaseId>,
    /// The history of each number, if the table gives any number.
    pub numbers: Option<HashMap<i32, HistoryId>>,
    /// The entries that could not be used. A place whose entry is among them stands for nothing.
    pub mismatches: Vec<Mismatch>,
}

impl Overrides {
    pub fn is_empty(&self) -> bool {
        let Self { places, bases, transitions, histories, counters, numbers, unmatched } = self;
        places.is_empty()
            && bases.is_empty()
            && transitions.is_empty()
            && histories.is_empty()
            && counters.is_empty()
            && numbers.is_empty()
            && unmatched.is_empty()
    }

    pub(super) fn resolve(&self, histories: Histories, coloured: &user_cpn::Net) -> Resolved {
        let net = histories.net;
        let unknown = Collector::up_to(usize::MAX);
        let mut resolver = Resolver { net, histories, coloured, unknown, clashes: Vec::new() };
        let numbers = resolver.numbers(self);
        let roles = resolver.roles(self);
        let steps = resolver.steps(self);
        let bases = resolver.bases(self);

        let unknown = resolver.unknown.into_list().into_iter().map(Mismatch::Unknown);
        let clashes = resolver.clashes.into_iter().map(Mismatch::Twice);
        Resolved { roles, steps, bases, numbers, mismatches: unknown.chain(clashes).collect() }
    }
}

/// It goes on past a bad entry, so that all of them are reported at once.
struct Resolver<'a> {
    net: &'a Net,
    histories: Histories<'a>,
    coloured: &'a user_cpn::Net,
    unknown: Collector,
    clashes: Vec<Word>,
}

impl Resolver<'_> {
    fn history(&mut self, name: &Word) -> Option<HistoryId> {
        self.unknown.look_up(NameKind::Transition, name, self.histories.owners())?;
        self.histories.named(&name.text)
    }

    /// A transition that the table leaves out keeps its position as its number.
    fn numbers(&mut self, table: &Overrides) -> Option<HashMap<i32, HistoryId>> {
        let mut stated = HashMap::new();
        for (name, number) in &table.numbers {
            if let Some(i) = self.history(name) {
                stated.insert(i, (name, *number));
            }
        }
        if stated.is_empty() {
            return None;
        }
        let unstated = self.histories.ids().filter(|i| !stated.contains_key(i));
        let mut numbers: HashMap<_, _> = unstated.map(|i| (history_number(i), i)).collect();
        for i in self.histories.ids() {
            if let Some(&(name, number)) = stated.get(&i)
                && numbers.insert(number, i).is_some()
            {
                self.clashes.push(name.clone());
            }
        }
        Some(numbers)
    }

    fn roles(&mut self, table: &Overrides) -> HashMap<PlaceId, Option<Role>> {
        let coloured = self.coloured;
        let places = Nodes::new(coloured.draft.place_names());
        let mut roles = HashMap::new();
        let mut taken = HashSet::new();
        for (name, role) in self.stated_roles(table) {
            let Some(place) = places.look_up(NameKind::Place, name, &mut self.unknown) else {
                continue;
            };
            let has_two_roles = roles.insert(PlaceId(place), role).is_some();
            if has_two_roles || role.is_some_and(|role| !taken.insert(role)) {
                self.clashes.push(name.clone());
            }
        }
        roles
    }

    /// Each coloured place that the table names, with the role that it is given.
    fn stated_roles<'t>(&mut self, table: &'t Overrides) -> Vec<(&'t Word, Option<Role>)> {
        let mut roles: Vec<_> = table.unmatched.iter().map(|name| (name, None)).collect();
        for [name, t] in &table.histories {
            roles.push((name, self.history(t).map(Role::History)));
        }
        for (name, [t, u]) in &table.counters {
            let pair = self.history(t).zip(self.history(u));
            if pair.is_some_and(|(i, j)| i == j) {
                self.clashes.push(name.clone());
            }
            roles.push((name, pair.map(|(i, j)| Role::counter(i, j))));
        }
        for [name, place] in &table.places {
            let place = self.unknown.look_up(NameKind::Place, place, &self.net.places);
            roles.push((name, place.map(Role::Molecules)));
        }
        roles
    }

    fn steps(&mut self, table: &Overrides) -> HashMap<user_cpn::TransitionId, Step> {
        let coloured = self.coloured;
        let transitions = Nodes::new(coloured.draft.transition_names());
        let mut steps = HashMap::new();
        for [name, written] in &table.transitions {
            let StepName { direction, transition, .. } = written.text.as_str().into();
            let transition = Word::new(&transition, written.span.clone());
            let transition =
                self.unknown.look_up(NameKind::Transition, &transition, &self.net.transitions);
            let t = transitions.look_up(NameKind::Transition, name, &mut self.unknown);
            if let Some(t) = t
                && let Some(transition) = transition
            {
                steps.insert(user_cpn::TransitionId(t), Step { direction, transition });
            }
        }
        steps
    }

    fn bases(&mut self, table: &Overrides) -> HashMap<String, BaseId> {
        let mut bases = HashMap::new();
        for [name, base] in &table.bases {
            if let Some(base) = self.unknown.look_up(NameKind::Base, base, &self.net.bases) {
                bases.insert(name.text.clone(), base);
            }
        }
        bases
    }
}

/// The places or the transitions of a coloured net. A table may give a name whole or short.
struct Nodes {
    written: Names<usize>,
    short: Names<usize>,
}

impl Nodes {
    fn new<'a>(names: impl Iterator<Item = &'a str> + Clone) -> Self {
        let mut nodes = Self { written: Names::default(), short: Names::default() };
        for (written, short) in names.clone().zip(distinct_short_names(names)) {
            nodes.written.add(written);
            nodes.short.add(short);
        }
        nodes
    }

    fn look_up(&self, kind: NameKind, name: &Word, unknown: &mut Collector) -> Option<usize> {
        self.short.id(&name.text).or_else(|| unknown.look_up(kind, name, &self.written))
    }
}

//! What each part of a user's net stands for: by its name, unless the user says otherwise.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::colours::{base_colour, base_names, constants, has_shape_of};
use super::overrides::{Mismatch, Overrides, Resolved};
use super::spelling::{Likeness, Spelled, by_name};
use super::steps::{self, StandsFor};
use crate::ml::{Colour, Shape};
use crate::net::{BaseId, Histories, HistoryId, Net, Sharing, Step};
use crate::translate::{Role, identifier};
use crate::user_cpn::{self, PlaceId, Text};

/// A user's net, matched with one reversing net.
#[derive(Clone, Debug)]
pub struct Matched {
    pub coloured: Arc<user_cpn::Net>,
    /// The table, which is read again for a mode with other histories.
    overrides: Overrides,
    sharing: Sharing,
    /// These are sorted by step.
    pub(super) steps: Vec<StandsFor>,
    /// The role of each coloured place, by its position.
    roles: Vec<Option<Role>>,
    /// The inverse of `roles`: no two places have the same role.
    pub(super) places: HashMap<Role, PlaceId>,
    pub(super) bases: HashMap<String, BaseId>,
    /// The history of each number, unless they are numbered in file order.
    pub(super) numbers: Option<HashMap<i32, HistoryId>>,
    /// The places that the user has declared to stand for nothing.
    pub(super) left_out: HashSet<PlaceId>,
    /// The role that a place's name or entry gives it, where its colour set cannot hold that.
    pub(super) misfits: HashMap<PlaceId, Role>,
    /// The user's names that match only if case is ignored.
    pub in_another_case: Vec<Text>,
}

impl Matched {
    pub fn new(
        histories: Histories,
        coloured: Arc<user_cpn::Net>,
        overrides: &Overrides,
    ) -> Result<Self, Vec<Mismatch>> {
        let net = histories.net;
        let table = overrides.resolve(histories, &coloured);
        if !table.mismatches.is_empty() {
            return Err(table.mismatches);
        }
        let mut in_another_case = Vec::new();
        let steps = steps::assign(net, &coloured, &table, &mut in_another_case);
        let mut matched = Self {
            overrides: overrides.clone(),
            sharing: histories.sharing,
            steps: steps.map_err(|mismatch| vec![mismatch])?,
            roles: Vec::new(),
            places: HashMap::new(),
            bases: bases(net, &coloured, &table, &mut in_another_case),
            numbers: None,
            left_out: HashSet::new(),
            misfits: HashMap::new(),
            in_another_case,
            coloured,
        };
        matched.assign_places(net, &table);
        Ok(matched)
    }

    /// The same net, with its places matched to these histories. A change of mode must not fail over
    /// the table, so a place whose entry no longer fits is left out, and shows as not compared.
    pub(in crate::lockstep) fn under(self: Arc<Self>, histories: Histories) -> Arc<Self> {
        if self.sharing == histories.sharing {
            return self;
        }
        let table = self.overrides.resolve(histories, &self.coloured);
        let mut matched = Self { sharing: histories.sharing, ..Arc::unwrap_or_clone(self) };
        matched.assign_places(histories.net, &table);
        Arc::new(matched)
    }

    pub(super) fn histories<'a>(&self, net: &'a Net) -> Histories<'a> {
        Histories { net, sharing: self.sharing }
    }

    pub fn place(&self, role: Role) -> Option<PlaceId> {
        self.places.get(&role).copied()
    }

    #[inline]
    pub(super) fn role(&self, place: PlaceId) -> Option<Role> {
        self.roles[place.0]
    }

    /// Whether having no token is how `place` says that it holds nothing. A list would be `[]`.
    pub(super) fn may_be_empty(&self, place: PlaceId) -> bool {
        let has_a_token_for_each = self.coloured.colour(place).list_depth() == 0;
        has_a_token_for_each
            && matches!(self.role(place), Some(Role::Molecules(_) | Role::History(_)))
    }

    /// The coloured transitions that stand for `step`.
    pub fn transitions(&self, step: Step) -> impl Iterator<Item = user_cpn::TransitionId> + '_ {
        let first = self.steps.partition_point(|each| each.step < step);
        let found = self.steps[first..].iter().take_while(move |each| each.step == step);
        found.map(|each| each.transition)
    }

    /// The roles of `net` that no place stands for.
    pub fn missing(&self, net: &Net) -> impl Iterator<Item = Role> + use<'_> {
        Role::all(self.histories(net)).filter(|&role| self.place(role).is_none())
    }

    /// The places that stand for nothing.
    pub fn unmatched(&self) -> impl Iterator<Item = PlaceId> + '_ {
        self.coloured.places().filter(|&place| self.role(place).is_none())
    }

    /// The bases that the colour sets of the compared places have no constant for.
    pub fn missing_bases(&self, net: &Net) -> Vec<BaseId> {
        let compared = net.places.ids().filter_map(|place| self.place(Role::Molecules(place)));
        let names = base_names(&self.coloured, compared);
        if names.is_empty() {
            return Vec::new();
        }
        let known: HashSet<_> = names.iter().filter_map(|name| self.bases.get(name)).collect();
        net.bases.ids().filter(|base| !known.contains(base)).collect()
    }

    /// Each place gets the first role that it may mean, can hold, and no other place has.
    fn assign_places(&mut self, net: &Net, table: &Resolved) {
        let coloured = self.coloured.clone();
        self.roles = vec![None; coloured.places().count()];
        self.places.clear();
        self.misfits.clear();
        self.numbers.clone_from(&table.numbers);
        let left_out = table.roles.iter().filter(|(_, role)| role.is_none());
        self.left_out = left_out.map(|(&place, _)| place).collect();

        let spelled = net.places.ids().map(|part| {
            let name = &net.places[part];
            Spelled { part, plain: name.to_owned(), exported: format!("p_{}", identifier(name)) }
        });
        let named = by_name(spelled, coloured.draft.place_names());
        // What the user has said comes first, so that no default takes its role.
        let (stated, mut others): (Vec<_>, Vec<_>) =
            coloured.places().partition(|place| table.roles.contains_key(place));
        for place in stated {
            self.assign_place(net, place, Vec::from_iter(table.roles[&place]), table);
        }
        for likeness in Likeness::IN_TURN {
            let named = likeness.table(&named);
            for &place in &others {
                let name = &coloured.draft.places[place.0].name;
                let key = likeness.key(&name.text);
                let mut readings = Vec::from_iter(named.get(&*key).copied().map(Role::Molecules));
                readings.extend(self.history_readings(net, &key));
                self.assign_place(net, place, readings, table);
                if likeness == Likeness::AnyCase && self.role(place).is_some() {
                    self.in_another_case.push(name.clone());
                }
            }
            others.retain(|&place| self.role(place).is_none());
        }
    }

    fn assign_place(
        &mut self,
        net: &Net,
        place: PlaceId,
        mut readings: Vec<Role>,
        table: &Resolved,
    ) {
        let colour = self.coloured.colour(place);
        let first_reading = readings.first().copied();
        readings.retain(|&role| self.can_hold(net, colour, role, table));
        if readings.is_empty()
            && let Some(meant) = first_reading
        {
            self.misfits.insert(place, meant);
        }
        if let Some(role) = readings.into_iter().find(|role| !self.places.contains_key(role)) {
            self.roles[place.0] = Some(role);
            self.places.insert(role, place);
        }
    }

    fn can_hold(&self, net: &Net, colour: &Colour, role: Role, table: &Resolved) -> bool {
        match role {
            Role::Molecules(_) => base_colour(colour).is_some_and(|base| {
                matches!(base.shape(), Shape::String)
                    || !table.bases.is_empty()
                    || net.bases.len() == 0
                    || constants(base).iter().any(|name| self.bases.contains_key(name))
            }),
            Role::History(_) | Role::Counter(..) => has_shape_of(colour, role),
        }
    }

    /// The history that has `number` in the user's net.
    fn numbered(&self, net: &Net, number: i32) -> Option<HistoryId> {
        match &self.numbers {
            Some(numbers) => numbers.get(&number).copied(),
            None => self.histories(net).ids().nth(usize::try_from(number).ok()?.checked_sub(1)?),
        }
    }

    /// `h12` and `h_12` may be a history or any pair, the ascending pairs first. `h_1_2` is a pair.
    fn history_readings(&self, net: &Net, name: &str) -> Vec<Role> {
        let digits = name.strip_prefix("h_").or(name.strip_prefix('h'));
        let Some(digits) = digits.filter(|digits| digits.is_ascii() && digits.len() < 10) else {
            return Vec::new();
        };
        let mut readings = Vec::new();
        if let Some(i) = whole_number(digits).and_then(|i| self.numbered(net, i)) {
            readings.push(Role::History(i));
        }
        let splits = (1..digits.len()).map(|at| digits.split_at(at)).chain(digits.split_once('_'));
        let mut pairs: Vec<_> =
            splits.filter_map(|(i, j)| whole_number(i).zip(whole_number(j))).collect();
        pairs.sort_by_key(|(i, j)| i > j);
        for (i, j) in pairs {
            if i != j
                && let Some(i) = self.numbered(net, i)
                && let Some(j) = self.numbered(net, j)
            {
                readings.push(Role::counter(i, j));
            }
        }
        readings
    }
}

/// A leading zero is refused, so that `h101` is not read as the pair of 1 and 01.
fn whole_number(digits: &str) -> Option<i32> {
    digits.parse::<i32>().ok().filter(|number| number.to_string() == digits)
}

/// The base that each constant of the user's stands for.
fn bases(
    net: &Net,
    coloured: &user_cpn::Net,
    table: &Resolved,
    in_another_case: &mut Vec<Text>,
) -> HashMap<String, BaseId> {
    let unstated = net.bases.ids().filter(|base| !table.bases.values().any(|known| known == base));
    let spelled = unstated.map(|part| {
        let name = &net.bases[part];
        Spelled { part, plain: name.to_owned(), exported: format!("b_{}", identifier(name)) }
    });
    let used = base_names(coloured, coloured.places());
    let mut bases = by_name(spelled, used.iter().map(String::as_str));
    let lower = Likeness::AnyCase.table(&bases).into_owned();
    bases.extend(table.bases.clone());
    let mut taken: HashSet<_> = used.iter().filter_map(|name| bases.get(name).copied()).collect();
    for name in used {
        if !bases.contains_key(&name)
            && let Some(&base) = lower.get(&name.to_lowercase())
            && taken.insert(base)
        {
            in_another_case.push(name.as_str().into());
            bases.insert(name, base);
        }
    }
    bases
}

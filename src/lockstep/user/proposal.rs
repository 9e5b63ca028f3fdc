//! The `[correspondence]` entries with which more would be compared.

use hashbrown::HashSet;

use super::colours::{base_colour, base_names, has_shape_of};
use super::{Matched, Overrides};
use crate::net::{Histories, Net, Word};
use crate::suggest::distance;
use crate::translate::Role;
use crate::user_cpn::PlaceId;

/// Guesses are made for this many places, each among this many roles.
const MOST_GUESSES: usize = 200;

pub enum Proposal {
    /// Places that stand for nothing could stand for what is missing.
    Guess(Overrides),
    /// No place could, so this only shows what an entry looks like.
    Pattern(Overrides),
}

impl Matched {
    /// `None` if no role is missing.
    pub(super) fn proposal(&self, net: &Net) -> Option<Proposal> {
        let first_missing = self.missing(net).next()?;
        let mut open: Vec<_> = self.missing(net).take(MOST_GUESSES * MOST_GUESSES).collect();
        let histories = self.histories(net);
        let mut table = Overrides::default();
        let mut holders = Vec::new();
        let spare = self.unmatched().filter(|place| !self.left_out.contains(place));
        for place in spare.take(MOST_GUESSES) {
            let name = self.coloured.place_name(place);
            let fits = |&at: &usize| has_shape_of(self.coloured.colour(place), open[at]);
            let fitting = (0..open.len()).filter(fits).take(MOST_GUESSES);
            let Some(at) = fitting.min_by_key(|&at| distance(name, &usual_name(net, open[at])))
            else {
                continue;
            };
            add_entry(&mut table, histories, name, open.remove(at));
            if base_colour(self.coloured.colour(place)).is_some() {
                holders.push(place);
            }
        }
        if table.is_empty() {
            add_entry(&mut table, histories, "NAME", first_missing);
            return Some(Proposal::Pattern(table));
        }
        self.guess_bases(net, holders, &mut table);
        Some(Proposal::Guess(table))
    }

    /// Molecules are compared only if their constants stand for bases.
    fn guess_bases(&self, net: &Net, holders: Vec<PlaceId>, table: &mut Overrides) {
        let (known, unknown): (Vec<_>, Vec<_>) = base_names(&self.coloured, holders.into_iter())
            .into_iter()
            .partition(|name| self.bases.contains_key(name));
        let taken: HashSet<_> = known.iter().map(|name| self.bases[name]).collect();
        let mut open: Vec<_> =
            net.bases.ids().filter(|base| !taken.contains(base)).take(MOST_GUESSES).collect();
        for name in unknown.iter().take(MOST_GUESSES) {
            let nearest = (0..open.len()).min_by_key(|&at| distance(name, &net.bases[open[at]]));
            if let Some(at) = nearest {
                table.bases.push([word(name), word(&net.bases[open.remove(at)])]);
            }
        }
    }
}

fn word(text: &str) -> Word {
    Word::new(text, 0..0)
}

fn usual_name(net: &Net, role: Role) -> String {
    match role {
        Role::Molecules(place) => net.places[place].to_owned(),
        Role::History(i) => format!("h{}", i.number()),
        Role::Counter(i, j) => format!("h{}{}", i.number(), j.number()),
    }
}

fn add_entry(table: &mut Overrides, histories: Histories, place: &str, role: Role) {
    let net = histories.net;
    let transition = |history| word(histories.name(history));
    match role {
        Role::Molecules(meant) => table.places.push([word(place), word(&net.places[meant])]),
        Role::History(i) => table.histories.push([word(place), transition(i)]),
        Role::Counter(i, j) => table.counters.push((word(place), [transition(i), transition(j)])),
    }
}

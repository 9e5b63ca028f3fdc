//! Where two states differ, by comparing all of them.

use super::correspondence::{decode, encode, executions_in_pair};
use super::{Fault, Side};
use crate::generated_cpn::Triple;
use crate::net::{Histories, HistoryId, Molecule, PlaceId, Step};
use crate::rpn::State;
use crate::translate::Role;

/// `expected` is what the reversing net implies, and `actual` what the coloured net has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Difference {
    Molecules {
        place: PlaceId,
        expected: Vec<Molecule>,
        actual: Vec<Molecule>,
    },
    /// `h_i` is not the encoding of `H`.
    Triples {
        history: HistoryId,
        expected: Vec<Triple>,
        actual: Vec<Triple>,
    },
    /// `h_i` does not decode to `H(t_i)`.
    Decoded {
        history: HistoryId,
        expected: Vec<i64>,
        actual: Vec<i64>,
    },
    Counter {
        pair: (HistoryId, HistoryId),
        expected: i32,
        actual: i32,
    },
    /// The place holds these tokens, which are not what such a place holds.
    Unreadable {
        role: Role,
        expected: Expected,
        actual: String,
    },
    /// Only one net enables the step: the reversing net, if `expected` is true.
    Enabled {
        step: Step,
        expected: bool,
    },
    /// The coloured transition could not be evaluated or fired.
    Fault {
        step: Step,
        fault: Fault,
    },
}

/// What a place should hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expected {
    Molecules(Vec<Molecule>),
    Triples(Vec<Triple>),
    Counter(i32),
}

impl Difference {
    /// The place of the coloured net whose token differs, if it is a token that does.
    pub fn role(&self) -> Option<Role> {
        match *self {
            Difference::Molecules { place, .. } => Some(Role::Molecules(place)),
            Difference::Triples { history, .. } | Difference::Decoded { history, .. } => {
                Some(Role::History(history))
            }
            Difference::Counter { pair: (i, j), .. } => Some(Role::Counter(i, j)),
            Difference::Unreadable { role, .. } => Some(role),
            Difference::Enabled { .. } | Difference::Fault { .. } => None,
        }
    }
}

pub(super) fn of_tokens<'a>(
    histories: Histories<'a>,
    state: &'a State,
    side: &'a Side,
) -> impl Iterator<Item = Difference> + 'a {
    let net = histories.net;
    let history = &state.history;
    let places = net.places.ids().zip(state.marking.by_place(net));
    let molecules = places.filter_map(move |(place, expected)| {
        let actual = side.molecules(place)?;
        (actual != expected).then_some(Difference::Molecules { place, expected, actual })
    });
    let encoded = histories.ids().filter_map(move |i| {
        let actual = side.triples(i)?;
        let expected = || encode(histories, history, i);
        if expected().eq(actual.iter().copied()) {
            return None;
        }
        Some(Difference::Triples { history: i, expected: expected().collect(), actual })
    });
    let decoded = histories.ids().filter_map(move |i| {
        let expected: Vec<i64> = history.indices(i).iter().map(|&k| k as i64).collect();
        let actual: Vec<i64> = decode(&side.triples(i)?).collect();
        (actual != expected).then_some(Difference::Decoded { history: i, expected, actual })
    });
    let counters = histories.pairs().filter_map(move |(i, j)| {
        let actual = side.counter(i, j)?;
        let expected = executions_in_pair(history, i, j);
        (actual != expected).then_some(Difference::Counter { pair: (i, j), expected, actual })
    });
    let unreadable = side.unreadable().map(move |(role, actual)| {
        let expected = match role {
            Role::Molecules(place) => Expected::Molecules(state.marking.molecules(net, place)),
            Role::History(i) => Expected::Triples(encode(histories, history, i).collect()),
            Role::Counter(i, j) => Expected::Counter(executions_in_pair(history, i, j)),
        };
        Difference::Unreadable { role, expected, actual }
    });
    molecules.chain(encoded).chain(decoded).chain(counters).chain(unreadable)
}

/// Both lists are sorted.
pub(super) fn of_steps<'a>(
    rpn: &'a [Step],
    cpn: &'a [Step],
) -> impl Iterator<Item = Difference> + 'a {
    let only_rpn = rpn.iter().filter(|step| cpn.binary_search(step).is_err());
    let only_cpn = cpn.iter().filter(|step| rpn.binary_search(step).is_err());
    let lacking = only_rpn.map(|&step| Difference::Enabled { step, expected: true });
    lacking.chain(only_cpn.map(|&step| Difference::Enabled { step, expected: false }))
}

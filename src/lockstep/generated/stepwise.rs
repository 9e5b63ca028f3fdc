//! The comparison after one step from states that agreed. It reads whatever either net changed,
//! which is linear in the number of transitions where the whole comparison is quadratic.

use super::tokens::{Tokens, base, bond};
use crate::generated_cpn::{self, Tail};
use crate::lockstep::correspondence::{
    decode_execution, encode, executions_in_pair, partners, place_agrees, position_in_pair,
};
use crate::net::{Histories, HistoryId, PlaceId};
use crate::rpn::{self, State};
use crate::translate::{Role, counter_place, history_number};

struct Sides<'a> {
    histories: Histories<'a>,
    state: &'a State,
    tokens: Tokens<'a>,
}

pub(super) fn still_agree(
    histories: Histories,
    state: &State,
    tokens: Tokens,
    rpn: &rpn::Change,
    cpn: &generated_cpn::UndoRecord,
) -> bool {
    let sides = Sides { histories, state, tokens };
    let places = rpn.places(&state.marking);
    let i = histories.of(rpn.step.transition);
    let k = rpn.index;
    if !places.iter().all(|&place| sides.place_agrees(place)) || !sides.history_follows(i, k) {
        return false;
    }

    // What the coloured net changed is mostly what has just been compared, and is not read twice.
    let counters_of_i = histories.ids().filter(|&j| j != i).map(|j| counter_place(i, j));
    if !cpn.changed_ints().eq(counters_of_i)
        && !cpn.changed_ints().all(|place| sides.token_agrees(place.into()))
    {
        return false;
    }
    for role in cpn.replaced_lists().map(Role::from) {
        let was_compared = matches!(role, Role::Molecules(place) if places.contains(&place));
        if !was_compared && !sides.token_agrees(role) {
            return false;
        }
    }
    for Tail { place, key, count } in cpn.patched(tokens.0) {
        let Role::History(owner) = place.into() else { return false };
        let j = HistoryId::new(key as usize - 1);
        let is_pair_with_i = (owner == i) != (j == i);
        let was_compared = is_pair_with_i && count <= sides.executions_since(owner, k);
        if !was_compared && !sides.tail_agrees(owner, j, count) {
            return false;
        }
    }
    true
}

impl Sides<'_> {
    fn token_agrees(&self, role: Role) -> bool {
        match role {
            Role::Molecules(place) => self.place_agrees(place),
            Role::History(i) => {
                encode(self.histories, &self.state.history, i).eq(self.tokens.history(i).iter())
            }
            Role::Counter(i, j) => self.counter_agrees(i, j),
        }
    }

    #[inline(always)]
    fn executions_since(&self, i: HistoryId, k: usize) -> usize {
        self.state.history.indices(i).iter().rev().take_while(|&&index| index >= k).count()
    }

    /// A token's graphs are connected, so equal bases and bonds mean equal molecules.
    fn place_agrees(&self, place: PlaceId) -> bool {
        let graphs = self.tokens.graphs(place);
        place_agrees(
            self.histories.net,
            &self.state.marking,
            place,
            graphs.atoms().map(base),
            graphs.edges().iter().map(bond),
        )
    }

    /// Adding or removing execution `k` of `t_i` changes the encoding of no pair without `i`, and
    /// of no execution before `k`. Where the encodings agree so do the decodings, which is
    /// checked directly for `t_i`.
    fn history_follows(&self, i: HistoryId, k: usize) -> bool {
        let changed_of_i = self.executions_since(i, k);
        for j in partners(self.histories, i) {
            if !self.tail_agrees(i, j, changed_of_i) {
                return false;
            }
            if j == i {
                continue;
            }
            if !self.tail_agrees(j, i, self.executions_since(j, k)) || !self.counter_agrees(i, j) {
                return false;
            }
        }
        self.latest_decodes(i)
    }

    /// Whether the last triples in `h_i` give the index of the latest execution of `t_i`.
    fn latest_decodes(&self, i: HistoryId) -> bool {
        let history = &self.state.history;
        let Some(&index) = history.indices(i).last() else { return true };
        let executions = history.indices(i).len();
        let groups = self.tokens.history(i).groups();
        let terms = groups.filter_map(|(_, group)| Some(group.get(executions - 1)?.0.into()));
        decode_execution(terms, executions) == index as i64
    }

    #[inline]
    fn counter_agrees(&self, i: HistoryId, j: HistoryId) -> bool {
        self.tokens.counter(i, j) == executions_in_pair(&self.state.history, i, j)
    }

    /// `h_i` has one triple for `j` per execution, and the last `count` of them are right.
    #[inline(always)]
    fn tail_agrees(&self, i: HistoryId, j: HistoryId, count: usize) -> bool {
        let history = &self.state.history;
        let group = self.tokens.history(i).group(history_number(j));
        let is_partner = j != i || self.histories.count() == 1;
        let expected = if is_partner { history.indices(i).len() } else { 0 };
        if group.len() != expected {
            return false;
        }
        let mut tail = expected.saturating_sub(count)..expected;
        tail.all(|r| group[r] == (position_in_pair(history, i, r, j), history_number(i)))
    }
}

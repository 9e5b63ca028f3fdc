//! The comparison after one step from states that agreed. It reads whatever either net changed,
//! which is linear in the number of transitions where the whole comparison is quadratic.

use super::tokens::{Tokens, base, bond};
use crate::generated_cpn::{self, Tail};
use crate::lockstep::correspondence::{
    decode_execution, encode, executions_in_pair, partners, place_agrees, position_in_pair,
};
use crate::net::{Net, PlaceId, TransitionId};
use crate::rpn::{self, State};
use crate::translate::{Role, counter_place, number};

struct Sides<'a> {
    net: &'a Net,
    state: &'a State,
    tokens: Tokens<'a>,
}

pub(super) fn still_agree(
    net: &Net,
    state: &State,
    tokens: Tokens,
    rpn: &rpn::Change,
    cpn: &generated_cpn::UndoRecord,
) -> bool {
    let sides = Sides { net, state, tokens };
    let places = rpn.places(&state.marking);
    let t = rpn.step.transition;
    let k = rpn.index;
    if !places.iter().all(|&place| sides.place_agrees(place)) || !sides.history_follows(t, k) {
        return false;
    }

    // What the coloured net changed is mostly what has just been compared, and is not read twice.
    let counters_of_t = net.transitions.ids().filter(|&u| u != t).map(|u| counter_place(t, u));
    if !cpn.changed_ints().eq(counters_of_t)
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
        let u = TransitionId::new(key as usize - 1);
        let is_pair_with_t = (owner == t) != (u == t);
        let was_compared = is_pair_with_t && count <= sides.executions_since(owner, k);
        if !was_compared && !sides.tail_agrees(owner, u, count) {
            return false;
        }
    }
    true
}

impl Sides<'_> {
    fn token_agrees(&self, role: Role) -> bool {
        match role {
            Role::Molecules(place) => self.place_agrees(place),
            Role::History(t) => {
                encode(self.net, &self.state.history, t).eq(self.tokens.history(t).iter())
            }
            Role::Counter(t, u) => self.counter_agrees(t, u),
        }
    }

    #[inline(always)]
    fn executions_since(&self, t: TransitionId, k: usize) -> usize {
        self.state.history.of(t).iter().rev().take_while(|&&index| index >= k).count()
    }

    /// A token's graphs are connected, so equal bases and bonds mean equal molecules.
    fn place_agrees(&self, place: PlaceId) -> bool {
        let graphs = self.tokens.graphs(place);
        place_agrees(
            self.net,
            &self.state.marking,
            place,
            graphs.atoms().map(base),
            graphs.edges().iter().map(bond),
        )
    }

    /// Adding or removing execution `k` of `t` changes the encoding of no pair without `t`, and
    /// of no execution before `k`. Where the encodings agree so do the decodings, which is
    /// checked directly for `t`.
    fn history_follows(&self, t: TransitionId, k: usize) -> bool {
        let changed_of_t = self.executions_since(t, k);
        for u in partners(self.net, t) {
            if !self.tail_agrees(t, u, changed_of_t) {
                return false;
            }
            if u == t {
                continue;
            }
            if !self.tail_agrees(u, t, self.executions_since(u, k)) || !self.counter_agrees(t, u) {
                return false;
            }
        }
        self.latest_decodes(t)
    }

    /// Whether the last triples in `h_t` give the index of the latest execution of `t`.
    fn latest_decodes(&self, t: TransitionId) -> bool {
        let history = &self.state.history;
        let Some(index) = history.latest(t) else { return true };
        let executions = history.of(t).len();
        let groups = self.tokens.history(t).groups();
        let terms = groups.filter_map(|(_, group)| Some(group.get(executions - 1)?.0.into()));
        decode_execution(terms, executions) == index as i64
    }

    #[inline]
    fn counter_agrees(&self, t: TransitionId, u: TransitionId) -> bool {
        self.tokens.counter(t, u) == executions_in_pair(&self.state.history, t, u)
    }

    /// `h_t` has one triple for `u` per execution, and the last `count` of them are right.
    #[inline(always)]
    fn tail_agrees(&self, t: TransitionId, u: TransitionId, count: usize) -> bool {
        let history = &self.state.history;
        let group = self.tokens.history(t).group(number(u));
        let is_partner = u != t || self.net.transitions.len() == 1;
        let expected = if is_partner { history.of(t).len() } else { 0 };
        if group.len() != expected {
            return false;
        }
        let mut tail = expected.saturating_sub(count)..expected;
        tail.all(|r| group[r] == (position_in_pair(history, t, r, u), number(t)))
    }
}

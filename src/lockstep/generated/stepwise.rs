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
    let (t, k) = (rpn.step.transition, rpn.index);
    // What the coloured net changed is mostly what has just been compared, and is not read twice.
    let own_counters = net.transitions.ids().filter(|&u| u != t).map(|u| counter_place(t, u));
    places.iter().all(|&place| sides.place_agrees(place))
        && sides.history_follows(t, k)
        && (cpn.changed_ints().eq(own_counters)
            || cpn.changed_ints().all(|place| sides.token_agrees(place.into())))
        && cpn.replaced_lists().map(Role::from).all(|role| {
            matches!(role, Role::Molecules(place) if places.contains(&place))
                || sides.token_agrees(role)
        })
        && cpn.patched(tokens.0).all(|Tail { place, key, count }| {
            let (Role::History(owner), u) = (place.into(), TransitionId::new(key as usize - 1))
            else {
                return false;
            };
            ((owner == t) != (u == t) && count <= sides.executions_since(owner, k))
                || sides.tail_agrees(owner, u, count)
        })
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
        let history = &self.state.history;
        let since = |u| self.executions_since(u, k);
        let (own, executions) = (since(t), history.of(t).len());
        partners(self.net, t).all(|u| {
            self.tail_agrees(t, u, own)
                && (u == t || (self.tail_agrees(u, t, since(u)) && self.counter_agrees(t, u)))
        }) && history.latest(t).is_none_or(|index| {
            let groups = self.tokens.history(t).groups();
            let terms = groups.filter_map(|(_, group)| Some(group.get(executions - 1)?.0.into()));
            decode_execution(terms, executions) == index as i64
        })
    }

    #[inline]
    fn counter_agrees(&self, t: TransitionId, u: TransitionId) -> bool {
        self.tokens.counter(t, u) == executions_in_pair(&self.state.history, t, u)
    }

    /// `h_t` has one triple for `u` per execution, and the last `count` of them are right.
    #[inline(always)]
    fn tail_agrees(&self, t: TransitionId, u: TransitionId, count: usize) -> bool {
        let (history, group) = (&self.state.history, self.tokens.history(t).group(number(u)));
        let is_partner = u != t || self.net.transitions.len() == 1;
        group.len() == if is_partner { history.of(t).len() } else { 0 }
            && (group.len().saturating_sub(count)..group.len())
                .all(|r| group[r] == (position_in_pair(history, t, r, u), number(t)))
    }
}

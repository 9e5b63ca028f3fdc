//! The steps of an outline. Every real step is matched by one of them.

use std::ops::ControlFlow;

use super::outline::{Past, Position};
use super::pieces::{Piece, pieces, send_every_way};
use crate::net::{Mode, Net, Step, TransitionId};
use crate::rpn::{Marking, Moves, dependents};

pub(super) struct Rules<'a> {
    net: &'a Net,
    mode: Mode,
    /// The first transition with each history, in file order. Bindings that share one stand together.
    owners: Vec<TransitionId>,
}

/// What is given each outline that a step leads to.
type Visit<'v, B> = &'v mut dyn FnMut(&Marking, &Past) -> ControlFlow<B>;

impl<'a> Rules<'a> {
    /// The `transitions` are in file order.
    pub fn new(net: &'a Net, mode: Mode, transitions: &[TransitionId]) -> Self {
        let mut owners = transitions.to_vec();
        owners.dedup_by_key(|t| net.histories(mode).of(*t));
        Self { net, mode, owners }
    }

    pub fn positions(&self) -> usize {
        self.owners.len()
    }

    pub fn position(&self, t: TransitionId) -> Option<Position> {
        let histories = self.net.histories(self.mode);
        self.owners.binary_search_by_key(&histories.of(t), |&u| histories.of(u)).ok()
    }

    /// Takes a step that the marking allows, if the past allows it too.
    pub fn follow<B>(
        &self,
        marking: &Marking,
        past: &Past,
        step: Step,
        visit: Visit<B>,
    ) -> ControlFlow<B> {
        let t = step.transition;
        let Some(at) = self.position(t) else { return ControlFlow::Continue(()) };
        if step.is_forward() {
            let mut next = marking.clone();
            next.fire(self.net, t);
            let mut longer = past.clone();
            longer.fire(at);
            visit(&next, &longer)?;
        } else if past.standing[at] {
            self.reverse(marking, past, t, at, visit)?;
        }
        ControlFlow::Continue(())
    }

    fn reverse<B>(
        &self,
        marking: &Marking,
        past: &Past,
        t: TransitionId,
        at: Position,
        visit: Visit<B>,
    ) -> ControlFlow<B> {
        let shorter_pasts = || std::iter::once(past.without(at)).chain(past.with_one_fewer(at));
        if self.mode.sends_to_last_places() {
            let mut next = marking.clone();
            next.remove_bonds(self.net, &self.net.transition(t).effect);
            let pieces = pieces(self.net, &next, t);
            for shorter in shorter_pasts() {
                let ways: Vec<_> = pieces.iter().map(|piece| self.ways(&shorter, piece)).collect();
                send_every_way(&mut next, &ways, &mut |sent| visit(sent, &shorter))?;
            }
        } else if let Some(next) = marking.reversed(self.net, t)
            && self.may_be_free(marking, past, at)
        {
            for shorter in shorter_pasts() {
                visit(&next, &shorter)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Whether condition 2 may hold: no transition that depends on this one has fired since.
    fn may_be_free(&self, marking: &Marking, past: &Past, at: Position) -> bool {
        let dependent = dependents(self.net, self.mode, marking, self.owners[at]);
        let mut others =
            past.standing.ones().filter(|&u| u != at && dependent[self.owners[u].index()]);
        others.all(|u| past.may_be_later(at, u))
    }

    /// The piece goes where a transition put it that could be the most recent to touch it, or else
    /// to its initial place.
    fn ways(&self, past: &Past, piece: &Piece) -> Vec<Moves> {
        let users = piece.users(self.net).filter_map(|u| self.position(u));
        let touching: Vec<_> = users.filter(|&u| past.standing[u]).collect();
        let mut places = Vec::new();
        for &u in &touching {
            if touching.iter().all(|&other| other == u || past.may_be_later(u, other)) {
                places.extend(piece.outputs_of(self.net, self.owners[u]));
            }
        }
        if places.is_empty() {
            places.extend(piece.initial_place(self.net));
        }
        places.sort_unstable();
        places.dedup();
        places.into_iter().map(|place| piece.sent_to(place)).collect()
    }
}

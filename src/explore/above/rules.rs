//! The steps of an outline. Every real step is matched by one of them.

use std::ops::ControlFlow;

use super::outline::{Past, Position};
use crate::net::{BaseId, Mode, Net, PlaceId, TransitionId};
use crate::rpn::{Marking, dependents};

pub(super) struct Rules<'a> {
    pub net: &'a Net,
    pub mode: Mode,
    /// They are in file order.
    pub transitions: &'a [TransitionId],
}

/// What is given each outline that a step leads to.
type Visit<'v, B> = &'v mut dyn FnMut(&Marking, &Past) -> ControlFlow<B>;

/// A molecule that a reversal out of causal order may send to any of several places.
struct Piece {
    bases: Vec<BaseId>,
    places: Vec<PlaceId>,
}

impl Rules<'_> {
    /// Bindings that share a history stand together, at the position of the first.
    pub fn position(&self, t: TransitionId) -> Option<Position> {
        let histories = self.net.histories(self.mode);
        let at = self.transitions.partition_point(|&u| histories.of(u) < histories.of(t));
        (histories.of(*self.transitions.get(at)?) == histories.of(t)).then_some(at)
    }

    pub fn follow<B>(&self, marking: &Marking, past: &Past, visit: Visit<B>) -> ControlFlow<B> {
        for &t in self.transitions {
            let Some(at) = self.position(t) else { continue };
            if marking.enables(self.net, t).is_ok() {
                let mut next = marking.clone();
                next.fire(self.net, t);
                let mut longer = past.clone();
                longer.fire(at);
                visit(&next, &longer)?;
            }
            if past.standing[at] && !self.net.transition(t).irreversible {
                self.reverse(marking, past, t, at, visit)?;
            }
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
            for shorter in shorter_pasts() {
                let pieces = self.pieces(&next, &shorter, t);
                send_every_way(&mut next, &shorter, &pieces, visit)?;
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
        let dependent = dependents(self.net, self.mode, marking, self.transitions[at]);
        let mut others =
            past.standing.ones().filter(|&u| u != at && dependent[self.transitions[u].index()]);
        others.all(|u| past.may_be_later(at, u))
    }

    /// The molecules that meet `post(t)`, once its effect is gone.
    fn pieces(&self, marking: &Marking, past: &Past, t: TransitionId) -> Vec<Piece> {
        let mut pieces: Vec<Piece> = Vec::new();
        for &base in &self.net.transition(t).post.bases {
            if pieces.iter().any(|piece| piece.bases.contains(&base)) {
                continue;
            }
            let bases: Vec<_> = marking.con(self.net, base).collect();
            let mut places = self.last_places(past, &bases);
            if places.is_empty() {
                places.push(self.net.initial_place(base));
            }
            pieces.push(Piece { bases, places });
        }
        pieces
    }

    /// Where each transition that could be the most recent to touch these bases put them.
    fn last_places(&self, past: &Past, bases: &[BaseId]) -> Vec<PlaceId> {
        let users = bases.iter().flat_map(|&base| self.net.users(base));
        let touching: Vec<_> =
            users.filter_map(|&u| self.position(u)).filter(|&u| past.standing[u]).collect();
        let mut places = Vec::new();
        for &u in &touching {
            if touching.iter().all(|&other| other == u || past.may_be_later(u, other)) {
                let outputs = self.net.transition(self.transitions[u]).outputs.iter();
                let naming = outputs.filter(|arc| bases.iter().any(|&base| arc.label.names(base)));
                places.extend(naming.map(|arc| arc.place));
            }
        }
        places.sort_unstable();
        places.dedup();
        places
    }
}

/// Visits each way to choose a place for every piece.
fn send_every_way<B>(
    marking: &mut Marking,
    past: &Past,
    pieces: &[Piece],
    visit: Visit<B>,
) -> ControlFlow<B> {
    let mut choices = vec![0; pieces.len()];
    loop {
        for (piece, &choice) in pieces.iter().zip(&choices) {
            marking
                .relocate(piece.bases.iter().map(|&base| (base, piece.places[choice])).collect());
        }
        visit(marking, past)?;
        let has_another = |&at: &usize| choices[at] + 1 < pieces[at].places.len();
        let Some(at) = (0..pieces.len()).find(has_another) else {
            return ControlFlow::Continue(());
        };
        choices[..at].fill(0);
        choices[at] += 1;
    }
}

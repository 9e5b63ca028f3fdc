//! The bound that keeps no history at all. It is looser than that of the outlines, and takes time
//! only for its markings.

use std::ops::ControlFlow;

use hashbrown::HashSet;

use super::Above;
use super::pieces::{Piece, pieces, send_every_way};
use crate::explore::interner::Interner;
use crate::net::{Step, TransitionId};
use crate::rpn::{Marking, Moves};

impl Above<'_> {
    /// Packed markings, among which is every one that `start` leads to with any history. `None` if the
    /// goal or a limit came first.
    pub fn markings_without_history(&self, start: &Marking) -> Option<Interner> {
        let mut markings = Interner::default();
        let mut key = Vec::new();
        self.pack(start, &mut key);
        markings.add(&key);
        let mut followed = 0;
        while (followed as usize) < markings.len() {
            let marking = Marking::unpack(self.net, markings.get(followed));
            if self.gives_up_at(&marking) {
                return None;
            }
            let mut visit = |next: &Marking| {
                self.pack(next, &mut key);
                markings.intern(&key);
                if markings.len() > self.most || self.progress.is_stopped() {
                    return ControlFlow::Break(());
                }
                ControlFlow::Continue(())
            };
            self.follow_freely(marking, &mut visit).continue_value()?;
            followed += 1;
        }
        Some(markings)
    }

    fn follow_freely(
        &self,
        mut marking: Marking,
        visit: &mut impl FnMut(&Marking) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let net = self.net;
        let mut scattered = HashSet::new();
        for step in self.steps_from(&marking) {
            let t = step.transition;
            if step.is_forward() {
                let taken = marking.fire(net, t);
                visit(&marking)?;
                marking.undo(net, step, &taken);
            } else if self.mode.sends_to_last_places() {
                let effect = &net.transition(t).effect;
                let mut next = marking.clone();
                next.remove_bonds(net, effect);
                let pieces = pieces(net, &next, t);
                // Along a chain, every reversal frees the same pieces.
                if scattered.insert((effect, pieces.clone())) {
                    let ways = self.ways_to_last_places(&next, &pieces);
                    send_every_way(&mut next, &ways, visit)?;
                }
            } else if let Some(next) = marking.reversed(net, t) {
                visit(&next)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// The steps that some history could allow in `marking`. One stands for those that are alike.
    pub(super) fn steps_from(&self, marking: &Marking) -> Vec<Step> {
        let mut steps = Vec::new();
        for &t in self.transitions {
            if marking.enables(self.net, t).is_ok() {
                steps.push(Step::forward(t));
            }
            if !self.net.transition(t).irreversible && self.may_reverse(marking, t) {
                steps.push(Step::reverse(t));
            }
        }
        if let Some(folding) = self.folding {
            folding.keep_unalike(self.net, marking, &mut steps);
        }
        steps
    }

    fn may_reverse(&self, marking: &Marking, t: TransitionId) -> bool {
        if self.mode.sends_to_last_places() {
            self.may_stand(marking, t)
        } else {
            marking.gives_back(self.net, t).is_ok()
        }
    }

    /// Out of causal order, the bonds that an execution made last as long as it stands.
    fn may_stand(&self, marking: &Marking, t: TransitionId) -> bool {
        self.net.transition(t).effect.iter().all(|&bond| marking.has_bond(self.net, bond))
    }

    /// Pieces that the same transitions touch have the same latest one, so they go as one group.
    /// This returns the ways of each group.
    fn ways_to_last_places(&self, marking: &Marking, pieces: &[Piece]) -> Vec<Vec<Moves>> {
        let mut touched: Vec<_> =
            pieces.iter().map(|piece| (self.touching(marking, piece), piece)).collect();
        touched.sort_unstable();
        let mut groups = Vec::new();
        for group in touched.chunk_by(|(one, _), (other, _)| one == other) {
            let (touching, _) = &group[0];
            let together: Vec<_> = group.iter().map(|&(_, piece)| piece).collect();
            let mut ways = Vec::from_iter(self.way_after(None, &together));
            for &latest in touching {
                ways.extend(self.way_after(Some(latest), &together));
            }
            ways.sort_unstable();
            ways.dedup();
            groups.push(ways);
        }
        groups
    }

    /// The transitions that may stand, and whose `post` meets the piece.
    fn touching(&self, marking: &Marking, piece: &Piece) -> Vec<TransitionId> {
        let mut touching: Vec<_> = piece.users(self.net).collect();
        touching.sort_unstable();
        touching.dedup();
        touching
            .retain(|u| self.transitions.binary_search(u).is_ok() && self.may_stand(marking, *u));
        touching
    }

    /// Where the pieces go if `latest` is the last to have touched them, or if none has.
    fn way_after(&self, latest: Option<TransitionId>, pieces: &[&Piece]) -> Option<Moves> {
        let mut moves = Moves::new();
        for piece in pieces {
            let place = match latest {
                Some(u) => piece.outputs_of(self.net, u).next()?,
                None => piece.initial_place(self.net)?,
            };
            moves.extend(piece.sent_to(place));
        }
        Some(moves)
    }
}

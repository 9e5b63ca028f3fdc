//! The molecules that a reversal out of causal order sets free, and the ways in which they can go.

use std::ops::ControlFlow;

use crate::net::{BaseId, Net, PlaceId, TransitionId};
use crate::rpn::{Marking, Moves};

/// The bases of one such molecule, sorted.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Piece(Vec<BaseId>);

/// The molecules that meet `post(t)`, in a marking from which its effect is gone.
pub(super) fn pieces(net: &Net, marking: &Marking, t: TransitionId) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    for &base in &net.transition(t).post.bases {
        if !pieces.iter().any(|piece| piece.0.binary_search(&base).is_ok()) {
            let mut bases: Vec<_> = marking.con(net, base).collect();
            bases.sort_unstable();
            pieces.push(Piece(bases));
        }
    }
    pieces
}

impl Piece {
    /// The transitions whose `post` meets it, with repeats.
    pub fn users(&self, net: &Net) -> impl Iterator<Item = TransitionId> {
        self.0.iter().flat_map(|&base| net.users(base)).copied()
    }

    /// The output places of `u` whose labels meet it.
    pub fn outputs_of(&self, net: &Net, u: TransitionId) -> impl Iterator<Item = PlaceId> {
        let outputs = net.transition(u).outputs.iter();
        outputs.filter(|arc| self.0.iter().any(|&base| arc.label.names(base))).map(|arc| arc.place)
    }

    /// `None` if its bases began apart. An execution that touches it has then bonded them.
    pub fn initial_place(&self, net: &Net) -> Option<PlaceId> {
        let place = net.initial_place(self.0[0]);
        self.0.iter().all(|&base| net.initial_place(base) == place).then_some(place)
    }

    pub fn sent_to(&self, place: PlaceId) -> Moves {
        self.0.iter().map(|&base| (base, place)).collect()
    }
}

/// Visits each way to choose one of the `ways` of every group of pieces.
pub(super) fn send_every_way<B>(
    marking: &mut Marking,
    ways: &[Vec<Moves>],
    visit: &mut impl FnMut(&Marking) -> ControlFlow<B>,
) -> ControlFlow<B> {
    if ways.iter().any(Vec::is_empty) {
        return ControlFlow::Continue(());
    }
    let mut choices = vec![0; ways.len()];
    loop {
        for (group, &choice) in ways.iter().zip(&choices) {
            marking.relocate(group[choice].clone());
        }
        visit(marking)?;
        let has_another = |&at: &usize| choices[at] + 1 < ways[at].len();
        let Some(at) = (0..ways.len()).find(has_another) else {
            return ControlFlow::Continue(());
        };
        choices[..at].fill(0);
        choices[at] += 1;
    }
}

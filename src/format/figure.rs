//! What a figure shows, whichever program draws it.

use crate::net::{Molecule, Net, TransitionId};
use crate::rpn::State;
use crate::words::Notation;

pub struct Figure<'a> {
    /// The net that runs, whose bases the molecules consist of.
    pub net: &'a Net,
    /// Its net is the one whose transitions and arcs are drawn: that one, or its written form.
    pub notation: Notation<'a>,
    /// The molecules of each place.
    pub molecules: Vec<Vec<Molecule>>,
    histories: Vec<Vec<usize>>,
}

impl<'a> Figure<'a> {
    pub fn new(net: &'a Net, state: &State, unfolded: bool) -> Self {
        let notation = Notation::drawn(net);
        let notation = if unfolded { notation } else { notation.written() };
        let history =
            |t| if unfolded { state.history.of(t).to_vec() } else { state.executions(net, t) };
        Self {
            net,
            notation,
            molecules: state.marking.by_place(net),
            histories: notation.net.transitions.ids().map(history).collect(),
        }
    }

    pub fn history(&self, drawn: TransitionId) -> &[usize] {
        &self.histories[drawn.index()]
    }
}

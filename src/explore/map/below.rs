//! The bound from below: a search of the real states of one part.

use crate::explore::Progress;
use crate::explore::alone::Alone;
use crate::explore::bounds::Bounds;
use crate::explore::breadth_first::{BreadthFirst, End};
use crate::explore::history_key::Detail;
use crate::explore::markings::Folding;
use crate::explore::model::{Listing, Model};
use crate::explore::space::{Space, StateId};
use crate::net::{Move, Net, Step};
use crate::rpn::{Change, State};

/// A part with at most this many states is simply exhausted. Any search goes on for as long, though
/// it has every marking, so that it sees more edges.
pub(super) const SMALL: usize = 5_000;

/// The reversing net, in which one state may stand for those that are alike.
#[derive(Clone)]
pub(super) struct Below<'a> {
    pub alone: Alone<'a>,
    /// It may be given only where the history names no token.
    pub folding: Option<&'a Folding>,
}

/// What a search saw.
pub(super) struct Seen<'a> {
    start: Below<'a>,
    pub space: Space,
    pub end: End,
}

impl<'a> Below<'a> {
    /// It ends early once it has as many markings as are `enough`.
    pub fn search(
        self,
        detail: Detail,
        states: usize,
        enough: Option<usize>,
        progress: &Progress,
    ) -> Seen<'a> {
        let net = self.alone.net;
        let bounds = Bounds { states, ..Bounds::NONE };
        let space = Space::for_map(net, detail);
        let mut search = BreadthFirst::filling(space, net, self.clone(), bounds, progress);
        while !search.has_ended()
            && (Some(search.markings_stored()) != enough || search.states_stored() < SMALL)
        {
            search.advance();
        }
        let (space, end) = search.into_result();
        Seen { start: self, space, end }
    }
}

impl Seen<'_> {
    pub fn trace(&self, state: StateId) -> Vec<Step> {
        self.space.trace(state).iter().map(|chosen| chosen.step).collect()
    }

    /// The packed marking at the end of the trace to `state`. The space may have one that is alike.
    pub fn marking(&self, state: StateId) -> Vec<u8> {
        if self.start.folding.is_none() {
            return self.space.markings.get(self.space.marking(state)).to_vec();
        }
        let mut alone = self.start.alone.clone();
        for chosen in self.space.trace(state) {
            alone.fire(chosen);
        }
        let mut packed = Vec::new();
        alone.state.marking.pack(alone.net, &mut packed);
        packed
    }
}

impl Model for Below<'_> {
    type UndoRecord = Change;

    fn rpn(&self) -> &State {
        self.alone.rpn()
    }

    fn list_steps(&mut self, moves: &mut Vec<Move>) -> Listing {
        let listing = self.alone.list_steps(moves);
        if let Some(folding) = self.folding {
            let mut steps = moves.drain(..).map(|next| next.step).collect();
            folding.keep_unalike(self.alone.net, &self.alone.state.marking, &mut steps);
            moves.extend(steps.into_iter().map(Move::from));
        }
        listing
    }

    fn fire(&mut self, chosen: Move) -> Change {
        self.alone.fire(chosen)
    }

    fn undo(&mut self, change: Change) {
        self.alone.undo(change);
    }

    fn is_wanted(&self) -> bool {
        false
    }

    fn append_marking(&self, net: &Net, out: &mut Vec<u8>) {
        let marking = &self.alone.state.marking;
        match self.folding {
            Some(folding) => out.extend(folding.first_alike(net, marking)),
            None => marking.pack(net, out),
        }
    }
}

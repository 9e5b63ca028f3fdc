//! The laws that one state can break on its own, as a model in which a search looks for such a state.

use super::breach::Wrong;
use super::law::Law;
use crate::explore::alone::Alone;
use crate::explore::model::{Listing, Model};
use crate::net::{Mode, Move, Net, Step, TransitionId};
use crate::rpn::{Blocked, Change, Marking, State};

#[derive(Clone)]
pub(super) struct Suspect<'a> {
    pub alone: Alone<'a>,
    /// Those that are looked for.
    pub laws: &'a [Law],
}

impl Suspect<'_> {
    /// What `law` has against the state, whose enabled steps are `moves`.
    pub fn wrong(&mut self, law: Law, moves: &[Move]) -> Option<Wrong> {
        let Alone { net, mode, state, .. } = &mut self.alone;
        let mut here = Here { net, mode: *mode, state };
        let mut steps = moves.iter().map(|chosen| chosen.step);
        match law {
            Law::Loop => steps.find_map(|step| here.against_loop(step)),
            Law::Square => here.against_square(steps),
            Law::Return => here.against_return(),
            // These are read from the stored states, once the search has ended.
            Law::Proper | Law::Home => None,
            // These are about the causes in a forward run.
            Law::Safety | Law::Liveness | Law::Exact => None,
        }
    }
}

impl Model for Suspect<'_> {
    type UndoRecord = Change;

    fn rpn(&self) -> &State {
        self.alone.rpn()
    }

    fn list_steps(&mut self, moves: &mut Vec<Move>) -> Listing {
        self.alone.list_steps(moves);
        let is_guilty = self.laws.iter().any(|&law| self.wrong(law, moves).is_some());
        if is_guilty { Listing::Found } else { Listing::ToFollow }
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
}

/// Each method leaves the state as it found it.
struct Here<'a> {
    net: &'a Net,
    mode: Mode,
    state: &'a mut State,
}

impl Here<'_> {
    /// The marking after the enabled `first` step and then the `second`. In both laws that take two
    /// steps the histories agree by themselves.
    fn after(&mut self, first: Step, second: Step) -> Result<Marking, Blocked> {
        let Self { net, mode, .. } = *self;
        let earlier = self.state.fire_enabled(net, mode, first);
        let later = self.state.fire(net, mode, second);
        let marking = self.state.marking.clone();
        if let Ok(later) = &later {
            self.state.undo(net, later);
        }
        self.state.undo(net, &earlier);
        later.map(|_| marking)
    }

    fn against_loop(&mut self, step: Step) -> Option<Wrong> {
        if self.net.transition(step.transition).irreversible {
            return None;
        }
        match self.after(step, step.opposite()) {
            Ok(marking) if marking == self.state.marking => None,
            other => Some(Wrong::NoWayBack(step, other.err())),
        }
    }

    fn against_square(&mut self, enabled: impl Iterator<Item = Step>) -> Option<Wrong> {
        let reversible: Vec<_> =
            enabled.filter(|step| !step.is_forward()).map(|step| step.transition).collect();
        for (at, &t) in reversible.iter().enumerate() {
            for &u in &reversible[at + 1..] {
                if let Some(wrong) = self.against_square_of(t, u) {
                    return Some(wrong);
                }
            }
        }
        None
    }

    fn against_square_of(&mut self, t: TransitionId, u: TransitionId) -> Option<Wrong> {
        let one_way = self.after(Step::reverse(t), Step::reverse(u));
        let other_way = self.after(Step::reverse(u), Step::reverse(t));
        match (one_way, other_way) {
            (Err(reason), _) => Some(Wrong::Disables(t, u, reason)),
            (_, Err(reason)) => Some(Wrong::Disables(u, t, reason)),
            (Ok(one), Ok(other)) => (one != other).then_some(Wrong::OrderMatters(t, u)),
        }
    }

    fn against_return(&self) -> Option<Wrong> {
        let State { marking, history } = &*self.state;
        let is_astray = history.order().is_empty() && *marking != Marking::initial(self.net);
        is_astray.then(|| Wrong::Astray(marking.clone()))
    }
}

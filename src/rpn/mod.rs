//! How a reversing net behaves: its states, what is enabled in them, and what a step does.

mod alike;
mod causes;
mod forward;
mod history;
mod marking;
mod out_of_causal;
mod reverse;
mod written;

use smallvec::SmallVec;

pub use alike::Alike;
pub use causes::{
    Bearing, Causes, Event, Judgement, Lineage, Moved, NoPast, NoRollback, Tie, Via, after_blockers,
};
use history::Execution;
pub use history::{History, standing_after};
pub use marking::{Marking, Moves};
pub use out_of_causal::Landing;
pub use reverse::dependents;

use crate::net::{
    BaseId, Bond, Cause, Direction, Item, Mode, Net, NoMode, PlaceId, Step, TransitionId,
};

/// Why a step is not enabled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blocked {
    /// Forward rule 1 or reverse condition 3: the place lacks part of its arc's label.
    Missing(PlaceId, Item),
    /// Forward rule 2, or reverse condition 3 for a bond that was broken: the place holds what
    /// must be absent.
    Present(PlaceId, Item),
    /// Forward rule 3: the place already holds a bond that the transition would create.
    BondExists(PlaceId, Bond),
    /// Forward rule 4 or reverse condition 4: one molecule would have to go to both places.
    Torn([(BaseId, PlaceId); 2]),
    /// Reverse condition 1: the transition has no execution to reverse.
    NotExecuted,
    /// Reverse condition 2: this dependent transition has a later execution. Flow dependence
    /// also knows why.
    CameLater(TransitionId, Option<Cause>),
    Irreversible,
    /// The net does not admit the mode.
    Undefined(NoMode),
}

/// A state `⟨M, H⟩`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    pub marking: Marking,
    pub history: History,
}

/// What one step did, which is also what it takes to undo it.
#[derive(Clone, Debug)]
pub struct Change {
    pub step: Step,
    /// The index of the execution that was added or removed.
    pub index: usize,
    /// The transition that fired that execution. A collective reversal may be of another binding.
    fired: TransitionId,
    /// Each base that the step took, with the place it took it from.
    pub taken: Moves,
}

impl Change {
    /// The places that were taken from or put into, given the marking after the step.
    pub fn places(&self, after: &Marking) -> SmallVec<[PlaceId; 4]> {
        let mut places = SmallVec::<[PlaceId; 4]>::new();
        for place in self.taken.iter().flat_map(|&(base, from)| [from, after.place_of(base)]) {
            if let Err(at) = places.binary_search(&place) {
                places.insert(at, place);
            }
        }
        places
    }
}

impl State {
    /// It serves for every mode that has the same [histories](Net::histories).
    pub fn initial(net: &Net, mode: Mode) -> Self {
        Self { marking: Marking::initial(net), history: History::empty(net.histories(mode)) }
    }

    /// The same marking, with the histories that `mode` keeps of these executions.
    pub fn under(&self, net: &Net, mode: Mode, executions: &[TransitionId]) -> Self {
        let mut history = History::empty(net.histories(mode));
        for &t in executions {
            history.push(t);
        }
        Self { marking: self.marking.clone(), history }
    }

    /// Whether `step` is enabled, and if not, the first rule that it breaks.
    pub fn check(&self, net: &Net, mode: Mode, step: Step) -> Result<(), Blocked> {
        match step.direction {
            Direction::Forward => forward::enabled(net, &self.marking, step.transition),
            Direction::Reverse => reverse::enabled(net, mode, self, step.transition),
        }
    }

    /// The enabled steps, sorted.
    pub fn enabled<'a>(&'a self, net: &'a Net, mode: Mode) -> impl Iterator<Item = Step> + 'a {
        net.steps().filter(move |step| match step.direction {
            Direction::Forward => self.marking.enables(net, step.transition).is_ok(),
            Direction::Reverse => reverse::is_enabled(net, mode, self, step.transition),
        })
    }

    pub fn fire(&mut self, net: &Net, mode: Mode, step: Step) -> Result<Change, Blocked> {
        self.check(net, mode, step)?;
        Ok(self.fire_enabled(net, mode, step))
    }

    /// Fires a step that the caller has found enabled.
    pub fn fire_enabled(&mut self, net: &Net, mode: Mode, step: Step) -> Change {
        let t = step.transition;
        let Execution { index, fired } = match step.direction {
            Direction::Forward => self.history.push(t),
            Direction::Reverse => self.history.remove_latest(t),
        };
        let taken = match step.direction {
            Direction::Forward => self.marking.fire(net, t),
            Direction::Reverse if mode.sends_to_last_places() => out_of_causal::fire(net, self, t),
            Direction::Reverse => reverse::fire(net, &mut self.marking, t),
        };
        Change { step, index, fired, taken }
    }

    /// Returns to the state before `change`, which must be the last one made.
    pub fn undo(&mut self, net: &Net, change: &Change) {
        let &Change { index, fired, .. } = change;
        match change.step.direction {
            Direction::Forward => {
                self.history.remove_latest(fired);
            }
            Direction::Reverse => self.history.restore(Execution { index, fired }),
        }
        self.marking.undo(net, change.step, &change.taken);
    }
}

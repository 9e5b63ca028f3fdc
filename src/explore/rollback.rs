//! Rolling back where bindings share a history. That does not say what has moved a molecule, so the
//! reversals are searched for.

use super::Progress;
use super::alone::Alone;
use super::bounds::Bounds;
use super::breadth_first::{BreadthFirst, End};
use super::model::{Listing, Model};
use super::reach::Allowed;
use crate::net::{Direction, Mode, Move, Net, Step, TransitionId};
use crate::rpn::{Change, State};

/// The user waits for it. A state costs about as much as there are bindings, so this is shared out
/// by their number.
const MOST_WORK: usize = 2_000_000;

pub enum Rollback {
    /// These are the fewest reversals that end with one of the targets.
    Found(Vec<Step>),
    Impossible,
    /// The search gave up.
    NotFound,
}

pub fn roll_back_collectively(net: &Net, from: &State, targets: &[TransitionId]) -> Rollback {
    let transitions: Vec<_> = net.transitions.ids().collect();
    let alone = Alone {
        allowed: Allowed::ReverseOnly,
        state: from.clone(),
        ..Alone::new(net, Mode::Collective, &transitions)
    };
    let mut model = Freeing { alone, targets };
    let bounds = Bounds { states: MOST_WORK / transitions.len().max(1), ..Bounds::NONE };
    let progress = Progress::default();
    let mut search = BreadthFirst::new(net, model.clone(), bounds, &progress);
    search.run_to_end();
    let trace = match search.into_result() {
        (_, End::Found(trace)) => trace,
        (_, End::Exhausted) => return Rollback::Impossible,
        (_, End::Cut) => return Rollback::NotFound,
    };
    let mut steps = Vec::new();
    for next in trace {
        model.fire(next);
        steps.push(next.step);
    }
    steps.extend(model.alone.state.choose(net, Mode::Collective, Direction::Reverse, targets));
    Rollback::Found(steps)
}

/// A model in which a search looks for a state where one of the targets can be reversed.
#[derive(Clone)]
struct Freeing<'a> {
    alone: Alone<'a>,
    targets: &'a [TransitionId],
}

impl Model for Freeing<'_> {
    type UndoRecord = Change;

    fn rpn(&self) -> &State {
        self.alone.rpn()
    }

    fn list_steps(&mut self, moves: &mut Vec<Move>) -> Listing {
        self.alone.list_steps(moves);
        if self.is_wanted() { Listing::Found } else { Listing::ToFollow }
    }

    fn fire(&mut self, chosen: Move) -> Change {
        self.alone.fire(chosen)
    }

    fn undo(&mut self, change: Change) {
        self.alone.undo(change);
    }

    fn is_wanted(&self) -> bool {
        let Alone { net, mode, state, .. } = &self.alone;
        self.targets.iter().any(|&t| state.check(net, *mode, Step::reverse(t)).is_ok())
    }
}

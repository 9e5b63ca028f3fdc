//! What one mode allows that another does not.

use super::index::MapIndex;
use super::product::{Map, Marked};
use crate::explore::Progress;
use crate::explore::bounds::Bounds;
use crate::explore::breadth_first::{BreadthFirst, End};
use crate::explore::model::{Listing, Model};
use crate::net::{Mode, Move, Net, Step};
use crate::rpn::{Change, State};

/// Modes that never differ on an endless net would use up any limit, so this one is small.
const DEFAULT_STATES: usize = 50_000;

/// A later mode against the first.
pub struct Comparison {
    /// The later one's markings that the first lacks. `None` if the first map is not complete.
    pub adds: Option<Vec<Marked>>,
    /// The first one's markings that the later lacks. `None` if the later map is not complete.
    pub lacks: Option<Vec<Marked>>,
    pub differs: Differs,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Differs {
    /// Both modes allow `trace`, which is a shortest such, and then only one allows the reversal.
    After {
        trace: Vec<Step>,
        reversal: Step,
        allowed_in: Mode,
    },
    Never,
    /// They allow the same reversals after every trace of up to this many steps.
    NotWithin(usize),
}

pub fn compare(
    first: &Map,
    later: &Map,
    max_states: Option<usize>,
    progress: &Progress,
) -> Comparison {
    Comparison {
        differs: differ(&first.net, [first.mode, later.mode], max_states, progress),
        adds: beyond(later, first, progress),
        lacks: beyond(first, later, progress),
    }
}

/// The markings of `map` that the mode of `other` is proved not to reach.
fn beyond(map: &Map, other: &Map, progress: &Progress) -> Option<Vec<Marked>> {
    if !other.is_complete() {
        return None;
    }
    let index = MapIndex::of(other, progress);
    let in_time = map.all().take_while(|_| !progress.is_overdue());
    let beyond = in_time.filter(|&marked| index.find(&map.marking(marked)).is_none()).collect();
    if progress.is_overdue() { None } else { Some(beyond) }
}

pub fn differ(
    net: &Net,
    mut modes: [Mode; 2],
    max_states: Option<usize>,
    progress: &Progress,
) -> Differs {
    if are_the_same(net, modes) {
        return Differs::Never;
    }
    // Only the first history tells states apart. A collective reversal reads no more than how many
    // executions there are, which the other history says too.
    if modes[0].shares_histories() {
        modes.reverse();
    }
    let mut both = BothModes { net, modes, states: modes.map(|mode| State::initial(net, mode)) };
    let bounds = Bounds { states: max_states.unwrap_or(DEFAULT_STATES), ..Bounds::NONE };
    let mut search = BreadthFirst::new(net, both.clone(), bounds, progress);
    search.run_to_end();
    match search.into_result() {
        (_, End::Found(trace)) => {
            for &next in &trace {
                both.fire(next);
            }
            let (reversal, allowed_in) = both.contested().expect("the search ended here for that");
            Differs::After {
                trace: trace.iter().map(|next| next.step).collect(),
                reversal,
                allowed_in,
            }
        }
        (_, End::Exhausted) => Differs::Never,
        (space, End::Cut) => Differs::NotWithin(space.depth.unwrap_or(0)),
    }
}

/// True only if the modes have the same rules in this net.
fn are_the_same(net: &Net, modes: [Mode; 2]) -> bool {
    match modes.map(|mode| net.relation(mode.dependence()?)) {
        [Some(one), Some(other)] => one.includes(other) && other.includes(one),
        _ => modes[0] == modes[1],
    }
}

/// The reversing net under two modes, which take the same steps.
#[derive(Clone)]
struct BothModes<'a> {
    net: &'a Net,
    modes: [Mode; 2],
    states: [State; 2],
}

impl BothModes<'_> {
    fn allow(&self, step: Step) -> [bool; 2] {
        [0, 1].map(|at| self.states[at].check(self.net, self.modes[at], step).is_ok())
    }

    /// The first reversal that only one of the modes allows, with that mode.
    fn contested(&self) -> Option<(Step, Mode)> {
        self.net.transitions.ids().map(Step::reverse).find_map(|step| match self.allow(step) {
            [true, false] => Some((step, self.modes[0])),
            [false, true] => Some((step, self.modes[1])),
            _ => None,
        })
    }
}

impl Model for BothModes<'_> {
    type UndoRecord = [Change; 2];

    fn rpn(&self) -> &State {
        &self.states[0]
    }

    fn list_steps(&mut self, moves: &mut Vec<Move>) -> Listing {
        moves.clear();
        moves
            .extend(self.net.steps().filter(|&step| self.allow(step) == [true; 2]).map(Move::from));
        if self.contested().is_some() { Listing::Found } else { Listing::ToFollow }
    }

    fn fire(&mut self, Move { step, .. }: Move) -> [Change; 2] {
        [0, 1].map(|at| self.states[at].fire_enabled(self.net, self.modes[at], step))
    }

    fn undo(&mut self, changes: [Change; 2]) {
        for (state, change) in self.states.iter_mut().zip(&changes) {
            state.undo(self.net, change);
        }
    }

    fn is_wanted(&self) -> bool {
        false
    }

    /// One reversal can send a molecule to another place in each mode.
    fn append_coloured_key(&self, out: &mut Vec<u8>) {
        self.states[1].marking.pack(self.net, out);
    }
}

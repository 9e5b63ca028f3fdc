//! The causes of a run, kept up to date as it grows and shrinks.

use std::sync::Arc;

use thiserror::Error;

use super::order::{Order, Tie, Via};
use super::played::Played;
use super::story::Event;
use crate::net::{
    BaseId, ExecutionId, Item, Label, Mode, Molecule, Net, PlaceId, Step, TransitionId,
};
use crate::rpn::{Blocked, State};

#[derive(Clone, Copy, Debug, Error)]
#[error("under collective reversing tokens have no past, so there are no causes")]
pub struct NoPast;

/// What a mode says to reversing an execution now, set against whether it has a consequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Judgement {
    /// It has none, and is allowed.
    Free,
    /// It has one, and is refused.
    Waits,
    /// It has one, and is allowed.
    InSpite,
    /// It has none, and is refused.
    HeldBack(Blocked),
    Irreversible,
}

pub struct Causes {
    net: Arc<Net>,
    mode: Mode,
    state: State,
    trace: Vec<Played>,
    /// For each standing execution, the position in the trace of the step that began it.
    standing: Vec<usize>,
    /// The same for each execution that was reversed, in the order of their reversals.
    reversed: Vec<usize>,
    order: Order,
}

impl Causes {
    /// Those of the run with no step.
    pub fn new(net: Arc<Net>, mode: Mode) -> Result<Self, NoPast> {
        if mode.shares_histories() {
            return Err(NoPast);
        }
        Ok(Self {
            state: State::initial(&net, mode),
            order: Order::new(&net),
            net,
            mode,
            trace: Vec::new(),
            standing: Vec::new(),
            reversed: Vec::new(),
        })
    }

    /// Keeps the first `shared` steps of the run, and goes on with `steps`, which the mode allows.
    /// Returns how many of the oldest executions put their molecules into the same hands as before.
    pub fn follow(&mut self, shared: usize, steps: impl IntoIterator<Item = Step>) -> usize {
        let mut unchanged = self.count();
        while self.trace.len() > shared {
            unchanged = unchanged.min(self.undo());
        }
        for step in steps {
            unchanged = unchanged.min(self.fire(step));
        }
        while let Some(&position) = self.standing.get(self.order.len()) {
            self.order.push(&self.net, &self.trace[position]);
            unchanged = unchanged.min(self.oldest_giver_to_last());
        }
        unchanged
    }

    /// Returns what [`Causes::follow`] does.
    fn fire(&mut self, step: Step) -> usize {
        let played = Played::fire(&self.net, self.mode, &mut self.state, step);
        let k = ExecutionId::numbered(played.change.index);
        let unchanged = self.forget_from(k);
        if step.is_forward() {
            self.standing.push(self.trace.len());
        } else {
            self.reversed.push(self.standing.remove(k.index()));
        }
        self.trace.push(played);
        unchanged
    }

    /// Takes back the last step. Returns what [`Causes::follow`] does.
    fn undo(&mut self) -> usize {
        let change = self.trace[self.trace.len() - 1].change.clone();
        let k = ExecutionId::numbered(change.index);
        let unchanged = self.forget_from(k);
        self.trace.pop();
        self.state.undo(&self.net, &change);
        if change.step.is_forward() {
            self.standing.pop();
        } else if let Some(position) = self.reversed.pop() {
            self.standing.insert(k.index(), position);
        }
        unchanged
    }

    /// The causes of `k` and of all after it may be about to change. Returns what [`Causes::follow`] does.
    fn forget_from(&mut self, k: ExecutionId) -> usize {
        let mut unchanged = k.index();
        while self.order.len() > k.index() {
            unchanged = unchanged.min(self.oldest_giver_to_last());
            let position = self.standing[self.order.len() - 1];
            self.order.pop(&self.net, &self.trace[position]);
        }
        unchanged
    }

    /// The position of the oldest execution whose molecule the last in the order took, or else its own.
    fn oldest_giver_to_last(&self) -> usize {
        let last = ExecutionId::new(self.order.len() - 1);
        let giver = self.causes(last).iter().find(|tie| matches!(tie.via, Via::Molecule(_)));
        giver.map_or(last, |tie| tie.other).index()
    }

    pub fn net(&self) -> &Arc<Net> {
        &self.net
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    /// The steps of the run, reversals included.
    pub fn trace(&self) -> impl Iterator<Item = Step> {
        self.trace.iter().map(|played| played.change.step)
    }

    /// How many executions stand.
    pub fn count(&self) -> usize {
        self.standing.len()
    }

    pub fn executions(&self) -> impl DoubleEndedIterator<Item = ExecutionId> + use<> {
        (0..self.count()).map(ExecutionId::new)
    }

    pub fn transition(&self, k: ExecutionId) -> TransitionId {
        self.state.history.order()[k.index()]
    }

    pub fn latest(&self, t: TransitionId) -> Option<ExecutionId> {
        self.state.history.latest(t).map(ExecutionId::numbered)
    }

    fn played(&self, k: ExecutionId) -> &Played {
        &self.trace[self.standing[k.index()]]
    }

    /// The bases of the molecules that it took when it fired, sorted.
    pub fn load(&self, k: ExecutionId) -> impl Iterator<Item = BaseId> {
        self.played(k).load()
    }

    /// The molecules that it put out when it fired, sorted.
    pub fn outputs(&self, k: ExecutionId) -> impl ExactSizeIterator<Item = &Molecule> {
        self.played(k).outputs.iter().map(|output| &output.molecule)
    }

    /// The one of those that a [`Via::Molecule`] names.
    pub fn output(&self, k: ExecutionId, position: usize) -> &Molecule {
        &self.played(k).outputs[position].molecule
    }

    /// The direct ones, oldest first. One execution can be there for several reasons.
    pub fn causes(&self, k: ExecutionId) -> &[Tie] {
        &self.order.ties(k).causes
    }

    /// The direct causes by absence, each with the place that it took an item from.
    pub fn absences(&self, k: ExecutionId) -> impl Iterator<Item = (ExecutionId, PlaceId, Item)> {
        self.causes(k).iter().filter_map(|tie| match tie.via {
            Via::Absence(place, item) => Some((tie.other, place, item)),
            Via::Molecule(_) => None,
        })
    }

    /// Whether some execution has a cause by absence.
    pub fn has_absence(&self) -> bool {
        self.order.absences > 0
    }

    /// The direct causes, each once.
    pub fn direct_causes(&self, k: ExecutionId) -> Vec<ExecutionId> {
        let mut direct: Vec<_> = self.causes(k).iter().map(|tie| tie.other).collect();
        direct.dedup();
        direct
    }

    /// The direct ones, oldest first.
    pub fn consequences(&self, k: ExecutionId) -> &[Tie] {
        &self.order.ties(k).consequences
    }

    /// `mode` is any that keeps the same histories.
    pub fn judge(&self, mode: Mode, k: ExecutionId) -> Judgement {
        let t = self.transition(k);
        if self.net.transition(t).irreversible {
            return Judgement::Irreversible;
        }
        // The next execution of `t` has taken the same bases, so it is a consequence.
        if self.latest(t) != Some(k) {
            return Judgement::Waits;
        }
        let has_consequence = !self.consequences(k).is_empty();
        match self.state.check(&self.net, mode, Step::reverse(t)) {
            Ok(()) if has_consequence => Judgement::InSpite,
            Ok(()) => Judgement::Free,
            Err(_) if has_consequence => Judgement::Waits,
            Err(reason) => Judgement::HeldBack(reason),
        }
    }

    /// The positions in the trace, counted from 1, of the steps that moved a base, or made or broke a bond.
    pub fn steps_changing(&self, item: Item) -> Vec<usize> {
        let story = self.story(&Label::from_iter([item]));
        story.iter().filter(|event| event.is_change()).map(|event| event.number).collect()
    }

    /// Those steps for any of `items`, and the reversals out of causal order that left one in its place.
    pub fn story(&self, items: &Label) -> Vec<Event> {
        let steps = self.trace.iter().zip(1..);
        steps.filter_map(|(played, number)| Event::of(&self.net, played, number, items)).collect()
    }
}

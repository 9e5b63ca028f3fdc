//! The causes of a run, kept up to date as it grows and shrinks.

use std::sync::Arc;

use thiserror::Error;

use super::order::{Order, Position, Tie, Via};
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
    /// For each standing execution, the step that began it.
    standing: Vec<Position>,
    /// The other way round. An entry means nothing unless its step is one of those.
    ids: Vec<ExecutionId>,
    /// They are in the order of their reversals.
    reversed: Vec<Reversed>,
    order: Order,
}

/// What it takes to make an execution stand again.
struct Reversed {
    position: Position,
    caused: Vec<Position>,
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
            ids: Vec::new(),
            reversed: Vec::new(),
        })
    }

    /// The mode allows `run`.
    pub fn of_run(
        net: Arc<Net>,
        mode: Mode,
        run: impl IntoIterator<Item = Step>,
    ) -> Result<Self, NoPast> {
        let mut causes = Self::new(net, mode)?;
        causes.follow(0, run);
        Ok(causes)
    }

    /// Keeps the first `shared` steps of the run, and goes on with `steps`, which the mode allows.
    /// Returns the oldest execution that has come or gone, or whose molecule one of those took.
    pub fn follow(
        &mut self,
        shared: usize,
        steps: impl IntoIterator<Item = Step>,
    ) -> Option<ExecutionId> {
        let mut touched = Vec::new();
        while self.trace.len() > shared {
            touched.push(self.undo());
        }
        for step in steps {
            touched.push(self.fire(step));
        }
        touched.into_iter().min()
    }

    /// Returns what [`Causes::follow`] does.
    fn fire(&mut self, step: Step) -> ExecutionId {
        let played = Played::fire(&self.net, self.mode, &mut self.state, step);
        let k = ExecutionId::numbered(played.change.index);
        let here = Position(self.trace.len() as u32);
        self.trace.push(played);
        self.ids.push(k);
        if step.is_forward() {
            self.add(k, here, &[]);
            return self.oldest_giver(k);
        }
        let touched = self.oldest_giver(k);
        let reversed = self.remove(k);
        self.reversed.push(reversed);
        touched
    }

    /// Takes back the last step, and returns what [`Causes::follow`] does.
    fn undo(&mut self) -> ExecutionId {
        let change = self.trace[self.trace.len() - 1].change.clone();
        let k = ExecutionId::numbered(change.index);
        self.state.undo(&self.net, &change);
        let touched = if change.step.is_forward() {
            let touched = self.oldest_giver(k);
            self.remove(k);
            touched
        } else {
            let reversed = self.reversed.pop().expect("each reversal in the trace has its record");
            self.add(k, reversed.position, &reversed.caused);
            self.oldest_giver(k)
        };
        self.trace.pop();
        self.ids.pop();
        touched
    }

    fn add(&mut self, k: ExecutionId, position: Position, caused: &[Position]) {
        self.standing.insert(k.index(), position);
        self.renumber_from(k);
        self.order.add(&self.net, &self.trace, position, caused);
    }

    fn remove(&mut self, k: ExecutionId) -> Reversed {
        let position = self.standing.remove(k.index());
        self.renumber_from(k);
        Reversed { position, caused: self.order.remove(&self.net, &self.trace, position) }
    }

    fn renumber_from(&mut self, k: ExecutionId) {
        for (index, position) in self.standing.iter().enumerate().skip(k.index()) {
            self.ids[position.index()] = ExecutionId::new(index);
        }
    }

    /// The oldest execution whose molecule `k` took, or else `k` itself.
    fn oldest_giver(&self, k: ExecutionId) -> ExecutionId {
        let giver = self.causes(k).find(|tie| matches!(tie.via, Via::Molecule(_)));
        giver.map_or(k, |tie| tie.other)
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
        &self.trace[self.standing[k.index()].index()]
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
    pub fn output(&self, k: ExecutionId, number: u16) -> &Molecule {
        &self.played(k).outputs[usize::from(number)].molecule
    }

    /// The direct ones, oldest first. One execution can be there for several reasons.
    pub fn causes(&self, k: ExecutionId) -> impl Iterator<Item = Tie<ExecutionId>> {
        self.numbered(&self.order.ties(self.standing[k.index()]).causes)
    }

    /// The direct causes by absence, each with the place that it took an item from.
    pub fn absences(&self, k: ExecutionId) -> impl Iterator<Item = (ExecutionId, PlaceId, Item)> {
        self.causes(k).filter_map(|tie| match tie.via {
            Via::Absence(place, item) => Some((tie.other, place, item)),
            Via::Molecule(_) => None,
        })
    }

    /// Whether some execution has a cause by absence.
    pub fn has_absence(&self) -> bool {
        self.order.has_absence()
    }

    /// The direct causes, each once.
    pub fn direct_causes(&self, k: ExecutionId) -> Vec<ExecutionId> {
        let mut direct: Vec<_> = self.causes(k).map(|tie| tie.other).collect();
        direct.dedup();
        direct
    }

    /// The direct ones, oldest first.
    pub fn consequences(&self, k: ExecutionId) -> impl Iterator<Item = Tie<ExecutionId>> {
        self.numbered(&self.order.ties(self.standing[k.index()]).consequences)
    }

    fn numbered<'a>(&'a self, ties: &'a [Tie<Position>]) -> impl Iterator<Item = Tie<ExecutionId>> {
        ties.iter().map(|tie| Tie { other: self.ids[tie.other.index()], via: tie.via })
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
        let has_consequence = self.consequences(k).next().is_some();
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

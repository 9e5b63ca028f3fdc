//! Both nets at one node of a tree of runs, with the means to move to any other.

use std::sync::OnceLock;

use super::{Culprit, Difference, Enabled, Fault, JointChange, Lockstep, NodeId, Tree, Trial};
use crate::net::{Move, Net, Step, StepName, TransitionId, nearest_step};
use crate::rpn::Blocked;

/// A net that diverges everywhere would otherwise list a quadratic number of differences.
const MOST_DIFFERENCES: usize = 500;

/// Why a step was not played.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The net has no such transition.
    Unknown {
        nearest: Option<String>,
    },
    Blocked(Blocked),
    /// No binding of a written transition is enabled, and this one comes nearest.
    AllBlocked(Step, Blocked),
    NoBinding,
}

impl Refusal {
    pub fn is_unknown(&self) -> bool {
        matches!(self, Refusal::Unknown { .. })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Halt {
    pub step: StepName,
    pub refusal: Refusal,
}

impl Halt {
    /// The bindings that `name` may mean in `net`.
    pub fn candidates(net: &Net, name: &StepName) -> Result<Vec<TransitionId>, Halt> {
        net.named(&name.transition).ok_or_else(|| {
            let nearest = nearest_step(&name.transition, net.transition_names());
            Halt { step: name.clone(), refusal: Refusal::Unknown { nearest } }
        })
    }
}

impl Lockstep {
    /// The step that `name` means in this state, which may be blocked.
    pub fn resolve(&self, name: &StepName) -> Result<Step, Halt> {
        let chosen = self.rpn().choose(
            self.net(),
            self.mode(),
            name.direction,
            &Halt::candidates(self.net(), name)?,
        );
        chosen.ok_or_else(|| Halt { step: name.clone(), refusal: Refusal::NoBinding })
    }

    /// Fires a step given by name.
    pub fn play(&mut self, name: &StepName) -> Result<JointChange, Halt> {
        let step = self.resolve(name)?;
        let refusal = |why| match name.resolve(self.net()) {
            Some(_) => Refusal::Blocked(why),
            None => Refusal::AllBlocked(step, why),
        };
        self.rpn()
            .check(self.net(), self.mode(), step)
            .map_err(|why| Halt { step: name.clone(), refusal: refusal(why) })?;
        self.fire(Move { step, outcome: name.outcome })
            .map_err(|why| Halt { step: name.clone(), refusal: Refusal::Blocked(why) })
    }
}

#[derive(Debug)]
pub struct Timeline {
    pair: Lockstep,
    tree: Tree,
    /// The nodes from the start to the current one, each with the change that led to it.
    trail: Vec<(NodeId, JointChange)>,
    /// Where the user was before new rules stopped the replay short of it.
    wanted: Option<NodeId>,
    /// The steps that the coloured net has taken alone from here. They are in no run.
    trials: Vec<Trial>,
    enabled: Enabled,
    culprit: OnceLock<Option<Culprit>>,
    differences: Vec<Difference>,
}

impl Timeline {
    pub fn new(pair: Lockstep) -> Self {
        let mut timeline = Self {
            pair,
            tree: Tree::default(),
            trail: Vec::new(),
            wanted: None,
            trials: Vec::new(),
            culprit: OnceLock::new(),
            enabled: Enabled::default(),
            differences: Vec::new(),
        };
        timeline.settle();
        timeline
    }

    pub fn pair(&self) -> &Lockstep {
        &self.pair
    }

    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// Nodes can be added and annotated freely, since none is ever removed.
    pub fn tree_mut(&mut self) -> &mut Tree {
        &mut self.tree
    }

    pub fn here(&self) -> NodeId {
        self.trail.last().map_or(NodeId::START, |&(node, _)| node)
    }

    pub fn depth(&self) -> usize {
        self.trail.len()
    }

    /// Whether `node` is the current one or lies before it.
    pub fn has_passed(&self, node: NodeId) -> bool {
        let depth = self.tree.depth(node);
        depth == 0 || self.trail.get(depth - 1).is_some_and(|&(passed, _)| passed == node)
    }

    pub fn last_change(&self) -> Option<&JointChange> {
        self.trail.last().map(|(_, change)| change)
    }

    pub fn enabled(&self) -> &Enabled {
        &self.enabled
    }

    /// Empty when the two nets correspond.
    pub fn differences(&self) -> &[Difference] {
        &self.differences
    }

    /// `None` while the nets correspond, or the coloured net has gone on alone.
    pub fn culprit(&self) -> Option<&Culprit> {
        let trail = self.trail.iter().map(|(_, change)| change);
        let diverged = !self.differences.is_empty() && self.trials.is_empty();
        self.culprit
            .get_or_init(|| diverged.then(|| Culprit::find(&self.pair, &self.enabled, trail))?)
            .as_ref()
    }

    pub fn trials(&self) -> &[Trial] {
        &self.trials
    }

    /// Plays a step on the coloured net only. Any move along the timeline takes that back.
    pub fn try_alone(&mut self, chosen: Move) -> Result<(), Fault> {
        self.trials.push(self.pair.fire_alone(chosen)?);
        self.settle();
        Ok(())
    }

    /// False if there was none.
    pub fn undo_trial(&mut self) -> bool {
        let Some(trial) = self.trials.pop() else { return false };
        self.pair.undo_alone(trial);
        self.settle();
        true
    }

    /// Plays a step. If another step was next, that future stays as a branch.
    pub fn fire(&mut self, name: &StepName) -> Result<(), Halt> {
        while self.undo_trial() {}
        let change = self.pair.play(name)?;
        let node = self.tree.extend(
            self.here(),
            Move { step: change.rpn.step, outcome: name.outcome }.name(self.pair.net()),
        );
        self.trail.push((node, change));
        self.settle();
        Ok(())
    }

    /// Undoes and replays its way to `target`, and stops before a step that is not enabled.
    pub fn go_to(&mut self, target: NodeId) -> Result<(), Halt> {
        while self.undo_trial() {}
        let ahead: Vec<_> =
            self.tree.past(target).take_while(|&node| !self.has_passed(node)).collect();
        let shared = self.tree.depth(target) - ahead.len();
        self.trail.drain(shared..).rev().for_each(|(_, change)| self.pair.undo(change));
        let mut from = self.here();
        for &node in ahead.iter().rev() {
            self.tree.set_next(std::mem::replace(&mut from, node), Some(node));
        }
        let outcome = ahead.into_iter().rev().try_for_each(|node| {
            if let Some(name) = self.tree.step(node) {
                self.trail.push((node, self.pair.play(name)?));
            }
            Ok(())
        });
        self.settle();
        outcome
    }

    /// Replays the run on a fresh `pair`, which may have other rules or another net.
    pub fn switch(&mut self, pair: Lockstep) -> Result<(), Halt> {
        let target = self.wanted.unwrap_or(self.here());
        self.trail.clear();
        self.trials.clear();
        self.pair = pair;
        let outcome = self.go_to(target);
        self.wanted = outcome.is_err().then_some(target);
        outcome
    }

    /// Returns to the start, with no run at all.
    pub fn forget(&mut self) {
        _ = self.go_to(NodeId::START);
        self.tree = Tree::default();
    }

    /// Returns to the start with no future. The runs so far stay as branches.
    pub fn reset(&mut self) {
        _ = self.go_to(NodeId::START);
        self.tree.set_next(NodeId::START, None);
    }

    fn settle(&mut self) {
        self.wanted = None;
        self.pair.fill_enabled(&mut self.enabled);
        self.differences.clear();
        self.culprit.take();
        if !self.pair.corresponds(&self.enabled) {
            self.differences.extend(self.pair.differences(&self.enabled).take(MOST_DIFFERENCES));
        }
    }
}

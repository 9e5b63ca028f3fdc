//! Both nets at one node of a tree of runs, with the means to move to any other.

use std::sync::OnceLock;

use super::{
    Culprit, Difference, Enabled, Fault, Halt, JointChange, Lockstep, NodeId, Refusal, Reservation,
    Tree, Trial, Verdict,
};
use crate::net::{Move, StepName};

/// A net that diverges everywhere would otherwise list a quadratic number of differences.
const MOST_DIFFERENCES: usize = 500;

/// A node on the way to the current one, with what led to it.
#[derive(Debug)]
struct Passed {
    node: NodeId,
    /// It lacks the outcome that the node names, if that no longer exists.
    played: Move,
    change: JointChange,
}

/// Why the coloured net did not take a step alone.
#[derive(Debug)]
pub enum NotTried {
    Refused(Refusal),
    Fault(Fault),
}

#[derive(Debug)]
pub struct Timeline {
    pair: Lockstep,
    tree: Tree,
    /// The nodes from the start to the current one, without the start.
    trail: Vec<Passed>,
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
        self.trail.last().map_or(NodeId::START, |last| last.node)
    }

    pub fn depth(&self) -> usize {
        self.trail.len()
    }

    /// Whether `node` is the current one or lies before it.
    pub fn has_passed(&self, node: NodeId) -> bool {
        let depth = self.tree.depth(node);
        depth == 0 || self.trail.get(depth - 1).is_some_and(|passed| passed.node == node)
    }

    pub fn last_change(&self) -> Option<&JointChange> {
        self.trail.last().map(|last| &last.change)
    }

    /// The moves that lead from the start to the current state.
    pub fn run(&self) -> Vec<Move> {
        self.trail.iter().map(|passed| passed.played).collect()
    }

    /// The last step as it is recorded, if it names an outcome that no longer exists.
    pub fn lost_outcome(&self) -> Option<&StepName> {
        let last = self.trail.last()?;
        self.tree.step(last.node).filter(|recorded| recorded.outcome != last.played.outcome)
    }

    pub fn enabled(&self) -> &Enabled {
        &self.enabled
    }

    /// The verdict on the current state.
    pub fn verdict(&self) -> Verdict {
        let mut verdict = Verdict::of_state(&self.pair, &self.enabled);
        if !self.trials.is_empty() {
            verdict.reserve(Reservation::Alone);
        }
        verdict
    }

    /// There are none when the two nets correspond.
    pub fn differences(&self) -> &[Difference] {
        &self.differences
    }

    /// There is none while the nets correspond, or the coloured net has gone on alone.
    pub fn culprit(&self) -> Option<&Culprit> {
        if self.differences.is_empty() || !self.trials.is_empty() {
            return None;
        }
        let trail = self.trail.iter().map(|passed| &passed.change);
        self.culprit.get_or_init(|| Culprit::find(&self.pair, &self.enabled, trail)).as_ref()
    }

    pub fn trials(&self) -> &[Trial] {
        &self.trials
    }

    /// Plays a step on the coloured net only. Any move along the timeline takes that back.
    pub fn try_alone(&mut self, chosen: Move) -> Result<(), NotTried> {
        self.pair.check_outcome(chosen).map_err(NotTried::Refused)?;
        self.trials.push(self.pair.fire_alone(chosen).map_err(NotTried::Fault)?);
        self.settle();
        Ok(())
    }

    /// Takes back the last step that the coloured net took alone. Returns false if there was none.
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
        let played = Move { step: change.rpn.step, outcome: name.outcome };
        let node = self.tree.extend(self.here(), played.name(self.pair.net()));
        self.trail.push(Passed { node, played, change });
        self.settle();
        Ok(())
    }

    /// Undoes and replays its way to `target`, and stops before a step that is not enabled.
    pub fn go_to(&mut self, target: NodeId) -> Result<(), Halt> {
        while self.undo_trial() {}
        let mut ahead: Vec<_> =
            self.tree.past(target).take_while(|&node| !self.has_passed(node)).collect();
        ahead.reverse();
        let shared = self.tree.depth(target) - ahead.len();
        for passed in self.trail.drain(shared..).rev() {
            self.pair.undo(passed.change);
        }
        // The whole line becomes the future, even if the replay stops short.
        let mut from = self.here();
        for &node in &ahead {
            self.tree.set_next(from, Some(node));
            from = node;
        }
        let replayed = self.replay(&ahead);
        self.settle();
        replayed
    }

    fn replay(&mut self, line: &[NodeId]) -> Result<(), Halt> {
        for &node in line {
            let Some(recorded) = self.tree.step(node) else { continue };
            let name = self.pair.as_playable(recorded);
            let change = self.pair.play(&name)?;
            let played = Move { step: change.rpn.step, outcome: name.outcome };
            self.trail.push(Passed { node, played, change });
        }
        Ok(())
    }

    /// Replays the run on a fresh `pair`, which may have other rules or another net.
    pub fn switch(&mut self, pair: Lockstep) -> Result<(), Halt> {
        let target = self.wanted.unwrap_or(self.here());
        self.trail.clear();
        self.trials.clear();
        self.pair = pair;
        let replayed = self.go_to(target);
        if replayed.is_err() {
            self.wanted = Some(target);
        }
        replayed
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

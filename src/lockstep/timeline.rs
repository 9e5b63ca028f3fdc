//! Both nets at one node of a tree of runs, with the means to move to any other.

use std::sync::OnceLock;

use super::{
    Cue, Culprit, Difference, Enabled, Fault, Halt, JointChange, Lockstep, NodeId, Refusal,
    Reservation, Stop, Tree, Trial, Verdict,
};
use crate::net::{Move, Step, StepName};

/// A net that diverges everywhere would otherwise list a quadratic number of differences.
pub const MOST_DIFFERENCES: usize = 500;

/// A step on the way to the current node.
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
    path: Vec<NodeId>,
    /// The steps among them.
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
            path: Vec::new(),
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
        self.path.last().copied().unwrap_or(NodeId::START)
    }

    pub fn cue(&self) -> &Cue {
        self.tree.cue(self.here())
    }

    /// Why the step is blocked that the current cue calls refused, or else what is wrong with the cue.
    pub fn refusal(&self) -> Option<Result<Halt, Stop>> {
        Some(self.pair.refusal(self.cue().refused.as_ref()?))
    }

    /// The step that the current cue calls refused.
    pub fn refused_step(&self) -> Option<Step> {
        self.pair.resolve(self.cue().refused.as_ref()?).ok()
    }

    /// Gives the current node a caption, or takes it away. At the start it goes in a cue of its own.
    pub fn set_note(&mut self, note: Option<String>) {
        if self.path.is_empty() {
            self.path.push(self.tree.insert_after_start());
        }
        self.tree.set_note(self.here(), note);
    }

    /// How many steps have been played.
    pub fn depth(&self) -> usize {
        self.trail.len()
    }

    /// Whether `node` is the current one or lies before it.
    pub fn has_passed(&self, node: NodeId) -> bool {
        let position = self.tree.position(node);
        position == 0 || self.path.get(position - 1) == Some(&node)
    }

    pub fn last_change(&self) -> Option<&JointChange> {
        self.trail.last().map(|last| &last.change)
    }

    /// The moves that lead from the start to the current state.
    pub fn run(&self) -> Vec<Move> {
        self.trail.iter().map(|passed| passed.played).collect()
    }

    /// The same steps, without the outcomes of the coloured net.
    pub fn steps(&self) -> impl Iterator<Item = Step> + Clone {
        self.trail.iter().map(|passed| passed.played.step)
    }

    /// The last step as it is recorded, if it names an outcome that no longer exists.
    pub fn lost_outcome(&self) -> Option<&StepName> {
        let last = self.trail.last().filter(|last| last.node == self.here())?;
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
        let node = self.tree.extend(self.here(), played.name(self.pair.net()), self.pair.mode());
        let ahead = self.ahead(node);
        self.path.extend(ahead);
        self.trail.push(Passed { node, played, change });
        self.settle();
        Ok(())
    }

    /// Undoes and replays its way to `target`, and stops before a step that is not enabled.
    pub fn go_to(&mut self, target: NodeId) -> Result<(), Halt> {
        while self.undo_trial() {}
        let ahead = self.ahead(target);
        self.path.truncate(self.tree.position(target) - ahead.len());
        let shared = self.tree.depth(self.here());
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

    /// The nodes on the way to `target` that have not been passed, in order.
    fn ahead(&self, target: NodeId) -> Vec<NodeId> {
        let mut ahead: Vec<_> =
            self.tree.past(target).take_while(|&node| !self.has_passed(node)).collect();
        ahead.reverse();
        ahead
    }

    fn replay(&mut self, line: &[NodeId]) -> Result<(), Halt> {
        for &node in line {
            if let Some(recorded) = self.tree.step(node) {
                let name = self.pair.as_playable(recorded);
                let change = self.pair.play(&name)?;
                let played = Move { step: change.rpn.step, outcome: name.outcome };
                self.trail.push(Passed { node, played, change });
            }
            self.path.push(node);
        }
        Ok(())
    }

    /// Makes the next [`Timeline::switch`] replay as far as `target`.
    pub fn want(&mut self, target: NodeId) {
        self.wanted = Some(target);
    }

    /// Where the user is, or would be if new rules had not stopped the replay.
    pub fn target(&self) -> NodeId {
        self.wanted.unwrap_or(self.here())
    }

    /// Replays the run on a fresh `pair`, which may have other rules or another net.
    pub fn switch(&mut self, pair: Lockstep) -> Result<(), Halt> {
        let target = self.target();
        self.path.clear();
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

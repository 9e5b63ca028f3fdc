//! The scenario that is being shown.

use crate::format::scenario::Scenario;
use crate::lockstep::{NodeId, Tree};
use crate::net::ModeChoice;

pub struct Talk {
    pub scenario: Scenario,
    pub opening: ModeChoice,
    /// It is one of the net's own, so an edit of the text can change it.
    pub is_in_text: bool,
    /// The start, and the node of each step and cue of its main line.
    line: Vec<NodeId>,
}

impl Talk {
    /// The scenario has just been planted in `tree`, so it is the future of the start.
    pub fn new(scenario: Scenario, opening: ModeChoice, is_in_text: bool, tree: &Tree) -> Self {
        let line = std::iter::once(NodeId::START).chain(tree.future(NodeId::START)).collect();
        Self { scenario, opening, is_in_text, line }
    }

    /// Follows the tree, in which a caption for the start has become a cue.
    pub fn insert_after_start(&mut self, cue: NodeId) {
        self.line.insert(1, cue);
    }

    pub fn passes(&self, tree: &Tree, node: NodeId) -> bool {
        self.line.get(tree.position(node)) == Some(&node)
    }

    /// The node at `position`, or the last if it is not that long.
    pub fn node_at(&self, position: usize) -> NodeId {
        self.line[position.min(self.line.len() - 1)]
    }

    /// The point at which the way to `node` left it, if that lies between its start and its end.
    pub fn left_at(&self, tree: &Tree, node: NodeId) -> Option<NodeId> {
        let left_at = tree.past(node).find(|&passed| self.passes(tree, passed));
        left_at.filter(|left_at| Some(left_at) != self.line.last())
    }

    /// Makes it the future again. Returns false if it was already.
    pub fn rejoin(&self, tree: &mut Tree) -> bool {
        let mut has_changed = false;
        for &[node, next] in self.line.array_windows() {
            has_changed |= tree.next(node) != Some(next);
            tree.set_next(node, Some(next));
        }
        has_changed
    }
}

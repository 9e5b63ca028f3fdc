//! Every run that a user has made, as a tree of steps.

use crate::net::StepName;

/// A state of the timeline, named by the steps that lead to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(usize);

impl NodeId {
    pub const START: NodeId = NodeId(0);
}

#[derive(Clone, Debug, Default)]
struct Node {
    /// The parent, and the step from it.
    origin: Option<(NodeId, StepName)>,
    depth: usize,
    note: Option<String>,
    children: Vec<NodeId>,
    /// The child that redo goes to.
    next: Option<NodeId>,
}

#[derive(Clone, Debug)]
pub struct Tree(Vec<Node>);

impl Default for Tree {
    fn default() -> Self {
        Self(vec![Node::default()])
    }
}

impl Tree {
    pub fn is_empty(&self) -> bool {
        self.0.len() == 1
    }

    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.0[node.0].origin.as_ref().map(|&(parent, _)| parent)
    }

    /// The step that leads to `node`.
    pub fn step(&self, node: NodeId) -> Option<&StepName> {
        self.0[node.0].origin.as_ref().map(|(_, step)| step)
    }

    pub fn depth(&self, node: NodeId) -> usize {
        self.0[node.0].depth
    }

    pub fn note(&self, node: NodeId) -> Option<&str> {
        self.0[node.0].note.as_deref()
    }

    pub fn set_note(&mut self, node: NodeId, note: &str) {
        self.0[node.0].note = Some(note.to_owned());
    }

    pub fn children(&self, node: NodeId) -> &[NodeId] {
        &self.0[node.0].children
    }

    pub fn next(&self, node: NodeId) -> Option<NodeId> {
        self.0[node.0].next
    }

    /// Makes redo go from `node` to one of its children, or nowhere.
    pub fn set_next(&mut self, node: NodeId, next: Option<NodeId>) {
        self.0[node.0].next = next;
    }

    /// The child that `step` leads to, which is added if it is new and becomes the next.
    pub fn extend(&mut self, from: NodeId, step: StepName) -> NodeId {
        let mut children = self.children(from).iter().copied();
        let child = match children.find(|&child| self.step(child) == Some(&step)) {
            Some(known) => known,
            None => self.add(from, step),
        };
        self.set_next(from, Some(child));
        child
    }

    fn add(&mut self, parent: NodeId, step: StepName) -> NodeId {
        let child = NodeId(self.0.len());
        let depth = self.depth(parent) + 1;
        self.0.push(Node { origin: Some((parent, step)), depth, ..Node::default() });
        self.0[parent.0].children.push(child);
        child
    }

    /// `node`, its parent, and so on, without the start.
    pub fn past(&self, node: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(Some(node), |&node| self.parent(node)).take(self.depth(node))
    }

    /// The nodes that redo would go through.
    pub fn future(&self, node: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(self.next(node), |&node| self.next(node))
    }

    /// The nodes from the start to `node`, without the start.
    pub fn path(&self, node: NodeId) -> Vec<NodeId> {
        let mut path: Vec<_> = self.past(node).collect();
        path.reverse();
        path
    }

    /// Every node in reading order, with how many branchings it has taken off the first line.
    pub fn outline(&self) -> Vec<(NodeId, usize)> {
        let mut rows = Vec::with_capacity(self.0.len());
        let mut stack = vec![(NodeId::START, 0)];
        while let Some((node, level)) = stack.pop() {
            rows.push((node, level));
            // Side branches come first, so that each stands right under the state it leaves.
            if let Some((&first, others)) = self.children(node).split_first() {
                stack.push((first, level));
                stack.extend(others.iter().rev().map(|&child| (child, level + 1)));
            }
        }
        rows
    }
}

//! Every run that a user has made or loaded, as a tree of steps and cues.

use super::{Cue, Entry, View};
use crate::net::{Mode, StepName};

/// A point of the timeline, named by the entries that lead to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(usize);

impl NodeId {
    pub const START: NodeId = NodeId(0);
}

#[derive(Clone, Debug, Default)]
struct Node {
    parent: Option<NodeId>,
    /// What leads here from the parent.
    entry: Entry,
    position: usize,
    depth: usize,
    view: Option<View>,
    children: Vec<NodeId>,
    /// The child that redo goes to.
    next: Option<NodeId>,
}

#[derive(Clone, Debug)]
pub struct Tree {
    nodes: Vec<Node>,
    /// The mode that a scenario which changes the mode starts in.
    opening: Option<Mode>,
    has_work: bool,
}

impl Default for Tree {
    fn default() -> Self {
        Self { nodes: vec![Node::default()], opening: None, has_work: false }
    }
}

impl Tree {
    pub fn is_empty(&self) -> bool {
        self.nodes.len() == 1
    }

    /// Whether it holds a step or a caption that loading a scenario would not bring back.
    pub fn has_work(&self) -> bool {
        self.has_work
    }

    /// Counts all that it holds as the user's, since the file that it came from will be gone.
    pub fn keep_as_work(&mut self) {
        self.has_work = !self.is_empty();
    }

    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.nodes[node.0].parent
    }

    pub fn entry(&self, node: NodeId) -> &Entry {
        &self.nodes[node.0].entry
    }

    /// The step that leads to `node`. The start has none, and nor has a cue that stands alone.
    pub fn step(&self, node: NodeId) -> Option<&StepName> {
        self.entry(node).step.as_ref()
    }

    pub fn cue(&self, node: NodeId) -> &Cue {
        &self.entry(node).cue
    }

    /// How many steps lead to `node`.
    pub fn depth(&self, node: NodeId) -> usize {
        self.nodes[node.0].depth
    }

    /// How many entries lead to `node`, be they steps or cues.
    pub fn position(&self, node: NodeId) -> usize {
        self.nodes[node.0].position
    }

    /// The mode that a scenario wants at `node`. The start has one only if its future has.
    pub fn mode(&self, node: NodeId) -> Option<Mode> {
        if node != NodeId::START {
            return self.entry(node).mode;
        }
        let of_first = self.entry(self.next(node)?).mode?;
        Some(self.opening.unwrap_or(of_first))
    }

    pub fn set_opening(&mut self, mode: Mode) {
        self.opening = Some(mode);
    }

    /// The view of the last cue that names one on the way to `node`.
    pub fn view(&self, node: NodeId) -> Option<View> {
        self.nodes[node.0].view
    }

    pub fn note(&self, node: NodeId) -> Option<&str> {
        self.cue(node).note.as_deref()
    }

    /// `node` is not the start, which has no entry to keep a caption in.
    pub fn set_note(&mut self, node: NodeId, note: Option<String>) {
        self.nodes[node.0].entry.cue.note = note;
        self.has_work = true;
    }

    /// Puts an empty cue between the start and all that follows it, and returns that.
    pub(super) fn insert_after_start(&mut self) -> NodeId {
        let entry = Entry { mode: self.mode(NodeId::START), ..Entry::default() };
        let Node { children, next, .. } = std::mem::take(&mut self.nodes[NodeId::START.0]);
        for node in &mut self.nodes[1..] {
            node.position += 1;
        }
        let inserted = self.add(NodeId::START, entry);
        for child in &children {
            self.nodes[child.0].parent = Some(inserted);
        }
        self.nodes[inserted.0].children = children;
        self.set_next(inserted, next);
        self.set_next(NodeId::START, Some(inserted));
        inserted
    }

    pub fn children(&self, node: NodeId) -> &[NodeId] {
        &self.nodes[node.0].children
    }

    pub fn next(&self, node: NodeId) -> Option<NodeId> {
        self.nodes[node.0].next
    }

    /// Makes redo go from `node` to one of its children, or nowhere.
    pub fn set_next(&mut self, node: NodeId, next: Option<NodeId>) {
        self.nodes[node.0].next = next;
    }

    /// The node that the user comes to by taking `step` under `mode`. It is added if it is new,
    /// and its line becomes the future of `from`.
    pub fn extend(&mut self, from: NodeId, step: StepName, mode: Mode) -> NodeId {
        let fits_mode = |&node: &NodeId| self.entry(node).mode.is_none_or(|own| own == mode);
        // Taking the step that a scenario would take next stays in it, past the cues before that.
        let has_step = |&node: &NodeId| self.step(node).is_some();
        let scripted = self.future(from).take_while(fits_mode).find(has_step);
        if let Some(node) = scripted.filter(|&node| self.step(node) == Some(&step)) {
            return node;
        }
        let is_meant = |child: &NodeId| fits_mode(child) && self.step(*child) == Some(&step);
        let child = match self.children(from).iter().copied().find(is_meant) {
            Some(known) => known,
            None => {
                self.has_work = true;
                // A branch off a scenario that changes the mode must say which one it was made in.
                let mode = if self.entry(from).mode.is_some() { Some(mode) } else { None };
                self.add(from, Entry { mode, step: Some(step), cue: Cue::default() })
            }
        };
        self.set_next(from, Some(child));
        child
    }

    /// The child that has just this entry of a scenario. It is added if it is new, and becomes the
    /// next. So two scenarios that start with the same steps keep their own cues.
    pub fn plant(&mut self, from: NodeId, entry: Entry) -> NodeId {
        let mut children = self.children(from).iter().copied();
        let child = match children.find(|&child| *self.entry(child) == entry) {
            Some(known) => known,
            None => self.add(from, entry),
        };
        self.set_next(from, Some(child));
        child
    }

    fn add(&mut self, parent: NodeId, entry: Entry) -> NodeId {
        let child = NodeId(self.nodes.len());
        let position = self.position(parent) + 1;
        let depth = self.depth(parent) + usize::from(entry.step.is_some());
        let view = entry.cue.view.or(self.view(parent));
        self.nodes.push(Node {
            parent: Some(parent),
            entry,
            position,
            depth,
            view,
            ..Node::default()
        });
        self.nodes[parent.0].children.push(child);
        child
    }

    /// `node`, its parent, and so on, without the start.
    pub fn past(&self, node: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(Some(node), |&node| self.parent(node)).take(self.position(node))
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
        let mut rows = Vec::with_capacity(self.nodes.len());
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

//! How a search reached each node, and the traces that follow from that.

/// The node that another was reached from, and the step between them.
#[derive(Clone, Copy)]
pub(super) struct Origin<S> {
    pub parent: u32,
    pub step: S,
}

/// A tree whose nodes are numbered as they arrive. The start is node 0, and has no origin.
pub(super) struct Origins<S>(Vec<Origin<S>>);

impl<S> Default for Origins<S> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<S: Copy> Origins<S> {
    /// Adds the next node.
    pub fn push(&mut self, origin: Origin<S>) {
        self.0.push(origin);
    }

    /// Gives a node other than the start another origin.
    pub fn replace(&mut self, node: u32, origin: Origin<S>) {
        self.0[node as usize - 1] = origin;
    }

    pub fn get(&self, node: u32) -> Option<Origin<S>> {
        let index = node.checked_sub(1)?;
        Some(self.0[index as usize])
    }

    /// The steps from the start to `node`.
    pub fn trace(&self, mut node: u32) -> Vec<S> {
        let mut trace = Vec::new();
        while let Some(origin) = self.get(node) {
            trace.push(origin.step);
            node = origin.parent;
        }
        trace.reverse();
        trace
    }

    /// The first node whose parent is `parent` or comes after it. The nodes must have arrived in
    /// breadth-first order, which sorts them by parent.
    pub fn first_child_from(&self, parent: u32) -> u32 {
        self.0.partition_point(|origin| origin.parent < parent) as u32 + 1
    }
}

//! What is laid out: a net, or anything else that has boxes and labelled arrows.

pub trait Graph {
    type Node: Copy + Ord;
    type Link: Copy;

    const COLUMNS: Columns;

    /// They are sorted.
    fn nodes(&self) -> Vec<Self::Node>;
    fn links(&self) -> Vec<Self::Link>;
    /// The source and the target, which differ.
    fn ends(link: Self::Link) -> [Self::Node; 2];
    /// Whether the flow starts here.
    fn is_root(&self, node: Self::Node) -> bool;

    /// It matters only for [`Columns::Alternating`]. Such nodes sort last.
    fn is_transition(_node: Self::Node) -> bool {
        false
    }
}

/// How the nodes are put in columns.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Columns {
    /// Places are in the even ones and transitions in the odd ones. A label lies by its transition.
    Alternating,
    /// A node is as far to the right as it is from a root. A label lies by its right end.
    ByDistance,
}

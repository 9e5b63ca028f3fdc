//! Coordinates for a net or a map, from left to right. They depend on its structure and on the room, so
//! nothing moves between steps. The lanes of a run's causes go from the top down.

mod arrange;
mod channel;
mod drawing;
mod fold;
mod graph;
mod grid;
mod lanes;
mod layers;
mod parts;
mod point;
mod ports;
mod rows;
mod sides;
mod sketch;
mod untangle;

pub use drawing::{Cell, Drawing, Frame, Room, Wire};
pub use graph::{Columns, Graph};
pub use grid::{Sizes, Spacing};
pub use lanes::{Lanes, Stroke};
pub use parts::Parts;
pub use point::Point;
pub use sketch::{Even, Extent, Measure, Path, Sketch};

use crate::net::{Arc, Net, PlaceId, TransitionId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Node {
    Place(PlaceId),
    Transition(TransitionId),
}

impl Node {
    /// Places first, then transitions.
    fn index(self, net_places: usize) -> usize {
        match self {
            Node::Place(place) => place.index(),
            Node::Transition(t) => net_places + t.index(),
        }
    }
}

impl Graph for Net {
    type Node = Node;
    type Link = Link;

    const COLUMNS: Columns = Columns::Alternating;

    fn nodes(&self) -> Vec<Node> {
        self.places
            .ids()
            .map(Node::Place)
            .chain(self.transitions.ids().map(Node::Transition))
            .collect()
    }

    fn links(&self) -> Vec<Link> {
        Link::all(self).collect()
    }

    fn ends(link: Link) -> [Node; 2] {
        [link.from(), link.to()]
    }

    /// The flow starts where the bases do.
    fn is_root(&self, node: Node) -> bool {
        matches!(node, Node::Place(place) if !self.initial(place).is_empty())
    }

    fn is_transition(node: Node) -> bool {
        matches!(node, Node::Transition(_))
    }
}

/// One arc of a net.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    pub transition: TransitionId,
    pub place: PlaceId,
    pub is_input: bool,
    /// Its position among the transition's inputs, or among its outputs.
    position: usize,
}

impl Link {
    fn all(net: &Net) -> impl Iterator<Item = Link> {
        net.each_transition().flat_map(|(transition, t)| {
            let inputs = t.inputs.iter().enumerate().map(move |(position, arc)| Link {
                transition,
                place: arc.place,
                is_input: true,
                position,
            });
            let outputs = t.outputs.iter().enumerate().map(move |(position, arc)| Link {
                transition,
                place: arc.place,
                is_input: false,
                position,
            });
            inputs.chain(outputs)
        })
    }

    pub fn arc(self, net: &Net) -> &Arc {
        let t = net.transition(self.transition);
        let arcs = if self.is_input { &t.inputs } else { &t.outputs };
        &arcs[self.position]
    }

    pub fn from(self) -> Node {
        if self.is_input { Node::Place(self.place) } else { Node::Transition(self.transition) }
    }

    pub fn to(self) -> Node {
        if self.is_input { Node::Transition(self.transition) } else { Node::Place(self.place) }
    }
}

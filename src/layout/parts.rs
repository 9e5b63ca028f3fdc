//! A net's unconnected parts, each laid out by itself and then set side by side.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::drawing::{Drawing, Room};
use super::grid::{self, Sizes};
use super::layers::{Known, Layers};
use super::{Link, Node, fold};
use crate::net::Net;

/// The blank cells between two parts in one row.
const BETWEEN_PARTS: i32 = 2;

/// The slow part of a layout, which is the same for any pane.
pub struct Parts {
    layers: Vec<Layers>,
    places: usize,
}

impl Parts {
    pub fn of(net: &Net) -> Self {
        let mut known = Known::default();
        let mut layers = Vec::new();
        for Component { nodes, links } in components(net) {
            layers.push(Layers::of_part(net, nodes, links, &mut known));
        }
        Self { layers, places: net.places.len() }
    }

    /// The drawing's frames are those of the places and then of the transitions, in order.
    pub fn draw(&self, sizes: &Sizes, room: Room, may_fold: bool) -> Drawing {
        let (room_width, _) = room;
        let mut whole = Drawing::default();
        let mut left = 0;
        let mut top = 0;
        for layers in &self.layers {
            let (part, cuts) = grid::draw(layers, sizes);
            let part = if may_fold { fold::fitted(part, &cuts, room) } else { part };
            let width = part.width;
            let needs_new_row = left > 0 && left + width > room_width;
            if needs_new_row {
                left = 0;
                top = whole.height;
            }
            whole.add(part, (left, top));
            left += width + BETWEEN_PARTS;
        }
        whole.frames.sort_by_key(|frame| frame.node.index(self.places));
        whole
    }
}

#[derive(Default)]
struct Component {
    nodes: Vec<Node>,
    links: Vec<Link>,
}

/// The connected components in the order of their first nodes, with the lone nodes last.
fn components(net: &Net) -> Vec<Component> {
    let index = |node: Node| node.index(net.places.len());
    let mut sets = UnionFind::new(net.places.len() + net.transitions.len());
    for link in Link::all(net) {
        sets.union(index(link.from()), index(link.to()));
    }
    let mut by_root = BTreeMap::<usize, Component>::new();
    for node in Node::all(net) {
        let root = sets.find(index(node));
        by_root.entry(root).or_default().nodes.push(node);
    }
    for link in Link::all(net) {
        let root = sets.find(index(link.from()));
        by_root.entry(root).or_default().links.push(link);
    }
    let mut components: Vec<_> = by_root.into_values().collect();
    components.sort_by_key(|component| (component.links.is_empty(), index(component.nodes[0])));
    components
}

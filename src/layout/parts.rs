//! A graph's unconnected parts, each laid out by itself and then set side by side.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::drawing::{Drawing, Room};
use super::graph::Graph;
use super::grid::{self, Sizes};
use super::layers::{Known, Layers};
use super::{Link, Node, fold};

/// The blank cells between two parts in one row.
const BETWEEN_PARTS: i32 = 2;

/// The slow part of a layout, which is the same for any pane.
pub struct Parts<N = Node, L = Link> {
    layers: Vec<Layers<N, L>>,
}

impl<N: Copy + Ord, L: Copy> Parts<N, L> {
    pub fn of(graph: &impl Graph<Node = N, Link = L>) -> Self {
        let mut known = Known::default();
        let mut layers = Vec::new();
        for Component { nodes, links } in components(graph) {
            layers.push(Layers::of_part(graph, nodes, links, &mut known));
        }
        Self { layers }
    }

    /// The drawing's frames are sorted by their nodes.
    pub fn draw(&self, sizes: &Sizes<N, L>, room: Room, may_fold: bool) -> Drawing<N, L> {
        let (room_width, _) = room;
        let mut whole = Drawing::empty();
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
        whole.frames.sort_by_key(|frame| frame.node);
        whole
    }
}

struct Component<G: Graph> {
    nodes: Vec<G::Node>,
    links: Vec<G::Link>,
}

/// The connected components in the order of their first nodes, with the lone nodes last.
fn components<G: Graph>(graph: &G) -> Vec<Component<G>> {
    let nodes = graph.nodes();
    let links = graph.links();
    let ends = |link| G::ends(link).map(|node| nodes.partition_point(|&other| other < node));
    let mut sets = UnionFind::new(nodes.len());
    for &link in &links {
        let [from, to] = ends(link);
        sets.union(from, to);
    }
    let empty = || Component { nodes: Vec::new(), links: Vec::new() };
    let mut by_root = BTreeMap::<usize, Component<G>>::new();
    for (at, &node) in nodes.iter().enumerate() {
        by_root.entry(sets.find(at)).or_insert_with(empty).nodes.push(node);
    }
    for &link in &links {
        let [from, _] = ends(link);
        by_root.entry(sets.find(from)).or_insert_with(empty).links.push(link);
    }
    let mut components: Vec<_> = by_root.into_values().collect();
    components.sort_by_key(|component| (component.links.is_empty(), component.nodes[0]));
    components
}

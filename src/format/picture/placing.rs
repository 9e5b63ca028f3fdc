//! Where everything stands. It leaves room for every state that is shown, so nothing moves between them.

use std::collections::BTreeMap;

use super::arrow::Arrow;
use super::contents::{Contents, Mark};
use super::shape::{Shape, Side};
use super::text::{LINE, Text};
use crate::layout::{Extent, Graph, Link, Measure, Node, Point, Sketch};
use crate::words::Notation;

const LEAST_DIAMETER: f32 = 1.0;
const BOX: f32 = 0.7;
const MARGIN: f32 = 0.12;
/// A wider text could reach the next column, so it stays above or below its shape.
const WIDEST_AT_SIDE: f32 = 0.6;

pub struct Picture {
    /// The places, and then the transitions.
    pub shapes: Vec<Shape>,
    pub arrows: Vec<Arrow>,
    /// The top left corner of all that is drawn in any state.
    pub corner: Point,
    pub size: Extent,
}

/// The shapes before they have their positions.
struct Unplaced<'a> {
    notation: Notation<'a>,
    shapes: BTreeMap<Node, Shape>,
}

impl Measure for Unplaced<'_> {
    fn node(&self, node: Node) -> Extent {
        let shape = &self.shapes[&node];
        Extent {
            width: shape.size.width.max(shape.beside_width),
            height: shape.size.height + 2.0 * LINE + if shape.is_place() { 0.1 } else { 0.0 },
        }
    }

    fn label(&self, link: Link) -> f32 {
        (Text::arc(self.notation, link.arc(self.notation.net)).width() + 0.45).max(1.0)
    }
}

impl Picture {
    /// The net of `notation` is the one that is drawn.
    pub fn new(notation: Notation, states: &[&Contents]) -> Self {
        let net = notation.net;
        let shapes =
            net.nodes().into_iter().map(|node| (node, sized(notation, node, states))).collect();
        let unplaced = Unplaced { notation, shapes };
        let sketch = Sketch::of(net, &unplaced);
        let mut shapes = unplaced.shapes;
        for shape in shapes.values_mut() {
            shape.centre = sketch.position(shape.node);
        }

        let mut arrows = Vec::new();
        // For each node, the directions in which arcs meet it.
        let mut arcs_at = BTreeMap::<Node, Vec<Point>>::new();
        for path in sketch.paths() {
            let ends = [&shapes[&path.link.from()], &shapes[&path.link.to()]];
            let arrow = Arrow::new(path, ends, Text::arc(notation, path.link.arc(net)));
            for (shape, point) in ends.into_iter().zip([arrow.start, arrow.end]) {
                arcs_at.entry(shape.node).or_default().push((point - shape.centre).unit());
            }
            arrows.push(arrow);
        }
        for shape in shapes.values_mut() {
            if let Some(arcs) = arcs_at.get(&shape.node) {
                shape.side = free_side(shape, arcs);
            }
        }

        let shapes: Vec<_> = shapes.into_values().collect();
        let [corner, opposite] = corners(&shapes, &arrows);
        let size = Extent { width: opposite.x - corner.x, height: opposite.y - corner.y };
        Self { shapes, arrows, corner, size }
    }

    /// The arcs of the transition that has just fired or been reversed.
    pub fn marked_arrows(&self, state: &Contents) -> Vec<(&Arrow, Mark)> {
        let mut marked = Vec::new();
        for arrow in &self.arrows {
            if let Some(mark) = state.mark(Node::Transition(arrow.link.transition))
                && mark.colours_arcs()
            {
                marked.push((arrow, mark));
            }
        }
        marked
    }
}

/// The shape of `node`, large enough for what it holds in each of the `states`.
fn sized(notation: Notation, node: Node, states: &[&Contents]) -> Shape {
    let net = notation.net;
    let centre = Point::default();
    match node {
        Node::Place(place) => {
            let name = Text::place(&net.places[place]);
            let needed = states.iter().map(|state| diagonal(state.molecules(node)) + 0.1);
            let diameter = needed.fold(LEAST_DIAMETER, f32::max);
            let size = Extent { width: diameter, height: diameter };
            Shape { node, beside_width: name.width(), name, centre, size, side: Side::Below }
        }
        Node::Transition(t) => {
            let name = Text::transition(notation.running, &net.transitions[t]);
            let histories = states.iter().filter_map(|state| state.history(node));
            let beside_width = histories.map(Text::width).fold(0.0, f32::max);
            let size = Extent { width: (name.width() + 0.25).max(BOX), height: BOX };
            Shape { node, name, centre, size, side: Side::Above, beside_width }
        }
    }
}

fn diagonal(lines: &[Text]) -> f32 {
    let width = lines.iter().map(Text::width).fold(0.0, f32::max);
    width.hypot(lines.len() as f32 * LINE)
}

/// The side that the shape has, unless one of its `arcs` crosses that and another side is free.
fn free_side(shape: &Shape, arcs: &[Point]) -> Side {
    let mut sides = vec![shape.side, Side::Below, Side::Above];
    if shape.beside_width <= WIDEST_AT_SIDE {
        sides.extend([Side::Left, Side::Right]);
    }
    let is_free = |side: &Side| !arcs.iter().any(|&arc| shape.is_crossed(*side, arc));
    sides.into_iter().find(is_free).unwrap_or(shape.side)
}

/// The top left and the bottom right corner.
fn corners(shapes: &[Shape], arrows: &[Arrow]) -> [Point; 2] {
    let mut points = Vec::new();
    let mut cover = |centre: Point, width: f32, height: f32| {
        let reach = Point { x: width / 2.0 + MARGIN, y: height / 2.0 + MARGIN };
        points.extend([centre - reach, centre + reach]);
    };
    for shape in shapes {
        cover(shape.centre, shape.size.width, shape.size.height);
        cover(shape.beside_for(shape.beside_width), shape.beside_width, LINE);
    }
    for arrow in arrows {
        let (sine, cosine) = arrow.label_angle.to_radians().sin_cos();
        let width = arrow.label.width();
        cover(arrow.label_centre, width * cosine, width * sine.abs() + LINE);
        for &bend in &arrow.bends {
            cover(bend, 0.0, 0.0);
        }
    }
    let Some(&first) = points.first() else {
        // A net with no place still gets a page.
        return [Point::default(), Point { x: LEAST_DIAMETER, y: LEAST_DIAMETER }];
    };
    let mut least = first;
    let mut most = first;
    for Point { x, y } in points {
        least = Point { x: least.x.min(x), y: least.y.min(y) };
        most = Point { x: most.x.max(x), y: most.y.max(y) };
    }
    [least, most]
}

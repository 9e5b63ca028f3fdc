//! A picture as TikZ commands.

use std::io::{self, Write};

use super::text::notation;
use crate::format::picture::{Arrow, Contents, Picture, ROUNDING, Shape, Side};
use crate::layout::{Extent, Node, Point};
use crate::words::join;

/// TeX cannot measure more than about 575 cm.
const LARGEST_CM: f32 = 500.0;

const STYLES: &str = r"    place/.style={circle, draw, inner sep=1pt, align=center},
    transition/.style={rectangle, draw, inner sep=1pt}, every label/.style={inner sep=2pt},
    item/.style={inner sep=0pt, font=\footnotesize\rmfamily}";

/// The size that it has in TeX. A picture that TeX could not measure is squeezed.
pub fn size(picture: &Picture) -> Extent {
    let Extent { width, height } = picture.size;
    Extent { width: width.min(LARGEST_CM), height: height.min(LARGEST_CM) }
}

/// The options of the `tikzpicture`.
pub fn options(picture: &Picture) -> String {
    let x = size(picture).width / picture.size.width;
    let y = size(picture).height / picture.size.height;
    let flow = format!("flow/.style={{->, rounded corners={ROUNDING}cm}}");
    format!("x={x:.4}cm, y=-{y:.4}cm, >=stealth, font=\\small\\rmfamily,\n{STYLES}, {flow}")
}

pub fn point(Point { x, y }: Point) -> String {
    format!("({x:.2},{y:.2})")
}

fn id(node: Node) -> String {
    match node {
        Node::Place(place) => format!("p{}", place.index() + 1),
        Node::Transition(t) => format!("t{}", t.number()),
    }
}

pub fn write_nodes(out: &mut dyn Write, picture: &Picture, state: &Contents) -> io::Result<()> {
    for shape in &picture.shapes {
        writeln!(out, "  {}", node(shape, state))?;
    }
    Ok(())
}

fn node(shape: &Shape, state: &Contents) -> String {
    let Extent { width, height } = shape.size;
    let mut options = Vec::new();
    let inside;
    let beside;
    if shape.is_place() {
        options.push(format!("place, minimum size={width:.2}cm"));
        inside = join(state.molecules(shape.node).iter().map(notation), "\\\\");
        beside = Some(&shape.name);
    } else {
        options.push(format!("transition, minimum width={width:.2}cm, minimum height={height}cm"));
        inside = notation(&shape.name);
        beside = state.history(shape.node);
    }
    if let Some(mark) = state.mark(shape.node) {
        let tint = if mark.colours_arcs() { mark.name() } else { "wrong" };
        options.push(format!("{}, fill={tint}!12", mark.name()));
    }
    if let Some(text) = beside {
        options.push(format!("label={}:{{{}}}", side(shape.side), notation(text)));
    }
    let at = point(shape.centre);
    format!("\\node[{}] ({}) at {at} {{{inside}}};", options.join(", "), id(shape.node))
}

fn side(side: Side) -> &'static str {
    match side {
        Side::Above => "above",
        Side::Below => "below",
        Side::Left => "left",
        Side::Right => "right",
    }
}

/// Every arc with its label. They are the same in each state.
pub fn write_arcs(out: &mut dyn Write, picture: &Picture) -> io::Result<()> {
    for arrow in &picture.arrows {
        let turn = match arrow.label_angle.round() as i32 {
            0 => String::new(),
            clockwise => format!(", rotate={}", -clockwise),
        };
        let at = point(arrow.label_centre);
        let label = notation(&arrow.label);
        writeln!(out, "  \\draw[flow] {}; \\node[item{turn}] at {at} {{{label}}};", path(arrow))?;
    }
    Ok(())
}

/// Its ends are the nodes, which TikZ clips it to as the picture does.
pub fn path(arrow: &Arrow) -> String {
    let mut points = vec![format!("({})", id(arrow.link.from()))];
    points.extend(arrow.bends.iter().copied().map(point));
    points.push(format!("({})", id(arrow.link.to())));
    points.join(" -- ")
}

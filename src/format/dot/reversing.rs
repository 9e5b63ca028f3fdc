//! A state as a Graphviz figure: molecules in places, labels on arcs, histories over transitions.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::{text, typeset};
use crate::format::figure::Figure;
use crate::net::{Arc, Label, Molecule};
use crate::words::{Notation, join};

/// The width of a letter and the height of a line, in points, at Graphviz's default font size.
const LETTER: usize = 10;
const LINE: usize = 17;

const TABLE: &str = r#"table border="0" cellspacing="0" cellpadding="0""#;

fn row(height: usize, attributes: &str, text: &str) -> String {
    format!("<tr><td height=\"{height}\"{attributes}>{text}</td></tr>")
}

/// A circle of a fixed size with a label that is taller, which puts the name under it.
fn circle(size: usize, inside: &str, name: &str) -> String {
    let rows = [row(LINE + 3, "", ""), row(size, "", inside), row(LINE + 3, "", name)].concat();
    let inches = size as f32 / 72.0;
    format!("[shape=circle, fixedsize=shape, width={inches:.2}, label=<<{TABLE}>{rows}</table>>]")
}

/// The box is a cell, for arcs to end at. From left to right, Graphviz clips arcs to a shape of a
/// fixed size as if it were turned, and so draws them through a wide one.
fn boxed(name: &str, history: &str) -> String {
    let cell = row(30, r#" width="30" border="1" cellpadding="5" port="box""#, name);
    let rows = [row(LINE + 3, "", history), cell, row(LINE + 3, "", "")].concat();
    format!("[shape=plain, label=<<{TABLE}>{rows}</table>>]")
}

/// The circle of a place is large enough for all its molecules, one to a line.
fn place_node(figure: &Figure, molecules: &[Molecule], name: &str) -> String {
    let notation = Notation::drawn(figure.net);
    let lines: Vec<_> = molecules.iter().map(|molecule| notation.molecule(molecule)).collect();
    let width = lines.iter().map(|line| line.width() * LETTER).max().unwrap_or(0);
    let height = lines.len() * LINE;
    let diagonal = (width.pow(2) + height.pow(2)).isqrt();
    let held = join(lines.iter().map(|line| typeset(line)), "<br/>");
    circle(diagonal.max(32) + 6, &held, &text(name))
}

/// An absence has a line over it.
fn label(notation: Notation, arc: &Arc) -> String {
    let present = notation.items(&arc.label, &Label::default());
    let present = present.iter().map(|item| typeset(item));
    let absent = arc.absent.items().map(|item| format!("<o>{}</o>", typeset(&notation.item(item))));
    join(present.chain(absent), ", ")
}

pub fn write(out: &mut dyn Write, figure: &Figure) -> io::Result<()> {
    let notation = figure.notation;
    let net = notation.net;
    writeln!(out, "digraph rpn {{\n  rankdir=LR; nodesep=0.1; ranksep=0.35;")?;
    writeln!(out, "  node [fontname=\"Times-Italic\"];")?;
    writeln!(out, "  edge [fontname=\"Times-Italic\", arrowsize=0.7];")?;
    for (place, molecules) in net.places.ids().zip(&figure.molecules) {
        let node = place_node(figure, molecules, &net.places[place]);
        writeln!(out, "  p{} {node};", place.index() + 1)?;
    }
    for (t, transition) in net.each_transition() {
        let id = t.number();
        let history = match figure.history(t) {
            [] => String::new(),
            indices => format!("[{}]", join(indices, ",")),
        };
        writeln!(out, "  t{id} {};", boxed(&typeset(&notation.transition(t)), &history))?;
        for arc in &transition.inputs {
            let place = arc.place.index() + 1;
            writeln!(out, "  p{place} -> t{id}:box:c [label=<{}>];", label(notation, arc))?;
        }
        for arc in &transition.outputs {
            let place = arc.place.index() + 1;
            writeln!(out, "  t{id}:box:c -> p{place} [label=<{}>];", label(notation, arc))?;
        }
    }
    writeln!(out, "}}")
}

//! A map as a Graphviz figure. What only reversing does stands out by its colour and by its line.

use std::io::{self, Write};

use super::{FILL, LINE, text, typeset};
use crate::explore::{Arrow, ArrowKind, Map, Marked};
use crate::words::map::name;
use crate::words::{Notation, join};

pub fn write(out: &mut dyn Write, map: &Map) -> io::Result<()> {
    writeln!(out, "digraph map {{\n  rankdir=LR; nodesep=0.25; ranksep=0.3;")?;
    writeln!(out, "  node [shape=box, style=rounded, fontname=\"Times-Italic\"];")?;
    writeln!(out, "  edge [fontname=\"Times-Italic\", arrowsize=0.7];")?;
    for marked in map.all() {
        let look = if marked == Marked::INITIAL {
            ", peripheries=2".to_owned()
        } else if map.is_forward(marked) {
            String::new()
        } else {
            format!(", style=\"rounded,filled\", fillcolor={FILL}, color={LINE}, penwidth=2")
        };
        writeln!(out, "  m{} [label=<{}>{look}];", marked.0, label(map, marked))?;
    }
    let notation = Notation::drawn(map.named_in());
    for Arrow { from, step, to, kind } in map.arrows() {
        let look = match kind {
            ArrowKind::Forward => String::new(),
            ArrowKind::Reversal => format!(", penwidth=2, color={LINE}, fontcolor={LINE}"),
            ArrowKind::LoneReversal => format!(", style=dashed, color={LINE}, fontcolor={LINE}"),
        };
        let label = clear_of_the_line(&typeset(&notation.step(step)));
        writeln!(out, "  m{} -> m{} [label=<{label}>{look}];", from.0, to.0)?;
    }
    writeln!(out, "}}")
}

/// Its name, and below that a line for each place that holds something.
fn label(map: &Map, marked: Marked) -> String {
    let net = &*map.net;
    let mut label = format!("<b>{}</b><br/>", name(marked));
    for (place, held) in net.places.iter().zip(map.marking(marked).by_place(net)) {
        if !held.is_empty() {
            let molecules =
                held.iter().map(|molecule| typeset(&Notation::drawn(net).molecule(molecule)));
            label += &format!("{}: {}<br align=\"left\"/>", text(place), join(molecules, ", "));
        }
    }
    label
}

/// A label that sits on its arrow loses the underscore of a reversal.
fn clear_of_the_line(label: &str) -> String {
    format!(r#"<table border="0" cellpadding="3"><tr><td>{label}</td></tr></table>"#)
}

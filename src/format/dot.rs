//! A state as a Graphviz figure: molecules in places, labels on arcs, histories over transitions.

use std::io::{self, Write};

use quick_xml::escape::escape;

use super::notation::{Notation, join};
use crate::net::{Arc, Label, Net};
use crate::rpn::State;

/// HTML-like labels, in which a name needs only XML's escapes, and an absence can be overlined.
pub fn write(out: &mut dyn Write, net: &Net, state: &State) -> io::Result<()> {
    let notation = Notation::plain(net);
    let text = |text: &str| escape(text).replace("&apos;", "&#39;");
    let bonded = |item: &str| text(item).replace('-', "&#8722;");
    let label = |arc: &Arc| {
        let present =
            notation.items(&arc.label, &Label::default()).into_iter().map(|item| bonded(&item));
        join(
            present.chain(
                arc.absent.items().map(|item| format!("<o>{}</o>", bonded(&notation.item(item)))),
            ),
            ", ",
        )
    };
    writeln!(out, "digraph rpn {{\n  rankdir=LR; nodesep=0.45; ranksep=0.35;")?;
    writeln!(
        out,
        "  node [fontname=\"Times-Italic\"];\n  edge [fontname=\"Times-Italic\", arrowsize=0.7];"
    )?;
    for (place, molecules) in net.places.ids().zip(state.marking.by_place(net)) {
        let held =
            join(molecules.iter().map(|molecule| bonded(&notation.molecule(molecule))), "<br/>");
        let held = if held.is_empty() { "\"\"".to_owned() } else { format!("<{held}>") };
        let name = text(&net.places[place]);
        writeln!(
            out,
            "  p{} [shape=circle, margin=0.02, label={held}, xlabel=<{name}>];",
            place.index() + 1
        )?;
    }
    for (t, transition) in net.each_transition() {
        let (id, history) = (t.number(), state.history.of(t));
        let history =
            if history.is_empty() { " ".to_owned() } else { format!("[{}]", join(history, ",")) };
        writeln!(
            out,
            "  t{id} [shape=plain, label=<<table border=\"0\" cellspacing=\"0\"><tr><td><font face=\"Times-Roman\">{history}</font></td></tr>\
             <tr><td port=\"box\" border=\"1\" cellpadding=\"7\">{}</td></tr><tr><td> </td></tr></table>>];",
            text(&net.transitions[t])
        )?;
        for arc in &transition.inputs {
            writeln!(out, "  p{} -> t{id}:box [label=<{}>];", arc.place.index() + 1, label(arc))?;
        }
        for arc in &transition.outputs {
            writeln!(out, "  t{id}:box -> p{} [label=<{}>];", arc.place.index() + 1, label(arc))?;
        }
    }
    writeln!(out, "}}")
}

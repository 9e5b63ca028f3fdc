//! Writing a net as facts.

use std::borrow::Cow;
use std::io::{self, Write};

use fixedbitset::FixedBitSet;
use hashbrown::HashSet;

use crate::file::escape;
use crate::format::document::Document;
use crate::net::{Item, Label, Net};

/// clingo takes a bare name for a constant only if it starts in lower case.
fn constant(name: &str) -> Cow<'_, str> {
    let bare = name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '\'')
        && name != "not";
    if bare { name.into() } else { format!("\"{name}\"").into() }
}

/// A bond's fact brings its bases. One for such a base too would, to the encoding, be a second
/// copy of it that is not bonded.
fn stated(label: &Label) -> Label {
    let bonded: HashSet<_> = label.bonds.iter().flat_map(|bond| bond.ends()).collect();
    let is_bonded_base = |item: &Item| matches!(item, Item::Base(base) if bonded.contains(base));
    label.items().filter(|item| !is_bonded_base(item)).collect()
}

/// How the facts about one kind of label are written.
#[derive(Clone, Copy)]
struct Form {
    /// The predicate for a base, and the one for a bond.
    base: &'static str,
    bond: &'static str,
    /// What follows the bases.
    time: &'static str,
}

const INPUT: Form = Form { base: "ptarc", bond: "ptarcb", time: "" };
const ABSENCE: Form = Form { base: "ptarcabsence", bond: "ptarcbabsence", time: "" };
const OUTPUT: Form = Form { base: "tparc", bond: "tparcb", time: "" };
const INITIAL: Form = Form { base: "holds", bond: "holdsbonds", time: ",0" };

/// One fact for each item. `nodes` are the arguments before the bases.
fn facts(out: &mut dyn Write, net: &Net, form: Form, nodes: &str, label: &Label) -> io::Result<()> {
    let time = form.time;
    for item in label.items() {
        match item {
            Item::Base(base) => {
                let a = constant(&net.bases[base]);
                writeln!(out, "{}({nodes},{a}{time}).", form.base)?;
            }
            Item::Bond(bond) => {
                let [a, b] = bond.ends().map(|base| constant(&net.bases[base]));
                writeln!(out, "{}({nodes},{a},{b}{time}).", form.bond)?;
            }
        }
    }
    Ok(())
}

pub fn write(out: &mut dyn Write, document: &Document) -> io::Result<()> {
    let net = &*document.net;
    writeln!(out, "% {}", escape(&document.title()))?;
    if let Some(description) = &document.description {
        writeln!(out, "% {}", escape(description))?;
    }
    let mut mentioned = FixedBitSet::with_capacity(net.places.len());
    for (t, transition) in net.each_transition() {
        let name = constant(&net.transitions[t]);
        writeln!(out)?;
        for arc in &transition.inputs {
            let ends = format!("{},{name}", constant(&net.places[arc.place]));
            facts(out, net, INPUT, &ends, &stated(&arc.label))?;
            facts(out, net, ABSENCE, &ends, &arc.absent)?;
        }
        for arc in &transition.outputs {
            let ends = format!("{name},{}", constant(&net.places[arc.place]));
            facts(out, net, OUTPUT, &ends, &stated(&arc.label))?;
        }
        if transition.irreversible {
            writeln!(out, "irreversible({name}).")?;
        }
        for arc in transition.inputs.iter().chain(&transition.outputs) {
            mentioned.insert(arc.place.index());
        }
    }
    writeln!(out)?;
    for place in net.places.ids() {
        let name = constant(&net.places[place]);
        facts(out, net, INITIAL, &name, &stated(net.initial(place)))?;
        if net.initial(place).is_empty() && !mentioned[place.index()] {
            writeln!(out, "place({name}).")?;
        }
    }
    Ok(())
}

//! A coloured net as a Graphviz figure, with its tokens, guards and inscriptions.

use std::collections::BTreeMap;
use std::io::{self, Write};

use hashbrown::HashMap;

use super::text;
use crate::file::escape;
use crate::format::coloured::Sheet;
use crate::user_cpn::DraftTransition;
use crate::words::join;

/// The length in bytes at which a line of ML is wrapped.
const LINE: usize = 44;
const MOST_LINES: usize = 8;

/// The two arcs between one place and one transition are one line with two heads. The places
/// from `first_grey` on are those of the history.
pub fn write(out: &mut dyn Write, sheet: &Sheet, first_grey: usize) -> io::Result<()> {
    writeln!(out, "digraph cpn {{\n  rankdir=LR; nodesep=0.15; ranksep=0.5;")?;
    writeln!(out, "  node [fontname=\"Times-Italic\"];\n  edge [arrowsize=0.7];")?;
    let ink = |at| if at >= first_grey { "gray50" } else { "black" };
    let mut positions = HashMap::new();
    for (at, place) in sheet.places.iter().enumerate() {
        positions.insert(&*place.name.text, at);
        let ink = ink(at);
        let name = printable(&place.name.text);
        let colour_set = printable(&place.colour.text);
        let initial = small("darkgreen", &place.initial.text);
        writeln!(
            out,
            "  p{at} [shape=ellipse, color={ink}, label=<{name} : {colour_set}<br/>{initial}>];"
        )?;
    }
    for (id, transition) in sheet.transitions().enumerate() {
        let name = printable(&transition.name.text);
        let guard = small("navy", &transition.guard.text);
        writeln!(out, "  t{id} [shape=box, label=<{name}<br/>{guard}>];")?;
        for (at, inscriptions) in by_place(&transition, &positions) {
            let taken = inscriptions.taken.join(" ++ ");
            let put = inscriptions.put.join(" ++ ");
            let is_two_way = !taken.is_empty() && !put.is_empty();
            // Graphviz ranks a target after its source, which puts the history after the transitions.
            let ends_at_place = if is_two_way { at >= first_grey } else { !put.is_empty() };
            let ends =
                if ends_at_place { format!("t{id} -> p{at}") } else { format!("p{at} -> t{id}") };
            let heads = if is_two_way { "dir=both, " } else { "" };
            let arrow = if is_two_way { " → " } else { "" };
            let ink = ink(at);
            let label = small(ink, &format!("{taken}{arrow}{put}"));
            writeln!(out, "  {ends} [{heads}color={ink}, label=<{label} >];")?;
        }
    }
    writeln!(out, "}}")
}

/// Those of all the arcs between one place and one transition.
#[derive(Default)]
struct Inscriptions<'a> {
    taken: Vec<&'a str>,
    put: Vec<&'a str>,
}

/// The inscriptions of a transition's arcs, by the position of their place.
fn by_place<'a>(
    transition: &'a DraftTransition,
    positions: &HashMap<&str, usize>,
) -> BTreeMap<usize, Inscriptions<'a>> {
    let mut by_place = BTreeMap::<usize, Inscriptions>::new();
    for arc in &transition.inputs {
        if let Some(&at) = positions.get(&*arc.place.text) {
            by_place.entry(at).or_default().taken.push(&arc.inscription.text);
        }
    }
    for arc in &transition.outputs {
        if let Some(&at) = positions.get(&*arc.place.text) {
            by_place.entry(at).or_default().put.push(&arc.inscription.text);
        }
    }
    by_place
}

fn printable(raw: &str) -> String {
    text(&escape(raw))
}

/// ML in small type, wrapped, and cut short with a mark if it is long.
fn small(ink: &str, ml: &str) -> String {
    if ml.trim().is_empty() {
        return String::new();
    }
    let mut lines = wrapped(ml);
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES);
        lines.push(" …".to_owned());
    }
    let lines = join(lines.iter().map(|line| printable(line) + " <br align=\"left\"/>"), "");
    format!("<font face=\"Courier\" point-size=\"9\" color=\"{ink}\">{lines}</font>")
}

/// Each line starts with a space.
fn wrapped(ml: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in ml.split_whitespace() {
        let starts_line = ["andalso", "val", "in"].contains(&word);
        match lines.last_mut() {
            Some(line) if !starts_line && line.len() + word.len() < LINE => {
                line.extend([" ", word])
            }
            _ => lines.push(format!(" {word}")),
        }
    }
    lines
}

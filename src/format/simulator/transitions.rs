//! The transitions, with the arrows that are their arcs.

use hashbrown::{HashMap, HashSet};

use super::reader::{Dialect, Reader, item, within};
use super::typed;
use crate::format::items::Presence;
use crate::format::xml::Element;
use crate::net::{DraftArc, DraftItem, DraftTransition, Word};

/// The elements of a label that list tokens and bonds.
const LISTS: [(Presence, &str, &str); 2] =
    [(Presence::Present, "tokens", "bonds"), (Presence::Absent, "negTokens", "negBonds")];

pub(super) fn read(
    reader: &mut Reader,
    root: &Element,
    places: &[DraftArc],
) -> Vec<DraftTransition> {
    let mut nodes = Nodes {
        places: places.iter().map(|place| place.place.text.as_str()).collect(),
        transitions: HashMap::new(),
    };
    let mut transitions = Vec::new();
    for transition in within(root, "transitions", "transition") {
        if let Some(name) = reader.field(transition, "name") {
            nodes.transitions.insert(name.text.clone(), transitions.len());
            transitions.push(DraftTransition::named(name));
        }
    }
    for arrow in within(root, "arrows", "arrow") {
        let from = reader.field(arrow, "source");
        let to = reader.field(arrow, "destination");
        // Both are read first, so that both are reported if both are missing.
        let Some(from) = from else { continue };
        let Some(to) = to else { continue };
        match (nodes.joined(&from, &to), nodes.joined(&to, &from)) {
            (Some(t), None) => {
                let items = label(reader, arrow, &mut transitions[t].vars);
                transitions[t].inputs.push(DraftArc { place: from, items });
            }
            (None, Some(t)) => {
                let items = label(reader, arrow, &mut transitions[t].vars);
                transitions[t].outputs.push(DraftArc { place: to, items });
            }
            _ => nodes.report_arrow(reader, &from, &to),
        }
    }
    if reader.dialect == Dialect::Typed {
        for transition in &mut transitions {
            typed::finish(reader, transition);
        }
    }
    transitions
}

/// The names that an arrow can have at its ends.
struct Nodes<'a> {
    places: HashSet<&'a str>,
    /// The position of each transition.
    transitions: HashMap<String, usize>,
}

impl Nodes<'_> {
    /// The position of `transition`, if it is one and `place` is a place.
    fn joined(&self, place: &Word, transition: &Word) -> Option<usize> {
        if !self.places.contains(place.text.as_str()) {
            return None;
        }
        self.transitions.get(&transition.text).copied()
    }

    fn contains(&self, name: &str) -> bool {
        self.places.contains(name) || self.transitions.contains_key(name)
    }

    /// Says why an arrow is neither an input nor an output.
    fn report_arrow(&self, reader: &mut Reader, from: &Word, to: &Word) {
        let unknown = [from, to].into_iter().find(|end| !self.contains(&end.text));
        if let Some(Word { text, span }) = unknown {
            let message =
                format!("this arrow names `{text}`, which is neither a place nor a transition");
            reader.report(message, span);
        } else {
            let message = format!(
                "an arrow joins one place and one transition, not `{}` and `{}`",
                from.text, to.text
            );
            reader.report(message, &from.span);
        }
    }
}

/// The items on an arrow. Each variable that states its type is added to `vars`.
fn label(reader: &mut Reader, arrow: &Element, vars: &mut Vec<[Word; 2]>) -> Vec<DraftItem> {
    let mut items = Vec::new();
    for label in arrow.all("label") {
        for (presence, tokens, bonds) in LISTS {
            for token in within(label, tokens, "token") {
                let name = reader.token_id(token);
                let states_type = reader.dialect == Dialect::Typed && token.child("type").is_some();
                if states_type && let Some(type_name) = reader.declare_type(token) {
                    vars.push([name.clone(), type_name]);
                }
                items.push(item(presence, vec![name]));
            }
            for bond in within(label, bonds, "bond") {
                if let Some(ends) = reader.bond(bond) {
                    items.push(item(presence, ends.into()));
                }
            }
        }
    }
    items
}

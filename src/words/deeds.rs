//! What a step does to the molecules, and what the steps of a run have done to an item.

use super::{Notation, join};
use crate::net::{Arc, Item, Mode, Molecule, Step};
use crate::rpn::{Event, Landing, Marking, Moved};

impl Notation<'_> {
    /// As in `move a-c to p1`. The molecules are `carried` only by a step that changes no bond.
    pub fn deed(self, mode: Mode, step: Step, carried: impl FnOnce() -> Vec<Molecule>) -> String {
        let t = self.net.transition(step.transition);
        let targets = || self.places(if step.is_forward() { &t.outputs } else { &t.inputs });
        if t.is_transferring() {
            let carried = self.molecules(&carried(), ", ");
            return if step.is_forward() {
                format!("move {carried} to {}", targets())
            } else if mode.sends_to_last_places() {
                format!("cancel moving {carried}")
            } else {
                format!("return {carried} to {}", targets())
            };
        }
        let (made, broken) = t.bonds_changed(step.direction);
        if made.is_empty() {
            format!("break {}", self.bonds(broken))
        } else if broken.is_empty() {
            format!("bond {} in {}", self.bonds(made), targets())
        } else {
            format!("break {}, bond {}", self.bonds(broken), self.bonds(made))
        }
    }

    /// The places of the arcs that carry something.
    pub(super) fn places(self, arcs: &[Arc]) -> String {
        let carrying = arcs.iter().filter(|arc| !arc.label.is_empty());
        join(carrying.map(|arc| &self.net.places[arc.place]), ", ")
    }

    /// A heading and a text for each event.
    pub fn story(self, events: &[Event]) -> Vec<(String, String)> {
        if events.is_empty() {
            return vec![("start".to_owned(), "it has been so all along".to_owned())];
        }
        events.iter().map(|event| (format!("step {}", event.number), self.event(event))).collect()
    }

    /// As in `t2 moved a from p2 to p4; made a-c`.
    fn event(self, event: &Event) -> String {
        let mut clauses = Vec::new();
        if !event.broken.is_empty() {
            clauses.push(format!("broke {}", self.bonds(&event.broken)));
        }
        clauses.extend(event.moved.iter().map(|moved| self.moved(moved)));
        if !event.made.is_empty() {
            clauses.push(format!("made {}", self.bonds(&event.made)));
        }
        format!("{} {}", self.step(event.step), clauses.join("; "))
    }

    fn moved(self, moved: &Moved) -> String {
        let bases = join(moved.bases.iter().map(|&base| self.base(base)), ", ");
        let [from, to] = [moved.from, moved.to].map(|place| &self.net.places[place]);
        let text = if from == to {
            format!("left {bases} in {to}")
        } else {
            format!("moved {bases} from {from} to {to}")
        };
        match moved.landing {
            None => text,
            Some(Landing::After(t)) => {
                format!(
                    "{text}, since {} was the latest whose arcs name that piece",
                    self.transition(t)
                )
            }
            Some(Landing::Initial) => {
                format!(
                    "{text}, its initial place, since the arcs of no standing execution name it"
                )
            }
        }
    }

    /// Where a base lies and in which molecule, or whether a bond exists.
    pub fn fact(self, marking: &Marking, item: Item) -> String {
        let base = match item {
            Item::Base(base) => base,
            Item::Bond(bond) => {
                let [a, b] = bond.ends().map(|end| self.base(end));
                let not = if marking.has_bond(self.net, bond) { "" } else { "not " };
                return format!("{a} is {not}bonded to {b}");
            }
        };
        let text =
            format!("{} is in {}", self.base(base), &self.net.places[marking.place_of(base)]);
        let molecule = marking.molecule(self.net, base);
        if molecule.bonds.is_empty() {
            return text;
        }
        format!("{text}, as part of {}", self.molecule(&molecule))
    }
}

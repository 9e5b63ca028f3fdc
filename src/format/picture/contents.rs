//! The part of a picture that changes from state to state.

use std::collections::BTreeMap;

use super::text::Text;
use crate::format::figure::Figure;
use crate::layout::Node;
use crate::net::Step;
use crate::words::latest;

/// Why a node stands out on a slide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// A transition that has just fired, or a place that this changed.
    Fired,
    /// The same, for a reversal.
    Reversed,
    /// A cue shows that a step of this transition is blocked.
    Refused,
    /// The two nets differ here.
    Differs,
}

impl Mark {
    pub fn of(step: Step) -> Self {
        if step.is_forward() { Mark::Fired } else { Mark::Reversed }
    }

    /// The name of its style, in every format.
    pub fn name(self) -> &'static str {
        match self {
            Mark::Fired => "fired",
            Mark::Reversed => "reversed",
            Mark::Refused => "refused",
            Mark::Differs => "differs",
        }
    }

    /// Whether the arcs of a transition that has it stand out too.
    pub fn colours_arcs(self) -> bool {
        matches!(self, Mark::Fired | Mark::Reversed)
    }
}

pub struct Contents {
    /// For each place, a line for each of its molecules.
    molecules: Vec<Vec<Text>>,
    /// For each transition, as in `[1,3]`. It is empty if the transition has not fired.
    histories: Vec<Text>,
    marks: BTreeMap<Node, Mark>,
}

impl Contents {
    /// Each history has only its latest `most_executions`.
    pub fn new(figure: &Figure, most_executions: usize) -> Self {
        let mut molecules = Vec::new();
        for held in &figure.molecules {
            molecules
                .push(held.iter().map(|molecule| Text::molecule(figure.net, molecule)).collect());
        }
        let mut histories = Vec::new();
        for t in figure.notation.net.transitions.ids() {
            histories.push(match figure.history(t) {
                [] => Text::default(),
                all => Text::upright(format!("[{}]", latest(all, most_executions))),
            });
        }
        Self { molecules, histories, marks: BTreeMap::new() }
    }

    /// The lines within a place. A transition has only its name there.
    pub fn molecules(&self, node: Node) -> &[Text] {
        match node {
            Node::Place(place) => &self.molecules[place.index()],
            Node::Transition(_) => &[],
        }
    }

    pub fn history(&self, node: Node) -> Option<&Text> {
        let Node::Transition(t) = node else { return None };
        Some(&self.histories[t.index()]).filter(|history| !history.is_empty())
    }

    /// It replaces any mark that the node had.
    pub fn set_mark(&mut self, node: Node, mark: Mark) {
        self.marks.insert(node, mark);
    }

    pub fn mark(&self, node: Node) -> Option<Mark> {
        self.marks.get(&node).copied()
    }
}

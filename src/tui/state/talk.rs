//! The scenario that is being shown, and the captions that the user has given it.

use crate::file::Alignment;
use crate::format::scenario::Scenario;
use crate::lockstep::{Cue, NodeId, Tree};
use crate::net::{ModeChoice, StepName};

pub struct Talk {
    /// As it is written, without the user's captions.
    pub scenario: Scenario,
    pub opening: ModeChoice,
    /// The net's own default mode, which `opening` follows if it changes.
    pub default: ModeChoice,
    /// It is one of the net's own, so an edit of the text can change it.
    pub is_in_text: bool,
    /// The start, the cues that the user has put first, and each step and cue of the main line.
    pub line: Vec<NodeId>,
}

/// A new version of a talk's scenario, with the user's captions.
pub struct Captioned {
    pub scenario: Scenario,
    /// Those whose step has gone, or has been given another caption in the text.
    pub dropped: Vec<String>,
}

impl Talk {
    /// Follows the tree, in which a caption for the start has become a cue.
    pub fn insert_after_start(&mut self, cue: NodeId) {
        self.line.insert(1, cue);
    }

    /// The position of the first item that is written in the scenario.
    fn first_written(&self) -> usize {
        self.line.len() - self.scenario.steps.len()
    }

    pub fn passes(&self, tree: &Tree, node: NodeId) -> bool {
        self.line.get(tree.position(node)) == Some(&node)
    }

    /// Which items of `edited` are which of the scenario.
    fn aligned_with(&self, edited: &Scenario) -> Alignment {
        let by_all = Alignment::of(&items(&self.scenario), &items(edited));
        by_all.refined(&names(&self.scenario), &names(edited))
    }

    pub fn carry_captions(&self, tree: &Tree, edited: &Scenario) -> Captioned {
        let mut scenario = edited.clone();
        let mut dropped = Vec::new();
        let (own_cues, written) = self.line.split_at(self.first_written());
        let alignment = self.aligned_with(edited);
        for (index, (step, &node)) in self.scenario.steps.iter().zip(written).enumerate() {
            let own = &tree.cue(node).note;
            if *own == step.cue.note {
                continue;
            }
            match alignment.new_of(index).map(|new| &mut scenario.steps[new].cue.note) {
                Some(note) if *note == step.cue.note || note == own => note.clone_from(own),
                _ => dropped.extend(own.clone()),
            }
        }
        for note in own_cues.iter().rev().filter_map(|&node| tree.note(node)) {
            let is_written = edited.steps.iter().any(|step| step.cue.note.as_deref() == Some(note));
            if !is_written {
                scenario.begin_with(note);
            }
        }
        Captioned { scenario, dropped }
    }

    /// The node of `renewed` that is the same point as `position` here, or else the last before it.
    pub fn same_point(&self, position: usize, renewed: &Talk) -> NodeId {
        let before_written = renewed.first_written() - 1;
        let Some(index) = position.checked_sub(self.first_written()) else {
            return renewed.line[position.min(before_written)];
        };
        let alignment = self.aligned_with(&renewed.scenario).completed();
        match (0..=index).rev().find_map(|old| alignment.new_of(old)) {
            Some(new) => renewed.line[renewed.first_written() + new],
            None => renewed.line[before_written],
        }
    }

    /// The point at which the way to `node` left it, if that lies between its start and its end.
    pub fn left_at(&self, tree: &Tree, node: NodeId) -> Option<NodeId> {
        let left_at = tree.past(node).find(|&passed| self.passes(tree, passed));
        left_at.filter(|left_at| Some(left_at) != self.line.last())
    }

    /// Makes it the future again. Returns false if it was already.
    pub fn rejoin(&self, tree: &mut Tree) -> bool {
        let mut has_changed = false;
        for &[node, next] in self.line.array_windows() {
            has_changed |= tree.next(node) != Some(next);
            tree.set_next(node, Some(next));
        }
        has_changed
    }
}

/// All that each item says, without where it stands in the file.
fn items(scenario: &Scenario) -> Vec<(&Option<StepName>, &Cue, ModeChoice)> {
    scenario.steps.iter().map(|step| (&step.name, &step.cue, step.choice)).collect()
}

fn names(scenario: &Scenario) -> Vec<&Option<StepName>> {
    scenario.steps.iter().map(|step| &step.name).collect()
}

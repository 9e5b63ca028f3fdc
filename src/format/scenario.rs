//! Scenarios: demos inside a net's file, and saved runs in files of their own.

use std::path::{Path, PathBuf};

use hashbrown::HashSet;

use super::coloured::ColouredFiles;
use crate::file::{Diagnostic, MOST_MESSAGES, Origin};
use crate::lockstep::{NodeId, Timeline, Tree};
use crate::net::{Collector, Mode, ModeChoice, NameKind, Names, Net, Span, StepName, Word};
use crate::rpn::{Change, State};
use crate::translate::Variant;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScenarioStep {
    pub name: StepName,
    pub note: Option<String>,
    pub span: Span,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scenario {
    pub name: String,
    pub description: Option<String>,
    pub choice: ModeChoice,
    pub variant: Option<Variant>,
    /// A user's coloured net. A relative path starts from the scenario's own file.
    pub cpn: Option<ColouredFiles>,
    pub steps: Vec<ScenarioStep>,
    /// How many of the steps had been played when a run was saved.
    pub at: Option<usize>,
    /// The other lines of a saved timeline.
    pub branches: Vec<Branch>,
}

/// A line that starts as the one listed before it does, which keeps a saved tree linear in size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Branch {
    /// How many steps the two have in common.
    pub shares: usize,
    pub steps: Vec<ScenarioStep>,
}

impl Scenario {
    /// The whole timeline, with the line that the user is on as its steps.
    pub fn record(timeline: &Timeline, choice: ModeChoice) -> Self {
        let tree = timeline.tree();
        let end = tree.future(timeline.here()).last().unwrap_or(timeline.here());
        let mut line = Vec::new();
        let steps = Branch::to(end, tree, &mut line).steps;
        let mut branches = Vec::new();
        for (node, _) in tree.outline() {
            if node != end && tree.children(node).is_empty() {
                branches.push(Branch::to(node, tree, &mut line));
            }
        }
        Self {
            name: "run".to_owned(),
            description: None,
            cpn: None,
            choice,
            variant: timeline.pair().side().coloured().faulty_variant(),
            steps,
            at: Some(timeline.depth()),
            branches,
        }
    }

    /// With the paths of its coloured net as seen from here, given the file that it is in.
    pub fn within(self, origin: &Origin) -> Self {
        let Some(folder) = origin.path().and_then(Path::parent) else { return self };
        self.map_paths(|path| folder.join(path.strip_prefix(".").unwrap_or(path)))
    }

    /// The inverse of [`Scenario::within`], so that a run and its coloured net can be moved together.
    pub fn saved_in(self, file: &Path) -> Self {
        let file = std::path::absolute(file).ok();
        let Some(folder) = file.and_then(|file| file.parent()?.canonicalize().ok()) else {
            return self;
        };
        self.map_paths(|path| match path.strip_prefix(&folder) {
            Ok(inner) => Path::new(".").join(inner),
            Err(_) => path.to_owned(),
        })
    }

    fn map_paths(self, moved: impl Fn(&Path) -> PathBuf) -> Self {
        Self { cpn: self.cpn.map(|files| files.map_paths(moved)), ..self }
    }

    /// With each step of a written transition as the binding that it means when its line is played.
    pub fn with_whole_names(&self, net: &Net, mode: Mode) -> Self {
        let mut whole = self.clone();
        if net.typed().is_none() {
            return whole;
        }
        let mut namer = Namer { net, mode, state: State::initial(net), line: Vec::new() };
        namer.name(0, &mut whole.steps);
        for branch in &mut whole.branches {
            namer.name(branch.shares, &mut branch.steps);
        }
        whole
    }

    /// Adds its lines to `tree`, with the steps as the future of the start. Returns the node
    /// that it was saved at.
    pub fn plant(&self, tree: &mut Tree) -> NodeId {
        let mut line = vec![NodeId::START];
        // The steps go first to become the main line, and last to become the future.
        grow(tree, &mut line, 0, &self.steps);
        for branch in &self.branches {
            grow(tree, &mut line, branch.shares, &branch.steps);
        }
        let end = grow(tree, &mut line, 0, &self.steps);
        tree.set_next(end, None);
        tree.future(NodeId::START).take(self.at.unwrap_or(0)).last().unwrap_or(NodeId::START)
    }
}

impl Branch {
    /// The branch off `line` that ends in `end`. Afterwards `line` has the nodes that lead there.
    fn to(end: NodeId, tree: &Tree, line: &mut Vec<NodeId>) -> Self {
        let is_new = |&node: &NodeId| line.get(tree.depth(node) - 1) != Some(&node);
        let new: Vec<_> = tree.past(end).take_while(is_new).collect();
        let shares = tree.depth(end) - new.len();
        line.truncate(shares);
        line.extend(new.into_iter().rev());
        let step = |&node: &NodeId| {
            let note = tree.note(node).map(str::to_owned);
            Some(ScenarioStep { name: tree.step(node)?.clone(), note, span: 0..0 })
        };
        Self { shares, steps: line[shares..].iter().filter_map(step).collect() }
    }
}

/// Cuts `line`, which begins with the start, to `shares` steps and adds `steps`. Returns its end.
fn grow(tree: &mut Tree, line: &mut Vec<NodeId>, shares: usize, steps: &[ScenarioStep]) -> NodeId {
    line.truncate(shares + 1);
    let mut end = line[line.len() - 1];
    for step in steps {
        end = tree.extend(end, step.name.clone());
        if let Some(note) = &step.note {
            tree.set_note(end, note);
        }
        line.push(end);
    }
    end
}

/// Plays the lines of a scenario, to see which binding each step means.
struct Namer<'a> {
    net: &'a Net,
    mode: Mode,
    state: State,
    /// What each step of the last line did, if it could be played.
    line: Vec<Option<Change>>,
}

impl Namer<'_> {
    /// Goes back to the first `shares` steps of the last line, and on through `steps`.
    fn name(&mut self, shares: usize, steps: &mut [ScenarioStep]) {
        let shares = shares.min(self.line.len());
        for change in self.line.drain(shares..).rev().flatten() {
            self.state.undo(self.net, &change);
        }
        for step in steps {
            let change = self.play(&mut step.name);
            self.line.push(change);
        }
    }

    fn play(&mut self, name: &mut StepName) -> Option<Change> {
        let bindings = self.net.named(&name.transition)?;
        let step = self.state.choose(self.net, self.mode, name.direction, &bindings)?;
        name.transition = self.net.transitions[step.transition].to_owned();
        self.state.fire(self.net, self.mode, step).ok()
    }
}

/// An error for the first use of each transition that does not exist.
pub(super) fn unknown_steps<'a>(
    scenarios: &[Scenario],
    transitions: impl Iterator<Item = &'a str> + Clone,
) -> Vec<Diagnostic> {
    let mut known = Names::<usize>::default();
    for name in transitions.clone() {
        known.add(name);
    }
    let mut seen: HashSet<&str> = transitions.collect();
    let mut problems = Collector::up_to(MOST_MESSAGES);
    for scenario in scenarios {
        let in_branches = scenario.branches.iter().flat_map(|branch| &branch.steps);
        for step in scenario.steps.iter().chain(in_branches) {
            if seen.insert(&step.name.transition) {
                let word = Word::new(&step.name.transition, step.span.clone());
                problems.look_up(NameKind::Transition, &word, &known);
            }
        }
    }
    problems.into_list().into_iter().map(Diagnostic::from).collect()
}

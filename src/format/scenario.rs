//! Scenarios: demos inside a net's file, and saved runs in files of their own.

use std::path::Path;

use hashbrown::HashSet;

use crate::file::{Diagnostic, MOST_MESSAGES, Origin};
use crate::lockstep::{NodeId, Timeline, Tree};
use crate::net::{Collector, Mode, ModeChoice, NameKind, Names, Net, Span, StepName, Word};
use crate::rpn::State;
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
    pub cpn: Option<Origin>,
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
        let mut line: Vec<NodeId> = Vec::new();
        let mut branch_to = |end: NodeId| {
            let own: Vec<_> = tree
                .past(end)
                .take_while(|&node| line.get(tree.depth(node) - 1) != Some(&node))
                .collect();
            let shares = tree.depth(end) - own.len();
            line.splice(shares.., own.into_iter().rev());
            let step = |&node: &NodeId| {
                Some(ScenarioStep {
                    name: tree.step(node)?.clone(),
                    note: tree.note(node).map(str::to_owned),
                    span: 0..0,
                })
            };
            Branch { shares, steps: line[shares..].iter().filter_map(step).collect() }
        };
        let end = tree.future(timeline.here()).last().unwrap_or(timeline.here());
        let leaves = tree
            .outline()
            .into_iter()
            .map(|(node, _)| node)
            .filter(|&node| node != end && tree.children(node).is_empty());
        Self {
            name: "run".to_owned(),
            description: None,
            cpn: None,
            choice,
            variant: timeline.pair().side().coloured().faulty_variant(),
            steps: branch_to(end).steps,
            at: Some(timeline.depth()),
            branches: leaves.map(branch_to).collect(),
        }
    }

    /// With the path of its coloured net as seen from here, given the file that it is in.
    pub fn within(mut self, origin: &Origin) -> Self {
        if let (Some(Origin::File(path)), Some(folder)) =
            (&mut self.cpn, origin.path().and_then(Path::parent))
        {
            *path = folder.join(path.strip_prefix(".").unwrap_or(path));
        }
        self
    }

    /// The inverse, so that a run and its coloured net can be moved together.
    pub fn saved_in(mut self, file: &Path) -> Self {
        let folder =
            std::path::absolute(file).ok().and_then(|file| file.parent()?.canonicalize().ok());
        if let Some((Origin::File(path), folder)) = self.cpn.as_mut().zip(folder)
            && let Ok(inner) = path.strip_prefix(folder)
        {
            *path = Path::new(".").join(inner);
        }
        self
    }

    /// With each step of a written transition as the binding that it means when its line is played.
    pub fn with_whole_names(&self, net: &Net, mode: Mode) -> Self {
        let (mut whole, mut state, mut line) = (self.clone(), State::initial(net), Vec::new());
        let lines = [(0, &mut whole.steps)]
            .into_iter()
            .chain(whole.branches.iter_mut().map(|branch| (branch.shares, &mut branch.steps)));
        for (shares, steps) in lines.filter(|_| net.typed().is_some()) {
            line.drain(shares.min(line.len())..)
                .rev()
                .flatten()
                .for_each(|change| state.undo(net, &change));
            for ScenarioStep { name, .. } in steps {
                let step = net
                    .named(&name.transition)
                    .and_then(|all| state.choose(net, mode, name.direction, &all));
                step.inspect(|step| name.transition = net.transitions[step.transition].to_owned());
                line.push(step.and_then(|step| state.fire(net, mode, step).ok()));
            }
        }
        whole
    }

    /// Adds its lines to `tree`, with the steps as the future of the start. Returns the node
    /// that it was saved at.
    pub fn plant(&self, tree: &mut Tree) -> NodeId {
        let mut line = vec![NodeId::START];
        let mut grow = |shares: usize, steps: &[ScenarioStep]| {
            line.truncate(shares + 1);
            steps.iter().fold(line[line.len() - 1], |from, step| {
                let node = tree.extend(from, step.name.clone());
                step.note.iter().for_each(|note| tree.set_note(node, note));
                line.push(node);
                node
            })
        };
        // The steps go first to become the main line, and last to become the future.
        grow(0, &self.steps);
        self.branches.iter().for_each(|branch| _ = grow(branch.shares, &branch.steps));
        let end = grow(0, &self.steps);
        tree.set_next(end, None);
        tree.future(NodeId::START).take(self.at.unwrap_or(0)).last().unwrap_or(NodeId::START)
    }
}

/// An error for the first use of each transition that does not exist.
pub(super) fn unknown_steps<'a>(
    scenarios: &[Scenario],
    transitions: impl Iterator<Item = &'a str> + Clone,
) -> Vec<Diagnostic> {
    let mut seen: HashSet<&str> = transitions.clone().collect();
    let steps = scenarios
        .iter()
        .flat_map(|s| s.steps.iter().chain(s.branches.iter().flat_map(|branch| &branch.steps)));
    let unknown = steps.filter(|step| seen.insert(&step.name.transition));
    let (mut problems, mut known) = (Collector::up_to(MOST_MESSAGES), Names::<usize>::default());
    transitions.for_each(|name| _ = known.add(name));
    for step in unknown {
        let word = Word::new(&step.name.transition, step.span.clone());
        problems.look_up(NameKind::Transition, &word, &known);
    }
    problems.into_list().into_iter().map(Diagnostic::from).collect()
}

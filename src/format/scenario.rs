//! Scenarios: demos inside a net's file, and saved runs in files of their own.

use std::path::{Path, PathBuf};

use hashbrown::HashSet;

use super::coloured::ColouredFiles;
use super::namer::Namer;
use crate::file::{Diagnostic, MOST_MESSAGES, Origin};
use crate::lockstep::{Cue, Entry, NodeId, Timeline, Tree};
use crate::net::{Collector, ModeChoice, NameKind, Names, Net, NoMode, Rule, Span, StepName, Word};
use crate::translate::Variant;

/// An item of `steps` as the file has it: a step, a cue, or both.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ScenarioStep {
    pub name: Option<StepName>,
    pub cue: Cue,
    /// What it changes in the mode.
    pub choice: ModeChoice,
    pub spans: Spans,
}

/// Where the parts of a [`ScenarioStep`] stand in its file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Spans {
    pub name: Span,
    pub refused: Span,
    pub choice: Span,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scenario {
    pub name: String,
    pub description: Option<String>,
    pub choice: ModeChoice,
    /// It takes the place of the net's own relation.
    pub rule: Option<Rule>,
    pub variant: Option<Variant>,
    /// A user's coloured net. A relative path starts from the scenario's own file.
    pub cpn: Option<ColouredFiles>,
    pub steps: Vec<ScenarioStep>,
    /// How many of the steps and cues had been played when a run was saved.
    pub at: Option<usize>,
    /// The other lines of a saved timeline.
    pub branches: Vec<Branch>,
}

/// A line that starts as the one listed before it does, which keeps a saved tree linear in size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Branch {
    /// How many steps and cues the two have in common.
    pub shares: usize,
    pub steps: Vec<ScenarioStep>,
}

/// The main line or a branch, with the mode of each entry worked out.
struct Line {
    shares: usize,
    entries: Vec<Entry>,
}

impl Scenario {
    /// The whole timeline, with the line that the user is on as its steps.
    pub fn record(timeline: &Timeline, choice: ModeChoice) -> Self {
        let tree = timeline.tree();
        let end = tree.future(timeline.here()).last().unwrap_or(timeline.here());
        let choice = tree.mode(NodeId::START).map_or(choice, ModeChoice::from);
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
            rule: None,
            choice,
            variant: timeline.pair().side().coloured().faulty_variant(),
            steps,
            at: Some(tree.position(timeline.here())),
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

    /// Puts a cue with this caption before every line.
    pub fn begin_with(&mut self, note: &str) {
        let cue = Cue { note: Some(note.to_owned()), ..Cue::default() };
        self.steps.insert(0, ScenarioStep { cue, ..ScenarioStep::default() });
        for branch in &mut self.branches {
            branch.shares += 1;
        }
    }

    /// How many steps its main line takes, which leaves out the cues that stand alone.
    pub fn step_count(&self) -> usize {
        self.steps.iter().filter(|step| step.name.is_some()).count()
    }

    pub fn has_captions(&self) -> bool {
        self.in_every_line().any(|step| step.cue.note.is_some())
    }

    fn in_every_line(&self) -> impl Iterator<Item = &ScenarioStep> {
        self.steps.iter().chain(self.branches.iter().flat_map(|branch| &branch.steps))
    }

    /// Its main line, for a start under `opening`.
    pub fn entries(&self, opening: ModeChoice) -> Vec<Entry> {
        self.lines(opening).swap_remove(0).entries
    }

    /// The main line, and then each branch. One that neither changes the mode nor leaves a line
    /// that does goes along with the user's.
    fn lines(&self, opening: ModeChoice) -> Vec<Line> {
        // The choice at the start, and after each entry of the last line.
        let mut choices = vec![opening];
        // The position in the last line from which the entries have modes of their own.
        let mut pinned_from = None;
        let mut line = |shares: usize, steps: &[ScenarioStep]| {
            choices.truncate(shares + 1);
            pinned_from = pinned_from.filter(|&position| position < shares);
            if steps.iter().any(|step| step.choice != ModeChoice::default()) {
                pinned_from.get_or_insert(shares);
            }
            let mut entries = Vec::new();
            for step in steps {
                let choice = step.choice.over(choices[choices.len() - 1]);
                choices.push(choice);
                let mode = pinned_from.map(|_| choice.mode());
                entries.push(Entry { mode, step: step.name.clone(), cue: step.cue.clone() });
            }
            Line { shares, entries }
        };
        let mut lines = vec![line(0, &self.steps)];
        for branch in &self.branches {
            lines.push(line(branch.shares, &branch.steps));
        }
        lines
    }

    /// With each step of a written transition as the binding that it means when its line is played.
    pub fn with_whole_names(&self, net: &Net, opening: ModeChoice) -> Self {
        let mut whole = self.clone();
        if net.typed().is_none() {
            return whole;
        }
        let mut namer = Namer::new(net, opening.mode());
        let of_branches = whole.branches.iter_mut().map(|branch| &mut branch.steps);
        let steps_of_lines = std::iter::once(&mut whole.steps).chain(of_branches);
        for (line, steps) in self.lines(opening).into_iter().zip(steps_of_lines) {
            namer.go_back_to(line.shares);
            for (mut entry, step) in line.entries.into_iter().zip(steps) {
                namer.name(&mut entry);
                step.name = entry.step;
                step.cue = entry.cue;
            }
        }
        whole
    }

    /// Adds its lines to `tree`, with the steps as the future of the start. Returns the node
    /// that it was saved at.
    pub fn plant(&self, tree: &mut Tree, opening: ModeChoice) -> NodeId {
        let lines = self.lines(opening);
        if lines[0].entries.first().is_some_and(|first| first.mode.is_some()) {
            tree.set_opening(opening.mode());
        }
        let mut nodes = vec![NodeId::START];
        // The steps go first to become the main line, and last to become the future.
        for line in lines.iter().chain(lines.first()) {
            nodes.truncate(line.shares + 1);
            for entry in &line.entries {
                nodes.push(tree.plant(nodes[nodes.len() - 1], entry.clone()));
            }
        }
        tree.set_next(nodes[nodes.len() - 1], None);
        nodes.get(self.at.unwrap_or(0)).copied().unwrap_or(NodeId::START)
    }
}

impl Branch {
    /// The branch off `line` that ends in `end`. Afterwards `line` has the nodes that lead there.
    fn to(end: NodeId, tree: &Tree, line: &mut Vec<NodeId>) -> Self {
        let is_new = |&node: &NodeId| line.get(tree.position(node) - 1) != Some(&node);
        let new: Vec<_> = tree.past(end).take_while(is_new).collect();
        let shares = tree.position(end) - new.len();
        line.truncate(shares);
        let mut in_force = line.last().and_then(|&last| tree.mode(last));
        let mut steps = Vec::new();
        for node in new.into_iter().rev() {
            let Entry { mode, step, cue } = tree.entry(node).clone();
            let changed = mode.filter(|_| mode != in_force);
            let choice = changed.map(ModeChoice::from).unwrap_or_default();
            in_force = mode;
            steps.push(ScenarioStep { name: step, cue, choice, spans: Spans::default() });
            line.push(node);
        }
        Self { shares, steps }
    }
}

/// An error for the first use of each transition that is not `known`.
pub(super) fn unknown_steps(scenarios: &[Scenario], known: &Names<usize>) -> Vec<Diagnostic> {
    let mut seen = HashSet::new();
    let mut problems = Collector::up_to(MOST_MESSAGES);
    for step in scenarios.iter().flat_map(Scenario::in_every_line) {
        let names = [(&step.name, &step.spans.name), (&step.cue.refused, &step.spans.refused)];
        for (name, span) in names {
            if let Some(name) = name
                && seen.insert(&name.transition)
            {
                let word = Word::new(&name.transition, span.clone());
                problems.look_up(NameKind::Transition, &word, known);
            }
        }
    }
    problems.into_list().into_iter().map(Diagnostic::from).collect()
}

/// An error for each transition, and each mode of a cue, that `net` does not have.
pub(super) fn misfits(scenarios: &[Scenario], net: &Net) -> Vec<Diagnostic> {
    let aliases = net.transitions.aliases();
    let known = Names::from_iter(net.transition_names().chain(aliases));
    let mut errors = unknown_steps(scenarios, &known);
    for scenario in scenarios {
        for step in scenario.in_every_line() {
            if errors.len() <= MOST_MESSAGES
                && let Err(why) = net.admits(step.choice.mode())
                && !(why == NoMode::NoRelation && scenario.rule.is_some())
            {
                errors.push(Diagnostic::error(why, &step.spans.choice));
            }
        }
    }
    errors
}

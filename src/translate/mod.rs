//! From the structure of a reversing net to a coloured net (Section 4 of the paper).
//!
//! Only the structure and the initial marking go in. The result is data for the engine of
//! `generated_cpn`.

mod history;
mod molecules;
mod names;
mod out_of_causal;
mod places;
mod purposes;
mod variant;

use std::sync::Arc;

pub use names::identifier;
pub use places::{Role, counter_place, history_place, molecule_place};
pub use variant::Variant;

use crate::generated_cpn::{
    self, Colour, ColouredNet, Conjunct, Expr, Indices, Local, LocalId, Purpose,
};
use crate::net::{Dependence, Direction, Histories, HistoryId, Mode, Net, Step, TransitionId};
use out_of_causal::Kinship;

/// The coloured net of one mode and variant.
#[derive(Debug)]
pub struct Translation {
    pub coloured: Arc<ColouredNet>,
    pub mode: Mode,
    pub variant: Variant,
    /// The step of each coloured transition, sorted: every `t_i`, then the `tr_i`.
    steps: Vec<Step>,
}

/// The paper's sets of history places `h_ij`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CounterSet {
    Connection,
    Structural,
    BackwardConflicted,
}

impl Translation {
    pub fn new(net: &Net, mode: Mode, variant: Variant) -> Self {
        let histories = net.histories(mode);
        let translator = Translator {
            net,
            histories,
            mode,
            variant,
            everyone: histories.ids().map(history_number).collect(),
            kinship: Kinship::of(net),
        };
        // A custom relation that the net lacks is the empty one. Any other such mode has no reversal.
        let is_defined = mode.dependence().is_some() || net.admits(mode).is_ok();
        let exists = |step: &Step| {
            step.is_forward() || (is_defined && !net.transition(step.transition).irreversible)
        };
        let steps: Vec<Step> = net.steps().filter(exists).collect();
        let coloured = ColouredNet {
            atoms: net.bases.iter().map(str::to_owned).collect(),
            families: places::families(net, mode),
            tables: out_of_causal::tables(net, mode),
            transitions: steps.iter().map(|&step| translator.transition(step)).collect(),
            initial: places::initial_marking(net),
        };
        Self { coloured: Arc::new(coloured), mode, variant, steps }
    }

    /// `t_i` or `tr_i`. An irreversible transition has no `tr_i`.
    pub fn transition(&self, step: Step) -> Option<generated_cpn::TransitionId> {
        self.steps.binary_search(&step).ok().map(generated_cpn::TransitionId)
    }

    pub fn steps(&self) -> impl Iterator<Item = (Step, generated_cpn::TransitionId)> + '_ {
        self.steps.iter().copied().zip((0..).map(generated_cpn::TransitionId))
    }

    /// The counters that the reverse guards read, where the paper names that set.
    pub fn counter_set(&self) -> Option<CounterSet> {
        match self.mode {
            Mode::Backtracking => Some(CounterSet::Connection),
            Mode::Causal(Dependence::Structural) => Some(CounterSet::Structural),
            Mode::Causal(Dependence::Co) => Some(CounterSet::BackwardConflicted),
            Mode::Causal(_) | Mode::OutOfCausal | Mode::Collective => None,
        }
    }

    /// Each `j` whose `h_ij` the guard of `tr_i` consults in the engine's marking.
    pub fn consulted(&self, engine: &generated_cpn::Engine, t: TransitionId) -> Vec<HistoryId> {
        let Some(id) = self.transition(Step::reverse(t)) else { return Vec::new() };
        let binding = engine.binding(id);
        // Under marking-oriented dependence the test is "independent, or else latest".
        let reads_counter = |conjunct: &Conjunct, j: i32| match &conjunct.test {
            Expr::Call(generated_cpn::Fun::Or, parts) => binding.holds(&parts[0], j) == Ok(false),
            _ => true,
        };
        let conjuncts = self.coloured.transition(id).conjuncts();
        conjuncts
            .filter(|&(conjunct, j)| conjunct.each.is_some() && reads_counter(conjunct, j))
            .map(|(_, j)| HistoryId::new(j as usize - 1))
            .collect()
    }
}

/// The `i` of `h_i`, as the coloured net holds it.
pub fn history_number(history: HistoryId) -> i32 {
    history.number() as i32
}

/// The `i` of `t_i`. It is that of its `h_i` too, unless histories are shared.
fn number(t: TransitionId) -> i32 {
    t.number() as i32
}

struct Translator<'a> {
    net: &'a Net,
    histories: Histories<'a>,
    mode: Mode,
    variant: Variant,
    /// The numbers of all histories.
    everyone: Indices,
    kinship: Kinship,
}

impl Translator<'_> {
    fn transition(&self, step: Step) -> generated_cpn::Transition {
        let t = step.transition;
        let transition = self.net.transition(t);
        let i = history_number(self.histories.of(t));
        let mut out = generated_cpn::Transition::default();
        match step.direction {
            Direction::Forward => {
                molecules::forward(transition, &mut out);
                self.record(i, &mut out);
            }
            Direction::Reverse => {
                self.require_execution(i, &mut out);
                if self.mode.sends_to_last_places() {
                    self.send_to_last_places(t, &mut out);
                } else {
                    molecules::reverse(transition, &mut out, |taken| self.latest(t, taken));
                }
                self.erase(i, &mut out);
            }
        }
        out
    }
}

/// Adds a working value, and returns the expression that reads it.
fn bind(
    out: &mut generated_cpn::Transition,
    name: impl Into<String>,
    colour: Colour,
    value: Expr,
) -> Expr {
    out.locals.push(Local { name: name.into(), colour, value });
    Expr::Local(LocalId(out.locals.len() - 1))
}

fn require(out: &mut generated_cpn::Transition, purpose: Purpose, test: Expr) {
    out.guard.push(Conjunct { each: None, test, purpose });
}

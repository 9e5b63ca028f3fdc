//! What the parts of a net do to each other. No execution has a consequence in another part, and
//! a run of one part can follow any run of another.

use super::breach::{Breach, Wrong};
use crate::explore::markings::Graph;
use crate::net::{Mode, Net, Relation, Step, TransitionId};
use crate::rpn::{Marking, dependents};

/// A shortest run that ends with a transition.
struct FirstRun {
    transition: TransitionId,
    steps: Vec<Step>,
}

/// The transitions that were seen to fire, by part.
#[derive(Default)]
pub(super) struct Across(Vec<Vec<FirstRun>>);

impl Across {
    pub fn add_part(&mut self, graph: &Graph) {
        let runs = graph.first_runs().map(|(transition, steps)| FirstRun { transition, steps });
        self.0.push(runs.collect());
    }

    /// The run of each reversible transition, with the runs of the other parts.
    fn each_with_foreign(&self, net: &Net) -> impl Iterator<Item = (&FirstRun, Foreign<'_>)> {
        self.0.iter().enumerate().flat_map(move |(own, runs)| {
            let reversible = runs.iter().filter(|run| !net.transition(run.transition).irreversible);
            reversible.map(move |run| (run, Foreign { parts: &self.0, own }))
        })
    }

    /// The shortest run in which a transition of one part holds back an execution of another.
    pub fn liveness_breach(&self, net: &Net, mode: Mode) -> Option<Breach> {
        // Marking-oriented dependence never spans two parts, so any marking will do.
        let marking = Marking::initial(net);
        let length = |[first, second]: [&FirstRun; 2]| first.steps.len() + second.steps.len();
        let mut best = None;
        for (first, foreign) in self.each_with_foreign(net) {
            let blockers = dependents(net, mode, &marking, first.transition);
            for second in foreign.runs().filter(|run| blockers[run.transition.index()]) {
                if best.is_none_or(|best| length([first, second]) < length(best)) {
                    best = Some([first, second]);
                }
            }
        }
        let [first, second] = best?;
        Some(Breach {
            trace: [&first.steps[..], &second.steps].concat(),
            shortest: true,
            wrong: Wrong::HeldBack(first.transition, second.transition),
        })
    }

    pub fn bar_pairs(&self, net: &Net, barred: &mut Relation) {
        for (first, foreign) in self.each_with_foreign(net) {
            for second in foreign.runs() {
                barred.insert(first.transition, second.transition);
            }
        }
    }
}

/// All the parts but one.
#[derive(Clone, Copy)]
struct Foreign<'a> {
    parts: &'a [Vec<FirstRun>],
    own: usize,
}

impl<'a> Foreign<'a> {
    fn runs(self) -> impl Iterator<Item = &'a FirstRun> {
        self.parts[..self.own].iter().chain(&self.parts[self.own + 1..]).flatten()
    }
}

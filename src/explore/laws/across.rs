//! What the parts of a net do to each other. No execution has a consequence in another part, and
//! a run of one part can follow any run of another.

use super::breach::{Breach, Wrong};
use crate::explore::markings::Graph;
use crate::net::{Mode, Net, Relation, Step, TransitionId};
use crate::rpn::{Marking, dependents};

/// A shortest run that ends with a transition.
struct FirstRun {
    /// The number of the transition's part.
    part: usize,
    transition: TransitionId,
    steps: Vec<Step>,
}

/// The transitions that were seen to fire, part after part.
#[derive(Default)]
pub(super) struct Across(Vec<FirstRun>);

impl Across {
    pub fn add_part(&mut self, part: usize, graph: &Graph) {
        for (transition, steps) in graph.first_runs() {
            self.0.push(FirstRun { part, transition, steps });
        }
    }

    fn reversible(&self, net: &Net) -> impl Iterator<Item = &FirstRun> {
        self.0.iter().filter(|run| !net.transition(run.transition).irreversible)
    }

    fn outside(&self, part: usize) -> impl Iterator<Item = &FirstRun> {
        self.0.iter().filter(move |run| run.part != part)
    }

    /// The shortest run in which a transition of one part holds back an execution of another.
    pub fn liveness_breach(&self, net: &Net, mode: Mode) -> Option<Breach> {
        // Marking-oriented dependence never spans two parts, so any marking will do.
        let marking = Marking::initial(net);
        let mut best: Option<Breach> = None;
        for first in self.reversible(net) {
            let blockers = dependents(net, mode, &marking, first.transition);
            for second in self.outside(first.part) {
                let length = first.steps.len() + second.steps.len();
                let is_shorter = best.as_ref().is_none_or(|best| length < best.trace.len());
                if is_shorter && blockers[second.transition.index()] {
                    best = Some(Breach {
                        trace: [&first.steps[..], &second.steps].concat(),
                        shortest: true,
                        wrong: Wrong::HeldBack(first.transition, second.transition),
                    });
                }
            }
        }
        best
    }

    pub fn bar_pairs(&self, net: &Net, barred: &mut Relation) {
        for first in self.reversible(net) {
            for second in self.outside(first.part) {
                barred.insert(first.transition, second.transition);
            }
        }
    }
}

//! Each law as its definition reads, over all the runs up to some length. Nothing here is shared
//! with the search but the rules of the net.

use std::collections::{BTreeSet, HashSet};

use rpnstep::internals::explore::is_proper;
use rpnstep::internals::net::{Net, Step, TransitionId};
use rpnstep::internals::rpn::{Marking, State};
use rpnstep::{Law, Mode};

use crate::causes::definition::{Fired, plain_causes};
use crate::support::STRUCTURAL;

const LONGEST: usize = 7;
/// No further level is begun once there are this many runs.
const MOST_RUNS: usize = 400;

/// A trace, and the state that it ends in.
#[derive(Clone)]
pub struct End {
    pub trace: Vec<Step>,
    pub state: State,
}

/// A trace to each state within `depth` steps, the shortest first.
pub struct Ends {
    pub all: Vec<End>,
    pub depth: usize,
    pub is_complete: bool,
}

impl Ends {
    pub fn of(net: &Net, mode: Mode, is_allowed: impl Fn(&Step) -> bool) -> Self {
        let key = |state: &State| (state.marking.clone(), Vec::from_iter(state.history.ids()));
        let mut all = vec![End::after(net, mode, &[])];
        let mut seen = HashSet::from([key(&all[0].state)]);
        let mut level = 0..1;
        let mut depth = 0;
        while depth < LONGEST && all.len() < MOST_RUNS && !level.is_empty() {
            for at in level.clone() {
                let end = all[at].clone();
                for step in end.state.enabled(net, mode).filter(&is_allowed) {
                    let state = after(net, mode, &end.state, &[step]).unwrap();
                    if seen.insert(key(&state)) {
                        all.push(End { trace: [&end.trace[..], &[step]].concat(), state });
                    }
                }
            }
            level = level.end..all.len();
            depth += 1;
        }
        Self { all, depth, is_complete: level.is_empty() }
    }

    /// The length of a shortest trace to a state that breaks `law`.
    pub fn nearest_breach(&self, net: &Net, mode: Mode, law: Law) -> Option<usize> {
        let breaking = self.all.iter().find(|end| !end.faults(net, mode, law).is_empty());
        breaking.map(|end| end.trace.len())
    }
}

fn after(net: &Net, mode: Mode, state: &State, steps: &[Step]) -> Option<State> {
    let mut state = state.clone();
    for &step in steps {
        state.fire(net, mode, step).ok()?;
    }
    Some(state)
}

/// The latest execution of a reversible transition, at the end of a forward run.
pub struct Latest {
    pub t: TransitionId,
    pub has_consequence: bool,
    pub later: BTreeSet<TransitionId>,
    /// Whether it can be reversed if nothing depends on it.
    pub is_in_place: bool,
}

impl End {
    pub fn after(net: &Net, mode: Mode, trace: &[Step]) -> Self {
        let state = after(net, mode, &State::initial(net, mode), trace).expect("the trace plays");
        Self { trace: trace.to_vec(), state }
    }

    pub fn latest(&self, net: &Net) -> Vec<Latest> {
        assert!(self.trace.iter().all(|step| step.is_forward()));
        let fired = Fired::standing(net, STRUCTURAL, &self.trace);
        let causes: BTreeSet<_> =
            (0..fired.len()).flat_map(|k| plain_causes(net, &fired, k)).collect();
        let mut all = Vec::new();
        for (j, step) in self.trace.iter().enumerate() {
            let t = step.transition;
            let later: BTreeSet<_> =
                self.trace[j + 1..].iter().map(|step| step.transition).collect();
            if !later.contains(&t) && !net.transition(t).irreversible {
                let is_in_place = self.state.marking.gives_back(net, t).is_ok();
                all.push(Latest { t, has_consequence: causes.contains(&j), later, is_in_place });
            }
        }
        all
    }

    /// Each way in which the state breaks `law`, as the step at fault if there is one.
    pub fn faults(&self, net: &Net, mode: Mode, law: Law) -> Vec<Option<Step>> {
        let state = &self.state;
        let enabled: Vec<_> = state.enabled(net, mode).collect();
        let then = |steps: &[Step]| after(net, mode, state, steps);
        let of_state = |is_broken: bool| if is_broken { vec![None] } else { Vec::new() };
        let of_steps = |is_at_fault: &dyn Fn(Step) -> bool| {
            enabled.iter().copied().filter(|&step| is_at_fault(step)).map(Some).collect()
        };
        match law {
            Law::Safety | Law::Liveness => {
                let mut faults = Vec::new();
                for Latest { t, has_consequence, .. } in self.latest(net) {
                    let is_enabled = enabled.contains(&Step::reverse(t));
                    let is_unsafe = law == Law::Safety && has_consequence && is_enabled;
                    let is_held = law == Law::Liveness && !has_consequence && !is_enabled;
                    if is_unsafe || is_held {
                        faults.push(Some(Step::reverse(t)));
                    }
                }
                faults
            }
            Law::Loop => of_steps(&|step| {
                let t = step.transition;
                if step.is_forward() {
                    !net.transition(t).irreversible
                        && then(&[step, Step::reverse(t)]).as_ref() != Some(state)
                } else {
                    then(&[step, Step::forward(t)]).is_none_or(|end| end.marking != state.marking)
                }
            }),
            Law::Square => of_steps(&|one| {
                let mut others =
                    enabled.iter().filter(|&&other| !other.is_forward() && other != one);
                !one.is_forward()
                    && others.any(|&other| {
                        then(&[one, other]).is_none() || then(&[one, other]) != then(&[other, one])
                    })
            }),
            Law::Proper => of_state(!is_proper(net, mode, state)),
            Law::Return => {
                of_state(state.history.order().is_empty() && state.marking != Marking::initial(net))
            }
            Law::Home => {
                let mut standing = state.history.order().iter();
                let is_excused = standing.any(|&t| net.transition(t).irreversible);
                of_state(!is_excused && !goes_home(net, mode, state))
            }
            _ => panic!("{law} is not about one state"),
        }
    }
}

fn goes_home(net: &Net, mode: Mode, state: &State) -> bool {
    let mut reversals = state.enabled(net, mode).filter(|step| !step.is_forward());
    *state == State::initial(net, mode)
        || reversals.any(|step| goes_home(net, mode, &after(net, mode, state, &[step]).unwrap()))
}

/// Whether a relation has safety and liveness at these ends of forward runs.
pub fn is_exact(all: &[Latest], depends: impl Fn(TransitionId, TransitionId) -> bool) -> bool {
    all.iter().all(|Latest { t, has_consequence, later, is_in_place }| {
        let is_enabled = *is_in_place && !later.iter().any(|&u| depends(*t, u));
        is_enabled != *has_consequence
    })
}

//! How a law is broken.

use std::sync::Arc;

use crate::net::{HistoryId, Item, Mode, Molecule, Net, PlaceId, Step, TransitionId};
use crate::rpn::{Blocked, Causes, Judgement, Marking, Via};

#[derive(Clone, Debug)]
pub struct Breach {
    /// It leads to the state that breaks the law.
    pub trace: Vec<Step>,
    /// Whether it is proved that no trace is shorter.
    pub shortest: bool,
    pub wrong: Wrong,
}

/// What is wrong with a state. Where a step is refused, the reason goes with it.
#[derive(Clone, Debug)]
pub enum Wrong {
    /// Against `safety`.
    TooEarly(Consequence),
    /// Against `liveness`: the later transition blocks a reversal of the first.
    HeldBack(TransitionId, TransitionId),
    /// Against `loop`: the opposite of this step is refused after it, or leads to another marking.
    NoWayBack(Step, Option<Blocked>),
    /// Against `square`: reversing the first transition disables the reversal of the second.
    Disables(TransitionId, TransitionId, Blocked),
    /// Against `square`: the two orders of these reversals give two markings.
    OrderMatters(TransitionId, TransitionId),
    /// Against `proper`: these executions stand.
    Improper(Vec<HistoryId>),
    /// Against `return`: this is the marking.
    Astray(Marking),
    /// Against `home`.
    Stuck,
    /// Against `exact`: each transition that could block the reversal is barred from doing so.
    Inexact(Consequence, Vec<Bar>),
}

/// The first direct consequence of the latest execution of a transition.
#[derive(Clone, Debug)]
pub struct Consequence {
    pub of: TransitionId,
    pub transition: TransitionId,
    pub need: Need,
}

/// What a consequence has from its cause.
#[derive(Clone, Debug)]
pub enum Need {
    Molecule(Molecule),
    Absence(PlaceId, Item),
}

/// Why no relation with liveness has a pair: after `trace`, the `later` transition would hold back
/// an execution of the `earlier` one that has no consequence.
#[derive(Clone, Debug)]
pub struct Bar {
    pub earlier: TransitionId,
    pub later: TransitionId,
    pub trace: Vec<Step>,
}

impl Wrong {
    /// Only a breach of `exact` has any.
    pub fn bars(&self) -> &[Bar] {
        if let Wrong::Inexact(_, bars) = self { bars } else { &[] }
    }

    /// The step at fault, if there is one.
    pub fn step(&self) -> Option<Step> {
        match self {
            Wrong::TooEarly(consequence) | Wrong::Inexact(consequence, _) => {
                Some(Step::reverse(consequence.of))
            }
            Wrong::HeldBack(t, _) | Wrong::Disables(t, ..) | Wrong::OrderMatters(t, _) => {
                Some(Step::reverse(*t))
            }
            Wrong::NoWayBack(step, _) => Some(*step),
            Wrong::Improper(_) | Wrong::Astray(_) | Wrong::Stuck => None,
        }
    }
}

impl Breach {
    /// A breach of safety at the first reversal in spite of a consequence that is enabled along `trace`.
    /// Until one is taken, the executions that stand are a forward run.
    pub(super) fn of_safety_along(net: &Arc<Net>, mode: Mode, trace: &[Step]) -> Option<Self> {
        let mut causes = Causes::new(net.clone(), mode).ok()?;
        for (played, &step) in trace.iter().enumerate() {
            causes.follow(played, [step]);
            if let Some(k) =
                causes.executions().find(|&k| causes.judge(mode, k) == Judgement::InSpite)
            {
                let standing = causes.state().history.order().iter().copied();
                let run: Vec<_> = standing.map(Step::forward).collect();
                let wrong = Wrong::TooEarly(Consequence::after(net, &run, causes.transition(k)));
                return Some(Self { trace: run, shortest: false, wrong });
            }
        }
        None
    }
}

impl Consequence {
    /// The latest execution of `t` has a consequence after the forward `run`.
    pub(super) fn after(net: &Arc<Net>, run: &[Step], t: TransitionId) -> Self {
        // The causes of a forward run are the same in every mode that has any.
        let causes = Causes::of_run(net.clone(), Mode::default(), run.iter().copied());
        let causes = causes.expect("tokens have a past in the default mode");
        let k = causes.latest(t).expect("a watched execution stands");
        let first = causes.consequences(k).next().expect("the watch has seen a consequence");
        let need = match first.via {
            Via::Molecule(number) => Need::Molecule(causes.output(k, number).clone()),
            Via::Absence(place, item) => Need::Absence(place, item),
        };
        Self { of: t, transition: causes.transition(first.other), need }
    }
}

//! The causes against a plain reading of their definition, and against the rules of the net.

use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::prelude::*;
use rpnstep::Mode;
use rpnstep::internals::explore::is_proper;
use rpnstep::internals::net::{BaseId, ExecutionId, Item, Label, Net, Step, TransitionId};
use rpnstep::internals::rpn::{Causes, Lineage, Marking, NoRollback, State, Via};

use crate::support::generate::{any_nets, choices};
use crate::support::tally::{Tally, check_counting};
use crate::support::*;

/// Those in which tokens have a past.
pub fn modes(net: &Net) -> Vec<Mode> {
    net.modes().into_iter().filter(|&mode| mode != COLLECTIVE).collect()
}

/// The run that `choices` picks. A step is forward four times in five, so that executions pile up.
pub fn run(net: &Net, mode: Mode, choices: &[usize]) -> Vec<Step> {
    let mut state = State::initial(net, mode);
    let mut steps = Vec::new();
    for choice in choices {
        let mut enabled: Vec<_> = state.enabled(net, mode).collect();
        if choice % 5 > 0 {
            enabled.retain(|step| step.is_forward());
        }
        let Some(&step) = enabled.get(choice / 5 % enabled.len().max(1)) else { continue };
        state.fire(net, mode, step).unwrap();
        steps.push(step);
    }
    steps
}

pub fn causes_of(net: &Arc<Net>, mode: Mode, steps: &[Step]) -> Causes {
    Causes::of_run(net.clone(), mode, steps.iter().copied()).unwrap()
}

/// An execution, with the whole marking in which it fired.
pub struct Fired {
    t: TransitionId,
    before: Marking,
}

impl Fired {
    pub fn standing(net: &Net, mode: Mode, steps: &[Step]) -> Vec<Self> {
        let mut state = State::initial(net, mode);
        let mut standing = Vec::new();
        for &step in steps {
            let before = state.marking.clone();
            let index = state.fire(net, mode, step).unwrap().index;
            if step.is_forward() {
                standing.push(Self { t: step.transition, before });
            } else {
                standing.remove(index - 1);
            }
        }
        standing
    }

    fn load(&self, net: &Net) -> BTreeSet<BaseId> {
        self.before.con_all(net, &net.transition(self.t).pre.bases).collect()
    }
}

pub fn plain_causes(net: &Net, standing: &[Fired], k: usize) -> BTreeSet<usize> {
    let earlier = &standing[..k];
    let mut causes = BTreeSet::new();
    for base in standing[k].load(net) {
        causes.extend(earlier.iter().rposition(|j| j.load(net).contains(&base)));
    }
    for arc in &net.transition(standing[k].t).inputs {
        for item in arc.absent.items() {
            let took = |j: &Fired| {
                j.before.holds(net, arc.place, item) && j.load(net).contains(&item.anchor())
            };
            causes.extend(earlier.iter().rposition(took));
        }
    }
    causes
}

#[test]
fn causes_are_as_defined_however_the_run_came_about() {
    let tied = Tally::at_least(500, "executions with a cause");
    let by_absence = Tally::at_least(2, "causes by absence");
    let improper = Tally::at_least(5, "improper states");
    let cases = (any_nets(), choices(), choices(), 0..10usize);
    check_counting(1500, cases, &[&tied, &by_absence, &improper], |(text, first, detour, keep)| {
        let net = net(&text);
        for mode in modes(&net) {
            // Both runs start alike, and the causes are taken from the end of one to that of the other.
            let steps = run(&net, mode, &first);
            let other = run(&net, mode, &[&first[..keep], &detour].concat());
            let shared = steps.iter().zip(&other).take_while(|(one, other)| one == other).count();
            let mut causes = causes_of(&net, mode, &other);
            causes.follow(shared, steps[shared..].iter().copied());
            if !is_proper(&net, mode, causes.state()) {
                improper.count();
            }

            let standing = Fired::standing(&net, mode, &steps);
            prop_assert_eq!(causes.count(), standing.len());
            let mut pasts: Vec<BTreeSet<usize>> = Vec::new();
            for k in causes.executions() {
                let direct = plain_causes(&net, &standing, k.index());
                prop_assert!(causes.load(k).eq(standing[k.index()].load(&net)));
                prop_assert!(causes.direct_causes(k).iter().map(|j| j.index()).eq(direct.clone()));
                let past = direct.iter().flat_map(|&j| pasts[j].iter().copied().chain([j]));
                pasts.push(past.collect());
                if !direct.is_empty() {
                    tied.count();
                }
                if causes.causes(k).any(|tie| matches!(tie.via, Via::Absence(..))) {
                    by_absence.count();
                }
            }
            for k in causes.executions() {
                let future = (0..pasts.len()).filter(|&later| pasts[later].contains(&k.index()));
                let lineage = Lineage::of(&causes, k);
                prop_assert!(
                    lineage.past().map(ExecutionId::index).eq(pasts[k.index()].iter().copied())
                );
                prop_assert!(lineage.future().map(ExecutionId::index).eq(future));
            }
        }
        Ok(())
    });
}

#[test]
fn striking_an_execution_with_no_consequence_leaves_a_forward_run() {
    let struck = Tally::at_least(50, "executions struck from the middle of a run");
    let features =
        ["forks", "absences", "bonds that break", "types"].map(|what| Tally::at_least(3, what));
    let tallies = Vec::from_iter(features.iter().chain([&struck]));
    check_counting(3000, (any_nets(), choices()), &tallies, |(text, choices)| {
        let net = net(&text);
        for mode in modes(&net) {
            // The executions of a proper state are a forward run, whatever has been reversed.
            let causes = causes_of(&net, mode, &run(&net, mode, &choices));
            if !is_proper(&net, mode, causes.state()) {
                continue;
            }
            let forward =
                Vec::from_iter(causes.executions().map(|k| Step::forward(causes.transition(k))));
            let causes = causes_of(&net, mode, &forward);
            for k in causes.executions().filter(|&k| causes.consequences(k).next().is_none()) {
                let mut rest = forward.clone();
                rest.remove(k.index());
                let mut state = State::initial(&net, mode);
                for &step in &rest {
                    prop_assert!(state.fire(&net, mode, step).is_ok(), "{k:?} of {forward:?}");
                }
                if k.index() == rest.len() {
                    continue;
                }
                struck.count();
                let mut fired = forward.iter().map(|step| net.transition(step.transition));
                let has = [
                    fired.clone().any(|t| t.outputs.len() > 1),
                    fired.clone().flat_map(|t| &t.inputs).any(|arc| !arc.absent.is_empty()),
                    fired.any(|t| !t.breaks.is_empty()),
                    net.typed().is_some(),
                ];
                for (feature, _) in features.iter().zip(has).filter(|&(_, has)| has) {
                    feature.count();
                }
            }
        }
        Ok(())
    });
}

#[test]
fn each_rollback_plays_and_removes_its_target() {
    let played = Tally::at_least(1000, "rollbacks");
    let older = Tally::at_least(200, "rollbacks of an execution that is not the latest");
    check_counting(2000, (any_nets(), choices()), &[&played, &older], |(text, choices)| {
        let net = net(&text);
        for mode in modes(&net) {
            let causes = causes_of(&net, mode, &run(&net, mode, &choices));
            let has_one = is_proper(&net, mode, causes.state()) && !text.contains("irreversible");
            for k in causes.executions() {
                let Ok(steps) = causes.rollback(k, usize::MAX) else {
                    prop_assert!(!has_one, "{k:?} under {mode}");
                    continue;
                };
                let preview = causes.rollback(k, 3);
                prop_assert!(preview == Ok(steps.clone()) || preview == Err(NoRollback::TooLong));

                let target = Step::reverse(causes.transition(k));
                let mut state = causes.state().clone();
                for (at, &step) in steps.iter().enumerate() {
                    let is_last = at + 1 == steps.len();
                    let is_free = state.history.latest(target.transition) == Some(k.number())
                        && state.check(&net, mode, target).is_ok();
                    // All that goes before it is later, so it keeps its index until the end.
                    let index = state.fire(&net, mode, step).unwrap().index;
                    prop_assert!(!step.is_forward() && index >= k.number());
                    prop_assert_eq!((index == k.number(), is_free), (is_last, is_last));
                }
                played.count();
                if causes.latest(target.transition) != Some(k) {
                    older.count();
                }
            }
        }
        Ok(())
    });
}

#[test]
fn the_story_of_an_item_has_just_the_steps_that_changed_it() {
    let told = Tally::at_least(500, "steps");
    check_counting(600, (any_nets(), choices()), &[&told], |(text, choices)| {
        let net = net(&text);
        let labels = net.each_transition().map(|(_, t)| &t.post);
        let items: BTreeSet<_> = labels.flat_map(Label::items).collect();
        for mode in modes(&net) {
            let steps = run(&net, mode, &choices);
            let causes = causes_of(&net, mode, &steps);
            for &item in &items {
                let mut state = State::initial(&net, mode);
                let mut changing = Vec::new();
                for (&step, number) in steps.iter().zip(1..) {
                    let before = state.marking.clone();
                    state.fire(&net, mode, step).unwrap();
                    let has_changed = match item {
                        Item::Base(base) => before.place_of(base) != state.marking.place_of(base),
                        Item::Bond(bond) => {
                            before.has_bond(&net, bond) != state.marking.has_bond(&net, bond)
                        }
                    };
                    if has_changed {
                        changing.push(number);
                        told.count();
                    }
                }
                prop_assert_eq!(causes.steps_changing(item), changing);
            }
        }
        Ok(())
    });
}

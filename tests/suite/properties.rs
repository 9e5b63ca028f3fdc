//! What holds for every net, tried on generated ones.

use std::collections::BTreeSet;

use proptest::prelude::*;
use rpnstep::internals::file::{Origin, Source};
use rpnstep::internals::format::scenario::Scenario;
use rpnstep::internals::format::toml;
use rpnstep::internals::lockstep::{Lockstep, NodeId, Timeline, Tree};
use rpnstep::internals::net::{ExecutionId, Net, Step};
use rpnstep::internals::rpn::{self, State, after_blockers};
use rpnstep::{Mode, Variant};

use crate::support::generate::{self, any_nets, choices, config, nets};
use crate::support::tally::{Tally, check_counting};
use crate::support::*;

/// Calls `check` in each state of the run that `choices` picks.
pub fn along(
    mut pair: Lockstep,
    choices: &[usize],
    mut check: impl FnMut(&mut Lockstep),
) -> Lockstep {
    check(&mut pair);
    for choice in choices {
        let steps = pair.enabled().rpn;
        let Some(&step) = steps.get(choice % steps.len().max(1)) else { break };
        pair.fire(step).unwrap();
        check(&mut pair);
    }
    pair
}

fn corrected(text: &str, mode: Mode) -> Lockstep {
    Lockstep::new(net(text), mode, Variant::Corrected)
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn the_nets_correspond_after_every_step(text in any_nets(), choices in choices()) {
        for mode in net(&text).modes() {
            along(corrected(&text, mode), &choices, |pair| {
                assert_eq!(Run(pair.clone()).differences(), [""; 0], "{mode}");
            });
        }
    }

    #[test]
    fn bases_are_conserved_on_both_sides(text in any_nets(), choices in choices()) {
        for mode in net(&text).modes() {
            along(corrected(&text, mode), &choices, |pair| {
                let net = pair.net();
                let coloured = net.places.ids().map(|place| pair.side().molecules(place).unwrap()).collect();
                for places in [pair.rpn().marking.by_place(net), coloured] {
                    let mut bases: Vec<_> = places.into_iter().flatten().flat_map(|molecule| molecule.bases).collect();
                    bases.sort();
                    assert_eq!(bases, net.bases.ids().collect::<Vec<_>>(), "{mode}");
                }
            });
        }
    }

    #[test]
    fn firing_then_reversing_restores_the_state(text in any_nets(), choices in choices()) {
        for mode in net(&text).modes() {
            along(corrected(&text, mode), &choices, |pair| {
                let reversible = |step: &Step| step.is_forward() && !pair.net().transition(step.transition).irreversible;
                for step in pair.clone().enabled().rpn.into_iter().filter(reversible) {
                    let mut after = pair.clone();
                    after.fire(step).unwrap();
                    after.fire(Step::reverse(step.transition)).unwrap();
                    assert_eq!((after.rpn(), after.side().trees().unwrap().marking()), (pair.rpn(), pair.side().trees().unwrap().marking()), "{mode}");
                }
            });
        }
    }

    #[test]
    fn theorem_1_holds_in_four_modes(text in any_nets(), choices in choices()) {
        let text = text.replace("irreversible = true", "");
        for mode in [BACKTRACKING, STRUCTURAL, MARKING, FLOW] {
            let start = corrected(&text, mode);
            let mut pair = along(start.clone(), &choices, |_| {});
            for choice in choices.iter().cycle().take(pair.rpn().history.order().len()) {
                let reversals: Vec<_> = pair.enabled().rpn.into_iter().filter(|step| !step.is_forward()).collect();
                prop_assert!(!reversals.is_empty(), "stuck under {}", mode);
                pair.fire(reversals[choice % reversals.len()]).unwrap();
            }
            prop_assert_eq!((pair.rpn(), pair.side().trees().unwrap().marking()), (start.rpn(), start.side().trees().unwrap().marking()));
        }
    }

    #[test]
    fn the_enabled_list_agrees_with_the_reasons(text in any_nets(), choices in choices()) {
        for mode in net(&text).modes() {
            along(corrected(&text, mode), &choices, |pair| {
                let allowed: Vec<_> = pair.net().steps().filter(|&step| pair.rpn().check(pair.net(), mode, step).is_ok()).collect();
                assert_eq!(pair.enabled().rpn, allowed);
            });
        }
    }

    /// The definition speaks of every molecule, while both engines move only those of `post(t)`.
    #[test]
    fn out_of_causal_order_every_molecule_is_where_it_was_last_put(text in nets(), choices in choices()) {
        along(corrected(&text, OUT_OF_CAUSAL), &choices, |pair| {
            let (net, state) = (pair.net(), pair.rpn());
            for molecule in state.marking.molecules_with(net, net.bases.ids()) {
                let mut outputs = state.history.order().iter().rev().flat_map(|&t| &net.transition(t).outputs);
                let last = outputs.find(|arc| molecule.bases.iter().any(|&base| arc.label.names(base)));
                let base = molecule.bases[0];
                assert_eq!(state.marking.place_of(base), last.map_or(net.initial_place(base), |arc| arc.place));
            }
        });
    }

    #[test]
    fn the_timeline_returns_to_each_state_as_it_was(text in nets(), choices in choices(), mode in 0..5usize) {
        let mut timeline = Timeline::new(corrected(&text, Mode::ALL[mode]));
        let mut seen = vec![(NodeId::START, timeline.pair().clone())];
        for choice in choices {
            let steps = timeline.enabled().rpn.clone();
            if choice % 4 == 0 || steps.is_empty() {
                let (node, then) = &seen[choice / 4 % seen.len()];
                timeline.go_to(*node).unwrap();
                prop_assert_eq!((timeline.pair().rpn(), timeline.pair().side().trees().unwrap().marking()), (then.rpn(), then.side().trees().unwrap().marking()));
            } else {
                timeline.fire(&steps[choice / 4 % steps.len()].name(timeline.pair().net())).unwrap();
                seen.push((timeline.here(), timeline.pair().clone()));
            }
        }
    }

    #[test]
    fn a_packed_marking_unpacks_to_itself(text in nets(), choices in choices()) {
        along(corrected(&text, OUT_OF_CAUSAL), &choices, |pair| {
            let mut packed = Vec::new();
            pair.rpn().marking.pack(pair.net(), &mut packed);
            assert_eq!(rpn::Marking::unpack(pair.net(), &packed), pair.rpn().marking);
        });
    }
}

#[test]
fn a_rollback_reverses_only_what_came_after_its_target() {
    let played = Tally::at_least(500, "rollbacks");
    check_counting(600, (nets(), choices()), &[&played], |(text, choices)| {
        let text = text.replace("irreversible = true", "");
        for mode in net(&text).modes() {
            let pair = along(corrected(&text, mode), &choices, |_| {});
            let (net, before) = (pair.net(), pair.rpn());
            for t in net.transitions.ids() {
                let Some(k) = before.history.latest(t) else { continue };
                let target = ExecutionId::numbered(k);
                let Ok(steps) = after_blockers(net, mode, before, target, usize::MAX) else {
                    prop_assert!([CO, CUSTOM, COLLECTIVE].contains(&mode));
                    continue;
                };
                played.count();
                let mut state = before.clone();
                for (at, &step) in steps.iter().enumerate() {
                    prop_assert_eq!(
                        state.check(net, mode, Step::reverse(t)).is_ok(),
                        at + 1 == steps.len()
                    );
                    prop_assert!(state.fire(net, mode, step).unwrap().index >= k);
                }
                prop_assert_eq!(steps.last(), Some(&Step::reverse(t)));
            }
        }
        Ok(())
    });
}

/// The properties above would prove little if the generator never made such nets, or they never ran.
#[test]
fn generated_nets_have_every_feature_and_use_it() {
    let fired = |net: &Net| {
        let (mut state, mut fired) = (State::initial(net, STRUCTURAL), BTreeSet::new());
        for t in net.transitions.ids().cycle().take(30) {
            fired.extend(state.fire(net, STRUCTURAL, Step::forward(t)).is_ok().then_some(t));
        }
        fired
    };
    let mut counts = [0; 7];
    for net in (0..400).map(|seed| net(&generate::net(seed))) {
        let fired = fired(&net);
        let any = |test: &dyn Fn(&rpnstep::internals::net::Transition) -> bool| {
            fired.iter().any(|&t| test(net.transition(t)))
        };
        let features = [
            any(&|t| t.outputs.len() > 1),
            any(&|t| t.inputs.iter().any(|arc| !arc.absent.is_empty())),
            any(&|t| !t.effect.is_empty()),
            any(&|t| t.irreversible),
            any(&|t| {
                t.inputs
                    .iter()
                    .any(|input| t.outputs.iter().any(|output| input.place == output.place))
            }),
            fired.iter().any(|&t| net.cycles().through_transition(t)),
            net.places.ids().any(|place| !net.initial(place).bonds.is_empty()),
        ];
        counts.iter_mut().zip(features).for_each(|(count, has)| *count += usize::from(has));
    }
    assert!(counts.iter().all(|&count| count >= 30), "{counts:?}");
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn a_saved_timeline_loads_whole_and_holds_no_step_more_than_twice(text in nets(), choices in choices()) {
        let mut timeline = Timeline::new(corrected(&text, OUT_OF_CAUSAL));
        for choice in choices {
            let (steps, nodes) = (timeline.enabled().rpn.clone(), timeline.tree().outline());
            match steps.get(choice % (steps.len() + 1)) {
                Some(step) => timeline.fire(&step.name(timeline.pair().net())).unwrap(),
                None => timeline.go_to(nodes[choice % nodes.len()].0).unwrap(),
            }
        }
        let (mut file, mut loaded) = (Vec::new(), Tree::default());
        toml::write::run(&mut file, &Scenario::record(&timeline, OUT_OF_CAUSAL.into())).unwrap();
        let run = toml::read_run(&Source::new(Origin::Stdin, String::from_utf8(file).unwrap())).unwrap();
        let at = run.plant(&mut loaded, run.choice);
        let line = |tree: &Tree, node| tree.path(node).into_iter().map(|node| tree.step(node).unwrap().to_string()).collect::<Vec<_>>();
        let lines = |tree: &Tree| tree.outline().into_iter().map(|(node, _)| line(tree, node)).collect::<BTreeSet<_>>();
        prop_assert_eq!((lines(&loaded), line(&loaded, at)), (lines(timeline.tree()), line(timeline.tree(), timeline.here())));
        prop_assert!(run.steps.len() + run.branches.iter().map(|branch| branch.steps.len()).sum::<usize>() < 2 * lines(&loaded).len());
    }
}

#[test]
fn generated_nets_also_break_bonds_and_have_bindings_that_fire() {
    use proptest::strategy::ValueTree;
    let (mut runner, mut counts) = (proptest::test_runner::TestRunner::deterministic(), [0; 2]);
    for _ in 0..600 {
        let net = net(&any_nets().new_tree(&mut runner).unwrap().current());
        let mut state = State::initial(&net, STRUCTURAL);
        let fired: Vec<_> = net
            .transitions
            .ids()
            .cycle()
            .take(40)
            .filter(|&t| state.fire(&net, STRUCTURAL, Step::forward(t)).is_ok())
            .collect();
        counts[0] += usize::from(fired.iter().any(|&t| !net.transition(t).breaks.is_empty()));
        counts[1] +=
            usize::from(fired.iter().any(|&t| net.bindings(net.written_as(t)).count() > 1));
    }
    assert!(counts.iter().all(|&count| count >= 30), "{counts:?}");
}

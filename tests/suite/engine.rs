//! The shortcuts of the coloured engine and of the comparison, against the plain way.

use std::sync::Arc;

use clap::ValueEnum;
use proptest::prelude::*;
use rpnstep::internals::generated_cpn::{
    ArcPair, Colour, Engine, EvalError, Expr, FiringError, Fun, Shape, TransitionId,
};
use rpnstep::internals::lockstep::{Difference, Generated, Lockstep, Side};
use rpnstep::internals::translate::Translation;
use rpnstep::{Mode, Variant};

use crate::properties::along;
use crate::support::generate::{choices, config, nets};
use crate::support::*;

/// A translation with one arc of one transition changed.
fn damaged(
    text: &str,
    mode: Mode,
    transition: usize,
    change: impl FnOnce(&mut Vec<ArcPair>),
) -> Lockstep {
    let net = net(text);
    let mut translation = Translation::new(&net, mode, Variant::Corrected);
    let transitions = &mut Arc::get_mut(&mut translation.coloured).unwrap().transitions;
    let at = transition % transitions.len();
    change(&mut transitions[at].arcs);
    Lockstep::beside(net, mode, Side::Generated(Generated::new(translation)))
}

fn stepwise_agrees_with_whole(pair: &mut Lockstep) {
    let enabled = pair.enabled();
    let tokens_differ = pair
        .differences(&enabled)
        .any(|difference| !matches!(difference, Difference::Enabled { .. }));
    assert_eq!(pair.tokens_agree(), !tokens_differ);
}

proptest! {
    #![proptest_config(config(150))]

    /// The coloured net runs alone here, so it also goes where the reversing net would not.
    #[test]
    fn the_engine_fires_as_a_plain_interpreter_does(text in nets(), choices in choices(), variant in 0..5usize) {
        for &mode in Mode::ALL {
            let net = Translation::new(&net(&text), mode, Variant::value_variants()[variant]).coloured;
            let mut engine = Engine::new(net.clone());
            for choice in choices.iter().take(15) {
                let (before, mut open) = (plain::tokens(&net, engine.marking()), Vec::new());
                for (t, transition) in (0..).map(TransitionId).zip(&net.transitions) {
                    let expected = plain::fire(&net, transition, &before);
                    match engine.fire(t) {
                        Ok(change) => {
                            prop_assert_eq!(Some(plain::tokens(&net, engine.marking())), expected);
                            engine.undo(change);
                            open.push(t);
                        }
                        Err(FiringError::OutOfColour(place, value)) => prop_assert_eq!(&expected.unwrap()[&place], &plain::Plain::Int(value)),
                        Err(fault) => prop_assert_eq!((fault, expected), (FiringError::NotEnabled, None)),
                    }
                    prop_assert_eq!(&plain::tokens(&net, engine.marking()), &before);
                }
                let Some(&t) = open.get(choice % open.len().max(1)) else { break };
                engine.fire(t).unwrap();
            }
        }
    }

    #[test]
    fn comparing_a_step_finds_what_comparing_everything_does(text in nets(), choices in choices()) {
        for (&mode, &variant) in Mode::ALL.iter().flat_map(|mode| Variant::value_variants().iter().map(move |v| (mode, v))) {
            along(Lockstep::new(net(&text), mode, variant), &choices, stepwise_agrees_with_whole);
        }
    }

    #[test]
    fn that_also_holds_when_any_arc_is_lost_or_comes_from_another_transition(
        text in nets(), choices in choices(), transition: usize, donor: usize, arc: usize, lose: bool,
    ) {
        for &mode in Mode::ALL {
            let donors = Translation::new(&net(&text), mode, Variant::Corrected).coloured;
            let foreign = donors.transitions[donor % donors.transitions.len()].arcs.clone();
            let pair = damaged(&text, mode, transition, |arcs| {
                let removed = arcs.remove(arc % arcs.len());
                // The last arcs are those of the history, which read no local of their transition.
                let taken = &foreign[foreign.len() - 1 - arc % 2];
                if !lose && taken.place.family == removed.place.family {
                    arcs.retain(|kept| kept.place.family != taken.place.family);
                    arcs.push(taken.clone());
                }
            });
            along(pair, &choices, stepwise_agrees_with_whole);
        }
    }
}

fn after_t1(mut pair: Lockstep) -> Vec<String> {
    pair.play(&"t1".into()).unwrap();
    Run(pair).differences()
}

#[test]
fn leaving_a_colour_set_is_a_reported_divergence() {
    let pair =
        damaged("@figure2", STRUCTURAL, 0, |arcs| arcs.last_mut().unwrap().output = Expr::Int(5));
    assert_eq!(
        pair.side().trees().unwrap().translation.coloured.families[2].colour,
        Colour::Int(Some(0..=4))
    );
    assert_eq!(
        after_t1(pair)[0],
        "t_1 (t1): expected a firing, actual 5 is outside the colour set of h_12"
    );
}

#[test]
fn an_inscription_that_cannot_be_evaluated_is_a_reported_divergence() {
    let wrong_type = Fun::Add.of([Expr::Int(1), Expr::List(Vec::new())]);
    let overflow = Fun::Add.of([Expr::Int(i32::MAX), Expr::Int(1)]);
    for (output, error) in [(wrong_type, EvalError::Type), (overflow, EvalError::Range)] {
        let pair =
            damaged("@figure2", STRUCTURAL, 0, |arcs| arcs.last_mut().unwrap().output = output);
        assert_eq!(
            after_t1(pair)[0],
            format!("t_1 (t1): expected a firing, actual it cannot be evaluated: {error}")
        );
    }
}

#[test]
fn a_lost_molecule_is_reported_with_both_tokens() {
    let pair = damaged("@figure2", STRUCTURAL, 0, |arcs| _ = arcs.remove(2));
    assert_eq!(after_t1(pair)[0], "p3: expected [({a,c},{a-c})], actual []");
}

#[test]
fn the_triangle_has_one_offset_for_each_pair() {
    let pairs = (2..=2000).flat_map(|j| (1..j).map(move |i| (i, j)));
    for (offset, (i, j)) in (0..).zip(pairs) {
        assert_eq!((Shape::pair_offset(j, i), Shape::pair_at(offset)), (offset, (i, j)));
    }
}

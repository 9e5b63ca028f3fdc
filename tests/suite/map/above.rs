//! The bound from above misses no marking, and is tight enough to be of use.

use std::collections::HashSet;

use proptest::prelude::*;
use rpnstep::Mode;
use rpnstep::internals::explore::markings_from_above;
use rpnstep::internals::net::Net;
use rpnstep::internals::rpn::{Marking, State};

use super::{mode_named, plain_search};
use crate::support::generate::{self, any_nets, choices, config};
use crate::support::*;

fn above(net: &Net, mode: Mode, start: &State) -> Option<HashSet<Marking>> {
    markings_from_above(net, mode, start).map(HashSet::from_iter)
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn every_marking_of_a_plain_search_lies_in_it(text in any_nets(), choices in choices()) {
        let net = net(&text);
        for mode in net.modes() {
            // `reach` starts from a state with a history too.
            let mut later = State::initial(&net, mode);
            for choice in &choices {
                let enabled: Vec<_> = later.enabled(&net, mode).collect();
                let Some(at) = choice.checked_rem(enabled.len()) else { break };
                later.fire(&net, mode, enabled[at]).unwrap();
            }
            for start in [State::initial(&net, mode), later] {
                let Some(above) = above(&net, mode, &start) else { continue };
                prop_assert!(plain_search(&net, mode, &start, 300).markings.is_subset(&above), "{mode}");
            }
        }
    }
}

/// The figures were computed by a separate implementation of the semantics.
#[test]
fn outlines_alone_give_nearly_all_the_known_numbers_of_markings() {
    let mut loose = Vec::new();
    for row in tsv_rows(include_str!("../../nets/maps.tsv")) {
        let net = net(&format!("@{}", row[0]));
        let mode = mode_named(row[1]);
        let above = above(&net, mode, &State::initial(&net, mode)).unwrap();
        let known: usize = row[3].parse().unwrap();
        assert!(above.len() >= known, "{row:?}");
        if above.len() > known {
            loose.push(format!("{} {}", row[0], row[1]));
        }
    }
    // These nets are finite in these modes, so their maps need no outlines.
    assert_eq!(loose, ["figure3c structural", "no-way-home co"]);
}

/// A rule that is dropped from what a step needs, or from what it forgets, only loosens the bound.
#[test]
#[ignore = "long"]
fn on_nearly_all_generated_nets_it_has_no_marking_to_spare() {
    let mut loose = 0;
    for seed in 0..300 {
        let net = net(&generate::net(seed));
        for mode in net.modes() {
            let start = State::initial(&net, mode);
            let seen = plain_search(&net, mode, &start, 1000).markings;
            loose += usize::from(above(&net, mode, &start) != Some(seen));
        }
    }
    assert!(loose <= 58, "{loose} of 2,100 are loose");
}

/// `v` brings `a-d` back to where `u` put it, but only after a second `t`, which holds `u` back.
#[test]
fn a_transition_that_fires_again_is_known_to_be_the_later() {
    let net = net("
        dependent = [['t', 'u']]
        places = { p = 'a', q = [], r = 'd', s = 'c' }
        transitions.t = { in.p = 'a, !c', out.q = 'a', irreversible = true }
        transitions.u = { in = { q = 'a', r = 'd' }, out.p = 'a-d' }
        transitions.v = { in = { q = 'a', s = 'c' }, out.p = 'a-c' }");
    let start = State::initial(&net, CUSTOM);
    let seen = plain_search(&net, CUSTOM, &start, 1000);
    assert!(seen.is_all && above(&net, CUSTOM, &start) == Some(seen.markings));
}

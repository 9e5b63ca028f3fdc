//! The bound from above misses no marking, and is tight enough to be of use.

use std::collections::{BTreeSet, HashSet};

use proptest::prelude::*;
use rpnstep::Mode;
use rpnstep::internals::explore::{Method, markings_from_above};
use rpnstep::internals::net::Net;
use rpnstep::internals::rpn::{Marking, State};

use super::{mode_named, plain_search};
use crate::support::generate::{self, any_nets, choices};
use crate::support::tally::{Tally, check_counting};
use crate::support::*;
use crate::verify::plainly;

fn bound(net: &Net, mode: Mode, method: Method, start: &State) -> Option<HashSet<Marking>> {
    markings_from_above(net, mode, method, start).map(HashSet::from_iter)
}

fn above(net: &Net, mode: Mode, start: &State) -> Option<HashSet<Marking>> {
    bound(net, mode, Method::Outlines, start)
}

#[test]
fn every_marking_of_a_plain_search_lies_in_it() {
    let outlined = Tally::at_least(1200, "bounds from outlines");
    let history_free = Tally::at_least(1200, "bounds without history");
    check_counting(600, (any_nets(), choices()), &[&outlined, &history_free], |(text, choices)| {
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
                let seen = plain_search(&net, mode, &start, 300).markings;
                for (method, tally) in
                    [(Method::Outlines, &outlined), (Method::WithoutHistory, &history_free)]
                {
                    let Some(above) = bound(&net, mode, method, &start) else { continue };
                    tally.count();
                    prop_assert!(seen.is_subset(&above), "{mode}, {method:?}");
                }
            }
        }
        Ok(())
    });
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

/// Whether outlines lose nothing of these states: none repeats a transition, and no two would merge.
fn have_outlines_of_their_own(states: &[(State, usize)]) -> bool {
    let mut outlines = HashSet::new();
    states.iter().all(|(state, _)| {
        let order = state.history.order();
        let standing = BTreeSet::from_iter(order);
        standing.len() == order.len() && outlines.insert((&state.marking, standing))
    })
}

/// The outlines then hold the whole history, so a rule that is too generous shows at once.
#[test]
fn it_is_exact_where_each_state_has_an_outline_of_its_own() {
    let exact = Tally::at_least(100, "nets whose outlines lose nothing");
    check_counting(600, generate::nets(), &[&exact], |text| {
        let net = net(&text);
        for mode in net.modes() {
            let Some((states, _)) = plainly(&net, mode, false, 200) else { continue };
            if have_outlines_of_their_own(&states) {
                exact.count();
                let markings = states.into_iter().map(|(state, _)| state.marking).collect();
                prop_assert_eq!(above(&net, mode, &State::initial(&net, mode)), Some(markings));
            }
        }
        Ok(())
    });
}

/// Outlines cost far more than the bound without history. They are worth that only if they close
/// most of the gaps that it leaves, and so they must in every mode.
#[test]
#[ignore = "long"]
fn outlines_are_tight_in_most_cases_where_the_bound_without_history_is_not() {
    let nets: Vec<_> = (0..300).map(|seed| net(&generate::net(seed))).collect();
    for mode in nets[0].modes() {
        let mut gaps = 0;
        let mut closed = 0;
        for net in &nets {
            let start = State::initial(net, mode);
            let seen = Some(plain_search(net, mode, &start, 1000).markings);
            if bound(net, mode, Method::WithoutHistory, &start) != seen {
                gaps += 1;
                closed += usize::from(above(net, mode, &start) == seen);
            }
        }
        assert!(2 * closed > gaps, "{mode}: {closed} of {gaps} gaps are closed");
    }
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

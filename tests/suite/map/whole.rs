//! The map of a whole net, and its command.

use std::collections::HashSet;
use std::sync::Arc;

use proptest::prelude::*;
use rpnstep::Mode;
use rpnstep::internals::explore::{Differs, Map, MapIndex, Progress, Tokens, differ, map};
use rpnstep::internals::net::{Net, Step};
use rpnstep::internals::rpn::{Marking, State};
use serde_json::{Value, json};

use super::plain_search;
use crate::own::answer;
use crate::support::families::{Family, side_by_side};
use crate::support::generate::{any_nets, typed_nets};
use crate::support::tally::{Tally, check_counting};
use crate::support::*;
use crate::verify::plainly;

fn mapped(net: &Arc<Net>, mode: Mode, tokens: Tokens, most: usize) -> Map {
    map(net, mode, tokens, most, &Progress::default())
}

pub fn replayed(net: &Net, mode: Mode, trace: &[Step]) -> State {
    let mut state = State::initial(net, mode);
    for &step in trace {
        state.fire(net, mode, step).unwrap();
    }
    state
}

fn objects(arguments: &str) -> (i32, Vec<Value>) {
    let (code, out, _) = outcome(&mut rpnstep(&format!("{arguments} --json")));
    (code, out.lines().map(|line| serde_json::from_str(line).unwrap()).collect())
}

/// The figures were computed by a separate implementation of the semantics.
#[test]
fn the_built_in_nets_have_the_known_maps() {
    let rows = tsv_rows(include_str!("../../nets/maps.tsv"));
    assert_eq!(rows.len(), 30);
    for row in rows {
        let (_, map) = answer(&format!("map @{} --modes {}", row[0], row[1]));
        let markings = map["markings"].as_array().unwrap();
        let forward = markings.iter().filter(|marking| marking["forward"] == true).count();
        assert_eq!([forward.to_string(), markings.len().to_string()], row[2..], "{row:?}");
        assert_eq!((&map["complete"], &map["at_most"]), (&json!(true), &json!(markings.len())));
    }
}

#[test]
fn every_built_in_net_has_a_complete_map_in_every_mode() {
    for name in rpnstep::internals::file::builtin::names() {
        let net = net(&format!("@{name}"));
        for mode in net.modes() {
            for tokens in [Tokens::Alike, Tokens::Apart] {
                assert!(mapped(&net, mode, tokens, 100_000).is_complete(), "{name} {mode}");
            }
        }
    }
}

#[test]
fn the_json_has_each_marking_as_run_prints_it() {
    let (_, map) = answer("map @figure4 -d co");
    assert_eq!(map["markings"][0]["trace"], json!([]));
    for marking in map["markings"].as_array().unwrap() {
        let trace: Vec<String> = serde_json::from_value(marking["trace"].clone()).unwrap();
        let (_, run) = answer(&format!("run @figure4 -d co {}", trace.join(" ")));
        assert_eq!(run["states"][trace.len()]["rpn"]["marking"], marking["marking"]);
    }
    assert!(map["edges"].as_array().unwrap().contains(&json!([0, "t1", 1])));
}

#[test]
fn water_has_two_markings_unless_it_is_unfolded() {
    let count = |command| answer(command).1["markings"].as_array().unwrap().len();
    assert_eq!([count("map @water"), count("map @water --unfold")], [2, 14]);
    let edges =
        json!([[0, "transfer", 1], [0, "_recombine", 1], [1, "recombine", 0], [1, "_transfer", 0]]);
    assert_eq!(answer("map @water").1["edges"], edges);
}

/// Unfolded, these eight pens have over 10^9 markings.
#[test]
fn alike_tokens_are_not_searched_apart() {
    let pens =
        net(&rpnstep::internals::file::builtin::text("pens").unwrap().replace("\"2 ", "\"8 "));
    let map = mapped(&pens, MARKING, Tokens::Alike, 10_000);
    // Of the eight, some are filled, and some of those are closed.
    assert_eq!((map.is_complete(), map.all().len()), (true, 9 * 10 / 2));
    let map = mapped(&pens, CO, Tokens::Alike, 500);
    assert_eq!((map.is_complete(), map.all().len()), (true, 9 * 10 / 2));
}

#[test]
fn a_limit_leaves_both_bounds() {
    let twenty = Family::Independent.text(20);
    let (code, out, _) =
        outcome(rpnstep("map - -s out-of-causal --max-states 100 --json").write_stdin(twenty));
    let map: Value = serde_json::from_str(&out).unwrap();
    assert_eq!((code, &map["complete"], &map["at_most"]), (3, &json!(false), &json!(1 << 20)));
    assert_eq!(map["markings"].as_array().unwrap().len(), 100);

    let (code, map) = answer("map @figure3a -s out-of-causal --max-states 5");
    assert_eq!(
        (code, &map["at_most"], &map["stopped_by"]),
        (3, &Value::Null, &json!("max-states"))
    );
}

#[test]
fn independent_parts_multiply() {
    let figures = ["figure3b", "figure4", "erk"]
        .map(|name| rpnstep::internals::file::builtin::text(name).unwrap());
    let map = mapped(&net(&side_by_side(figures)), OUT_OF_CAUSAL, Tokens::Alike, 100_000);
    assert_eq!((map.is_complete(), map.all().len()), (true, 17 * 16 * 33));
    assert_eq!(map.new_markings().count(), 17 * 16 * 33 - 8 * 5 * 4);
}

#[test]
fn later_modes_are_compared_with_the_first() {
    let (_, maps) = objects("map @figure4 --modes co,structural,out-of-causal");
    assert_eq!(maps[0]["differs"], Value::Null);
    assert_eq!((&maps[1]["adds"], &maps[1]["lacks"]), (&json!([]), &json!([5, 6])));
    assert_eq!(maps[1]["differs"], json!({ "trace": ["t1", "t2", "t3", "t4"], "step": "_t2" }));
    // Out of causal order, d is never dragged to p4.
    assert_eq!(
        (maps[2]["adds"].as_array().unwrap().len(), &maps[2]["lacks"]),
        (16 - 5, &json!([5, 6]))
    );
    assert_eq!(maps[2]["differs"], json!({ "trace": ["t1", "t2"], "step": "_t1" }));

    let (code, maps) = objects("map tests/nets/loop.toml --modes backtracking,structural");
    assert_eq!(
        (code, &maps[1]["differs"], &maps[1]["differs_decided"]),
        (0, &Value::Null, &json!(false))
    );
}

#[test]
fn verify_says_whether_it_has_met_every_marking() {
    let every = |command| answer(command).1["every_marking"].clone();
    assert_eq!(every("verify @figure3b -s out-of-causal"), true);
    assert_eq!(every("verify @figure1 --max-states 6"), false);
    assert_eq!(every("verify @figure3a --max-states 2"), Value::Null);
}

/// The least of the markings that a permutation of `A1` and `A2` gives, by their names.
fn up_to_a_swap(net: &Net, marking: &Marking) -> Vec<String> {
    let spelled = |swapped: bool| {
        let name = |base| match &net.bases[base] {
            "A1" if swapped => "A2",
            "A2" if swapped => "A1",
            name => name,
        };
        let mut facts = Vec::new();
        for (place, molecules) in marking.by_place(net).iter().enumerate() {
            for molecule in molecules {
                facts.extend(molecule.bases.iter().map(|&base| format!("{place} {}", name(base))));
                let ends = molecule.bonds.iter().map(|bond| bond.ends().map(name));
                facts.extend(ends.map(|[a, b]| format!("{}-{}", a.min(b), a.max(b))));
            }
        }
        facts.sort();
        facts
    };
    spelled(false).min(spelled(true))
}

#[test]
fn every_trace_replays_and_a_complete_map_has_every_marking() {
    let finite = Tally::at_least(150, "finite searches");
    check_counting(200, (any_nets(), 1..60usize), &[&finite], |(text, limit)| {
        let net = net(&text);
        for mode in net.modes() {
            let seen = plain_search(&net, mode, &State::initial(&net, mode), 300);
            let forward = plainly(&net, mode, true, 100_000).unwrap().0;
            for most in [limit, 2_000] {
                let map = mapped(&net, mode, Tokens::Apart, most);
                let markings: HashSet<_> = map.all().map(|marked| map.marking(marked)).collect();
                prop_assert_eq!(markings.len(), map.all().len());
                for marked in map.all() {
                    let marking = map.marking(marked);
                    prop_assert_eq!(&replayed(&net, mode, &map.trace(marked)).marking, &marking);
                    prop_assert_eq!(
                        map.is_forward(marked),
                        forward.iter().any(|(state, _)| state.marking == marking)
                    );
                }
                prop_assert!(!map.is_complete() || seen.markings.is_subset(&markings), "{mode}");
                prop_assert!(
                    map.at_most().is_none_or(|most| seen.markings.union(&markings).count() <= most)
                );
                prop_assert!(
                    map.above().is_none_or(|above| seen.markings.is_subset(&above.collect()))
                );
                if seen.is_all && most == 2_000 {
                    finite.count();
                    let edges = map.all().flat_map(|from| {
                        map.edges_from(from).into_iter().map(move |edge| (from, edge))
                    });
                    let edges: HashSet<_> = edges
                        .map(|(from, (step, to))| (map.marking(from), step, map.marking(to)))
                        .collect();
                    prop_assert!(
                        map.is_complete()
                            && edges == seen.edges
                            && map.edge_count() == Some(edges.len()),
                        "{mode}"
                    );
                }
            }
        }
        Ok(())
    });
}

#[test]
fn markings_are_one_exactly_if_a_swap_makes_them_equal() {
    let complete = Tally::at_least(600, "pairs of complete maps");
    check_counting(200, typed_nets(), &[&complete], |text| {
        let net = net(&text);
        for mode in net.modes() {
            let (apart, alike) = (
                mapped(&net, mode, Tokens::Apart, 2_000),
                mapped(&net, mode, Tokens::Alike, 2_000),
            );
            if !apart.is_complete() || !alike.is_complete() {
                continue;
            }
            complete.count();
            let index = MapIndex::of(&alike, &Progress::default());
            let kinds: HashSet<_> =
                apart.all().map(|marked| up_to_a_swap(&net, &apart.marking(marked))).collect();
            prop_assert_eq!(alike.all().len(), kinds.len());
            for marked in apart.all() {
                let folded = index.find(&apart.marking(marked)).unwrap();
                let reached = replayed(&net, mode, &alike.trace(folded)).marking;
                prop_assert_eq!(
                    up_to_a_swap(&net, &reached),
                    up_to_a_swap(&net, &apart.marking(marked))
                );
                prop_assert!(alike.is_forward(folded) || !apart.is_forward(marked));
            }
        }
        Ok(())
    });
}

#[test]
fn modes_differ_after_a_shortest_trace() {
    let finite = Tally::at_least(150, "finite searches");
    check_counting(200, (any_nets(), any::<bool>()), &[&finite], |(text, other_first)| {
        let net = net(&text);
        let reversals = |state: &State, mode| {
            Vec::from_iter(state.enabled(&net, mode).filter(|step| !step.is_forward()))
        };
        for other in net.modes() {
            let Some((states, _)) = plainly(&net, CO, false, 200) else { continue };
            finite.count();
            let nearest = states.iter().find(|(state, _)| {
                reversals(state, CO)
                    != reversals(&state.under(&net, other, state.history.order()), other)
            });
            let modes = if other_first { [other, CO] } else { [CO, other] };
            match differ(&net, modes, None, &Progress::default()) {
                Differs::After { trace, reversal, allowed_in } => {
                    prop_assert_eq!(Some(trace.len()), nearest.map(|&(_, distance)| distance));
                    for mode in [CO, other] {
                        prop_assert_eq!(
                            replayed(&net, mode, &trace).check(&net, mode, reversal).is_ok(),
                            mode == allowed_in
                        );
                    }
                }
                differs => prop_assert!(differs == Differs::Never && nearest.is_none()),
            }
        }
        Ok(())
    });
}

/// These bounds take one marking for all that are alike, and one step for all that are.
#[test]
fn the_bound_of_a_map_with_tokens_alike_misses_no_kind_of_marking() {
    let bounded = Tally::at_least(600, "bounds");
    check_counting(300, (typed_nets(), 1..40usize), &[&bounded], |(text, limit)| {
        let net = net(&text);
        let kind = |marking: Marking| up_to_a_swap(&net, &marking);
        for mode in net.modes() {
            let seen = plain_search(&net, mode, &State::initial(&net, mode), 300).markings;
            let seen: HashSet<_> = seen.into_iter().map(kind).collect();
            for most in [limit, 2_000] {
                let map = mapped(&net, mode, Tokens::Alike, most);
                let Some(above) = map.above() else { continue };
                bounded.count();
                prop_assert!(seen.is_subset(&above.map(kind).collect()), "{mode}, {most}");
            }
        }
        Ok(())
    });
}

#[test]
fn a_map_with_tokens_alike_is_the_same_in_every_run() {
    let once = || objects("map @pairs -s out-of-causal --max-states 400");
    let first = once();
    assert!((0..12).all(|_| once() == first));
}

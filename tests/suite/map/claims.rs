//! Claims, and goals with `*` and `|`.

use std::collections::HashSet;

use fastrand::Rng;
use proptest::prelude::*;
use rpnstep::internals::explore::{Progress, Tokens, Truth, decide, map};
use rpnstep::internals::net::{Bond, Item, Net};
use rpnstep::internals::rpn::{Marking, State};
use serde_json::{Value, json};

use super::plain_search;
use super::whole::replayed;
use crate::own::answer;
use crate::support::families::Family;
use crate::support::generate::{any_nets, config};
use crate::support::*;

fn with_claims(net: &str, claims: &str) -> String {
    let text = rpnstep::internals::file::builtin::text(net).unwrap();
    let (before, _) = text.split_once("[[").unwrap();
    format!("{before}{claims}")
}

fn results(text: &str, flags: &str) -> (i32, Vec<String>) {
    let (code, out, err) = outcome(rpnstep(&format!("map - --json {flags}")).write_stdin(text));
    let map: Value = serde_json::from_str(&out).expect(&err);
    let claims = map["claims"].as_array().unwrap().iter();
    (code, claims.map(|claim| claim["result"].as_str().unwrap().to_owned()).collect())
}

#[test]
fn those_of_figure_4_fail_where_d_gets_stuck() {
    assert_eq!(answer("map @figure4").0, 0);
    let (code, map) = answer("map @figure4 -d co");
    let stuck = ["t1", "t2", "t3", "t4", "_t2"];
    assert_eq!(
        (code, &map["claims"][0]),
        (1, &json!({ "name": "d never enters p4", "result": "fails", "trace": stuck }))
    );
    assert_eq!(map["claims"][1]["trace"], json!(stuck));
}

#[test]
fn a_possible_marking_has_a_witness_or_fails() {
    let signal = |flags| answer(&format!("map @erk {flags}")).1["claims"][0].clone();
    assert_eq!((&signal("")["result"], &signal("")["trace"]), (&json!("fails"), &Value::Null));
    assert_eq!(signal("-s out-of-causal")["result"], "holds");
    assert_eq!(signal("-s out-of-causal")["trace"].as_array().unwrap().len(), 11);
}

#[test]
fn a_type_stands_for_another_token_at_each_mention() {
    let claims = [
        "when = 'hydronium: O'\nalways = 'hydronium: H-O-H, H; hydroxide: O-H'",
        "never = '*: 3 O'",
        "always = 'water: 2 H-O-H | hydronium: O'",
        "possible = 'hydroxide: H-O-H'",
        "never = 'hydronium: O2; hydroxide: H4'",
        "never = 'hydronium: O1; hydroxide: H1'",
        "never = '*: H-O, !H'",
    ];
    let text = with_claims("water", &claims.map(|claim| format!("[[claims]]\n{claim}\n")).concat());
    let expected = ["holds", "holds", "holds", "fails", "fails", "fails", "fails"];
    for flags in ["", "--unfold"] {
        assert_eq!(results(&text, flags), (1, expected.map(str::to_owned).into()), "{flags}");
    }
}

#[test]
fn on_a_net_too_large_to_map_a_search_decides() {
    let net = Family::Independent.text(40);
    let claims =
        ["never = 'q40: a40'", "always = '*: a7'", "when = 'q1: a1'\nalways = 'p2: a2 | q3: a3'"];
    let claims = claims.map(|claim| format!("[[claims]]\n{claim}\n")).concat();
    let expected = ["fails", "holds", "fails"].map(str::to_owned).into();
    assert_eq!(results(&(net + &claims), "--max-states 500"), (1, expected));
}

#[test]
fn many_stars_need_not_be_multiplied_out() {
    let net = Family::Independent.text(15);
    let goal = "*: !a1; *: !a2; *: !a3; *: !a4";
    let claimed = format!("{net}[[claims]]\npossible = '{goal}'");
    assert_eq!(results(&claimed, "--max-states 100").1, ["holds"]);
    let reach = |goal: &str| {
        outcome(rpnstep(&format!("reach - --goal '{goal}'")).write_stdin(net.clone())).1
    };
    assert!(reach(goal).starts_with("found: 0 steps"));
    assert!(reach(&format!("{goal}; q5: a5")).contains("too many places and tokens to choose"));
}

#[test]
fn a_mistake_is_an_error_with_its_line() {
    let table = [
        ("[[claims]]\nnever = 'p2: bb'", "5: unknown base `bb`"),
        ("[[claims]]\nalways = 'p1: a | q: a'", "5: unknown place `q`"),
        ("[[claims]]\npossible = 'p1: a |'", "5: a goal is a place, a colon"),
        ("[[claims]]\nnever = 'a-b'", "5: a goal is a place, a colon"),
        ("[[claims]]\nwhen = 'p1: a'\nnever = 'p2: a'", "5: `when` goes only with `always`"),
        ("[[claims]]\nnever = 'p1: a'\npossible = 'p2: a'", "4: a claim has just one of"),
        ("[[claims]]\nname = 'x'", "4: a claim has just one of"),
        ("[[claims]]\nnever = ['p1: a']", "5: expected a string, found an array"),
        ("[[claims]]\nnever = 'p1: a, p2: b'", "5: two places need a `;` between them"),
        ("[claims]\nnever = 'p1: a'", "4: each claim is a table of its own"),
    ];
    for (claim, expected) in table {
        let found = errors("net.toml", format!("[places]\np1 = 'a'\np2 = 'b'\n{claim}\n"));
        assert!(found[0].starts_with(expected), "{found:?}");
    }
}

#[test]
fn a_star_with_only_absences_gets_a_warning() {
    let warnings =
        |goal| remarks(&document(&format!("[places]\np = 'a, b'\n[[claims]]\nalways = '{goal}'")));
    assert!(
        warnings("*: !a").iter().any(|warning| warning.starts_with("4: `*` is some one place"))
    );
    assert!(!warnings("*: b, !a").iter().any(|warning| warning.contains("`*`")));
}

#[test]
fn an_export_keeps_the_claims() {
    let (_, exported, _) = outcome(&mut rpnstep("export @figure4 --to toml"));
    assert_eq!(results(&exported, "-d co"), (1, vec!["fails".to_owned(); 2]));
    let (_, unfolded, err) = outcome(&mut rpnstep("export @pairs --to toml --unfold"));
    assert!(
        results(&unfolded, "").1.is_empty() && err.contains("claims that name one are left out")
    );
}

#[test]
fn reach_takes_some_place_and_or() {
    let reach = |goals| {
        let (code, reached) = answer(&format!("reach @figure4 --shortest {goals}"));
        (code, reached["trace"].as_array().unwrap().len())
    };
    assert_eq!(reach("--goal '*: b-c'"), (0, 2));
    assert_eq!(reach("--goal '*: c-d | p3: a; p4: c'"), (0, 1));
    assert_eq!(reach("--goal '*: c-d | p3: a' --goal 'p1: c | p4: d'"), (0, 4));
    assert_eq!(reach("--goal '*: c-d, !b | p4: d'"), (1, 0));
}

/// A condition in the test's own terms: alternatives, each of clauses.
struct Clause {
    /// `None` stands for `*`.
    place: Option<usize>,
    /// Each with whether it is to be present.
    items: Vec<(Item, bool)>,
}

fn random_condition(net: &Net, random: &mut Rng) -> Vec<Vec<Clause>> {
    let bases: Vec<_> = net.bases.ids().collect();
    let clause = |random: &mut Rng| {
        let item = |random: &mut Rng| {
            let (a, b) = (*random.choice(&bases).unwrap(), *random.choice(&bases).unwrap());
            let is_bond = a != b && random.bool();
            (if is_bond { Item::Bond(Bond::new(a, b)) } else { Item::Base(a) }, random.u8(..3) > 0)
        };
        let items = (0..random.usize(1..=2)).map(|_| item(random)).collect();
        Clause { place: random.bool().then(|| random.usize(..net.places.len())), items }
    };
    (0..random.usize(1..=2))
        .map(|_| (0..random.usize(1..=2)).map(|_| clause(random)).collect())
        .collect()
}

fn spelled(net: &Net, condition: &[Vec<Clause>]) -> String {
    let notation = rpnstep::internals::words::Notation::plain(net);
    let clause = |clause: &Clause| {
        let items = clause.items.iter().map(|&(item, is_present)| {
            format!("{}{}", if is_present { "" } else { "!" }, notation.item(item))
        });
        format!(
            "{}: {}",
            clause.place.map_or("*".to_owned(), |place| format!("p{place}")),
            Vec::from_iter(items).join(", ")
        )
    };
    Vec::from_iter(
        condition.iter().map(|clauses| Vec::from_iter(clauses.iter().map(clause)).join("; ")),
    )
    .join(" | ")
}

fn is_met(net: &Net, marking: &Marking, condition: &[Vec<Clause>]) -> bool {
    let holds = |clause: &Clause| {
        let mut places = net
            .places
            .ids()
            .filter(|place| clause.place.is_none_or(|wanted| place.index() == wanted));
        places.any(|place| {
            clause
                .items
                .iter()
                .all(|&(item, is_present)| marking.holds(net, place, item) == is_present)
        })
    };
    condition.iter().any(|clauses| clauses.iter().all(holds))
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_decision_agrees_with_a_plain_search_whatever_the_map_has(text in any_nets(), seed: u64) {
        let net = net(&text);
        let random = &mut Rng::with_seed(seed);
        let (first, second) = (random_condition(&net, random), random_condition(&net, random));
        let (one, other) = (spelled(&net, &first), spelled(&net, &second));
        let document = document(&format!("{text}[[claims]]\nnever = '{one}'\n[[claims]]\nwhen = '{one}'\nalways = '{other}'"));
        let breaks = |claim: usize, marking: &Marking| is_met(&net, marking, &first) && (claim == 0 || !is_met(&net, marking, &second));
        for mode in net.modes() {
            let seen = plain_search(&net, mode, &State::initial(&net, mode), 200);
            let mut truths = HashSet::new();
            // A map of one marking leaves it all to the search.
            for most in [1, 1_000] {
                let map = map(&document.net, mode, Tokens::Alike, most, &Progress::default());
                for (claim, decision) in decide(&document.claims, &map, 1_000, &Progress::default()).into_iter().enumerate() {
                    match decision.truth {
                        Truth::Fails => prop_assert!(breaks(claim, &replayed(&net, mode, &decision.trace.unwrap()).marking)),
                        Truth::Holds => prop_assert!(!seen.markings.iter().any(|marking| breaks(claim, marking))),
                        _ => prop_assert!(!seen.is_all || most == 1),
                    }
                    if decision.truth != Truth::Unknown {
                        truths.insert((claim, decision.truth == Truth::Holds));
                    }
                }
            }
            prop_assert!(truths.iter().all(|&(claim, holds)| !truths.contains(&(claim, !holds))));
        }
    }
}

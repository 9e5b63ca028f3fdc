//! Collective reversing: in both nets, in the searches, and as the user meets it.

use rpnstep::internals::explore::{Progress, Scope, Tokens, map, verify};
use rpnstep::internals::format::export::Target;
use rpnstep::internals::lockstep::Lockstep;
use rpnstep::{ColouredNet, Error, Net, Stepper, Variant};
use serde_json::json;

use crate::own::{answer, beside, exported, report};
use crate::support::screen::Screen;
use crate::support::*;

/// `A2` starts where `t` puts `A1`, so only a collective reversal ever moves it.
const STRANGER: &str =
    "types = 'A'\nplaces = { p = 'A', q = 'A' }\ntransitions.t = { in.p = 'A', out.q = 'A' }";

/// Nothing creates a bond, but a reversal can restore one between strangers.
const SPLIT: &str = "types = 'a, b'
    places = { whole = '2 a-b', left = [], right = [] }
    transitions.split = { in.whole = 'a-b', breaks = 'a-b', out = { left = 'a', right = 'b' } }";

fn printed(arguments: &str, text: &str) -> String {
    let (_, out, err) = outcome(rpnstep(arguments).write_stdin(text));
    out + &err
}

/// The figures were computed by a separate implementation.
#[test]
fn the_typed_nets_have_the_known_state_spaces() {
    let rows = tsv_rows(include_str!("../nets/collective.tsv"));
    assert_eq!(rows.len(), 4);
    for row in rows {
        let net = net(&format!("@{}", row[0]));
        let report = report(&Lockstep::new(net.clone(), COLLECTIVE, Variant::Corrected), 1000);
        let found = [report.states, report.edges, report.markings].map(|count| count.to_string());
        assert_eq!(found, row[1..], "{row:?}");
        assert!(report.is_complete() && report.divergence.is_none(), "{row:?}");
        let map = map(&net, COLLECTIVE, Tokens::Apart, 1000, &Progress::default());
        assert_eq!(map.exactly(), Some(report.markings), "{row:?}");
    }
}

#[test]
fn either_pen_comes_apart_and_that_takes_back_the_second_execution() {
    let filled = Run::of("@pens", COLLECTIVE, "fill:ink1:cup1 fill:ink2:cup2");
    assert_eq!(filled.reverse(), "_fill:ink1:cup1 _fill:ink2:cup2");
    assert_eq!(filled.history("fill"), [1, 2]);
    assert_eq!(filled.triples("fill"), [(1, 2, 1), (2, 2, 1)]);
    assert_eq!(filled.counter("fill", "close"), 2);

    let run =
        Run::of("@pens", COLLECTIVE, "fill:ink1:cup1 close fill:ink2:cup2 _close _fill:ink1:cup1");
    assert_eq!(run.history("fill"), [1]);
    assert_eq!(run.reverse(), "_fill:ink2:cup2");
}

#[test]
fn without_types_it_is_causal_reversing_with_no_dependent_pair() {
    for name in ["@figure1", "@figure4", "@no-way-home", "@absence"] {
        let text = format!("dependent = []\n{}", document(name).source.text);
        let differs = printed("map - --modes custom,collective", &text);
        assert!(differs.contains("no marking to those of custom"), "{differs}");
        assert!(!differs.contains("does not"), "{differs}");
    }
}

#[test]
fn a_bare_reversal_is_of_the_tokens_that_fired_last_if_they_fit() {
    let run = Run::of("@pens", COLLECTIVE, "fill fill _fill");
    assert_eq!(run.reverse(), "_fill:ink1:cup1");
    let run = Run::of("@pens", COLLECTIVE, "fill close");
    assert_eq!(run.why_not("_fill"), "no cup in filled");
    assert_eq!(Run::of(STRANGER, COLLECTIVE, "").why_not("_t"), "it has not fired");
}

#[test]
fn the_coloured_net_has_history_places_for_written_transitions_and_tests_no_counter() {
    let text = exported("@pens", COLLECTIVE, Variant::Corrected, Target::CpnToml);
    let places = text.lines().filter(|line| line.starts_with("h_"));
    let names: Vec<_> = places.filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(names, ["h_1", "h_2", "h_1_2"]);

    let pair = beside("@pens", COLLECTIVE, &text);
    for t in pair.net().transitions.ids() {
        assert_eq!(pair.side().consulted(t, pair.histories().of(t)), []);
    }
    assert_eq!(pair.subject().gaps().unwrap().count(), 0);
}

#[test]
fn a_table_names_written_transitions_and_another_mode_reads_it_again() {
    let text = exported("@pens", COLLECTIVE, Variant::Corrected, Target::CpnToml)
        .replace("h_1_2", "both")
        + "[correspondence.counters]\nboth = ['fill', 'close']\n";
    let pair = beside("@pens", COLLECTIVE, &text);
    assert_eq!((report(&pair, 100).states, pair.subject().gaps().unwrap().count()), (39, 0));

    let net = Net::open("@pens").unwrap();
    let causal = Stepper::with_coloured(&net, MARKING, &ColouredNet::parse(&text).unwrap());
    assert!(causal.unwrap_err().to_string().contains("unknown transition `fill`"));
    let switched = Lockstep::new(pair.net().clone(), MARKING, pair.subject().coloured);
    assert!(switched.side().unmatched().any(|place| place.name == "both"));

    let misspelt = ColouredNet::parse(&text.replace("'close'", "'clos'")).unwrap();
    let error = Stepper::with_coloured(&net, COLLECTIVE, &misspelt).unwrap_err().to_string();
    assert!(error.contains("did you mean `close`") && !error.contains("`fill`"), "{error}");
}

#[test]
fn a_difference_names_the_written_transition() {
    let (code, report) = answer("verify @pens -s collective --variant printed-counter");
    let first = &report["divergence"]["differences"];
    assert_eq!((code, &first[0]["at"]), (1, &json!("fill")));
    assert!(first[1]["message"].as_str().unwrap().starts_with("H(fill) from h_1"), "{first}");
}

#[test]
fn reach_counts_on_bindings_that_never_fire_and_bonds_that_never_were() {
    let pen = "types = 'ink, cup'
        places = { parts = 'ink, cup', filled = 'ink-cup', away = [] }
        transitions.fill = { in.parts = 'ink, cup', out.filled = 'ink-cup' }
        transitions.spill = { in.parts = 'ink', out.away = 'ink' }";
    // Forward steps take `A2` to `p` in three, and the bound for lone bases says that is the least.
    let detour = "types = 'A'
        places = { p = 'A', q = 'A', r = [], s = [] }
        transitions.t = { in.p = 'A', out.q = 'A' }
        transitions.u = { in.q = 'A', out.r = 'A' }
        transitions.v = { in.r = 'A', out.s = 'A' }
        transitions.w = { in.s = 'A', out.p = 'A' }";
    let table = [
        (STRANGER, "p: A2", "2 steps, shortest\nt:A1 _t:A2"),
        (detour, "p: A2", "2 steps, shortest\nt:A1 _t:A2"),
        (SPLIT, "whole: a1-b2", "3 steps, shortest\nsplit:a1:b1 split:a2:b2 _split:a1:b2"),
        (
            pen,
            "away: ink2; parts: cup2",
            "3 steps, shortest\nfill:ink1:cup1 _fill:ink2:cup2 spill:ink2",
        ),
    ];
    for (text, goal, found) in table {
        let out = printed(&format!("reach - -s collective --shortest --goal '{goal}'"), text);
        assert_eq!(out, format!("found: {found}\n"));
    }
    assert!(printed("reach - -d co --goal 'whole: a1-b2'", SPLIT).starts_with("unreachable"));
}

#[test]
fn a_search_that_is_cut_short_does_not_rule_out_the_reversal_of_a_dead_binding() {
    let start = Lockstep::new(net(STRANGER), COLLECTIVE, Variant::Corrected);
    let scope =
        Scope { order: rpnstep::internals::explore::Order::BreadthFirst, ..Scope::states(1) };
    let impossible = verify(&start, scope, &Progress::default()).impossible;
    let names: Vec<_> = impossible.iter().map(|step| step.name(start.net()).to_string()).collect();
    assert_eq!(names, [""; 0]);

    let out = printed("verify - -s collective", STRANGER);
    assert!(out.contains("after t:A1 _t:A2: replaying the history does not give"), "{out}");
}

#[test]
fn a_net_that_has_lost_bindings_which_the_mode_needs_does_not_admit_it() {
    let many = SPLIT.replace("2 a-b", "100 a-b");
    let net = Net::parse(&many).unwrap();
    assert!(matches!(net.admits(COLLECTIVE), Err(Error::NoMode(_))));
    assert!(printed("run - -s collective", &many).contains("past the limit on bindings"));
    let mut stepper = Stepper::new(&net, COLLECTIVE);
    stepper.fire("split").unwrap();
    assert!(stepper.fire("_split").is_err() && stepper.corresponds());

    let unbroken =
        "types = 'a, b'\nplaces.p = '100 a-b'\ntransitions.t = { in.p = 'a-b', out.p = 'a-b' }";
    assert_eq!(Net::parse(unbroken).unwrap().admits(COLLECTIVE), Ok(()));
}

#[test]
fn the_api_and_the_json_give_the_shared_history_by_its_written_name() {
    let mut stepper = Stepper::new(&Net::open("@pens").unwrap(), COLLECTIVE);
    for step in ["fill", "fill", "_fill:ink1:cup1"] {
        stepper.fire(step).unwrap();
    }
    for name in ["fill", "fill:ink2:cup1"] {
        assert_eq!(stepper.history(name), Ok(vec![1]));
        assert_eq!(stepper.triples(name), Ok(vec![(1, 2, 1)]));
    }
    assert!(stepper.undo() && stepper.corresponds());
    assert_eq!(stepper.history("fill"), Ok(vec![1, 2]));

    let (_, run) = answer("run @pens -s collective fill fill");
    assert_eq!(run["semantics"], "collective");
    assert_eq!(run["states"][2]["rpn"]["history"], json!({ "fill": [1, 2], "close": [] }));
    assert_eq!(run["states"][2]["cpn"]["counters"], json!([[1, 2, 2]]));
}

#[test]
fn a_figure_shows_each_execution_once() {
    let figure = outcome(&mut rpnstep("export @pens -s collective --to tikz --after fill fill")).1;
    assert!(figure.contains("{[1,2]}"), "{figure}");
}

#[test]
fn all_modes_stay_the_papers_five() {
    let (_, out, _) = outcome(&mut rpnstep("verify @pens --all-modes --json"));
    assert!(out.lines().count() == 5 && !out.contains("collective"));
}

#[test]
fn s_and_view_3_offer_it_only_with_types_or_breaking_bonds() {
    let mut screen = Screen::of("@figure1");
    screen.keys("ss").shows("backtracking").lacks("Skipped").keys("<Enter>3").lacks("coll");
    screen.command("semantics collective").shows("●coll");

    Screen::of("@pens").keys("ss").shows("collective: what has fired").lacks("Skipped");
    let mut screen = Screen::of(include_str!("../nets/g-protein.toml"));
    screen
        .keys("s")
        .shows("collective")
        .shows("Skipped")
        .shows("out-of-causal: we know of no definition");
}

#[test]
fn view_3_has_a_row_for_tokens_that_only_this_mode_can_reverse() {
    let mut screen = Screen::of(STRANGER);
    screen.keys("<Enter>3");
    insta::assert_snapshot!(screen.text());
    screen.command("semantics collective").shows("t:A2 {}");
    Screen::of("@pens").keys("<Enter>3").shows("struct.").shows("marking").shows("coll.");
}

#[test]
fn the_stepper_has_a_history_for_each_written_transition_and_no_blocked_twin() {
    let mut screen = Screen::of("@pens");
    screen.command("semantics collective").command("fire fill fill");
    insta::assert_snapshot!(screen.text());
    screen.command("fire close close").shows("_fill").shows("no cup in filled");
}

#[test]
fn a_rollback_takes_back_what_holds_the_tokens_whenever_that_fired() {
    let mut screen = Screen::of("@pens");
    screen.command("semantics collective").command("fire fill close fill");
    screen.command("rollback fill:ink1:cup1").shows("_close:cup1:");

    // Reversing `bind2` with the first oxygen would take away the one that the target needs.
    let mut screen = Screen::of("@haemoglobin");
    screen.command("fire bind1 bind2").command("rollback bind1:O21");
    screen.shows("Rolled back bind1:O2·1: _bind2:O2·2 _bind1:O2·1");
    screen
        .command("fire bind1 bind2")
        .command("rollback bind1:O24")
        .shows("No other reversals would");
    screen.command("rollback bind1").shows("Rolled back").shows("Hb0 +Hb");
    screen.command("rollback bnd1").shows("did you mean `bind1`?");
}

#[test]
fn the_scenario_needs_the_mode_and_shows_what_it_speaks_of() {
    let (code, out, _) = outcome(&mut rpnstep("run @haemoglobin -d co bind1 bind2 _bind2:O21"));
    assert_eq!(code, 1, "{out}");
    let slides = outcome(&mut rpnstep("export @haemoglobin --scenario any-oxygen --to html")).1;
    assert!(slides.contains("release, _bind4:O2·4") && slides.contains("_bind3:O2·2 reversed"));

    let mut screen = Screen::of("@haemoglobin");
    screen.command("scenario any-oxygen").keys("<Right><Right><Right>").shows("(─O2·2)═O2·3");
    screen.keys("<End>6").finish_search().shows("9 markings, with tokens of a type alike");
}

#[test]
fn a_bond_that_only_this_mode_makes_costs_the_others_no_proof() {
    let text = "types = 'A'
        places = { p = 'A1', q = [], r = [], s = 'A2-b', u = [] }
        transitions.go = { in.p = 'A', out.q = 'A' }
        transitions.on = { in.q = 'A', out.r = 'A' }
        transitions.split = { in.s = 'A-b', breaks = 'A-b', out = { s = 'A', u = 'b' } }";
    assert!(printed("reach - -d co --goal 'r: A1'", text).starts_with("found: 2 steps, shortest"));
}

#[test]
fn unfolding_says_that_it_changes_what_the_mode_means() {
    let warning = |arguments: &str| outcome(&mut rpnstep(&format!("export {arguments}"))).2;
    for arguments in ["@pens -s collective", "@haemoglobin -d co"] {
        let found = warning(&format!("{arguments} --to toml --unfold"));
        assert!(found.contains("takes only the tokens that fired"), "{found}");
    }
    assert_eq!(warning("@pens --to toml --unfold") + &warning("@haemoglobin --to toml"), "");
}

#[test]
fn view_3_says_what_the_same_run_allows_in_each_other_mode() {
    let mut screen = Screen::of("@pens");
    screen.command("semantics collective").command("fire fill fill _fill:ink1:cup1").keys("3");
    screen.shows("fill:ink2:cup2 {1} ✓ yes ✓ yes").lacks("fill:ink1:cup1 {");

    let mut screen = Screen::of(STRANGER);
    screen.command("semantics collective").command("fire t _t:A2 t:A2").keys("3h");
    screen.shows("n/a").shows("has reversed tokens that had not fired");
}

//! Several tokens of one type, and bonds that break.

use proptest::prelude::*;
use rpnstep::Variant;
use rpnstep::internals::explore::{Answer, Progress, Query, Scope, is_proper, reach, verify};
use rpnstep::internals::format::goal;
use rpnstep::internals::lockstep::Lockstep;
use rpnstep::internals::net::{Bond, Net};
use rpnstep::internals::rpn::Marking;

use crate::support::generate::typed_nets;
use crate::support::screen::Screen;
use crate::support::tally::{Tally, check_counting};
use crate::support::*;
use crate::verify::plainly;

fn with(name: &str, old: &str, new: &str) -> String {
    crate::own::edited(&document(name).source.text, &[(old, new)])
}

pub fn bindings(text: &str) -> Vec<String> {
    net(text).transitions.iter().map(str::to_owned).collect()
}

pub fn exported(text: &str, how: &str) -> (i32, String, String) {
    outcome(rpnstep(&format!("export - {how}")).write_stdin(document(text).source.text))
}

/// The figures were computed by a separate implementation.
#[test]
fn the_typed_nets_have_the_known_state_spaces() {
    let rows = tsv_rows(include_str!("../nets/typed-state-spaces.tsv"));
    assert_eq!(rows.len(), 17);
    for row in rows {
        let net = net(&format!("@{}", row[0]));
        let mode = net.modes().into_iter().find(|mode| mode.to_string().ends_with(row[1])).unwrap();
        let report = verify(
            &Lockstep::new(net.clone(), mode, Variant::Corrected),
            Scope::states(1000),
            &Progress::default(),
        );
        let improper = plainly(&net, mode, false, 1000)
            .unwrap()
            .0
            .iter()
            .filter(|(state, _)| !is_proper(&net, mode, state))
            .count();
        let found = [net.transitions.len(), report.states, report.edges, report.markings, improper];
        assert_eq!(
            (found.map(|count| count.to_string()).join(" "), report.divergence),
            (row[2..].join(" "), None),
            "{row:?}"
        );
    }
}

#[test]
fn tokens_are_numbered_in_file_order_and_skip_those_that_are_named() {
    assert_eq!(Run::of("@water", MARKING, "").marking(), "water: H1-O1-H2, H3-O2-H4");
    let methane =
        "types = ['C', 'H']\n[places]\np = 'C'\nq = ['H-C1-H', 'H-C1-H']\nr = '2 H5-C, 0 C'";
    assert_eq!(
        Run::of(methane, MARKING, "").marking(),
        "p: C2 | q: H1-C1(-H2)(-H3)-H4 | r: C3-H5-C4"
    );
}

#[test]
fn a_binding_is_named_by_its_tokens_and_equal_arcs_are_one() {
    assert_eq!(
        bindings("@water")[..3],
        ["transfer:O1:H1:O2", "transfer:O1:H2:O2", "transfer:O1:H3:O2"]
    );
    assert_eq!(bindings("@pairs")[..4], ["pair:A1:A2", "pair:A1:A3", "pair:A1:A4", "pair:A2:A3"]);
    let ring = "types = 'A'\n[places]\np = '4 A'\n[transitions.t]\nvars = { w = 'A', x = 'A', y = 'A', z = 'A' }\nin.p = 'w, x, y, z'\nout.p = 'w-x-y-z-w'";
    assert_eq!(bindings(ring), ["t:A1:A2:A3:A4", "t:A1:A2:A4:A3", "t:A1:A3:A2:A4"]);
    assert_eq!(
        bindings(&with(
            "@pairs",
            "[\"x\", \"y\"] }\nout = { paired = [\"x-y",
            "[\"A2\", \"y\"] }\nout = { paired = [\"A2-y"
        ))[..3],
        ["pair:A1", "pair:A3", "pair:A4"]
    );
}

#[test]
fn a_bare_name_is_the_first_binding_or_the_latest_to_reverse() {
    let run = Run::of("@pens", MARKING, "fill fill _fill");
    assert_eq!((run.history("fill:ink1:cup1"), run.history("fill:ink2:cup2")), (&[1][..], &[][..]));
    assert_eq!(Run::of("@pens", MARKING, "fill fill").why_not("fill"), "no ink in inks");
    assert_eq!(Run::of("@pairs", MARKING, "pair").why_not("leave"), "A3 must not be in single");
    let out = outcome(&mut rpnstep("run @water transfer _transfer --json")).1;
    assert!(
        out.contains(r#""step":"transfer:O1:H1:O2""#)
            && out.contains(r#""step":"_transfer:O1:H1:O2""#)
    );
}

#[test]
fn a_bond_breaks_and_a_reversal_makes_it_again() {
    assert_eq!(
        Run::of("@water", MARKING, "transfer").marking(),
        "hydronium: H1-O2(-H3)-H4 | hydroxide: H2-O1"
    );
    assert_eq!(
        Run::of("@robot", FLOW, "pick release _release").marking(),
        "stock: part2 | carrying: part1-robot"
    );
    let parting = |held: &str| {
        format!(
            "dependent = []\n[places]\np = '{held}'\nq = []\n[transitions.t]\nin.p = 'a-b'\nbreaks = 'a-b'\nout = {{ p = 'a', q = 'b' }}"
        )
    };
    assert_eq!(
        Run::of(&parting("a-b-c-a"), CUSTOM, "").why_not("t"),
        "a and b are joined, yet bound for p and q"
    );
    let mended = parting("a-b").replace(
        "{ p = 'a', q = 'b' }",
        "{ q = 'a, b' }\n[transitions.u]\nin.q = 'a, b'\nout.q = 'a-b'",
    );
    assert_eq!(Run::of(&mended, CUSTOM, "t u").why_not("_t"), "a-b must not be in q");
}

#[test]
fn out_of_causal_order_is_refused_where_bonds_break() {
    let (code, _, err) = outcome(&mut rpnstep("run @robot -s out-of-causal"));
    assert!(code == 2 && err.contains("we know of no definition"), "{err}");
    let (code, out, err) = outcome(&mut rpnstep("verify @robot --all-modes --json"));
    assert!(
        (code, out.lines().count()) == (0, 4) && err.contains("out-of-causal is left out"),
        "{err}"
    );
    Screen::of("@robot")
        .keys("ss")
        .shows("backtracking")
        .command("semantics out-of-causal")
        .shows("Not switched");
    assert!(
        errors("n.toml", with("@robot", "types", "semantics = 'out-of-causal'\ntypes"))[0]
            .starts_with("3: we know of no")
    );
}

#[test]
fn an_error_speaks_once_of_what_was_written() {
    let table = [
        (
            "@water",
            "breaks = [\"acid-H\"]\nout = { hydroxide",
            "out = { hydroxide",
            "13: `transfer` requires the bond `H-acid` but drops it; add it to an output label, or list it in `breaks`",
        ),
        (
            "@robot",
            "breaks = [\"robot-part\"]",
            "breaks = [\"robot-part\", \"robot\"]",
            "17: `release` cannot break `robot`",
        ),
        (
            "@pens",
            "out = { filled = [\"ink-cup\"] }",
            "out = { filled = [\"ink\"] }",
            "14: `fill` takes the base `cup` but puts it nowhere",
        ),
        ("@pens", "inks = [\"ink\"]", "inks = [\"2 ink\"]", "14: a count stands only in a place"),
        (
            "@robot",
            "idle = [\"robot\"]\n",
            "idle = [\"2 robot\"]\n",
            "7: only a type can be repeated, and `robot` is one base",
        ),
        (
            "@pairs",
            "out = { paired = [\"x-y\"] }",
            "out = { paired = [\"A-A\"] }",
            "13: `A` is one variable throughout this transition",
        ),
        (
            "@water",
            "transfer]\nvars = { acid = \"O\"",
            "transfer]\nvars = { acid = \"Ox\"",
            "12: unknown type `Ox`; did you mean `O`?",
        ),
        (
            "@robot",
            "pick]\n",
            "pick]\nvars.robot = 'part'\n",
            "12: the variable `robot` has the name of a base or a type",
        ),
        (
            "@water",
            "\"2 H-O-H",
            "\"99999999999999999999999 H-O-H",
            "7: the net has more than the limit of 4,096 bases",
        ),
        (
            "@water",
            "\"2 H-O-H",
            "\"11 H-O-H",
            "11: `transfer` has 2,420 bindings, which takes the net past the limit",
        ),
        ("@water", "\"2 H-O-H", "\"1000 H-O-H", "11: `transfer` has up to 1,998,000,000 bindings"),
    ];
    for (name, old, new, error) in table {
        let found = messages(&read("n.toml", with(name, old, new).as_bytes()).unwrap_err());
        assert!(
            found[0].starts_with(error) && !found[1..].iter().any(|other| other.contains(error)),
            "{found:?}"
        );
    }
    assert!(remarks(&document(&with("@pairs", "4 A", "1 A"))).contains(
        &"10: `pair` can never fire: there are too few tokens for its variables".to_owned()
    ));
}

#[test]
fn past_the_limit_bindings_that_need_an_impossible_bond_are_left_out() {
    let text = "types = 'ink, cup'\n[places]\np = '100 ink-cup'\nq = []\n[transitions.t]\nin.p = 'ink-cup'\nout.q = 'ink-cup'";
    assert_eq!((bindings(text).len(), bindings(text)[99].as_str()), (100, "t:ink100:cup100"));
}

#[test]
fn toml_keeps_the_types_or_unfolds_them_and_facts_say_what_they_lose() {
    for name in ["@water", "@pairs", "@pens", "@robot"] {
        let (kept, unfolded) =
            (exported(name, "--to toml").1, exported(name, "--to toml --unfold").1);
        assert!(kept.contains("types = [") && !unfolded.contains("types = ["));
        let played = |text: &str| {
            outcome(
                rpnstep(&format!("run - --json --scenario {}", document(name).scenarios[0].name))
                    .write_stdin(text),
            )
        };
        let original = played(&document(name).source.text);
        assert_eq!((original.0, played(&kept), played(&unfolded)), (0, original.clone(), original));
    }
    let (code, out, err) = exported("@pens", "--to lp");
    assert!(
        code == 0
            && out.contains("ptarc(inks,\"fill:ink1:cup1\",ink1).")
            && err.contains("the unfolded net")
    );
    assert_eq!(bindings(&out), bindings("@pens"));
    assert_eq!(exported("@robot", "--to lp").0, 2);
    let boxes = |how| exported("@pens", how).1.matches("port=\"box\"").count();
    assert_eq!([boxes("--to dot"), boxes("--to dot --unfold")], [2, 8]);
    assert!(exported("@pens", "--to tikz --after fill fill").1.contains("label=above:{[1,2]}"));
}

#[test]
fn a_type_in_a_goal_is_some_token_and_each_mention_another() {
    let answer =
        |goal: &str| outcome(&mut rpnstep(&format!("reach @water --goal '{goal}' --shortest"))).1;
    assert!(answer("hydronium: H-O-H").starts_with("found: 1 step, shortest"));
    assert!(answer("water: H1-O2-H4").starts_with("found: 2 steps, shortest"));
    for impossible in ["hydronium: 4 H", "water: 3 O", "hydronium: O; hydroxide: !O"] {
        assert!(answer(impossible).starts_with("unreachable"), "{impossible}");
    }
}

/// Two different tokens of `A` lie in `p1`, bonded or not as `bonded` says if it does, and no `B`.
fn meets(net: &Net, marking: &Marking, bonded: bool) -> bool {
    let held = |of| {
        net.bases.ids().filter(move |&base| {
            net.bases[base].starts_with(of) && net.places[marking.place_of(base)] == *"p1"
        })
    };
    held('B').count() == 0
        && held('A').any(|a| {
            held('A').any(|b| a != b && (!bonded || marking.has_bond(net, Bond::new(a, b))))
        })
}

#[test]
fn a_goal_with_types_is_answered_as_by_a_plain_search() {
    let finite = Tally::at_least(150, "finite searches");
    check_counting(400, (typed_nets(), any::<bool>()), &[&finite], |(text, bonded)| {
        let net = net(&text);
        let goal = goal::parse(&net, if bonded { "p1: A-A, !B" } else { "p1: 2 A, !B" }).unwrap();
        for mode in net.modes() {
            let Some((states, _)) = plainly(&net, mode, false, 300) else { continue };
            finite.count();
            let nearest = states
                .iter()
                .find(|(state, _)| meets(&net, &state.marking, bonded))
                .map(|&(_, distance)| distance);
            let query = Query { shortest: true, ..Query::new(goal.clone(), mode) };
            match reach(&net, Variant::Corrected.into(), &query, &Progress::default()).answer {
                Answer::Found { trace, shortest, .. } => {
                    prop_assert_eq!((Some(trace.len()), shortest), (nearest, true))
                }
                answer => prop_assert!(nearest.is_none() && answer != Answer::Unknown),
            }
        }
        Ok(())
    });
}

#[test]
fn the_stepper_has_one_row_for_a_transition_which_opens_into_its_bindings() {
    let mut screen = Screen::of(&with("@water", "\"2 H-O-H", "\"5 H-O-H"));
    screen.shows("▸ transfer ×40").shows("recombine no H in hydro").lacks(":O1:H2");
    screen.keys("<Enter><Up><Up>").shows("#1 transfer:O1:H1:O2");
    insta::assert_snapshot!(screen.keys("<Down>l").text());
    screen.keys("h").lacks(":O2:H3:O1").shows("recombine ×3");

    let mut screen = Screen::of("@pens");
    screen
        .command("fire fill")
        .command("fire close")
        .command("fire fill")
        .keys("<Home>")
        .shows("fill ×4")
        .keys("l")
        .shows(":ink2:cup1");
    let unlike = "types = 'A'\n[places]\np = 'A-b, 3 A'\nq = []\n[transitions.t]\nvars = { x = 'A', y = 'A' }\nin.p = 'x, y'\nout.q = 'x, y'";
    Screen::of(unlike)
        .shows("t ×6")
        .keys("l")
        .shows(":A1:A2 ×3")
        .shows(":A2:A3 ×3")
        .keys("l")
        .lacks("×3")
        .shows(":A3:A4");
}

#[test]
fn a_saved_run_has_whole_names_and_a_pair_of_written_transitions_can_be_toggled() {
    let folder = tempfile::tempdir().unwrap();
    let (mut screen, run) = (Screen::of("@water"), folder.path().join("run.toml"));
    screen.command("scenario").command(&format!("save {}", run.display()));
    assert!(std::fs::read_to_string(run).unwrap().contains("\"_recombine:O2:H3:O1\""));
    let mut screen = Screen::of("@pens");
    screen
        .command("fire fill fill")
        .command("dependence co")
        .command("toggle fill fill")
        .command("fire _fill:ink1:cup1")
        .shows("fill:ink2:cup2 came later");
}

#[test]
fn a_type_whose_tokens_would_all_read_as_other_types_is_refused() {
    let others: String = (1..=9).map(|digit| format!(", 'A{digit}'")).collect();
    assert_eq!(
        errors("n.toml", format!("types = ['A'{others}]\n[places]\np = ['A']")),
        ["3: a token of `A` cannot be numbered, since it would read as one of another type"]
    );
    let long = net("types = ['A123456789012345678901']\n[places]\np = ['A123456789012345678901']");
    assert_eq!(Vec::from_iter(long.bases.iter()), ["A1234567890123456789011"]);
}

#[test]
fn verifying_every_mode_in_the_stepper_says_which_is_left_out() {
    let mut screen = crate::support::screen::Screen::of("@robot");
    screen.command("verify all").finish_search().shows("Left out, since");
}

#[test]
fn bindings_whose_absences_come_to_the_same_are_one_under_either_name() {
    let text = |tokens: usize, absences: &str| {
        format!(
            "types = ['A']\nplaces = {{ p = '{tokens} A', q = [] }}
            [transitions.t]
            vars = {{ x = 'A', y = 'A', z = 'A' }}
            in.p = 'x, y, {absences}'
            out.q = 'x-y'
            [[scenarios]]
            name = 'old'
            steps = ['t:A2:A1', '_t:A2:A1', 't:A1:A2', '_t:A1:A2']"
        )
    };
    assert_eq!(bindings(&text(2, "!x-A")), ["t:A1:A2"]);
    assert_eq!(bindings(&text(3, "!x-A, !y-z")), ["t:A1:A2", "t:A1:A3", "t:A2:A3"]);
    assert_eq!(bindings(&text(3, "!x-A")).len(), 6);

    let text = text(2, "!x-A");
    let run = |command: &str| outcome(rpnstep(command).write_stdin(text.clone()));
    assert!(run("verify -").1.contains("2 states, 2 edges"));
    assert_eq!(run("run - --scenario old t:A2:A1").0, 0);
    Screen::of(&text).command("scenario").keys("<End>").shows("step 4");
}

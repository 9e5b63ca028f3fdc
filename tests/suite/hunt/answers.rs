//! What a hunt finds, and what it says.

use rpnstep::{Error, Feature, Hunt, Law, Limits, Script, Size, Truth, Variant, Workbench};
use serde_json::json;

use super::{hunt, size};
use crate::dependence::json_of;
use crate::support::generate::is_exhaustive;
use crate::support::screen::Screen;
use crate::support::*;

fn flag(mode: &str) -> String {
    let is_semantics = ["backtracking", "out-of-causal", "collective"].contains(&mode);
    format!("{} {mode}", if is_semantics { "-s" } else { "-d" })
}

/// The sizes come from a separate implementation.
#[test]
fn the_smallest_nets_have_the_sizes_of_the_table_and_play_their_own_faults() {
    let rows = tsv_rows(include_str!("../../nets/smallest.tsv"));
    assert_eq!(rows.len(), 12);
    for row in rows {
        let law = row[0];
        let with = if row[2].is_empty() { String::new() } else { format!("--with {}", row[2]) };
        let (code, found) = hunt(&format!("{law} {} {with}", flag(row[1])));
        assert_eq!(
            (code, &found["result"], &found["smallest"]),
            (1, &json!("found"), &json!(true))
        );
        assert_eq!(size(&found["size"]).map(|count| count.to_string()), row[3..], "{row:?}");
        let last_finished = found["sizes"].as_array().unwrap().last().unwrap();
        assert!(size(last_finished) < size(&found["size"]));

        let toml = found["toml"].as_str().unwrap();
        assert_eq!(json_of("laws -", toml)["laws"][law]["trace"], found["trace"], "{row:?}");
        let moments = Workbench::parse(toml).unwrap().play(&Script::scenario("hunt")).unwrap();
        let steps: Vec<_> = moments.iter().filter_map(|moment| moment.step.clone()).collect();
        assert_eq!(json!(steps), found["trace"]);
        let mut screen = Screen::of(toml);
        screen
            .command("scenario hunt")
            .keys("<End>")
            .shows(&format!("So {law} fails:"))
            .lacks("No execution stands");
    }
}

#[test]
fn without_a_file_the_whole_output_is_a_net() {
    let (code, out, _) = outcome(&mut rpnstep("hunt safety --rule 'effect(t) meets pre(u)'"));
    assert!(code == 1 && out.starts_with("# The law `safety` under the rule"), "{out}");
    assert!(out.contains("dependent = \"effect(t) meets pre(u)\""));
    assert_eq!(outcome(rpnstep("run - --scenario hunt").write_stdin(&*out)).0, 0);
    assert_eq!(outcome(rpnstep("laws - --law safety").write_stdin(out)).0, 1);
}

#[test]
fn a_net_that_cannot_be_saved_is_printed() {
    let (code, out, err) = outcome(&mut rpnstep("hunt return -d co -o no/such/folder/net.toml"));
    assert!(
        code == 2 && out.contains("[transitions.t3]") && err.contains("no/such/folder"),
        "{err}"
    );
}

#[test]
fn the_answer_does_not_depend_on_the_number_of_threads() {
    let hunts = [
        "liveness -d co",
        "home -d co --random 300 --seed 5",
        "agreement --variant no-renumbering",
        "home -s out-of-causal --transitions 3 --bases 2 --places 2",
    ];
    for arguments in hunts {
        let on = |threads| {
            outcome(rpnstep(&format!("hunt {arguments} --json")).env("RAYON_NUM_THREADS", threads))
        };
        assert_eq!(on("1"), on("5"), "{arguments}");
    }
}

#[test]
fn finding_nothing_gives_a_sentence_with_the_count_and_the_size() {
    let (code, out, _) = outcome(&mut rpnstep("hunt safety -d flow --transitions 2"));
    let expected = "The law `safety` under flow dependence holds on all 166 trans-acyclic nets with at most 2 \
        transitions, 3 bases and 4 places, in which the bases start unbonded, and each transition can fire, \
        moves one or two bases to another place, and needs no base absent.\n";
    assert_eq!((code, out.as_str()), (0, expected));
}

#[test]
fn only_nets_whose_states_never_end_are_checked_in_part() {
    // Some of these nets fire a transition three times, and yet their states end.
    let sizes = "--transitions 3 --bases 3 --places 2";
    for question in ["agreement", "return -d marking", "loop -d co", "agreement --executions 1"] {
        let (code, answer) = hunt(&format!("{question} {sizes}"));
        assert_eq!(
            (code, &answer["result"], &answer["partly_checked"]),
            (0, &json!("none"), &json!(0))
        );
    }
    // The one net here that has no end is a ring of two.
    let ring = "--with cycles --transitions 2 --bases 1";
    assert_eq!(hunt(&format!("agreement {ring}")).1["partly_checked"], 1);
    assert_eq!(hunt(&format!("home {ring}")).1["partly_checked"], 0, "safety decides it");
    let (code, out, _) =
        outcome(&mut rpnstep(&format!("hunt home -s out-of-causal {ring} --executions 3")));
    assert!(code == 0 && out.contains("for 1 net it holds only as far as checked"), "{out}");
    assert!(out.contains("at most 3 unreversed executions"));
}

#[test]
fn a_limit_on_states_leaves_the_answer_unknown() {
    for question in ["return -d co", "safety -d co", "agreement --variant no-renumbering"] {
        let (code, answer) = hunt(&format!("{question} --transitions 3 --bases 2 --max-states 2"));
        assert_eq!((code, &answer["stopped_by"]), (3, &json!("max-states")), "{answer}");
        assert!(
            answer["message"].as_str().unwrap().contains("is not decided, as the limit on states")
        );
    }
}

#[test]
fn a_time_limit_reports_the_sizes_that_were_finished() {
    let (code, answer) = hunt("agreement --transitions 5 --time-limit 1");
    assert_eq!(
        (code, &answer["result"], &answer["stopped_by"]),
        (3, &json!("unknown"), &json!("time-limit"))
    );
    let rows = tsv_rows(include_str!("../../nets/small-nets.tsv"));
    let sizes = answer["sizes"].as_array().unwrap();
    assert!(!sizes.is_empty() && sizes.len() < 45);
    for (finished, row) in sizes.iter().zip(rows) {
        assert_eq!(finished["nets"].to_string(), row[3]);
    }
}

#[test]
fn the_generated_net_agrees_on_all_small_nets_in_every_mode() {
    let (transitions, nets) = if is_exhaustive() { (3, 5_410) } else { (2, 166) };
    let modes =
        ["backtracking", "structural", "marking", "co", "flow", "out-of-causal", "collective"];
    for mode in modes.map(flag).into_iter().chain(["--rule 'pre(t) meets post(u)'".to_owned()]) {
        let (code, answer) = hunt(&format!("agreement {mode} --transitions {transitions}"));
        assert_eq!((code, &answer["nets"]), (0, &json!(nets)), "{mode}: {answer}");
        for feature in ["cycles", "absences", "forks"] {
            let with = format!("agreement {mode} --transitions {transitions} --with {feature}");
            assert_eq!(hunt(&with).0, 0, "{with}");
        }
    }
}

#[test]
fn each_faulty_variant_is_caught_on_a_net_that_plays_its_divergence() {
    let table = [
        (Hunt::agreement(Variant::PrintedCounter), Size::new(2, 1, 3)),
        (Hunt::agreement(Variant::PrintedGuard), Size::new(2, 2, 2)),
        (
            Hunt::agreement(Variant::PrintedCo).with_mode(CO).with(Feature::Forks),
            Size::new(3, 3, 3),
        ),
        (Hunt::agreement(Variant::NoRenumbering), Size::new(2, 2, 2)),
    ];
    for (hunt, expected) in table {
        let hunted = hunt.run(Limits::default()).unwrap();
        let found = hunted.counterexample.unwrap();
        assert_eq!((hunted.truth, found.size), (Truth::Fails, expected), "{hunt:?}");
        let (code, out, _) = outcome(rpnstep("run - --scenario hunt").write_stdin(&*found.toml));
        assert!(code == 1 && out.contains("THE NETS DIVERGE"), "{out}");
    }
}

#[test]
fn a_request_that_makes_no_sense_is_bad_usage() {
    let table = [
        ("", "required"),
        ("saftey", "safety"),
        ("safety -d custom", "needs --rule or --relation"),
        ("exact -s collective", "undefined under collective"),
        ("safety --translator cat", "go with `hunt agreement`"),
        ("safety --variant printed-co", "go with `hunt agreement`"),
        ("safety --relation cat -d co", "does not go with co"),
        ("safety --rule 'co or'", "the rule ends"),
        ("safety --places 1", "at least"),
        ("safety --shard 4/3", "K from 1 to N"),
        ("safety --shard 0/0", "K from 1 to N"),
        ("safety --shard 1", "K from 1 to N"),
        ("agreement --strict", "--translator"),
        ("safety --relation ''", "cannot be started: it is empty"),
        ("safety --relation 'echo \"['", "cannot be started"),
        ("safety --seed 1", "--random"),
        ("safety -o net.lp", "smallest.toml"),
    ];
    for (arguments, expected) in table {
        let (code, _, err) = outcome(&mut rpnstep(&format!("hunt {arguments}")));
        assert!(code == 2 && err.contains(expected), "{arguments}: {err}");
    }
    let too_large = Hunt::law(Law::Home).up_to(Size::new(8, 5, 8)).run(Limits::default());
    assert!(matches!(too_large, Err(Error::NoHunt(_))));
}

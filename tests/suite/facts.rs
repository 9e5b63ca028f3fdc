//! Answer-set files.

use proptest::prelude::*;
use rpnstep::internals::file::{Origin, Source};
use rpnstep::internals::format::document::Document;
use rpnstep::internals::format::{goal, lp, toml};
use rpnstep::internals::net::Arc;
use rpnstep::internals::words::Notation;

use crate::support::generate::{config, nets};
use crate::support::*;

const FACTS: &str = r#"%* A block comment, with ptarc(x,y,z). inside *%
tparcb(bind,both,a,b).  % bind comes first, so it is t_1
ptarc(left,bind,a). ptarc(right,bind,b).
ptarcabsence(left,bind,c).
ptarcb(both,move,a,b). ptarcbabsence(both,move,a,c).
tparcb(move,"End",a,b).
irreversible(move).
holds(left,a,0). holds(right,b,0). holdsbonds(spare,c,d,0).
time(0..10). history(0..10).
#show fires/2.
fires(T,0) :- enabled(T,0).
:~ fires(T,N). [1@1,T,N]
holds(left,a,3).
:- not holdsbonds("End", b, a, 11).
"#;

const CYPRUS: &str =
    "to the Cyprus encoding it means an unbonded base, so clingo may answer otherwise";

/// Everything about a net but the order of its places and arcs.
fn described(document: &Document) -> Vec<String> {
    let (net, notation) = (&*document.net, Notation::plain(&document.net));
    let sorted = |mut lines: Vec<String>| {
        lines.sort();
        lines.join(" ")
    };
    let arcs = |arcs: &[Arc]| {
        sorted(
            arcs.iter()
                .map(|arc| format!("{}:{}", &net.places[arc.place], notation.arc(arc)))
                .collect(),
        )
    };
    let places = net.places.ids().map(|p| {
        format!(
            "{}:{}",
            &net.places[p],
            notation.items(net.initial(p), &Default::default()).join(",")
        )
    });
    let transitions = net.each_transition().map(|(t, it)| {
        format!(
            "{} {} > {} {}",
            &net.transitions[t],
            arcs(&it.inputs),
            arcs(&it.outputs),
            it.irreversible
        )
    });
    [sorted(places.collect())].into_iter().chain(transitions).collect()
}

#[test]
fn every_kind_of_fact_is_read_and_the_rest_is_skipped_with_a_note() {
    let document = read("n.lp", FACTS.as_bytes()).unwrap();
    assert_eq!(
        described(&document),
        [
            "End: both: left:a right:b spare:c-d",
            "bind left:a,!c right:b > both:a-b false",
            "move both:a-b,!a-c > End:a-b true"
        ]
    );
    assert_eq!(
        remarks(&document),
        [
            "10: this directive is skipped",
            "11: this rule is skipped",
            "12: this statement is skipped",
            "13: this fact about a later time is skipped"
        ]
    );
}

#[test]
fn facts_on_standard_input_bring_their_own_goal() {
    let (code, out, _) = outcome(rpnstep("reach -").write_stdin(FACTS));
    assert_eq!((code, out.as_str()), (0, "found: 2 steps\nbind move\n"));
}

#[test]
fn a_base_in_two_places_shows_both_lines() {
    let shown = read("n.lp", b"holds(p,a,0).\nholds(p,b,0).\nholdsbonds(q,a,c,0).\n")
        .unwrap_err()
        .to_string();
    assert!(
        shown.contains("1 | holds(p,a,0).") && shown.contains("3 | holdsbonds(q,a,c,0)."),
        "{shown}"
    );
}

#[test]
fn a_fact_that_would_be_misread_is_an_error() {
    let table = [
        (
            "holds(p,a,0).\nptarc(p,t).",
            "2: this fact is not understood; write `ptarc(P,T,A).`, with one name for each letter",
        ),
        (
            "holds(p,(a;b),0).",
            "1: this fact is not understood; write `holds(P,A,0).`, with one name for each letter",
        ),
        ("holds(p,a,0).\ntime(0..3)\nholds(p,b,0).", "2: a full stop is missing here"),
        ("holds(p,a,0).\nholds(p,b,0)", "2: this statement has no full stop at its end"),
        ("holds(p,a,0).\n%* holds(p,b,0).", "2: this comment has no `*%` to end it"),
        ("time(0..3).", "there is no `ptarc`, `tparc` or `holds` fact, so this is not a net"),
    ];
    for (text, error) in table {
        assert_eq!(errors("n.lp", text), [error]);
    }
}

#[test]
fn a_goal_file_must_be_understood_whole() {
    let net = net("@figure1");
    let from_file = |text: &str| {
        goal::from_constraints(&net, &Source::new(Origin::Stdin, text))
            .map(|(goal, notes)| (goal, messages(&notes)))
            .map_err(|findings| messages(&findings))
    };
    assert_eq!(
        from_file(
            ":- not holdsbonds(p5,b,a,9).\n:- not holds(p6,c,9).\ntime(0..9).\nfoo :- not bar."
        ),
        Ok((
            goal::parse(&net, "p5: b-a; p6: c").unwrap().as_plain().unwrap().clone(),
            vec![
                format!("2: here `holds` counts c whether it is bonded or not; {CYPRUS}"),
                "4: this rule is skipped".to_owned()
            ]
        ))
    );
    assert_eq!(
        from_file(":- holds(p6,c,9).").unwrap().0,
        *goal::parse(&net, "p6: !c").unwrap().as_plain().unwrap()
    );
    for (second, error) in [
        (":- not fires(t1,0).", "this constraint is not understood as a goal"),
        (":- not holds(p1,a,1), not holds(p2,b,1).", "this constraint is not understood as a goal"),
        (":- holds(p1,a,T).", "this constraint is not understood as a goal"),
        ("bad :- holds(p1,a,9), not bad.", "this constraint is not understood as a goal"),
        ("1 { x : holds(p1,a,9) }.", "this choice can change the net"),
        (":- holds(p1,a,1).", "a goal is one marking, but this is about another time"),
        ("time(0..1) :- not holds(p1,a,1).", "a full stop is missing here"),
    ] {
        let errors = from_file(&format!(":- not holds(p6,c,9).\n{second}")).unwrap_err();
        assert!(errors[0].starts_with(&format!("2: {error}")), "{errors:?}");
    }
    assert_eq!(
        from_file(":- not holds(p55,a,9)."),
        Err(vec!["1: unknown place `p55`; did you mean `p5`?".to_owned()])
    );
}

/// `tests/judges/facts.py` has clingo confirm what is read.
#[test]
fn what_could_change_the_net_is_honoured_or_refused_at_its_line() {
    let pairs = |file: &str| {
        let (code, out, err) =
            outcome(&mut rpnstep(&format!("export tests/nets/facts/{file}.lp --to lp")));
        (
            code,
            out.lines()
                .filter(|line| !line.is_empty() && !line.starts_with('%'))
                .collect::<Vec<_>>()
                .join(" "),
            err,
        )
    };
    assert_eq!(pairs("const").1, "ptarc(p,t,a). tparc(t,q,a). holds(p,a,0).");
    assert!(
        pairs("include")
            .1
            .contains("tparcb(t1,x,a,c). ptarc(x,t2,a). tparc(t2,y,a). ptarc(y,t3,a).")
    );
    assert!(
        pairs("nested-comment")
            .1
            .ends_with("tparcb(t1,x,a,c). irreversible(t1). holds(u,c,0). holds(v,a,0).")
    );
    for (file, error, line) in [
        ("rule", "this rule can change the net", 5),
        ("typo", "did you mean `ptarcabsence`?", 1),
        ("no-full-stop", "a full stop is missing here", 5),
    ] {
        let (code, _, err) = pairs(file);
        assert!(
            code == 2 && err.contains(error) && err.contains(&format!("{file}.lp:{line}:")),
            "{err}"
        );
    }
    for (text, error) in [
        ("{ irreversible(t) }.", "this choice can change the net"),
        ("x; irreversible(t).", "this statement can change the net"),
        ("#program later.", "this directive can change the net"),
        ("#external irreversible(t).", "this directive can change the net"),
        ("#script (lua) #end.", "this directive can change the net"),
        ("#include <incmode>.", "this cannot be included"),
        ("#include \"/dev/zero\".", "this cannot be included: it is not a plain file"),
        ("#const q=1+1. holds(q,b,0).", "`q` is a constant that is not one name or number"),
        ("#const q=r. #const q=s.", "the constant `q` is defined twice"),
        ("holds(Q,b,0).", "`Q` is not a constant to clingo; write it in quotes: \"Q\""),
        ("holds(\"p\",b,0).", "`\"p\"` is written both with and without quotes"),
        ("holds(p,b,start).", "`start` is not a time"),
        ("Holds(p,b,0).", "unknown predicate `Holds`; did you mean `holds`?"),
        ("#show holds/3 :- not holds(p,a,1).", "a full stop is missing here"),
    ] {
        let errors = errors("n.lp", format!("holds(p,a,0).\n{text}"));
        assert!(errors[0].starts_with(&format!("2: {error}")), "{errors:?}");
    }
}

#[test]
fn an_included_file_is_read_once_within_the_size_limit_and_its_errors_name_it() {
    let folder = tempfile::tempdir().unwrap();
    let check = |part: &str| {
        std::fs::write(folder.path().join("main.lp"), "holds(p,a,0).\n#include \"part.lp\".")
            .unwrap();
        std::fs::write(folder.path().join("part.lp"), part).unwrap();
        Document::open(&folder.path().join("main.lp").as_path().into())
            .map(|document| remarks(&document))
            .map_err(|findings| messages(&findings))
    };
    assert_eq!(
        check("#include \"main.lp\".").unwrap(),
        ["2: in part.lp:1, this file has been read already"]
    );
    assert!(
        check("\n\nholds(q,a,0).").unwrap_err()[0]
            .starts_with("2: in part.lp:3, the base `a` is in two places")
    );
    assert_eq!(
        check(&"%".repeat((8 << 20) - 9)).unwrap_err(),
        ["2: this cannot be included: together the files pass the limit of 8 MB"]
    );
}

#[test]
fn a_files_goal_is_read_whole_and_a_bonded_base_gets_a_note() {
    let (code, out, _) = outcome(&mut rpnstep("reach tests/nets/facts/goal-neg.lp"));
    assert!(code == 1 && out.contains("a is wanted both in q and out of it"), "{out}");
    let (code, _, err) = outcome(&mut rpnstep("reach tests/nets/facts/free.lp"));
    assert!(code == 0 && err.contains(CYPRUS), "{err}");
    let forced = format!("{FACTS}:- not fires(move,0).");
    assert_eq!(
        ["check -", "reach -"].map(|how| outcome(rpnstep(how).write_stdin(forced.clone())).0),
        [0, 2]
    );
}

fn converted_both_ways(text: &str) {
    let (original, mut facts, mut again) = (document(text), Vec::new(), Vec::new());
    lp::write(&mut facts, &original).unwrap();
    let from_facts = read("n.lp", &facts).unwrap();
    toml::write::net(&mut again, &from_facts, from_facts.choice, false).unwrap();
    assert_eq!(described(&read("n.toml", &again).unwrap()), described(&original));
}

#[test]
fn awkward_names_survive_both_formats() {
    converted_both_ways(AWKWARD);
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn any_net_survives_both_formats(text in nets()) {
        converted_both_ways(&text);
    }
}

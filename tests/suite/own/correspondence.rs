//! What stands for what, and what is compared.

use rpnstep::internals::words::Notation;

use super::*;

/// `trace: first difference`, or the number of states.
fn verdict(text: &str) -> String {
    let pair = beside("@figure2", STRUCTURAL, text);
    let (report, notation) = (report(&pair, 1000), Notation::plain(pair.net()));
    let skipped = notation.not_compared(&pair.subject());
    assert_eq!(pair.subject().gaps().unwrap().count(), skipped.len(), "{skipped:?}");
    match report.divergence {
        Some(found) => format!(
            "{}: {}",
            notation.trace(&found.trace),
            notation.difference(STRUCTURAL, &found.differences[0])
        ),
        None => format!(
            "{} states{}",
            report.states,
            skipped.iter().map(|name| format!(", not {name}")).collect::<String>()
        ),
    }
}

#[track_caller]
fn each(cases: &[(&[(&str, &str)], &str)]) {
    for (edits, expected) in cases {
        assert_eq!(verdict(&edited(FIGURE2, edits)), *expected, "{edits:?}");
    }
}

const MADE: &str = "(x1^^x2, (a,c)::y1^^y2)";

#[test]
fn order_direction_grouping_and_empty_pairs_do_not_matter() {
    each(&[
        (
            &[(MADE, "(x2^^x1, [(c,a)])"), ("y1 (a,c)", "y1 (c,a)"), ("rm (a,c)", "rm (c,a)")],
            "3 states",
        ),
        (&[("1`([a],[])", "1`([a],[]) ++ 2`([],[])")], "3 states"),
        (
            &[
                (MADE, "1`(x1,[]) ++ 1`(x2,[(a,c)])"),
                ("mem y1 (a,c)", "false"),
                ("[mem x1 a]", "false"),
            ],
            "t1: t_2 (t2): expected enabled, actual blocked",
        ),
    ]);
}

#[test]
fn a_repeated_unknown_or_missing_base_is_a_difference() {
    each(&[
        (
            &[(MADE, "(x1^^x2^^x1, [(a,c)])")],
            "t1: p3: expected [({a,c},{a-c})], actual [({a},{}),({a,c},{a-c})]",
        ),
        (
            &[("1`([c],[])", "2`([c],[])")],
            "(no step): p2: expected [({c},{})], actual [({c},{}),({c},{})]",
        ),
        (&[(MADE, "(x1, [(a,c)])")], "t1: p3: expected [({a,c},{a-c})], actual [({a},{a-c})]"),
        (
            &[("a | c", "a | c | z"), (MADE, "(z::x1^^x2, [(a,c)])")],
            "t1: p3: expected [({a,c},{a-c})], actual 1`([z,a,c],[(a,c)])",
        ),
        (&[("h12 = \"n2+1\"", "h12 = \"2`(n2+1)\"")], "t1: h_12: expected 1, actual 2`1"),
    ]);
}

#[test]
fn a_fault_names_the_inscription_and_the_binding() {
    let fault = "expected a firing, actual a fault in";
    each(&[
        (
            &[("0..4", "0..1")],
            &format!(
                "t1 t2: t_2 (t2): {fault} the arc from t2 to h12, `n1+1` with n1 = 1: 2 is outside the colour set boundInt"
            ),
        ),
        (
            &[("[mem x1 a]", "[hd y1 = (a,c), hd l2 = (1,1,2)]")],
            &format!(
                "t1: t_2 (t2): {fault} the guard of t2, `hd l2 = (1,1,2)` with l2 = []: it raises Empty"
            ),
        ),
        (
            &[("then xs else grow more", "then grow xs bs else grow more")],
            &format!(
                "t1 _t1: tr_1 (_t1): {fault} the arc from tr1 to p1, `con a (rm (a,c) y1)` with y1 = [(a,c)]: it does not return within 10 million steps, in `grow`"
            ),
        ),
    ]);
}

#[test]
fn every_spelling_of_a_name_is_understood() {
    each(&[
        (&[("h12", "h_12"), ("h1 ", "h_1 "), ("tr1", "tr_t1"), ("tr2", "tr_2")], "3 states"),
        (&[("h12", "h_1_2"), ("p3", "p_p3"), ("transitions.t2", "transitions.t_t2")], "3 states"),
        (&[("h12", "h21")], "3 states"),
    ]);
}

#[test]
fn the_colour_set_decides_between_a_history_and_a_counter() {
    let text = crate::support::families::Family::Independent.text(12);
    let export = samples::exported(
        &text,
        STRUCTURAL,
        rpnstep::Variant::Corrected,
        rpnstep::internals::format::export::Target::CpnToml,
    );
    let pair =
        beside(&text, STRUCTURAL, &edited(&export, &[("h_1_2 ", "h12 "), ("v_h12 ", "v_h_1_2 ")]));
    assert_eq!(pair.subject().gaps().unwrap().list().next(), None);
    assert_eq!(report(&pair, 200).divergence, None);
}

#[test]
fn what_has_no_counterpart_is_named_and_never_ticked() {
    each(&[
        (&[("h12", "count")], "3 states, not h_12, not count"),
        (&[("[places]", "[places]\nlog = 'INT'")], "3 states, not log"),
        (
            &[
                ("p4 = { colour = \"Molecule\"", "p4 = { colour = \"Bases\""),
                ("p4 = \"(x1, y1)\"", "p4 = \"x1\""),
                ("p4 = \"(x1,y1)\"", "p4 = \"x1\""),
                ("p3 = \"(x1,y1)\", h2 = \"forget", "p3 = \"(x1,[(a,c)])\", h2 = \"forget"),
            ],
            "3 states, not p4",
        ),
    ]);
    let text = edited(FIGURE2, &[("h12", "count")]);
    for command in ["verify @figure2", "run @figure2 t1", "reach @figure2 --goal p4:a"] {
        let run = |flag| {
            outcome(rpnstep(&format!("{command} --cpn - {flag}")).write_stdin(text.clone())).1
        };
        assert!(
            run("").contains("not compared h_12 count") && !run("").contains("RPN = CPN"),
            "{}",
            run("")
        );
        assert!(run("--json").contains(r#""not_compared":["h_12","count"]"#));
    }
}

const RENAMED: [(&str, &str); 10] = [
    ("h12", "both"),
    ("h1 ", "past "),
    ("p3", "middle"),
    ("tr1", "back"),
    ("with a | c", "with A | c; val a = A"),
    (",2,1)", ",20,10)"),
    (",1,2)", ",10,20)"),
    ("top 2 l1) 1", "top 20 l1) 10"),
    ("top 1 l2) 2", "top 10 l2) 20"),
    ("h2 ", "h20 "),
];
const TABLE: &str = "[correspondence]\ncounters.both = ['t1', 't2']\nhistories.past = 't1'\nplaces.middle = 'p3'\n\
    transitions.back = '_t1'\nbases.A = 'a'\nnumbers = { t1 = 10, t2 = 20 }\n";

#[test]
fn a_table_overrides_the_names_and_the_numbering() {
    let text = edited(FIGURE2, &RENAMED) + TABLE;
    assert_eq!(verdict(&text), "3 states");
    assert_eq!(verdict(&format!("{text}unmatched = ['p4']")), "3 states, not p4");
    let errors =
        |text: &str| messages(&own(text).matched(&net("@figure2"), STRUCTURAL).unwrap_err());
    assert_eq!(
        errors(&edited(&text, &[("middle = 'p3'", "middle = 'p33'"), ("t2 = 20", "t2 = 10")])),
        [
            "58: unknown place `p33`; did you mean `p3`?",
            "61: the entry for `t2` clashes with another"
        ]
    );
}

#[test]
fn a_cpn_tools_file_has_its_table_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &str| outcome(rpnstep(arguments).current_dir(&folder));
    std::fs::write(folder.path().join("a.cpn.toml"), edited(FIGURE2, &RENAMED) + TABLE).unwrap();
    assert!(
        run("export a.cpn.toml --to cpn -o b.cpn")
            .2
            .contains("cannot hold the [correspondence] table")
    );
    let (code, _, err) = run("verify @figure2 --cpn b.cpn");
    assert!(
        code == 2
            && err.contains("`back` stands for no step")
            && err.contains("add these lines to b.correspondence.toml"),
        "{err}"
    );
    assert!(
        err.contains("[correspondence.transitions]\n") && err.contains("back = \"_t1\""),
        "{err}"
    );
    std::fs::write(folder.path().join("other.toml"), TABLE).unwrap();
    assert!(
        run("verify @figure2 --cpn b.cpn --correspondence other.toml")
            .1
            .contains("RPN = CPN in every state")
    );
    std::fs::write(folder.path().join("b.correspondence.toml"), TABLE).unwrap();
    run("export b.cpn --to cpn-toml -o c.cpn.toml");
    assert!(["b.cpn", "c.cpn.toml"].iter().all(|file| {
        run(&format!("verify @figure2 --cpn {file}")).1.contains("RPN = CPN in every state")
    }));
}

/// A second transition for `t1`, with another arc to `p3`.
fn with_twin(made: &str) -> String {
    let t1 =
        FIGURE2.split("[transitions.t1]").nth(1).unwrap().split("[transitions").next().unwrap();
    format!(
        "{FIGURE2}[transitions.twin]{}[correspondence.transitions]\ntwin = 't1'\n",
        t1.replace(MADE, made)
    )
}

#[test]
fn every_binding_must_lead_to_a_corresponding_state() {
    assert_eq!(verdict(&with_twin(MADE)), "3 states");
    assert_eq!(
        verdict(&with_twin("(x1^^x2, [])")),
        "t1: p3: expected [({a,c},{a-c})], actual [({a},{}),({c},{})]"
    );
    // The other order corresponds too, so it is a state of its own, and may go wrong later.
    assert_eq!(verdict(&with_twin("(x2^^x1, [(a,c)])")), "5 states");
    let fussy = edited(&with_twin("(x2^^x1, [(a,c)])"), &[("[mem x1 a]", "[hd x1 = a]")]);
    assert_eq!(verdict(&fussy), "t1#2: t_2 (t2): expected enabled, actual blocked");
    let code = |step| {
        outcome(rpnstep(&format!("run @figure2 {step} --cpn -")).write_stdin(fussy.clone())).0
    };
    assert_eq!((code("t1"), code("t1#2")), (0, 1));
}

#[test]
fn a_return_to_the_start_with_other_tokens_is_not_stuck() {
    let text = edited(
        FIGURE2,
        &[
            ("[places]", "[places]\nseen = { colour = 'INT', initial = '0' }"),
            ("var n1", "var k : INT; var n1"),
        ],
    );
    let text = edited(
        &text,
        &[
            ("in = { p1 =", "in = { seen = 'k', p1 ="),
            ("out = { p3 = \"(x1^^", "out = { seen = '1', p3 = \"(x1^^"),
        ],
    );
    let report = report(&beside("@figure2", STRUCTURAL, &text), 100);
    assert_eq!((report.states, report.is_complete(), report.stuck), (4, true, None));
}

#[test]
fn a_users_net_excludes_variants_and_all_modes() {
    for flag in ["--variant printed-co", "--all-modes"] {
        let (code, _, err) =
            outcome(&mut rpnstep(&format!("verify @figure1 --cpn @paper-style {flag}")));
        assert!(code == 2 && err.contains("cannot be used with"), "{err}");
    }
}

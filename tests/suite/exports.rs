//! CPN Tools files and figures. `tests/judges` has other tools read the former.

use std::collections::BTreeSet;

use proptest::prelude::*;
use quick_xml::events::Event;
use rpnstep::internals::translate::identifier;

use crate::support::families::Family;
use crate::support::generate::config;
use crate::support::*;

fn export(net: &str, arguments: &str) -> String {
    let (code, out, err) =
        outcome(rpnstep(&format!("export - {arguments}")).write_stdin(document(net).source.text));
    assert_eq!(code, 0, "{err}");
    out
}

/// How many of each element there are. The XML must be well-formed.
fn count(xml: &str, elements: [&str; 3]) -> [usize; 3] {
    let (mut reader, mut counts) = (quick_xml::Reader::from_str(xml), [0; 3]);
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) => elements
                .iter()
                .position(|&name| tag.name().as_ref() == name)
                .into_iter()
                .for_each(|at| counts[at] += 1),
            Event::Eof => return counts,
            _ => {}
        }
    }
}

/// Figure 1 has 7 + 4 + 6 places. Its 10 arcs each become a pair for `t_i` and one for `tr_i`.
/// Each `t_i` has 4 more pairs, and each `tr_i` 7.
#[test]
fn the_file_has_every_place_transition_and_arc() {
    assert_eq!(
        count(&export("@figure1", "--to cpn"), ["place", "trans", "arc"]),
        [17, 8, 2 * (20 + 4 * 4 + 4 * 7)]
    );
}

#[test]
fn a_variant_changes_the_exported_inscription() {
    assert!(
        export("@figure2", "--to cpn").contains("1`(addTriples ([(v_h_1_2 + 1, 2, 1)], v_h_1))")
    );
    assert!(
        export("@figure2", "--to cpn --variant printed-counter")
            .contains("1`(addTriples ([(v_h_1_2, 2, 1)], v_h_1))")
    );
    assert!(export("@figure2", "--to cpn --after t1").contains("1`[(1,2,1)]"));
}

#[test]
fn awkward_names_stay_apart_and_in_ascii() {
    let xml = export(AWKWARD, "--to cpn");
    assert!(xml.is_ascii() && xml.contains("b__17c__f3__142_w"));
    let names: Vec<_> =
        xml.split("<text>").skip(1).map(|rest| rest.split('<').next().unwrap()).collect();
    assert_eq!(names.iter().collect::<BTreeSet<_>>().len(), names.len());
    assert!(
        ["p_h1", "p_h__1", "h_1", "t_tr1", "tr_t1", "tr_tr1"]
            .iter()
            .all(|name| names.contains(name)),
        "{names:?}"
    );
}

/// In a chain of n, each transition has 2 + n pairs of arcs, and each reversal 2 + 2n - 1.
#[test]
fn above_200_transitions_it_refuses_and_counts_the_arcs() {
    let (code, out, err) =
        outcome(rpnstep("export - --to cpn").write_stdin(Family::Chain.text(201)));
    assert_eq!(2 * 201 * (203 + 403), 243_612);
    let refusal = "error: the net has 201 transitions, and a CPN Tools file is written for at most 200: it would have 243,612 arcs\n";
    assert_eq!((code, out.as_str(), err.as_str()), (2, "", refusal));
}

#[test]
fn toml_keeps_the_scenarios_and_the_mode() {
    let (original, again) =
        (document("@figure4"), document(&export("@figure4", "--to toml -d marking")));
    let notes = |document: &rpnstep::internals::format::document::Document| {
        document.scenarios[0]
            .steps
            .iter()
            .map(|step| (step.name.clone(), step.cue.clone()))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        (notes(&again), again.choice.mode(), &again.description),
        (notes(&original), MARKING, &original.description)
    );
}

#[test]
fn figures_show_molecules_labels_and_histories() {
    insta::assert_snapshot!("dot", export("@absence", "--to dot --after t1"));
    let tikz = export(AWKWARD, "--to tikz --after tr1");
    for part in [
        r"label=above:{[1]}",
        r"\textit{$\beta$}",
        r"\textit{a\_b}",
        r"\textit{tr}$_{1}$",
        r"\textit{x}$-$\textit{end}$-$\textit{żółw}",
        r"$\overline{\mbox{\textit{o}}}$",
    ] {
        assert!(tikz.contains(part), "{part}\n{tikz}");
    }
    let dot = export(AWKWARD, "--to dot");
    assert!(
        dot.contains(">a-b<") && dot.contains("j&#39;") && dot.contains("<o>end&#8722;x</o>"),
        "{dot}"
    );
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn different_names_get_different_identifiers(a in "[a2de_.é-]{1,5}", b in "[a2de_.é-]{1,5}") {
        prop_assert_eq!(identifier(&a) == identifier(&b), a == b);
        prop_assert!(identifier(&a).chars().all(|c| c.is_ascii_alphanumeric() || c == '_'));
    }
}

#[test]
fn no_guard_binds_a_variable_and_a_large_export_gets_a_warning() {
    let text = export("@erk", "--to cpn-toml -s out-of-causal");
    assert!(
        text.contains("(let val v_taken = ")
            && !text.lines().any(|line| line.starts_with("var") && line.contains("v_taken"))
    );
    let warns = |n| {
        outcome(rpnstep("export - --to cpn").write_stdin(Family::Chain.text(n)))
            .2
            .contains("a dozen is practical")
    };
    assert_eq!([warns(12), warns(30)], [false, true]);
}

/// `check_customer_credit` is 3.1 cm wide in pdflatex, and `order_received` 2.0 cm.
#[test]
fn a_tikz_figure_is_spaced_by_its_names_and_says_how_to_scale_it() {
    let tikz = export(include_str!("../nets/long-names.toml"), "--to tikz");
    let x = |id: &str| {
        tikz.split(&format!("({id}) at ("))
            .nth(1)
            .unwrap()
            .split(',')
            .next()
            .unwrap()
            .parse::<f32>()
            .unwrap()
    };
    assert!(x("t1") - x("p1") > (3.1 + 2.0) / 2.0 + 0.5 && x("p2") - x("t1") > 3.1);
    assert!(
        tikz.contains(r"\resizebox{\textwidth}")
            && !export("@figure2", "--to tikz").contains("resizebox")
    );
}

/// Figure 2 has 4 + 2 + 1 coloured places, and a `t_i` and a `tr_i` for each of its two transitions.
#[test]
fn dot_draws_the_generated_coloured_net_or_a_users() {
    let counts = |dot: &str| {
        ["shape=ellipse", "shape=box", "color=gray50, label=<h_"]
            .map(|part| dot.matches(part).count())
    };
    let generated = export("@figure2", "--to dot --coloured --after t1");
    assert!(
        counts(&generated) == [7, 4, 3] && generated.contains("1`&#91;(1,2,1)&#93;"),
        "{generated}"
    );
    let own = outcome(&mut rpnstep("export @paper-style --to dot")).1;
    assert!(counts(&own) == [17, 8, 0] && own.contains("l1 &lt;&gt; &#91;&#93;"), "{own}");
}

#[test]
fn a_guard_with_more_than_twelve_variables_gets_a_warning() {
    let warning = |arguments: &str, input: &str| {
        outcome(rpnstep(&format!("export {arguments}")).write_stdin(input)).2
    };
    assert!(warning("@water --to cpn", "").contains("which has 18 variables; 12 is practical"));
    assert_eq!(warning("@figure4 --to cpn", ""), "");
    assert_eq!(warning("@water --to cpn-toml", ""), "");

    let (_, text, _) = outcome(&mut rpnstep("export @water --to cpn-toml"));
    assert_eq!(warning("- --to cpn", &text), warning("@water --to cpn", ""));
}

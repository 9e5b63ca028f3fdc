//! The files of the graphical simulators.

use crate::support::*;
use crate::types::{bindings, exported};

const RPN: &str = include_str!("../nets/simulators/single.xml");
const MRPN: &str = include_str!("../nets/simulators/typed.xml");
const UNLISTED: &str = include_str!("../nets/simulators/unlisted-bond.xml");

#[test]
fn the_simulators_files_open_and_convert() {
    for text in [RPN.to_owned(), exported(RPN, "--to toml").1] {
        assert_eq!(Run::of(&text, STRUCTURAL, "bind").marking(), "right: a-b-c");
        assert_eq!(
            rpnstep::internals::words::Notation::plain(&net(&text))
                .arc(&net(&text).each_transition().next().unwrap().1.inputs[0]),
            "a,!c,!a-b"
        );
    }
    for text in [MRPN.to_owned(), exported(MRPN, "--to toml").1] {
        assert_eq!(Run::of(&text, STRUCTURAL, "swap").marking(), "from: h1 | to: h2-o1");
        assert_eq!(bindings(&text), ["swap:o1:h1:h2", "swap:o1:h2:h1"]);
    }
    assert!(
        remarks(&document(MRPN))[0].contains("collective") && remarks(&document(RPN)).is_empty()
    );
}

#[test]
fn an_error_in_a_simulators_file_names_its_line() {
    let table = [
        (
            RPN,
            "<source>left<",
            "<source>lift<",
            "11: this arrow names `lift`, which is neither a place nor a transition",
        ),
        (
            RPN,
            "<name>bind</name>",
            "<name>bind</name><guard/>",
            "8: <guard> is not understood in <transition>",
        ),
        (
            RPN,
            "<totalBonds><bond><token>b",
            "<totalBonds><bond><token>z",
            "22: the token `z` is in no place",
        ),
        (RPN, "</places>", "</place>", "6: this is not well-formed XML"),
        (MRPN, "<id>y</id><type>h</type>", "<id>y</id>", "12: the variable `y` has no type"),
    ];
    for (text, old, new, error) in table {
        let found = errors("n.xml", crate::own::edited(text, &[(old, new)]));
        assert!(found[0].starts_with(error), "{found:?}");
    }
}

#[test]
fn two_tokens_on_one_input_arc_must_not_have_a_bond_that_its_label_lacks() {
    let converted = exported(UNLISTED, "--to toml").1;
    assert!(converted.contains("!a-b"), "{converted}");
    for text in [UNLISTED, &converted] {
        let run = Run::of(text, STRUCTURAL, "");
        assert_eq!(run.forward(), "move:a1:b2");
        assert_eq!(run.why_not("move:a1:b1"), "a1-b1 must not be in from");
    }
}

#[test]
fn an_mrpn_file_keeps_its_default_mode_and_its_note_names_the_simulators_own() {
    let document = document(UNLISTED);
    assert_eq!(document.choice.mode(), STRUCTURAL);
    assert!(remarks(&document)[0].contains("--semantics collective"));
}

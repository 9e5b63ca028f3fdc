//! Damaged text and random keys never cause a panic.

mod keys;
mod parts;

use proptest::prelude::*;
use rpnstep::internals::file::{Findings, Origin, Source, builtin};
use rpnstep::internals::format::recovery::Recovery;
use rpnstep::internals::format::{goal, lp, rule, toml};
use rpnstep::internals::lockstep::{Coloured, Lockstep};
use rpnstep::{Mode, Variant};

use crate::own::{FIGURE2, read_own, report};
use crate::support::generate::config;
use crate::support::tally::{Tally, check_counting};
use crate::support::*;

const PIECES: &[&str] = &[
    "[",
    "]",
    "{",
    "}",
    "(",
    ")",
    "\"",
    "'",
    "\"\"\"",
    "=",
    ",",
    ".",
    "-",
    "!",
    ":",
    ";",
    ":-",
    "%*",
    "*%",
    "#",
    "\n",
    "\r",
    "\\",
    "\\u",
    " ",
    "\t",
    "é",
    "e\u{301}",
    "漢",
    "\u{feff}",
    "\u{1b}",
    "“",
    "–",
    "0",
    "-1",
    "99999999999999999999",
    "True",
    "_",
    "a",
    "p1",
    "t1",
    "not",
    "at = 9",
    "format = 1",
    "(*",
    "`",
    "<",
    "&#0;",
    "</arc>",
    "fn _ =>",
    " op ",
    "~",
    "::",
];

/// `text` with a few changes, most of which put in one of `pieces`.
fn mutated(text: &str, pieces: &[&str], seed: u64) -> Vec<u8> {
    let (mut random, mut bytes) = (fastrand::Rng::with_seed(seed), text.as_bytes().to_vec());
    for _ in 0..random.usize(1..5) {
        let at = random.usize(..=bytes.len());
        let range = at..(at + random.usize(..12)).min(bytes.len());
        let from = random.usize(..=bytes.len());
        let new = match random.u8(..8) {
            0 => vec![random.u8(..)],
            1 => Vec::new(),
            2 => bytes[from..(from + 30).min(bytes.len())].to_vec(),
            _ => random.choice(pieces).unwrap().as_bytes().to_vec(),
        };
        bytes.splice(if random.bool() { at..at } else { range }, new);
    }
    bytes
}

fn is_explained(findings: Findings) {
    let shown = findings.render(false);
    assert!(shown.starts_with("error: ") && !findings.headline().is_empty());
    assert!(!shown.contains(|c: char| c.is_control() && c != '\n'));
}

/// Every parser gets the same bytes.
fn survives(bytes: &[u8]) {
    for file in ["n.toml", "n.lp", "n"] {
        match read(file, bytes) {
            Ok(document) => Mode::ALL.iter().chain(&[COLLECTIVE]).for_each(|&mode| {
                assert_eq!(
                    Run(Lockstep::new(document.net.clone(), mode, Variant::Corrected))
                        .differences(),
                    [""; 0]
                )
            }),
            Err(findings) => is_explained(findings),
        }
    }
    match read_own(bytes).and_then(|own| own.matched(&net("@figure2"), STRUCTURAL)) {
        Ok((matched, _)) => {
            report(&Lockstep::new(net("@figure2"), STRUCTURAL, Coloured::User(matched)), 10);
        }
        Err(findings) => is_explained(findings),
    }
    let Ok(source) = Source::from_reader(&Origin::Stdin, bytes) else { return };
    let net = net("@figure1");
    let failures = [
        toml::read_run(&source).err(),
        goal::from_constraints(&net, &source).err(),
        goal::parse(&net, &source.text).err(),
        rule::given(&source.text).err(),
    ];
    failures.into_iter().flatten().for_each(is_explained);
    Recovery::parse(&source.text);
}

fn samples() -> Vec<String> {
    let mut facts = Vec::new();
    lp::write(&mut facts, &document("@ring")).unwrap();
    let xml = outcome(rpnstep("export - --to cpn").write_stdin(FIGURE2)).1;
    let others = [
        FIGURE2,
        builtin::text("water").unwrap(),
        builtin::text("pairs").unwrap(),
        include_str!("../../nets/custom.toml"),
        include_str!("../../nets/format-1-cues/net.toml"),
        include_str!("../../nets/format-1-claims/net.toml"),
        include_str!("../../nets/format-1-rule/net.toml"),
        include_str!("../../nets/format-1-rule/run.toml"),
        include_str!("../../nets/simulators/single.xml"),
        include_str!("../../nets/simulators/typed.xml"),
        &xml,
        builtin::text("fork").unwrap(),
        builtin::STARTER,
        include_str!("../../nets/format-1-collective/net.toml"),
        include_str!("../../nets/simulators/unlisted-bond.xml"),
        AWKWARD,
        include_str!("../../nets/format-1/run.toml"),
        include_str!("../../nets/format-1/recovery.toml"),
        ":- not holds(p5,a,3).\n:- not holdsbonds(p5,a,b,3).\ntime(0..3).",
        "p5: a-b, !c; p6: c",
    ];
    others.map(str::to_owned).into_iter().chain([String::from_utf8(facts).unwrap()]).collect()
}

/// It has every word and sign.
const RULE: &str = "out(t) & out(u) meets cyclic - in(t) and not (on_cycle(t) or same_cycle(t, u)) \
    or empty pre(t) + absent(u) - post(u) & effect(t) and (structural or co or not flow)";

#[test]
fn a_damaged_rule_gives_a_relation_or_is_explained() {
    let words: Vec<_> = rule::words().map(|word| format!(" {word} ")).collect();
    let pieces: Vec<_> = words.iter().map(String::as_str).chain(PIECES.iter().copied()).collect();
    let net = net("@figure4");
    let read = Tally::at_least(1, "rules that were read");
    let refused = Tally::at_least(50, "rules that were refused");
    check_counting(20_000, any::<u64>().no_shrink(), &[&read, &refused], |seed| {
        match rule::given(&String::from_utf8_lossy(&mutated(RULE, &pieces, seed))) {
            Ok(rule) => {
                read.count();
                prop_assert_eq!(&rule::given(rule.text()).unwrap(), &rule);
                prop_assert!(net.with_rule(rule).custom().is_some());
            }
            Err(findings) => {
                refused.count();
                prop_assert!(findings.diagnostics[0].help.is_some());
                is_explained(findings);
            }
        }
        Ok(())
    });
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn damaged_text_is_read_or_explained(sample in prop::sample::select(samples()), seed: u64) {
        survives(&mutated(&sample, PIECES, seed));
    }
}

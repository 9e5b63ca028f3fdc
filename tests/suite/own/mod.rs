//! A user's own coloured net: its ML, its engine, its files, and stepping it.

mod binding;
mod blame;
mod brute_force;
mod correspondence;
mod files;
mod judged;
mod ml;
mod objections;
mod samples;
mod screen;
mod sml;
mod sml_types;
mod table;
mod typing;
mod wild;

use std::sync::Arc;

use rpnstep::Mode;
use rpnstep::internals::explore::{Progress, Report, Scope, verify};
use rpnstep::internals::file::{Findings, Origin, Source};
use rpnstep::internals::format::coloured::ColouredDocument;
use rpnstep::internals::lockstep::{Coloured, Lockstep};
use rpnstep::internals::ml::{Machine, Program, Value};
use rpnstep::internals::user_cpn::{self, Bag, Engine};

use crate::support::*;
pub use samples::exported;

pub const FIGURE2: &str = include_str!("../../nets/paper-style/figure2.cpn.toml");

pub fn read_own(text: impl AsRef<[u8]>) -> Result<ColouredDocument, Findings> {
    let origin = Origin::File("own".into());
    let source = Source::from_reader(&origin, text.as_ref());
    ColouredDocument::parse(source.map_err(|error| Findings::unreadable(&origin, error))?, None)
}

pub fn own(text: &str) -> ColouredDocument {
    read_own(text).unwrap_or_else(|findings| panic!("{findings}"))
}

pub fn own_errors(text: &str) -> Vec<String> {
    messages(&read_own(text).expect_err("the net is refused"))
}

/// Each as `line: message; help`.
pub fn objections(document: &ColouredDocument) -> Vec<String> {
    messages(&document.source.findings(document.objections()))
}

/// A file under `tests/nets`.
pub fn sample(path: &str) -> ColouredDocument {
    let origin = Origin::File(format!("tests/nets/{path}").into());
    ColouredDocument::open(&origin, None).unwrap_or_else(|findings| panic!("{findings}"))
}

/// The exit code of a command, and its one JSON object.
pub fn answer(arguments: &str) -> (i32, serde_json::Value) {
    let (code, out, err) = outcome(&mut rpnstep(&format!("{arguments} --json")));
    (code, serde_json::from_str(&out).expect(&err))
}

/// The tokens in the place `q`, once the first transition has fired with its one binding.
pub fn put_in_q(document: &ColouredDocument) -> String {
    let net = &document.net;
    let mut engine = Engine::new(net.clone());
    let t = net.transitions().next().unwrap();
    let mut bindings = Vec::new();
    engine.each_binding(t, |binding| bindings.push(binding.clone())).unwrap();
    assert_eq!(bindings.len(), 1);
    engine.fire(engine.effect(t, &bindings[0]).unwrap());
    let q = net.places().find(|&place| net.place_name(place) == "q").unwrap();
    Value::sum(net.tokens(engine.held(q)))
}

pub fn beside(rpn: &str, mode: Mode, text: &str) -> Lockstep {
    let net = net(rpn);
    let (matched, _) =
        own(text).matched(&net, mode).unwrap_or_else(|findings| panic!("{findings}"));
    Lockstep::new(net, mode, Coloured::User(matched))
}

pub fn report(pair: &Lockstep, most: usize) -> Report {
    verify(pair, Scope::states(most), &Progress::default())
}

/// `text` with each first string replaced by the second. Each must be there.
#[track_caller]
pub fn edited(text: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(text.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    })
}

/// The value as it is written, or else why there is none.
pub fn evaluate(program: &Program, text: &str) -> Result<String, String> {
    let compiled = program.expression(text).map_err(|problems| problems[0].issue.to_string())?;
    let value = compiled.unwrap().compiled.evaluate(std::iter::empty(), &mut Machine::default());
    value.map(|value| value.to_string()).map_err(|failure| failure.to_string())
}

pub fn program(declarations: &str) -> Program {
    let mut program = Program::new();
    program.declare(&declarations.into(), &mut |_| unreachable!("no test uses a file here"));
    for (declared, _) in program.declarations(&[]) {
        assert_eq!(declared.problems, [], "{}", declared.text());
    }
    program
}

/// The markings, the enabled bindings in them all, and the markings that enable none.
pub fn state_space(net: &Arc<user_cpn::Net>) -> (usize, usize, usize) {
    let marking =
        |engine: &Engine| net.places().map(|place| engine.held(place)).collect::<Vec<Bag>>();
    let mut open = vec![Engine::new(net.clone())];
    let (mut seen, mut edges, mut dead) =
        (std::collections::HashSet::from([marking(&open[0])]), 0, 0);
    while let Some(engine) = open.pop() {
        let before = edges;
        for t in net.transitions() {
            let found = engine.each_binding(t, |binding| {
                let mut next = engine.clone();
                next.fire(engine.effect(t, binding).unwrap());
                edges += 1;
                open.extend(seen.insert(marking(&next)).then_some(next));
            });
            found.unwrap();
        }
        dead += usize::from(edges == before);
    }
    (seen.len(), edges, dead)
}

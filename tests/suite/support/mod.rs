//! What the tests share.

pub mod families;
pub mod generate;
pub mod plain;
pub mod pty;
pub mod screen;
pub mod tally;

use std::path::Path;
use std::sync::Arc;

use rpnstep::internals::file::{Findings, Lines, Origin, Source};
use rpnstep::internals::format::document::Document;
use rpnstep::internals::lockstep::Lockstep;
use rpnstep::internals::net::{HistoryId, Net, Step, StepName};
use rpnstep::internals::words::Notation;
use rpnstep::{Dependence, Mode, Variant};

pub const BACKTRACKING: Mode = Mode::Backtracking;
pub const STRUCTURAL: Mode = Mode::Causal(Dependence::Structural);
pub const MARKING: Mode = Mode::Causal(Dependence::Marking);
pub const CO: Mode = Mode::Causal(Dependence::Co);
pub const FLOW: Mode = Mode::Causal(Dependence::Flow);
pub const CUSTOM: Mode = Mode::Causal(Dependence::Custom);
pub const OUT_OF_CAUSAL: Mode = Mode::OutOfCausal;
pub const COLLECTIVE: Mode = Mode::Collective;

pub const AWKWARD: &str = include_str!("../../nets/awkward-names.toml");

pub fn read(file: &str, bytes: &[u8]) -> Result<Document, Findings> {
    let origin = Origin::File(file.into());
    Document::parse(
        Source::from_reader(&origin, bytes)
            .map_err(|error| Findings::unreadable(&origin, error))?,
    )
}

/// `@name`, or the text of a net.
pub fn document(net: &str) -> Document {
    let read = if net.starts_with('@') {
        Document::open(&Path::new(net).into())
    } else {
        read("net", net.as_bytes())
    };
    read.unwrap_or_else(|findings| panic!("{findings}"))
}

pub fn net(text: &str) -> Arc<Net> {
    document(text).net
}

/// Each message as `line: message; help`.
pub fn messages(findings: &Findings) -> Vec<String> {
    let lines = Lines::new(&findings.text);
    let line = |span: &std::ops::Range<usize>| format!("{}: ", lines.number(span.start));
    findings
        .diagnostics
        .iter()
        .map(|found| found.span.as_ref().map(line).unwrap_or_default() + &found.summary())
        .collect()
}

pub fn errors(file: &str, bytes: impl AsRef<[u8]>) -> Vec<String> {
    messages(&read(file, bytes.as_ref()).expect_err("the net is refused"))
}

pub fn remarks(document: &Document) -> Vec<String> {
    messages(&document.source.findings(document.remarks.clone()))
}

/// The cells of each row under the header.
pub fn tsv_rows(text: &str) -> Vec<Vec<&str>> {
    text.lines().skip(1).map(|row| row.split('\t').collect()).collect()
}

pub fn rpnstep(arguments: &str) -> assert_cmd::Command {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_rpnstep"));
    command.args(shell_words(arguments));
    command
}

/// Splits at spaces, but not between single quotes.
fn shell_words(line: &str) -> Vec<&str> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(
            |(at, part)| if at % 2 == 1 { vec![part] } else { part.split_whitespace().collect() },
        )
        .collect()
}

/// The exit code, standard output and standard error.
pub fn outcome(command: &mut assert_cmd::Command) -> (i32, String, String) {
    let output = command.output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

/// Both nets after some steps, asked by name.
pub struct Run(pub Lockstep);

impl Run {
    /// The nets must correspond after every step.
    pub fn of(text: &str, mode: Mode, steps: &str) -> Self {
        let mut run = Self::variant(text, mode, Variant::Corrected, "");
        for step in StepName::list(steps) {
            run.0.play(&step.into()).unwrap_or_else(|halt| panic!("{halt:?}"));
            assert_eq!(run.differences(), [""; 0], "after {step}");
        }
        run
    }

    pub fn variant(text: &str, mode: Mode, variant: Variant, steps: &str) -> Self {
        let mut pair = Lockstep::new(net(text), mode, variant);
        StepName::list(steps).for_each(|step| _ = pair.play(&step.into()).unwrap());
        Self(pair)
    }

    fn notation(&self) -> Notation<'_> {
        Notation::plain(self.0.net())
    }

    fn t(&self, name: &str) -> HistoryId {
        self.0.histories().named(name).unwrap()
    }

    fn names(&self, steps: &[Step], forward: bool) -> String {
        let going = steps.iter().filter(|step| step.is_forward() == forward);
        going.map(|&step| self.notation().step(step)).collect::<Vec<_>>().join(" ")
    }

    pub fn forward(&self) -> String {
        self.names(&self.0.clone().enabled().rpn, true)
    }

    pub fn reverse(&self) -> String {
        self.names(&self.0.clone().enabled().rpn, false)
    }

    pub fn why_not(&self, step: &str) -> String {
        self.notation().refusal(&self.0.clone().play(&step.into()).unwrap_err().refusal)
    }

    /// The places that hold something, as `p1: a-b, c | p2: d`.
    pub fn marking(&self) -> String {
        let net = self.0.net();
        let places = net
            .places
            .iter()
            .zip(self.0.rpn().marking.by_place(net))
            .filter(|(_, held)| !held.is_empty());
        places
            .map(|(name, held)| format!("{name}: {}", self.notation().molecules(&held, ", ")))
            .collect::<Vec<_>>()
            .join(" | ")
    }

    pub fn history(&self, t: &str) -> &[usize] {
        self.0.rpn().history.indices(self.t(t))
    }

    pub fn triples(&self, t: &str) -> Vec<(i32, i32, i32)> {
        self.0.side().triples(self.t(t)).unwrap()
    }

    pub fn counter(&self, t: &str, u: &str) -> i32 {
        self.0.side().counter(self.t(t), self.t(u)).unwrap()
    }

    pub fn differences(&self) -> Vec<String> {
        let enabled = self.0.clone().enabled();
        let differences: Vec<_> = self
            .0
            .differences(&enabled)
            .map(|each| self.notation().difference(self.0.mode(), &each).to_string())
            .collect();
        assert_eq!(differences.is_empty(), self.0.corresponds(&enabled));
        differences
    }
}

//! Asking a user's program for the relation of a net, or for its translation.

use std::sync::Arc;

use crate::explore::Progress;
use crate::explore::hunt::{Mishap, PROGRAM_ALLOWANCE, Program, Shape, Trouble};
use crate::file::{Diagnostic, Findings, Origin, ReadError, Source};
use crate::format::coloured::ColouredDocument;
use crate::format::document::Document;
use crate::format::specimen::Translation;
use crate::format::toml::write::net_text;
use crate::lockstep::Matched;
use crate::net::{Dependent, Draft, Mode, Word};
use crate::shell::{self, Ending, Ran};

/// With this exit code a program skips a net, as it does for `git bisect run`.
const SKIP: i32 = 125;

pub(super) enum NoAnswer {
    Skip,
    Cancelled,
    Mishap(Mishap),
}

/// A program that has ended well.
struct Printed {
    program: Program,
    source: Source,
    errors: String,
}

impl Printed {
    fn unreadable(&self, findings: &Findings) -> NoAnswer {
        let errors = self.errors.clone();
        NoAnswer::Mishap(Mishap { program: self.program, trouble: unreadable(findings), errors })
    }
}

fn unreadable(findings: &Findings) -> Trouble {
    let first = findings.diagnostics.first().map(Diagnostic::summary).unwrap_or_default();
    let has_line = findings.diagnostics.iter().any(|error| error.span.is_some());
    Trouble::Unreadable { first, at_lines: has_line.then(|| findings.to_string()) }
}

fn run(
    program: Program,
    command: &str,
    net: &Document,
    progress: &Progress,
) -> Result<Printed, NoAnswer> {
    let mishap = |trouble, errors| NoAnswer::Mishap(Mishap { program, trouble, errors });
    let ran =
        shell::run(command, net_text(net).into(), PROGRAM_ALLOWANCE, || progress.is_stopped());
    let Ran { ending, output, errors } =
        ran.map_err(|error| mishap(Trouble::NoShell(error.to_string()), String::new()))?;
    match ending {
        Ending::Exited(0) => {}
        Ending::Exited(SKIP) => return Err(NoAnswer::Skip),
        Ending::Cancelled => return Err(NoAnswer::Cancelled),
        _ => return Err(mishap(Trouble::Ended(ending), errors)),
    }
    let origin = Origin::File("its output".into());
    match Source::from_reader(&origin, &output[..]) {
        Ok(source) => Ok(Printed { program, source, errors }),
        Err(ReadError::Empty) => Err(mishap(Trouble::PrintedNothing, errors)),
        Err(error) => Err(mishap(unreadable(&Findings::unreadable(&origin, error)), errors)),
    }
}

/// `plain` is the net of `shape`. The same is returned with the pairs that `command` prints.
pub(super) fn relation_of(
    command: &str,
    shape: &Shape,
    plain: &Document,
    progress: &Progress,
) -> Result<Document, NoAnswer> {
    let printed = run(Program::Relation, command, plain, progress)?;
    let refuse = |errors| printed.unreadable(&printed.source.findings(errors));
    let pairs: Vec<[String; 2]> = serde_json::from_str(&printed.source.text).map_err(|error| {
        let help = r#"print a JSON list of pairs, such as [["t1", "t2"]]"#;
        refuse(vec![Diagnostic::general(error).with_help(help)])
    })?;
    let words = pairs.iter().map(|pair| pair.each_ref().map(|name| Word::new(name, 0..0)));
    let draft = Draft { dependent: Some(Dependent::Pairs(words.collect())), ..shape.draft() };
    Document::generated(draft, Mode::CUSTOM.into()).map_err(|findings| {
        let errors = findings.diagnostics.into_iter().filter(Diagnostic::is_error);
        refuse(errors.map(|error| Diagnostic { span: None, ..error }).collect())
    })
}

/// `kept` gets what `command` prints, even if that does not run.
pub(super) fn translation_of(
    command: &str,
    document: &Document,
    kept: &mut Option<Translation>,
    progress: &Progress,
) -> Result<Arc<Matched>, NoAnswer> {
    let printed = run(Program::Translator, command, document, progress)?;
    let kept = kept.insert(Translation { text: printed.source.text.clone(), running: None });
    let refuse = |findings| printed.unreadable(&findings);
    let coloured = ColouredDocument::parse(printed.source.clone(), None).map_err(refuse)?;
    let (matched, _) = coloured.matched(&document.net, document.choice.mode()).map_err(refuse)?;
    kept.running = Some(coloured);
    Ok(matched)
}

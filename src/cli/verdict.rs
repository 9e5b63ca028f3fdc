//! The lines that several commands print alike about a verdict.

use std::io::{self, Write};

use super::outcome::{Exit, Failure, Outcome, say};
use super::watch::was_interrupted;
use crate::explore::Truth;
use crate::file::{Diagnostic, Lines, escape};
use crate::format::coloured::{ColouredDocument, cpn_toml};
use crate::format::document::Document;
use crate::lockstep::{
    Agreement, Divergence, Gaps, Objection, Proposal, Stop, Stopped, Subject, Verdict,
};
use crate::net::Mode;
use crate::words::Notation;
use crate::words::explain::rules;
use crate::words::findings::{Finding, some_of};
use crate::words::user::Pointer;
use crate::workbench::Workbench;

/// Places of one kind mostly share a colour set, so a few of them show what is wrong with all.
const MOST_MISFITS: usize = 3;

impl From<&Verdict> for Exit {
    fn from(verdict: &Verdict) -> Self {
        match verdict.agreement {
            Agreement::Agrees => Exit::Yes,
            Agreement::Diverges => Exit::No,
            Agreement::NotKnown => Exit::Limit,
        }
    }
}

impl From<Truth> for Exit {
    fn from(truth: Truth) -> Self {
        match truth {
            Truth::Holds => Exit::Yes,
            Truth::Fails => Exit::No,
            Truth::Unknown => Exit::Limit,
        }
    }
}

/// Does `task` for each net or mode, and returns the greatest result. Bad input is reported and the
/// command goes on. Output that fails ends it, and so does Ctrl-C.
pub fn in_turn<T>(all: impl IntoIterator<Item = T>, mut task: impl FnMut(T) -> Outcome) -> Outcome {
    let mut exit = Exit::Yes;
    let mut left = all.into_iter();
    while let Some(each) = left.next() {
        let result = match task(each) {
            Ok(result) => result,
            Err(Failure::Closed(result)) => {
                let of_the_rest = if left.next().is_some() { Exit::Limit } else { Exit::Yes };
                return Err(Failure::Closed(exit.max(result).max(of_the_rest)));
            }
            Err(failure @ Failure::Output(_)) => return Err(failure),
            Err(failure) => failure.report(),
        };
        exit = exit.max(result);
        if was_interrupted() {
            break;
        }
    }
    Ok(exit)
}

pub fn print_line(out: &mut dyn Write, heading: &str, text: &str) -> io::Result<()> {
    writeln!(out, "  {heading:13}{}", escape(text))
}

pub fn print_findings(out: &mut dyn Write, findings: &[Finding]) -> io::Result<()> {
    for (heading, text) in findings {
        print_line(out, heading, text)?;
    }
    Ok(())
}

pub fn print_not_compared(out: &mut dyn Write, subject: &Subject) -> io::Result<()> {
    let names = Notation::plain(&subject.net).not_compared(subject);
    if names.is_empty() {
        return Ok(());
    }
    print_line(out, "not compared", &some_of(names))?;
    for misfit in subject.gaps().into_iter().flat_map(Gaps::misfits).take(MOST_MISFITS) {
        print_line(out, "", &Notation::plain(&subject.net).misfit(&misfit))?;
    }
    Ok(())
}

/// The mode, and which coloured net runs if it is not the corrected one.
pub fn rules_of(bench: &Workbench, subject: &Subject) -> String {
    match bench.coloured() {
        Some(user) => format!("{}, {}", rules(subject), user.source.origin.label()),
        None => rules(subject),
    }
}

/// What a search's answer starts with.
pub fn title(bench: &Workbench, subject: &Subject) -> String {
    format!("{} ({})", bench.document().source.origin.label(), rules_of(bench, subject))
}

/// The same for a search of the reversing net alone.
pub fn title_alone(document: &Document, mode: Mode) -> String {
    format!("{} ({mode})", document.source.origin.label())
}

/// What a search has to say of the coloured net, besides its headline.
pub fn print_comparison(
    out: &mut dyn Write,
    user: Option<&ColouredDocument>,
    verdict: &Verdict,
    divergence: Option<&Divergence>,
) -> io::Result<()> {
    let subject = &verdict.subject;
    print_not_compared(out, subject)?;
    print_proposal(out, user, subject)?;
    if let Some(divergence) = divergence {
        print_divergence(out, user, subject, divergence)?;
    }
    print_objections(out, user, &verdict.objections)
}

/// Says which item of the scenario could not be played, unless it was a step typed after those.
pub fn locate(bench: &Workbench, stopped: &Stopped) {
    if let Some(scenario) = bench.scenario()
        && stopped.item < scenario.steps.len()
    {
        let name = escape(&scenario.name);
        say(format_args!(
            "note: that is item {} of the steps of scenario {name}",
            stopped.item + 1
        ));
    }
}

/// Says why the run could not be played.
pub fn stopped(bench: &Workbench, stopped: &Stopped) -> Exit {
    say(format_args!("error: {}", Notation::plain(&bench.document().net).stop(&stopped.why)));
    locate(bench, stopped);
    match &stopped.why {
        Stop::Halt(halt) if halt.refusal.is_unknown() => Exit::BadInput,
        _ => Exit::No,
    }
}

/// Each has its line, and its help below it.
pub fn print_objections(
    out: &mut dyn Write,
    user: Option<&ColouredDocument>,
    objections: &[Objection],
) -> io::Result<()> {
    let Some(user) = user else { return Ok(()) };
    let lines = Lines::new(&user.source.text);
    for Diagnostic { message, help, span, .. } in user.spell(objections) {
        let line = lines.number(span.unwrap_or_default().start);
        print_line(out, "objection", &format!("line {line}, {message}"))?;
        print_line(out, "", &format!("help: {}", help.unwrap_or_default()))?;
    }
    Ok(())
}

/// In a user's net, it also gives the line to look at.
fn print_divergence(
    out: &mut dyn Write,
    user: Option<&ColouredDocument>,
    subject: &Subject,
    divergence: &Divergence,
) -> io::Result<()> {
    for line in Notation::plain(&subject.net).divergence(subject.mode, divergence) {
        writeln!(out, "{}", escape(&line))?;
    }
    let Some(user) = user else { return Ok(()) };
    let Some(spot) = &divergence.spot else { return Ok(()) };
    let mut place = user.source.origin.label();
    if let Some(line) = user.line(spot) {
        place = format!("line {line} of {place}");
    }
    let text = match Pointer::to(Notation::plain(&subject.net), spot) {
        Pointer::Name(name) => format!("{name}, in {place}"),
        Pointer::Lack(lack) => format!("{place}: {lack}"),
    };
    print_line(out, "look at", &text)
}

/// The lines of a `[correspondence]` table with which more would be compared.
fn print_proposal(
    out: &mut dyn Write,
    user: Option<&ColouredDocument>,
    subject: &Subject,
) -> io::Result<()> {
    let Some(user) = user else { return Ok(()) };
    let Some(proposal) = subject.gaps().and_then(Gaps::proposal) else { return Ok(()) };
    let file = user.table_file().unwrap_or_else(|| user.source.origin.label());
    let (advice, table) = match &proposal {
        Proposal::Guess(table) => {
            (format!("check these guesses, and merge them into {file}:"), table)
        }
        Proposal::Pattern(table) => (
            format!(
                "add the places that your net lacks. One with another name needs a line in {file}:"
            ),
            table,
        ),
    };
    print_line(out, "to compare", &advice)?;
    for line in cpn_toml::table(table).lines() {
        writeln!(out, "    {}", escape(line))?;
    }
    Ok(())
}

//! Errors, and where in a text they are.

use std::fmt;

use crate::file::{Diagnostic, Findings, Lines};
use crate::lockstep::{Halt, Stop};
use crate::net::Net;
use crate::words::Notation;

/// What can go wrong. Each variant prints as a message for a person.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The net cannot be read or is not well-formed. The message has every error with its line.
    #[error("{0}")]
    BadNet(String),
    /// The net has no place, transition, base or bond of that name.
    #[error("{0}")]
    UnknownName(String),
    /// The step is not enabled in the reversing net, or names an outcome that does not exist.
    #[error("{0}")]
    NotEnabled(String),
    /// The net cannot run in that mode, or its tokens have no past there.
    #[error("{0}")]
    NoMode(String),
    /// A rule, or a file, a text or a goal that was given to a [`Workbench`](crate::Workbench), has errors.
    #[error("{0}")]
    BadInput(Problems),
    /// A cue of a scenario calls a step refused that is enabled.
    #[error("{0}")]
    WrongCue(String),
    /// An inscription of a coloured net has no value, so the net cannot be analysed.
    #[error("{0}")]
    Fault(String),
    /// The format cannot hold the net, or the file was not written.
    #[error("{0}")]
    NotExported(String),
    /// No standing execution has that index.
    #[error("{0}")]
    NoExecution(String),
    /// A [`Hunt`](crate::Hunt) is too large, makes no sense in its mode, or has a command that does not start.
    #[error("{0}")]
    NoHunt(String),
}

/// The errors in one text. They print as the commands show them, each with its line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problems {
    all: Vec<Problem>,
    shown: String,
}

/// One error in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The text's file. One that was given as a string is called `net`, `goal` or `rule`.
    pub file: String,
    /// It counts from 1, and is `None` for an error about the text as a whole.
    pub line: Option<usize>,
    /// The character in that line, counted from 1.
    pub column: Option<usize>,
    /// What is wrong.
    pub message: String,
    /// How it might be mended.
    pub help: Option<String>,
}

impl Problems {
    /// They are in the order of the text.
    pub fn all(&self) -> &[Problem] {
        &self.all
    }
}

impl fmt::Display for Problems {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.shown)
    }
}

pub(super) fn bad_net(findings: Findings) -> Error {
    Error::BadNet(findings.to_string())
}

pub(super) fn bad_input(mut findings: Findings) -> Error {
    findings.diagnostics.retain(Diagnostic::is_error);
    let lines = Lines::new(&findings.text);
    let mut all = Vec::new();
    for Diagnostic { message, help, span, .. } in &findings.diagnostics {
        let position = span.as_ref().map(|span| lines.position(span.start));
        all.push(Problem {
            file: findings.origin.to_string(),
            line: position.map(|(line, _)| line + 1),
            column: position.map(|(_, column)| column + 1),
            message: message.clone(),
            help: help.clone(),
        });
    }
    Error::BadInput(Problems { all, shown: findings.to_string() })
}

pub(super) fn halted(net: &Net, halt: &Halt) -> Error {
    let message = Notation::plain(net).halt(halt);
    if halt.refusal.is_unknown() { Error::UnknownName(message) } else { Error::NotEnabled(message) }
}

pub(super) fn stopped(net: &Net, stop: &Stop) -> Error {
    let message = Notation::plain(net).stop(stop);
    match stop {
        Stop::Halt(halt) => halted(net, halt),
        Stop::NoReplay(..) => Error::NotEnabled(message),
        Stop::NoMode(_) => Error::NoMode(message),
        Stop::NotRefused(..) => Error::WrongCue(message),
    }
}

pub(super) fn not_exported(why: impl fmt::Display) -> Error {
    Error::NotExported(why.to_string())
}

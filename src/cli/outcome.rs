//! How a command ends: its exit code, and what it says on standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};

use clap::error::{ContextKind, ContextValue};

use crate::file::{Findings, escape};

/// A command that takes several nets exits with the greatest of their results, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Yes,
    Limit,
    No,
    BadInput,
    /// The stepper was ended by this signal.
    Signal(u8),
}

impl Exit {
    pub fn code(self) -> u8 {
        match self {
            Exit::Yes => 0,
            Exit::No => 1,
            Exit::BadInput => 2,
            Exit::Limit => 3,
            Exit::Signal(signal) => 128 + signal,
        }
    }
}

pub enum Failure {
    Input(Findings),
    Message(String),
    Output(io::Error),
    /// The reader has left, as `head` does. The command ends quietly with what it knows by then.
    Closed(Exit),
}

pub type Outcome = Result<Exit, Failure>;

impl From<Findings> for Failure {
    fn from(findings: Findings) -> Self {
        Failure::Input(findings)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::BrokenPipe => Failure::Closed(Exit::Limit),
            _ => Failure::Output(error),
        }
    }
}

/// Prints an answer. It stays the answer even if nobody reads it.
pub fn answer(
    exit: Exit,
    out: &mut dyn Write,
    print: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Outcome {
    match print(out).and_then(|()| out.flush()).map_err(Failure::from) {
        Ok(()) => Ok(exit),
        Err(Failure::Closed(_)) => Err(Failure::Closed(exit)),
        Err(failure) => Err(failure),
    }
}

impl Failure {
    pub fn message(message: impl Display) -> Self {
        Failure::Message(message.to_string())
    }

    pub fn report(self) -> Exit {
        match self {
            Failure::Input(findings) => show(&findings),
            Failure::Message(message) => say(format_args!("error: {message}")),
            Failure::Closed(exit) => return exit,
            Failure::Output(error) => say(format_args!("error: cannot write the output: {error}")),
        }
        Exit::BadInput
    }
}

/// One line on standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn say(line: impl Display) {
    _ = writeln!(io::stderr(), "{}", escape(&line.to_string()));
}

pub fn show(findings: &Findings) {
    let set = |name| std::env::var_os(name).filter(|value| !value.is_empty());
    let colour = io::stderr().is_terminal()
        && set("NO_COLOR").is_none()
        && set("TERM").is_some_and(|term| term != "dumb");
    _ = io::stderr().write_all(findings.render(colour).as_bytes());
}

/// Prints help or a usage error, and exits.
pub fn usage(mut error: clap::Error) -> ! {
    if let Some(transition) = mistyped_reversal(&error) {
        let tip = format!("a reversal is written '_{}'", escape(&transition));
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    // clap quotes a bad argument as it is, so one with control characters goes through `say`.
    let has_control =
        std::env::args_os().any(|arg| arg.to_string_lossy().contains(char::is_control));
    if error.use_stderr() && has_control {
        for line in error.to_string().lines() {
            say(line);
        }
        std::process::exit(error.exit_code());
    }
    error.exit()
}

/// The `t1` of an argument `-t1`, which clap reads as the unknown option `-t`.
fn mistyped_reversal(error: &clap::Error) -> Option<String> {
    if error.kind() != clap::error::ErrorKind::UnknownArgument {
        return None;
    }
    let ContextValue::String(option) = error.get(ContextKind::InvalidArg)? else { return None };
    if option.starts_with("--") {
        return None;
    }
    let mut words = std::env::args_os().filter_map(|arg| arg.into_string().ok());
    let ends_in_digit = |word: &str| word.ends_with(|c: char| c.is_ascii_digit());
    let word = words.find(|word| word.starts_with(option) && ends_in_digit(word))?;
    word.strip_prefix('-').map(str::to_owned)
}

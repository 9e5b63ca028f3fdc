//! What a hunt can have against a net.

use std::time::Duration;

use crate::explore::laws::{Breach, Law};
use crate::lockstep::{Divergence, Verdict};
use crate::net::Move;
use crate::shell::{Allowance, Ending};

/// What a user's program gets for one net. It may print as much as a file may hold.
pub const PROGRAM_ALLOWANCE: Allowance =
    Allowance { time: Duration::from_secs(10), bytes: 8 << 20 };

#[derive(Clone, Debug)]
pub enum Fault {
    Breach(Law, Breach),
    /// The nets diverge, or else a strict hunt has met an objection or a part that is not compared.
    Translation(Box<Verdict>, Option<Divergence>),
    Program(Mishap),
}

/// A user's program has given no answer.
#[derive(Clone, Debug)]
pub struct Mishap {
    pub program: Program,
    pub trouble: Trouble,
    /// The end of its own error output.
    pub errors: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Program {
    Relation,
    Translator,
}

#[derive(Clone, Debug)]
pub enum Trouble {
    /// The system's reason why not even the shell has run.
    NoShell(String),
    Ended(Ending),
    PrintedNothing,
    /// The first error in its output on one line, and all of them at their lines, if they have any.
    Unreadable {
        first: String,
        at_lines: Option<String>,
    },
}

impl Fault {
    /// The steps that lead to it.
    pub fn trace(&self) -> Vec<Move> {
        match self {
            Fault::Breach(_, breach) => breach.trace.iter().copied().map(Move::from).collect(),
            Fault::Translation(_, Some(divergence)) => divergence.trace.clone(),
            Fault::Translation(_, None) | Fault::Program(_) => Vec::new(),
        }
    }

    /// Shrinking must not trade the fault that was found for one of another kind.
    pub fn is_like(&self, other: &Fault) -> bool {
        match (self, other) {
            (Fault::Breach(..), Fault::Breach(..)) => true,
            (Fault::Translation(_, one), Fault::Translation(_, other)) => {
                one.is_some() == other.is_some()
            }
            (Fault::Program(one), Fault::Program(other)) => one.program == other.program,
            _ => false,
        }
    }
}

impl Mishap {
    /// Whether the command itself may be wrong, whichever net it is given.
    pub fn is_no_start(&self) -> bool {
        match self.trouble {
            Trouble::NoShell(_) => true,
            Trouble::Ended(ending) => ending.is_no_start(),
            Trouble::PrintedNothing | Trouble::Unreadable { .. } => false,
        }
    }
}

//! What a hunt is asked.

use std::collections::BTreeSet;

use super::class::Class;
use super::ground::{Ground, NoGround, Shard, Supply};
use super::sweep::Swept;
use crate::explore::laws::Law;
use crate::explore::size::Size;
use crate::net::{Mode, Rule};
use crate::shell;
use crate::translate::Variant;

const USUAL_SIZE: Size = Size::new(4, 3, 4);

/// What should be true of every net.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Quarry {
    Law(Law),
    Agreement(Translator),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Translator {
    Generated(Variant),
    /// A command that prints the coloured net.
    Program {
        command: String,
        strictness: Strictness,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strictness {
    /// Objections, and parts that are not compared, are only counted.
    Lenient,
    Strict,
}

/// How the nets are reversed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reversing {
    Mode(Mode),
    Rule(Rule),
    /// A command that prints the dependent pairs.
    Program(String),
}

impl Reversing {
    pub fn mode(&self) -> Mode {
        match self {
            Reversing::Mode(mode) => *mode,
            Reversing::Rule(_) | Reversing::Program(_) => Mode::CUSTOM,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Hunt {
    pub quarry: Quarry,
    pub reversing: Reversing,
    pub ground: Ground,
    /// The bound on executions where the states never end.
    pub executions: usize,
}

#[derive(Debug, thiserror::Error)]
pub enum NoHunt {
    #[error("custom dependence needs --rule or --relation here, since each net is new")]
    NoRelation,
    #[error("{0} is undefined under collective reversing, where tokens have no past")]
    Undefined(Law),
    #[error(transparent)]
    Ground(#[from] NoGround),
    #[error("the command cannot be started: {0}")]
    Command(#[from] shell::NoCommand),
}

impl Hunt {
    /// The paper's theorems cover this many.
    pub const USUAL_EXECUTIONS: usize = 2;

    /// Among all the plain nets of the usual size.
    pub fn new(quarry: Quarry, reversing: Reversing) -> Self {
        let class = Class { most: USUAL_SIZE, features: BTreeSet::new() };
        let ground = Ground { class, supply: Supply::All, shard: Shard::WHOLE };
        Self { quarry, reversing, ground, executions: Self::USUAL_EXECUTIONS }
    }

    /// Whether every net before the one that failed was checked in full.
    pub fn proves_smallest(&self, swept: &Swept) -> bool {
        let Ground { supply, shard, .. } = self.ground;
        let has_checked_all =
            swept.limit.is_none() && swept.tally.bounded + swept.tally.skipped == 0;
        supply == Supply::All && shard.of == 1 && has_checked_all
    }

    /// The commands of the user's programs.
    fn commands(&self) -> Vec<&str> {
        let mut commands = Vec::new();
        if let Reversing::Program(command) = &self.reversing {
            commands.push(command.as_str());
        }
        if let Quarry::Agreement(Translator::Program { command, .. }) = &self.quarry {
            commands.push(command);
        }
        commands
    }

    /// Whether the order of a net's transitions could change the answer, as it can for any program or
    /// translation.
    pub fn heeds_order(&self) -> bool {
        matches!(self.quarry, Quarry::Agreement(_)) || !self.commands().is_empty()
    }

    pub fn admit(&self) -> Result<(), NoHunt> {
        if matches!(self.reversing, Reversing::Mode(mode) if mode.has_own_relation()) {
            return Err(NoHunt::NoRelation);
        }
        if let Quarry::Law(law) = self.quarry
            && law.is_about_causes()
            && self.reversing.mode().shares_histories()
        {
            return Err(NoHunt::Undefined(law));
        }
        for command in self.commands() {
            shell::check(command)?;
        }
        Ok(self.ground.admit()?)
    }

    /// The size to go up to if none is given. A user's program takes a while for each net.
    pub fn usual_size(&self) -> Size {
        let runs_program = !self.commands().is_empty();
        match self.ground.supply {
            Supply::Random { .. } => Size::new(8, 5, 8),
            Supply::All if runs_program => Size { transitions: 3, ..USUAL_SIZE },
            Supply::All => USUAL_SIZE,
        }
    }
}

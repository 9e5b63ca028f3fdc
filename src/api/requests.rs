//! What a search or a run is asked.

use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::explore::Allowed;
use crate::net::StepName;
use crate::workbench;

/// How far a search may go. At a limit it returns what it has shown so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    pub(super) of_every_search: workbench::Limits,
    pub(super) executions: Option<usize>,
}

impl Limits {
    /// It stores at most this many states, and at least one. Without this it stores up to 1,000,000, except
    /// that [`verify`](crate::Workbench::verify) keeps to short runs where the states never end.
    #[must_use]
    pub fn states(mut self, most: usize) -> Self {
        self.of_every_search.states = Some(most);
        self
    }

    /// It stops after this long. By default it has no such limit.
    #[must_use]
    pub fn time(mut self, most: Duration) -> Self {
        self.of_every_search.time = Some(most);
        self
    }

    /// [`verify`](crate::Workbench::verify) checks only the runs in which no transition ever has more
    /// executions standing. The least is 1. [`laws`](crate::Workbench::laws) does the same where it has
    /// to search whole states, and a [`Hunt`](crate::Hunt) where they never end.
    #[must_use]
    pub fn executions(self, most: usize) -> Self {
        Self { executions: Some(most.max(1)), ..self }
    }
}

/// What [`reach`](crate::Workbench::reach) is to find.
#[derive(Clone, Debug)]
pub struct Goal {
    pub(super) text: String,
    pub(super) after: Vec<StepName>,
    pub(super) allowed: Allowed,
    pub(super) shortest: bool,
}

impl Goal {
    /// What must, and must not, lie in some places, as in `p5: a-b, !c`. `;` is and, `|` is or, and `*` is
    /// some place.
    pub fn new(text: &str) -> Self {
        Self { text: text.to_owned(), after: Vec::new(), allowed: Allowed::Both, shortest: false }
    }

    /// The search starts from the state after these steps, as in `t1 t2 _t1`.
    #[must_use]
    pub fn after(self, steps: &str) -> Self {
        Self { after: names(steps), ..self }
    }

    /// The trace has no reversal.
    #[must_use]
    pub fn forward_only(self) -> Self {
        Self { allowed: Allowed::ForwardOnly, ..self }
    }

    /// The trace has only reversals.
    #[must_use]
    pub fn reverse_only(self) -> Self {
        Self { allowed: Allowed::ReverseOnly, ..self }
    }

    /// The search goes on until no shorter trace can exist.
    #[must_use]
    pub fn shortest(self) -> Self {
        Self { shortest: true, ..self }
    }
}

/// A run to play or to export. By default it has no step.
#[derive(Clone, Debug, Default)]
pub struct Script {
    pub(super) scenario: Option<PathBuf>,
    pub(super) steps: Vec<StepName>,
}

impl Script {
    /// These steps, as in `t1 t2 _t1`.
    pub fn steps(steps: &str) -> Self {
        Self::default().then(steps)
    }

    /// One of the net's scenarios by its name, or a saved run by its file. Its mode and its coloured net
    /// hold, unless the workbench was given others.
    pub fn scenario(name_or_file: impl AsRef<Path>) -> Self {
        Self { scenario: Some(name_or_file.as_ref().to_owned()), steps: Vec::new() }
    }

    /// The same, with these steps at its end.
    #[must_use]
    pub fn then(mut self, steps: &str) -> Self {
        self.steps.extend(names(steps));
        self
    }
}

fn names(steps: &str) -> Vec<StepName> {
    StepName::list(steps).map(StepName::from).collect()
}

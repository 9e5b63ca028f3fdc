//! What caused what in a run.

use std::fmt;

use super::error::Error;
use crate::format::question;
use crate::net::ExecutionId;
use crate::rpn::{self, Judgement, Lineage};
use crate::words::Notation;

/// The standing executions of a run, and their causes. The definitions are this project's own.
///
/// An execution's *load* is the bases of the molecules that it took. Its *direct causes* are the latest
/// earlier executions to have had each of those bases in their load, and the latest to have taken away
/// each item that it needs absent. An execution goes by its index in `H(t)`.
///
/// ```
/// use rpnstep::{Reversal, Script, Workbench};
///
/// let causes = Workbench::open("@figure3a")?.why(&Script::steps("t1 t2 t3 t4 t5"))?;
/// let third = &causes.executions()[2];
/// assert_eq!(third.load, ["a", "c"]);
/// assert_eq!((causes.past(3)?, causes.future(3)?), (vec![1, 2], vec![]));
///
/// // Structural dependence holds it back, though it has caused nothing.
/// assert_eq!(third.reversal, Reversal::HeldBack);
/// assert_eq!(causes.rollback(3)?.unwrap(), ["_t5", "_t4", "_t3"]);
/// assert_eq!(causes.steps("c")?, [2, 3]);
/// # Ok::<(), rpnstep::Error>(())
/// ```
pub struct Causes(pub(super) rpn::Causes);

/// One firing that has not been reversed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Execution {
    /// Its index in `H(t)`, counted from 1.
    pub index: usize,
    /// In a net with types, this is the whole name of a binding.
    pub transition: String,
    /// The bases of the molecules that it took when it fired, sorted.
    pub load: Vec<String>,
    /// The indices of its direct causes, ascending.
    pub causes: Vec<usize>,
    /// What the mode says to reversing it now.
    pub reversal: Reversal,
}

/// Whether an execution can be reversed, set against whether it has a consequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reversal {
    /// It has none, and can be reversed.
    Free,
    /// It has one, and cannot be reversed.
    Waits,
    /// It can be reversed in spite of a consequence.
    InSpite,
    /// It cannot be reversed, though it has no consequence.
    HeldBack,
    /// Its transition is irreversible.
    Irreversible,
}

impl Causes {
    /// They are listed oldest first.
    pub fn executions(&self) -> Vec<Execution> {
        self.0.executions().map(|k| self.execution(k)).collect()
    }

    fn execution(&self, k: ExecutionId) -> Execution {
        let causes = &self.0;
        let net = causes.net();
        Execution {
            index: k.number(),
            transition: net.transitions[causes.transition(k)].to_owned(),
            load: causes.load(k).map(|base| net.bases[base].to_owned()).collect(),
            causes: causes.direct_causes(k).into_iter().map(ExecutionId::number).collect(),
            reversal: match causes.judge(causes.mode(), k) {
                Judgement::Free => Reversal::Free,
                Judgement::Waits => Reversal::Waits,
                Judgement::InSpite => Reversal::InSpite,
                Judgement::HeldBack(_) => Reversal::HeldBack,
                Judgement::Irreversible => Reversal::Irreversible,
            },
        }
    }

    fn standing(&self, index: usize) -> Result<ExecutionId, Error> {
        question::execution(&self.0, index).map_err(|why| Error::NoExecution(why.to_string()))
    }

    /// The indices of an execution's causes, their causes, and so on, ascending.
    pub fn past(&self, index: usize) -> Result<Vec<usize>, Error> {
        Ok(Lineage::of(&self.0, self.standing(index)?).past().map(ExecutionId::number).collect())
    }

    /// The indices of all its consequences, ascending.
    pub fn future(&self, index: usize) -> Result<Vec<usize>, Error> {
        Ok(Lineage::of(&self.0, self.standing(index)?).future().map(ExecutionId::number).collect())
    }

    /// The reversals that undo an execution in this mode, ending with its own. It is `None` if none are
    /// found, which takes an irreversible transition or an improper state.
    pub fn rollback(&self, index: usize) -> Result<Option<Vec<String>>, Error> {
        let steps = self.0.rollback(self.standing(index)?, usize::MAX).ok();
        Ok(steps.map(|steps| Notation::plain(self.0.net()).steps(&steps)))
    }

    /// The steps that moved a base such as `a`, or that made or broke a bond such as `a-b`. Each is a
    /// position in the trace, counted from 1.
    pub fn steps(&self, item: &str) -> Result<Vec<usize>, Error> {
        let item = question::item(self.0.net(), item);
        let item = item.map_err(|why| Error::UnknownName(why.to_string()))?;
        Ok(self.0.steps_changing(item))
    }
}

impl fmt::Debug for Causes {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Causes").field(&self.executions()).finish()
    }
}

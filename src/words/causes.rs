//! What caused what, in words.

use super::findings::Finding;
use super::{Notation, counted, grouped, join, listed, set};
use crate::net::{ExecutionId, Mode, Step};
use crate::rpn::{Blocked, Causes, Judgement, Lineage, NoRollback, Tie, Via};

/// A line names at most this many executions or bases.
const MOST_NAMED: usize = 8;

/// Spells the executions of one run.
#[derive(Clone, Copy)]
pub struct Telling<'a> {
    pub causes: &'a Causes,
    pub notation: Notation<'a>,
}

impl Telling<'_> {
    pub fn transition(self, k: ExecutionId) -> String {
        self.notation.transition(self.causes.transition(k)).into_owned()
    }

    /// As in `3 t3`.
    pub fn execution(self, k: ExecutionId) -> String {
        format!("{} {}", k.number(), self.transition(k))
    }

    /// What it did when it fired, and which absence let it.
    pub fn deed(self, k: ExecutionId) -> String {
        let t = self.causes.transition(k);
        let carried = || self.causes.outputs(k).cloned().collect();
        let mut text = self.notation.deed(self.causes.mode(), Step::forward(t), carried);
        let t = self.notation.net.transition(t);
        if !t.breaks.is_empty() {
            text += &format!("; to {}", self.notation.places(&t.outputs));
        }
        if let Some((cause, _, item)) = self.causes.absences(k).last() {
            text +=
                &format!(", after {} took {}", self.transition(cause), self.notation.item(item));
        }
        text
    }

    /// What it did and what caused it, in two sentences.
    pub fn firing(self, k: ExecutionId) -> String {
        let mut causes: Vec<_> =
            self.causes.direct_causes(k).into_iter().map(|j| self.transition(j)).collect();
        causes.dedup();
        let cause = match &causes[..] {
            [] => "No earlier step caused it".to_owned(),
            _ => format!("It is a consequence of {}", listed(&causes, "and")),
        };
        format!("{} fires, to {}. {cause}.", self.transition(k), self.deed(k))
    }

    /// Ways to say `judgement` in a row, from the longest on. One that is no news has none.
    pub fn wordings(self, judgement: Judgement) -> Vec<String> {
        match judgement {
            Judgement::Waits => Vec::new(),
            Judgement::Free => vec!["can be reversed".to_owned()],
            Judgement::Irreversible => vec!["irreversible".to_owned()],
            Judgement::InSpite => vec![
                "allowed in spite of its consequences".to_owned(),
                "allowed despite consequences".to_owned(),
                "allowed too early".to_owned(),
            ],
            Judgement::HeldBack(Blocked::CameLater(u, _)) => {
                let u = self.notation.transition(u);
                vec![
                    format!("held back by {u}, which it did not cause"),
                    format!("held back needlessly by {u}"),
                    "held back needlessly".to_owned(),
                ]
            }
            Judgement::HeldBack(_) => {
                vec![
                    "blocked, though it caused nothing".to_owned(),
                    "blocked needlessly".to_owned(),
                ]
            }
        }
    }

    /// What `mode` says to reversing `k`, set against its consequences. It can follow "it is".
    pub fn judgement(self, mode: Mode, k: ExecutionId) -> String {
        let name = self.transition(k);
        let first = self.causes.consequences(k).next();
        let caused = first.map(|tie| self.transition(tie.other)).unwrap_or_default();
        match self.causes.judge(mode, k) {
            Judgement::Free => format!("allowed, and rightly: {name} has caused nothing"),
            Judgement::Waits => format!("refused, and rightly: {name} caused {caused}"),
            Judgement::InSpite => {
                format!("allowed in spite of its consequences: {name} caused {caused}")
            }
            Judgement::HeldBack(Blocked::CameLater(u, _)) => {
                let u = self.notation.transition(u);
                format!("held back by {u}, which it did not cause")
            }
            Judgement::HeldBack(reason) => {
                let why = self.notation.blocked(reason);
                format!("blocked, though it caused nothing: {why}")
            }
            Judgement::Irreversible => "irreversible".to_owned(),
        }
    }

    pub fn heading(self, k: ExecutionId) -> String {
        let load = first_few(self.causes.load(k).map(|base| self.notation.base(base).into_owned()));
        format!("Execution {}: {}, with the load {}", k.number(), self.transition(k), set(load))
    }

    /// The causes of an execution, its consequences, and what it takes to reverse it.
    pub fn findings(self, lineage: &Lineage, most_reversals: usize) -> Vec<Finding> {
        let k = lineage.of;
        let causes = self.ties(k, self.causes.causes(k), lineage.past().count());
        let consequences = self.ties(k, self.causes.consequences(k), lineage.future().count());
        vec![
            ("causes", causes),
            ("consequences", consequences),
            ("reversal", self.judgement(self.causes.mode(), k)),
            ("rollback", self.rollback(k, most_reversals)),
        ]
    }

    /// The `direct` ties of `k` by name, and how many of `all` such executions are not direct.
    fn ties(
        self,
        k: ExecutionId,
        direct: impl Iterator<Item = Tie<ExecutionId>>,
        all: usize,
    ) -> String {
        let direct: Vec<_> = direct.collect();
        let with_one = |ties: &[Tie<ExecutionId>]| {
            let other = ties[0].other;
            let vias = first_few(ties.iter().map(|tie| self.via(k.min(other), tie.via)));
            format!("{} ({})", self.execution(other), join(vias, ", "))
        };
        let by_execution = direct.chunk_by(|one, next| one.other == next.other);
        let named = join(first_few(by_execution.clone().map(with_one)), ", ");
        match all - by_execution.count() {
            0 if direct.is_empty() => "none".to_owned(),
            0 => named,
            indirect => format!("{named}, and {} more indirectly", grouped(indirect)),
        }
    }

    /// The molecule that `cause` handed on, or the absence that it brought about.
    pub fn via(self, cause: ExecutionId, via: Via) -> String {
        match via {
            Via::Molecule(number) => {
                self.notation.molecule_briefly(self.causes.output(cause, number))
            }
            Via::Absence(place, item) => {
                format!("no {} in {}", self.notation.item(item), &self.notation.net.places[place])
            }
        }
    }

    /// The reversals that would undo `k`, if they are no more than `most`.
    pub fn rollback(self, k: ExecutionId, most: usize) -> String {
        match self.causes.rollback(k, most) {
            // The end of a long list may be out of sight.
            Ok(steps) if steps.len() > MOST_NAMED => {
                format!("{}: {}", counted(steps.len(), "reversal"), self.notation.trace(&steps))
            }
            Ok(steps) => self.notation.trace(&steps),
            Err(NoRollback::TooLong) => format!("over {most} reversals, which are not listed"),
            Err(why) => format!("none is found, because {}", self.no_rollback(why)),
        }
    }

    /// It can follow "because".
    pub fn no_rollback(self, why: NoRollback) -> String {
        let notation = self.notation;
        match why {
            NoRollback::TooLong => "it takes too many reversals".to_owned(),
            NoRollback::Blocked(step, reason) => {
                format!("{} is blocked: {}", notation.step(step), notation.blocked(reason))
            }
        }
    }

    /// As in `5 standing executions`.
    pub fn headline(self) -> String {
        match self.causes.count() {
            0 => "no execution stands".to_owned(),
            count => counted(count, "standing execution"),
        }
    }
}

/// An ellipsis stands for the rest.
fn first_few(all: impl Iterator<Item = String>) -> Vec<String> {
    let mut first: Vec<_> = all.take(MOST_NAMED + 1).collect();
    if let Some(one_too_many) = first.get_mut(MOST_NAMED) {
        "…".clone_into(one_too_many);
    }
    first
}

//! The goal of a search, from all that state a part of it.

use super::bench::Workbench;
use crate::file::{Findings, Source};
use crate::format::goal;
use crate::net::{Condition, Goal};

const MOST_ALTERNATIVES: usize = 10_000;

#[derive(Debug, thiserror::Error)]
pub enum NoGoal {
    #[error("no goal is given, and the net states none")]
    NotGiven,
    #[error("together the goals have over {MOST_ALTERNATIVES} alternatives")]
    TooManyAlternatives,
    #[error(transparent)]
    Mistaken(#[from] Findings),
}

pub struct WholeGoal {
    pub condition: Condition,
    /// What was skipped in the goal's file.
    pub notes: Option<Findings>,
}

impl Workbench {
    /// All of `texts` and the `file` of constraints, or else the goal in the net's own file.
    pub fn goal(&self, texts: &[&str], file: Option<&Source>) -> Result<WholeGoal, NoGoal> {
        if texts.is_empty() && file.is_none() {
            let own = self.document.goal().ok_or(NoGoal::NotGiven)??;
            return Ok(WholeGoal { condition: own.into(), notes: None });
        }
        let net = &self.document.net;
        let mut condition = Condition::from(Goal::default());
        for text in texts {
            let part = goal::parse(net, text)?;
            let alternatives = condition.alternatives.len() * part.alternatives.len();
            if alternatives > MOST_ALTERNATIVES {
                return Err(NoGoal::TooManyAlternatives);
            }
            condition = condition.and(&part);
        }
        let Some(file) = file else { return Ok(WholeGoal { condition, notes: None }) };
        let (part, notes) = goal::from_constraints(net, file)?;
        Ok(WholeGoal { condition: condition.and(&part.into()), notes: Some(notes) })
    }
}

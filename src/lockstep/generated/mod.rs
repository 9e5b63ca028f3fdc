//! The generated net as a coloured side.

mod stepwise;
mod tokens;

use std::sync::Arc;

use super::Fault;
use crate::generated_cpn::{self, Engine};
use crate::net::{Histories, HistoryId, Step, TransitionId};
use crate::rpn::{self, State};
use crate::translate::Translation;
use tokens::Tokens;

#[derive(Clone, Debug)]
pub struct Generated {
    translation: Arc<Translation>,
    engine: Engine,
}

/// A generated net as expression trees, with its marking. It can be read and evaluated, not fired.
#[derive(Clone, Copy)]
pub struct Trees<'a> {
    pub translation: &'a Arc<Translation>,
    engine: &'a Engine,
}

impl From<Trees<'_>> for Generated {
    fn from(trees: Trees) -> Self {
        Self { translation: trees.translation.clone(), engine: trees.engine.clone() }
    }
}

impl<'a> Trees<'a> {
    pub fn marking(self) -> &'a generated_cpn::Marking {
        self.engine.marking()
    }

    /// The one binding of a transition, in which its inscriptions have their values.
    pub fn binding(self, t: generated_cpn::TransitionId) -> generated_cpn::Binding<'a> {
        self.engine.binding(t)
    }

    /// Each `j`, ascending, whose `h_ij` the guard of `tr_i` reads in this marking.
    pub fn consulted(self, t: TransitionId) -> Vec<HistoryId> {
        self.translation.consulted(self.engine, t)
    }
}

impl Generated {
    pub fn new(translation: Translation) -> Self {
        Self { engine: Engine::new(translation.coloured.clone()), translation: translation.into() }
    }

    pub fn trees(&self) -> Trees<'_> {
        Trees { translation: &self.translation, engine: &self.engine }
    }

    pub(super) fn tokens(&self) -> Tokens<'_> {
        Tokens(self.engine.marking())
    }

    pub(super) fn list_enabled(&mut self, steps: &mut Vec<Step>, faults: &mut Vec<(Step, Fault)>) {
        for (step, id) in self.translation.steps() {
            match self.engine.is_enabled(id) {
                Ok(true) => steps.push(step),
                Ok(false) => {}
                Err(error) => faults.push((step, Fault::Eval(error))),
            }
        }
    }

    pub(super) fn fire(&mut self, step: Step) -> Result<generated_cpn::UndoRecord, Fault> {
        let id = self.translation.transition(step).ok_or(Fault::NotEnabled)?;
        Ok(self.engine.fire(id)?)
    }

    /// The guard is known to hold, and is not evaluated again.
    pub(super) fn fire_enabled(&mut self, step: Step) -> Result<generated_cpn::UndoRecord, Fault> {
        let id = self.translation.transition(step).ok_or(Fault::NotEnabled)?;
        Ok(self.engine.fire_enabled(id)?)
    }

    pub(super) fn undo(&mut self, change: generated_cpn::UndoRecord) {
        self.engine.undo(change);
    }

    pub(super) fn still_agrees(
        &self,
        histories: Histories,
        state: &State,
        rpn: &rpn::Change,
        cpn: &generated_cpn::UndoRecord,
    ) -> bool {
        stepwise::still_agree(histories, state, self.tokens(), rpn, cpn)
    }
}

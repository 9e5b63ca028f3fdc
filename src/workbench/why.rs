//! The causes of a run.

use thiserror::Error;

use super::bench::Workbench;
use crate::lockstep::{Finish, Stopped};
use crate::net::StepName;
use crate::rpn::{Causes, NoPast};

#[derive(Debug, Error)]
pub enum NoCauses {
    #[error("the run cannot be played")]
    Stopped(Box<Stopped>),
    #[error(transparent)]
    NoPast(#[from] NoPast),
}

impl Workbench {
    /// The causes after the scenario, if there is one, and then `steps`.
    pub fn why(&self, steps: &[StepName]) -> Result<Causes, NoCauses> {
        let Finish { pair, run } = self.play(steps).map_err(NoCauses::Stopped)?;
        Ok(Causes::of_run(pair.net().clone(), pair.mode(), run)?)
    }
}

//! The causes of a run.

use thiserror::Error;

use super::bench::Workbench;
use crate::format::chart::Chart;
use crate::lockstep::{Finish, Stopped};
use crate::net::StepName;
use crate::rpn::NoPast;

#[derive(Debug, Error)]
pub enum NoCauses {
    #[error("the run cannot be played")]
    Stopped(Box<Stopped>),
    #[error(transparent)]
    NoPast(#[from] NoPast),
}

impl Workbench {
    /// The causes after the scenario, if there is one, and then `steps`.
    pub fn why(&self, steps: &[StepName]) -> Result<Chart, NoCauses> {
        let Finish { pair, run } = self.play(steps).map_err(NoCauses::Stopped)?;
        let mut chart = Chart::new(pair.net().clone(), pair.mode())?;
        chart.follow(run.into_iter());
        Ok(chart)
    }
}

//! The searches that are about all nets, and so need none loaded.

mod examiner;
mod list;
mod programs;

pub use list::list;

use super::search::{Limits, Search};
use crate::explore::Progress;
use crate::explore::hunt::{
    Checks, Fault, Hunt, Mishap, NoHunt, Outcome, Shape, Supply, shrink, sweep,
};
use crate::format::specimen::{Hunted, Specimen};
use examiner::Examiner;

/// A user's command has not started for the very first net, so the command is wrong and not the net.
#[derive(Debug)]
pub struct NoStart(pub Mishap);

/// The limit on states is for each net, and that on time for the whole hunt.
pub fn hunt(hunt: Hunt, limits: Limits) -> Result<Search<Result<Hunted, NoStart>>, NoHunt> {
    hunt.admit()?;
    Ok(Search::new(limits, move |progress| run(hunt, limits.most_states(), progress)))
}

fn run(hunt: Hunt, states: usize, progress: &Progress) -> Result<Hunted, NoStart> {
    let aside = progress.aside();
    let checks = Checks { executions: hunt.executions, states, progress: &aside };
    let examiner = Examiner { hunt: &hunt, checks };
    let (mut swept, failed) = sweep(&hunt.ground, progress, |net| examiner.examine(&net.shape));
    let Some((mut shape, mut specimen)) = failed else {
        return Ok(Hunted { hunt, swept, specimen: None });
    };
    if let Fault::Program(mishap) = &specimen.fault
        && mishap.is_no_start()
        && swept.tally.nets == 0
    {
        return Err(NoStart(mishap.clone()));
    }
    if hunt.ground.supply != Supply::All {
        let first = specimen.fault.clone();
        let failing_alike =
            |shape: &Shape| failing(&examiner, shape).filter(|found| found.fault.is_like(&first));
        (shape, specimen) = shrink(&hunt.ground.class, shape, specimen, progress, failing_alike);
        if progress.is_stopped() {
            swept.limit = Some(progress.limit());
        }
    }
    let specimen = in_order_of_firing(&examiner, &shape, &specimen).unwrap_or(*specimen);
    Ok(Hunted { hunt, swept, specimen: Some(specimen) })
}

fn failing(examiner: &Examiner, shape: &Shape) -> Option<Box<Specimen>> {
    match examiner.examine(shape) {
        Outcome::Fails(specimen) => Some(specimen),
        Outcome::Passes(_) | Outcome::Unfinished => None,
    }
}

/// The same net with its transitions numbered as the trace fires them, which is easier to read. It is
/// `None` where the order could matter.
fn in_order_of_firing(examiner: &Examiner, shape: &Shape, found: &Specimen) -> Option<Specimen> {
    let Fault::Breach(_, breach) = &found.fault else { return None };
    if examiner.hunt.heeds_order() {
        return None;
    }
    let first_firing = |t| breach.trace.iter().position(|step| step.transition == t);
    let mut order: Vec<_> = shape.transitions().collect();
    order.sort_by_key(|&t| first_firing(t).unwrap_or(usize::MAX));
    failing(examiner, &shape.in_order(order)).map(|specimen| *specimen)
}

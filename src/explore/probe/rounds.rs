//! Playing loops round after round, for the faults that show only in a long history.

use std::ops::ControlFlow;

use super::run::{Going, Run, Stop};
use crate::explore::{Loop, Progress, Tried};
use crate::lockstep::Lockstep;
use crate::net::{Move, Step};

const MOST_ROUNDS: usize = 100;
/// In these first rounds every other step is tried too. They go past the bound on executions.
const CLOSE_ROUNDS: usize = 6;

/// One loop, along which both nets agreed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Played {
    pub rounds: usize,
    /// Whether reversals then took back as many executions as the rounds had added.
    pub came_back: bool,
}

/// Adds an entry to `played` for each loop in turn, as far as the budget goes. Returns the trace so
/// far if the nets diverge.
pub(in crate::explore) fn play_loops(
    start: &Lockstep,
    loops: &[Loop],
    played: &mut Vec<Played>,
    tried: &mut Tried,
    progress: &Progress,
) -> Option<Vec<Move>> {
    let mut run = Run::new(start, usize::MAX, tried, progress);
    match play_all(&mut run, loops, played) {
        ControlFlow::Break(Stop::Diverged(trace)) => Some(trace),
        _ => None,
    }
}

fn play_all(run: &mut Run, loops: &[Loop], played: &mut Vec<Played>) -> Going {
    for each in loops {
        // The way there and back takes at most half of what is left.
        let rounds = (run.steps_left / (4 * each.steps.len())).clamp(1, MOST_ROUNDS);
        played.push(there_and_back(run, each, rounds)?);
    }
    for each in loops {
        look_closely(run, each)?;
    }
    Going::Continue(())
}

fn there_and_back(run: &mut Run, each: &Loop, rounds: usize) -> ControlFlow<Stop, Played> {
    run.go_back_to(0);
    play(run, &each.trace)?;
    let executions = run.history().order().len();
    for _ in 0..rounds {
        play(run, &each.steps)?;
    }
    // The last round has to be checked even if nothing can be reversed.
    run.check()?;
    while run.history().order().len() > executions {
        let reversals = run.enabled().iter().filter(|step| !step.is_forward());
        let Some(&latest) = reversals.max_by_key(|step| run.history().latest(step.transition))
        else {
            return ControlFlow::Continue(Played { rounds, came_back: false });
        };
        run.fire(latest.into())?;
        run.check()?;
    }
    ControlFlow::Continue(Played { rounds, came_back: true })
}

fn play(run: &mut Run, steps: &[Step]) -> Going {
    for &step in steps {
        run.check()?;
        run.fire(step.into())?;
    }
    Going::Continue(())
}

fn look_closely(run: &mut Run, each: &Loop) -> Going {
    run.go_back_to(0);
    play(run, &each.trace)?;
    for step in each.steps.repeat(CLOSE_ROUNDS) {
        for next in run.moves()? {
            run.try_out(next)?;
        }
        run.fire(step.into())?;
    }
    Going::Continue(())
}

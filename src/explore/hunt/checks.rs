//! One question about one net, with no more searching than its answer takes.

use std::sync::Arc;

use super::sweep::{Outcome, Tally};
use crate::explore::Progress;
use crate::explore::bounds::Bounds;
use crate::explore::breadth_first::{BreadthFirst, End};
use crate::explore::laws::{Breach, Law, Ruling, judge};
use crate::explore::loops::loops;
use crate::explore::verify::{BothNets, Scope};
use crate::lockstep::{Divergence, Lockstep};
use crate::net::{Mode, Net};

const PARTLY: Tally = Tally { partly_checked: 1, ..Tally::ONE };

/// How far the search of each net goes.
#[derive(Clone, Copy)]
pub struct Checks<'a> {
    /// The bound on executions where the states never end. States that do end are all searched.
    pub executions: usize,
    pub states: usize,
    pub progress: &'a Progress,
}

impl Checks<'_> {
    /// The law is defined in `mode`.
    pub fn law(self, net: &Arc<Net>, mode: Mode, law: Law) -> Outcome<Breach> {
        let rule_within = |executions| {
            let scope = Scope { executions, ..Scope::states(self.states) };
            let (_, ruling) = judge(net, mode, &[law], scope, self.progress).rulings.swap_remove(0);
            ruling
        };
        let mut ruling = rule_within(Some(self.executions));
        if matches!(ruling, Ruling::Unknown(shortfall) if !shortfall.is_endless) {
            ruling = rule_within(None);
        }
        match ruling {
            Ruling::Holds => Outcome::Passes(Tally::ONE),
            Ruling::Fails(breach) => Outcome::Fails(breach),
            Ruling::Unknown(_) | Ruling::Undefined => self.cut_short(),
        }
    }

    /// `start` is in its initial state.
    pub fn agreement(self, start: &Lockstep) -> Outcome<Divergence> {
        let net = start.net();
        let search = |executions| {
            let bounds = Bounds { states: self.states, executions, ..Bounds::NONE };
            let mut search =
                BreadthFirst::new(net, BothNets::new(start.clone()), bounds, self.progress);
            search.run_to_end();
            search.into_result()
        };
        let (mut space, mut end) = search(self.executions);
        let may_go_on = end == End::Exhausted && space.has_held_back;
        if may_go_on && loops(net, start.mode(), self.progress).is_empty() {
            (space, end) = search(usize::MAX);
        }
        match end {
            End::Found(trace) => {
                let shortest = space.is_shortest(&trace);
                Outcome::Fails(Divergence::at(start, trace, shortest))
            }
            End::Exhausted if !space.has_held_back => Outcome::Passes(Tally::ONE),
            End::Exhausted | End::Cut => self.cut_short(),
        }
    }

    fn cut_short<F>(self) -> Outcome<F> {
        if self.progress.is_stopped() { Outcome::Unfinished } else { Outcome::Passes(PARTLY) }
    }
}

//! One question about one net, with no more searching than its answer takes.

use std::sync::Arc;

use super::sweep::{Outcome, Tally};
use crate::explore::Progress;
use crate::explore::bounds::Bounds;
use crate::explore::breadth_first::{BreadthFirst, End};
use crate::explore::laws::{Breach, Law, Ruling, judge};
use crate::explore::loops::first_loop;
use crate::explore::verify::{BothNets, Scope};
use crate::lockstep::{Divergence, Limit, Lockstep};
use crate::net::{Mode, Net};

const BOUNDED: Tally = Tally { bounded: 1, ..Tally::ONE };
const CUT: Tally = Tally { cut: 1, ..Tally::ONE };
/// States can go on for ever without a loop being found. So a net with none is searched only up to
/// this many executions, which is far more than a small net has whose states end.
const EXECUTIONS_WITHOUT_LOOP: usize = 16;

/// How far the search of each net goes.
#[derive(Clone, Copy)]
pub struct Checks<'a> {
    /// The bound on executions where the states never end.
    pub executions: usize,
    pub states: usize,
    pub progress: &'a Progress,
}

impl Checks<'_> {
    /// The law is defined in `mode`.
    pub fn law(self, net: &Arc<Net>, mode: Mode, law: Law) -> Outcome<Breach> {
        let rule_within = |executions| {
            let scope = Scope { executions: Some(executions), ..Scope::states(self.states) };
            let (_, ruling) = judge(net, mode, &[law], scope, self.progress).rulings.swap_remove(0);
            ruling
        };
        let mut ruling = rule_within(self.executions);
        if let Ruling::Unknown(shortfall) = ruling {
            if shortfall.limit != Limit::Executions {
                return self.cut_short(CUT);
            }
            if !shortfall.is_endless {
                ruling = rule_within(self.executions_without_loop());
            }
        }
        match ruling {
            Ruling::Holds => Outcome::Passes(Tally::ONE),
            Ruling::Fails(breach) => Outcome::Fails(breach),
            Ruling::Unknown(_) | Ruling::Undefined => self.cut_short(BOUNDED),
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
        if end == End::Cut {
            return self.cut_short(CUT);
        }
        if end == End::Exhausted && space.has_held_back && !self.finds_loop(start) {
            (space, end) = search(self.executions_without_loop());
        }
        match end {
            End::Found(trace) => {
                let shortest = space.is_shortest(&trace);
                Outcome::Fails(Divergence::at(start, trace, shortest))
            }
            End::Exhausted if !space.has_held_back => Outcome::Passes(Tally::ONE),
            End::Exhausted | End::Cut => self.cut_short(BOUNDED),
        }
    }

    fn finds_loop(self, start: &Lockstep) -> bool {
        let all = Vec::from_iter(start.net().transitions.ids());
        first_loop(start.net(), start.mode(), &all, self.progress).is_some()
    }

    fn executions_without_loop(self) -> usize {
        self.executions.max(EXECUTIONS_WITHOUT_LOOP)
    }

    fn cut_short<F>(self, tally: Tally) -> Outcome<F> {
        if self.progress.is_stopped() { Outcome::Unfinished } else { Outcome::Passes(tally) }
    }
}

//! Best-first search over markings, with forward steps only.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::distance::{Distances, STEP};
use super::parts::Part;
use super::stubborn::Stubborn;
use crate::explore::Progress;
use crate::explore::breadth_first::End;
use crate::explore::markings::{MarkingId, MarkingStore};
use crate::explore::origins::Origin;
use crate::net::{BaseId, Net, Step, TransitionId};
use crate::rpn::Marking;

type Store = MarkingStore<TransitionId>;

pub(super) struct BestFirst<'a> {
    pub net: &'a Net,
    pub kin: &'a [BaseId],
    pub progress: &'a Progress,
    pub shortest: bool,
    /// The most markings that it may store.
    pub budget: usize,
    /// How many states earlier searches have stored, which its progress is added to.
    pub stored_before: usize,
}

/// A marking that waits to be followed. The least goes first, by the fields in their order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Queued {
    rank: u64,
    tie_break: u64,
    steps: u64,
    id: MarkingId,
}

impl BestFirst<'_> {
    /// Returns how the search ended, and how many markings it stored.
    pub fn run(&self, part: &Part, distances: &Distances, from: &Marking) -> (End, usize) {
        if self.budget == 0 {
            return (End::Cut, 0);
        }
        let mut packed = Vec::new();
        from.pack(self.net, &mut packed);
        let mut markings = Store::starting_at(&packed);
        let end = self.search(part, distances, &mut markings);
        (end, markings.len())
    }

    fn search(&self, part: &Part, distances: &Distances, markings: &mut Store) -> End {
        let net = self.net;
        let stubborn = Stubborn::new(net, self.kin, part);
        let mut packed = Vec::new();
        // This holds the length of the best known trace to each marking.
        let mut fewest_steps = vec![0];
        let mut queue = BinaryHeap::from([Reverse(self.queued(Store::START, 0, 0))]);
        while let Some(Reverse(current)) = queue.pop() {
            let is_outdated = current.steps > fewest_steps[current.id as usize];
            if is_outdated {
                continue;
            }
            let mut marking = Marking::unpack(net, markings.key(current.id));
            if marking.satisfies(net, &part.goal) {
                let trace = markings.trace(current.id).into_iter().map(|t| Step::forward(t).into());
                return End::Found(trace.collect());
            }
            let steps = current.steps + 1;
            for t in stubborn.transitions(&marking) {
                if self.progress.is_stopped() {
                    return End::Cut;
                }
                marking.pack_after(net, t, &mut packed);
                let Some(bound) = distances.bound(&Marking::unpack(net, &packed)) else { continue };
                let origin = Origin { parent: current.id, step: t };
                let next = match markings.find(&packed) {
                    Some(known) if self.shortest && steps < fewest_steps[known as usize] => {
                        fewest_steps[known as usize] = steps;
                        markings.reroute(known, origin);
                        known
                    }
                    Some(_) => continue,
                    None if markings.len() >= self.budget => return End::Cut,
                    None => {
                        fewest_steps.push(steps);
                        markings.add(&packed, origin)
                    }
                };
                queue.push(Reverse(self.queued(next, steps, bound)));
            }
            self.progress.report(self.stored_before + markings.len());
        }
        End::Exhausted
    }

    /// The order is A* if the trace must be shortest. Otherwise the marking nearest the goal goes
    /// first.
    fn queued(&self, id: MarkingId, steps: u64, bound: u64) -> Queued {
        if self.shortest {
            Queued { rank: steps + bound.div_ceil(STEP), tie_break: bound, steps, id }
        } else {
            Queued { rank: bound, tie_break: steps, steps, id }
        }
    }
}

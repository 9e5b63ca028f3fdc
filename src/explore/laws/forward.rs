//! The laws that forward runs decide, in one part of a net. `docs/soundness.md` says why they do.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::breach::{Bar, Breach, Consequence, Wrong};
use super::evidence::Shown;
use super::watch::{Blocking, NodeId, Sight, Until, Watch};
use crate::explore::Progress;
use crate::explore::markings::Graph;
use crate::net::{Mode, Net, Relation, Step, TransitionId};

pub(super) struct ForwardRuns<'a> {
    pub net: &'a Arc<Net>,
    pub mode: Mode,
    pub graph: Graph<'a>,
    pub most_nodes: usize,
    pub progress: &'a Progress,
}

/// Where a pair was first seen to be barred.
struct Barring {
    earlier: TransitionId,
    later: TransitionId,
    /// The `later` one fires after the run to this.
    node: NodeId,
}

impl ForwardRuns<'_> {
    pub fn safety(&mut self) -> Shown {
        let Self { net, mode, .. } = *self;
        let mut watch = self.watch(Blocking::Mode(mode), Until::TheEnd);
        let Some(sight) = watch.find(|sight| is_unsafe(net, mode, sight)) else {
            return unbroken(&watch);
        };
        let trace = watch.run_to(sight.node);
        let consequence = Consequence::after(net, &trace, sight.watched.transition);
        broken(trace, Wrong::TooEarly(consequence))
    }

    /// Molecules that have not moved can go back, so only condition 2 can break it.
    pub fn liveness(&mut self) -> Shown {
        let mut watch = self.watch(Blocking::Mode(self.mode), Until::ItsFirstConsequence);
        while let Some(sight) = watch.next() {
            if let Some(blocker) = sight.bystanders.iter().find(|bystander| bystander.blocks) {
                let mut trace = watch.run_to(sight.node);
                trace.push(Step::forward(blocker.transition));
                return broken(
                    trace,
                    Wrong::HeldBack(sight.watched.transition, blocker.transition),
                );
            }
        }
        unbroken(&watch)
    }

    /// It is all of the law only where the mode is safe. What breaks it there is a later step that
    /// has brought in what a transition needs absent.
    pub fn loop_law(&mut self) -> Shown {
        let net = self.net;
        let mut watch = self.watch(Blocking::Mode(self.mode), Until::ItsFirstConsequence);
        while let Some(Sight { node, watched, marking, .. }) = watch.next() {
            let t = watched.transition;
            if let Some(before) = marking.reversed(net, t)
                && let Err(reason) = before.enables(net, t)
            {
                return broken(
                    watch.run_to(node),
                    Wrong::NoWayBack(Step::reverse(t), Some(reason)),
                );
            }
        }
        unbroken(&watch)
    }

    /// Adds this part's pairs to `barred`, and tries the relation of all the others. With too few
    /// pairs barred that relation is too large, so a breach of it counts even after a limit.
    pub fn exact(&mut self, barred: &mut Relation) -> Shown {
        let net = self.net;
        let mut barrings = BTreeMap::new();
        let mut watch = self.watch(Blocking::Nothing, Until::ItsFirstConsequence);
        for Sight { node, watched, bystanders, .. } in watch.by_ref() {
            let earlier = watched.transition;
            for later in bystanders.iter().map(|bystander| bystander.transition) {
                if !barred.holds(earlier, later) {
                    barred.insert(earlier, later);
                    barrings.insert(unordered(earlier, later), Barring { earlier, later, node });
                }
            }
        }
        let has_every_bar = watch.is_complete();
        let runs = watch.into_runs();

        let mut watch = self.watch(Blocking::AllBut(barred), Until::TheEnd);
        let Some(sight) = watch.find(|sight| is_unsafe(net, Mode::default(), sight)) else {
            return if has_every_bar { unbroken(&watch) } else { Shown::Nothing };
        };
        let t = sight.watched.transition;
        let trace = watch.run_to(sight.node);
        let mut bars = Vec::new();
        for u in fired_since(&trace, t) {
            if let Some(Barring { earlier, later, node }) = barrings.remove(&unordered(t, u)) {
                let mut trace = runs.trace(node);
                trace.push(Step::forward(later));
                bars.push(Bar { earlier, later, trace });
            }
        }
        let wrong = Wrong::Inexact(Consequence::after(net, &trace, t), bars);
        Shown::Broken(Breach { trace, shortest: has_every_bar, wrong })
    }
}

impl<'g> ForwardRuns<'g> {
    fn watch<'a>(&'a mut self, blocking: Blocking<'a>, until: Until) -> Watch<'a, 'g> {
        Watch::new(&mut self.graph, blocking, until, self.most_nodes, self.progress)
    }
}

/// Whether the watched execution can be reversed in spite of a consequence.
fn is_unsafe(net: &Net, mode: Mode, Sight { watched, marking, .. }: &Sight) -> bool {
    watched.has_consequence
        && (mode.sends_to_last_places() || marking.gives_back(net, watched.transition).is_ok())
}

fn broken(trace: Vec<Step>, wrong: Wrong) -> Shown {
    Shown::Broken(Breach { trace, shortest: true, wrong })
}

fn unbroken(watch: &Watch) -> Shown {
    if watch.is_complete() { Shown::Kept } else { Shown::Nothing }
}

fn unordered(t: TransitionId, u: TransitionId) -> [TransitionId; 2] {
    [t.min(u), t.max(u)]
}

/// The transitions of the steps after the last one of `t`.
fn fired_since(run: &[Step], t: TransitionId) -> impl Iterator<Item = TransitionId> {
    let since = run.rsplit(move |step| step.transition == t).next().unwrap_or_default();
    since.iter().map(|step| step.transition)
}

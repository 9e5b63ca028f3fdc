//! Judging a mode by the laws of reversing. Only the reversing net is searched, a part at a time.

mod across;
mod breach;
mod evidence;
mod forward;
mod in_state;
mod law;
mod states;
mod watch;

pub use breach::{Bar, Breach, Consequence, Need, Wrong};
pub use law::{Law, Ruling, Shortfall, Trial};

use std::collections::BTreeMap;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::Progress;
use super::loops::first_loop;
use super::markings::{Graph, ReversingPart};
use super::proper::stays_proper;
use super::reach::{independent_parts, parts_with_dependents_joined};
use super::verify::{Plan, Scope};
use crate::net::{Mode, Net, Relation, TransitionId};
use across::Across;
use evidence::{Evidence, Shown};
use forward::ForwardRuns;
use states::{Searched, States};

/// The net admits `mode`.
pub fn judge(net: &Arc<Net>, mode: Mode, laws: &[Law], scope: Scope, progress: &Progress) -> Trial {
    let mut judge = Judge {
        net,
        mode,
        scope,
        progress,
        evidence: laws.iter().map(|&law| (law, Evidence::default())).collect(),
        safe: FixedBitSet::with_capacity(net.transitions.len()),
        barred: Relation::empty(net.transitions.len()),
    };
    if !mode.shares_histories() {
        judge.forward_runs();
    }
    judge.whole_states();
    judge.into_trial()
}

struct Judge<'a> {
    net: &'a Arc<Net>,
    mode: Mode,
    scope: Scope,
    progress: &'a Progress,
    /// It has the laws that were asked about.
    evidence: BTreeMap<Law, Evidence>,
    /// The transitions of the parts in which the mode is known to be safe.
    safe: FixedBitSet,
    /// The pairs that no relation with liveness has.
    barred: Relation,
}

impl Judge<'_> {
    fn asks(&self, law: Law) -> bool {
        self.evidence.contains_key(&law)
    }

    fn laws_of_states(&self) -> Vec<Law> {
        self.evidence.keys().copied().filter(|law| !law.is_about_causes()).collect()
    }

    fn forward_runs(&mut self) {
        let Self { net, mode, progress, .. } = *self;
        let most = self.scope.most_states();
        let mut across = Across::default();
        let parts = smallest_first(independent_parts(net.histories(mode)));
        for (number, transitions) in parts.into_iter().enumerate() {
            let part = ReversingPart::new(net, transitions.clone());
            let graph = Graph::new(net, &part, most);
            let mut runs = ForwardRuns { net, mode, graph, most_nodes: most, progress };
            if self.asks(Law::Safety) || !self.laws_of_states().is_empty() {
                self.safety_and_loop(&mut runs, &transitions);
            }
            if self.asks(Law::Liveness) {
                self.add(Law::Liveness, runs.liveness());
            }
            if self.asks(Law::Exact) {
                let shown = runs.exact(&mut self.barred);
                self.add(Law::Exact, shown);
            }
            if self.asks(Law::Liveness) || self.asks(Law::Exact) {
                across.add_part(number, &runs.graph);
            }
        }
        if self.asks(Law::Liveness)
            && let Some(breach) = across.liveness_breach(net, mode)
        {
            self.add(Law::Liveness, Shown::Broken(breach));
        }
        if self.asks(Law::Exact) {
            across.bar_pairs(net, &mut self.barred);
        }
    }

    /// Safety implies the laws about states, except that an absence can still break `loop`.
    fn safety_and_loop(&mut self, runs: &mut ForwardRuns, transitions: &[TransitionId]) {
        let Self { net, mode, .. } = *self;
        let mut safety = runs.safety();
        // The arguments that these modes are proper show them safe, and need no search.
        if matches!(safety, Shown::Nothing)
            && (stays_proper(net, mode, transitions) || net.is_always_proper(mode))
        {
            safety = Shown::Kept;
        }
        if matches!(safety, Shown::Kept) {
            self.safe.extend(transitions.iter().map(|t| t.index()));
            let has_absence = transitions.iter().any(|&t| net.transition(t).has_absence());
            if self.asks(Law::Loop) && has_absence {
                self.add(Law::Loop, runs.loop_law());
            }
        }
        self.add(Law::Safety, safety);
    }

    /// Adds what the forward runs of a part have shown.
    fn add(&mut self, law: Law, shown: Shown) {
        let Some(evidence) = self.evidence.get_mut(&law) else { return };
        match shown {
            Shown::Kept => {}
            Shown::Broken(breach) => evidence.add_breach(breach),
            Shown::Nothing => {
                let limit = self.progress.limit();
                let wider = Plan::new(self.scope, &[]).wider(limit, None);
                let shortfall = Shortfall { limit, executions: None, is_endless: false, wider };
                evidence.add_shortfall(shortfall);
            }
        }
    }

    /// Parts that block each other are searched as one, since only together may they get stuck.
    fn whole_states(&mut self) {
        let Self { net, mode, progress, .. } = *self;
        let laws = self.laws_of_states();
        if laws.is_empty() {
            return;
        }
        for transitions in smallest_first(parts_with_dependents_joined(net, mode)) {
            if transitions.iter().all(|t| self.safe[t.index()]) {
                continue;
            }
            let endless = first_loop(net, mode, &transitions, progress);
            let states = States { net, mode, transitions: &transitions, progress };
            let Searched { mut breaches, shortfall } =
                states.judge(&laws, self.scope, endless.as_slice());
            for breach in breaches.values() {
                self.refute_safety(breach);
            }
            for &law in &laws {
                let evidence = self.evidence.entry(law).or_default();
                if let Some(breach) = breaches.remove(&law) {
                    evidence.add_breach(breach);
                } else if let Some(shortfall) = shortfall {
                    evidence.add_shortfall(shortfall);
                }
            }
        }
    }

    /// The search of whole states may have come to an unsafe state that the watch has not.
    fn refute_safety(&mut self, other: &Breach) {
        if self.evidence.get(&Law::Safety).is_some_and(Evidence::is_undecided)
            && let Some(breach) = Breach::of_safety_along(self.net, self.mode, &other.trace)
        {
            self.add(Law::Safety, Shown::Broken(breach));
        }
    }

    fn into_trial(self) -> Trial {
        let mut rulings = Vec::new();
        let mut exact = None;
        for (law, evidence) in self.evidence {
            let is_undefined = law.is_about_causes() && self.mode.shares_histories();
            let ruling = if is_undefined { Ruling::Undefined } else { evidence.into_ruling() };
            if law == Law::Exact && matches!(ruling, Ruling::Holds) {
                exact = Some(self.barred.complement());
            }
            rulings.push((law, ruling));
        }
        Trial { net: self.net.clone(), mode: self.mode, rulings, exact }
    }
}

/// In this order one large part cannot use up the time of all the others.
fn smallest_first(mut parts: Vec<Vec<TransitionId>>) -> Vec<Vec<TransitionId>> {
    parts.sort_by_key(|part| (part.len(), part[0]));
    parts
}

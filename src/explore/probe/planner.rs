//! Traces of the reversing net that lead to where a transition is enabled, or nearly is.

use std::sync::Arc;

use hashbrown::HashMap;

use crate::explore::reach::{Possible, search};
use crate::explore::{Answer, Progress, Query};
use crate::net::{Goal, Item, Mode, Net, Step, TransitionId};
use std::ops::RangeInclusive;

/// States for one search, if the user's limit allows as many.
const EACH: RangeInclusive<usize> = 200..=20_000;
/// All of them together get as much as this many.
const SHARES: usize = 20;

#[derive(Clone)]
pub enum Way {
    /// It ends where the input arcs have what they ask for.
    Found(Arc<[Step]>),
    Never,
    Unknown,
}

pub struct Planner<'a> {
    net: &'a Net,
    mode: Mode,
    possible: Possible,
    ways: HashMap<TransitionId, Way>,
    most_each: usize,
    states_left: usize,
    progress: &'a Progress,
}

/// Forward rules 1 to 3.
fn enabling(net: &Net, t: TransitionId) -> Goal {
    let (t, mut goal) = (net.transition(t), Goal::default());
    for arc in &t.inputs {
        let new =
            t.effect.iter().filter(|bond| bond.ends().iter().all(|&end| arc.label.names(end)));
        goal.present.extend(arc.label.items().map(|item| (arc.place, item)));
        goal.absent.extend(
            arc.absent
                .items()
                .chain(new.map(|&bond| Item::Bond(bond)))
                .map(|item| (arc.place, item)),
        );
    }
    goal
}

impl<'a> Planner<'a> {
    pub fn new(net: &'a Net, mode: Mode, max_states: usize, progress: &'a Progress) -> Self {
        let most_each = max_states.clamp(*EACH.start(), *EACH.end());
        Self {
            net,
            mode,
            possible: Possible::in_net(net),
            ways: HashMap::new(),
            most_each,
            states_left: SHARES * most_each,
            progress,
        }
    }

    fn find(&mut self, goal: Goal) -> Way {
        if self.possible.refute(self.net, &goal).is_some() {
            return Way::Never;
        }
        if self.states_left == 0 || self.progress.is_cancelled() {
            return Way::Unknown;
        }
        let query = Query {
            max_states: self.most_each.min(self.states_left),
            ..Query::new(goal, self.mode)
        };
        let reached = search(self.net, &self.possible, &query, &Progress::default());
        // Setting a search up costs about as much as a state for each transition.
        self.states_left =
            self.states_left.saturating_sub(reached.states + self.net.transitions.len());
        match reached.answer {
            Answer::Found { trace, .. } => Way::Found(trace.into()),
            Answer::Unreachable(_) => Way::Never,
            Answer::Unknown => Way::Unknown,
        }
    }

    pub fn way_to(&mut self, t: TransitionId) -> Way {
        if !self.ways.contains_key(&t) {
            let way = self.find(enabling(self.net, t));
            self.ways.insert(t, way);
        }
        self.ways[&t].clone()
    }

    /// To where one thing keeps `t` from firing, which is what shows a guard that lacks a test.
    pub fn near_misses(&mut self, t: TransitionId) -> Vec<Arc<[Step]>> {
        let whole = enabling(self.net, t);
        let mut goals = Vec::new();
        for &fact in &whole.present {
            let mut goal = whole.clone();
            let needs_it = |item: Item| matches!((item, fact.1), (Item::Bond(bond), Item::Base(end)) if bond.ends().contains(&end));
            goal.present.retain(|&other| other != fact && !needs_it(other.1));
            goal.absent.push(fact);
            goals.push(goal);
        }
        for &fact in &whole.absent {
            let mut goal = whole.clone();
            goal.absent.retain(|&other| other != fact);
            goal.present.push(fact);
            goals.push(goal);
        }
        let found = |way| if let Way::Found(trace) = way { Some(trace) } else { None };
        goals.into_iter().filter_map(|goal| found(self.find(goal))).collect()
    }

    /// Those of `steps` that no reachable state enables, as far as it can prove that.
    pub fn never_enabled(&mut self, steps: &[Step]) -> Vec<Step> {
        let mut never = Vec::new();
        for &step in steps {
            let t = step.transition;
            let is_forbidden = !step.is_forward() && self.net.transition(t).irreversible;
            if is_forbidden || matches!(self.way_to(t), Way::Never) {
                never.push(step);
            }
        }
        never
    }
}

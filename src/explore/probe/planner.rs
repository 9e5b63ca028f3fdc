//! Traces of the reversing net that lead to where a transition is enabled, or nearly is.

use std::sync::Arc;

use hashbrown::HashMap;

use crate::explore::reach::{Possible, search};
use crate::explore::{Answer, Progress, Query};
use crate::net::{Bond, Direction, Goal, Item, Mode, Net, Step, TransitionId};

/// One search may store as many states as the user's limit, but within these bounds.
const FEWEST_STATES_EACH: usize = 200;
const MOST_STATES_EACH: usize = 20_000;
/// All the searches together get as many states as this many of them.
const SHARES: usize = 20;

#[derive(Clone)]
pub enum Route {
    /// The trace ends where the goal holds.
    Found(Arc<[Step]>),
    Never,
    Unknown,
}

pub struct Planner<'a> {
    net: &'a Net,
    mode: Mode,
    possible: Possible,
    routes: HashMap<TransitionId, Route>,
    most_each: usize,
    states_left: usize,
    progress: &'a Progress,
}

/// What forward rules 1 to 3 ask of a marking for `t` to fire.
fn enabling(net: &Net, t: TransitionId) -> Goal {
    let t = net.transition(t);
    let mut goal = Goal::default();
    for arc in &t.inputs {
        let at_place = |item| (arc.place, item);
        let joins_named_bases = |bond: &Bond| bond.ends().iter().all(|&end| arc.label.names(end));
        let created = t.effect.iter().copied().filter(joins_named_bases).map(Item::Bond);
        goal.present.extend(arc.label.items().map(at_place));
        goal.absent.extend(arc.absent.items().chain(created).map(at_place));
    }
    goal
}

/// The goals that differ from `whole` by turning one of its facts round.
fn all_but_one_fact(whole: &Goal) -> Vec<Goal> {
    let mut goals = Vec::new();
    for &(place, item) in &whole.present {
        let mut goal = whole.clone();
        goal.present.retain(|&fact| fact != (place, item));
        goal.present.retain(|&(_, other)| !is_end_of(item, other));
        goal.absent.push((place, item));
        goals.push(goal);
    }
    for &fact in &whole.absent {
        let mut goal = whole.clone();
        goal.absent.retain(|&other| other != fact);
        goal.present.push(fact);
        goals.push(goal);
    }
    goals
}

fn is_end_of(item: Item, other: Item) -> bool {
    match (item, other) {
        (Item::Base(base), Item::Bond(bond)) => bond.ends().contains(&base),
        _ => false,
    }
}

impl<'a> Planner<'a> {
    pub fn new(net: &'a Net, mode: Mode, max_states: usize, progress: &'a Progress) -> Self {
        let most_each = max_states.clamp(FEWEST_STATES_EACH, MOST_STATES_EACH);
        Self {
            net,
            mode,
            possible: Possible::in_net(net.histories(mode)),
            routes: HashMap::new(),
            most_each,
            states_left: SHARES * most_each,
            progress,
        }
    }

    fn find(&mut self, goal: Goal) -> Route {
        if self.possible.refute(self.net, &goal).is_some() {
            return Route::Never;
        }
        if self.states_left == 0 || self.progress.is_stopped() {
            return Route::Unknown;
        }
        let query = Query {
            max_states: self.most_each.min(self.states_left),
            ..Query::new(goal, self.mode)
        };
        let reached = search(self.net, &self.possible, &query, &self.progress.aside());
        // Setting a search up costs about as much as a state for each transition.
        self.states_left =
            self.states_left.saturating_sub(reached.states + self.net.transitions.len());
        match reached.answer {
            Answer::Found { trace, .. } => Route::Found(trace.into()),
            Answer::Unreachable(_) => Route::Never,
            Answer::Unknown => Route::Unknown,
        }
    }

    /// A route to where the input arcs of `t` have what they ask for.
    pub fn route_to(&mut self, t: TransitionId) -> Route {
        if let Some(known) = self.routes.get(&t) {
            return known.clone();
        }
        let route = self.find(enabling(self.net, t));
        self.routes.insert(t, route.clone());
        route
    }

    /// Traces to where one thing keeps `t` from firing. They show up a guard that lacks a test.
    pub fn near_misses(&mut self, t: TransitionId) -> Vec<Arc<[Step]>> {
        let mut traces = Vec::new();
        for goal in all_but_one_fact(&enabling(self.net, t)) {
            if let Route::Found(trace) = self.find(goal) {
                traces.push(trace);
            }
        }
        traces
    }

    /// Those of `steps` that no reachable state enables, as far as it can prove that.
    pub fn never_enabled(&mut self, steps: &[Step]) -> Vec<Step> {
        let mut never = Vec::new();
        for &step in steps {
            let t = step.transition;
            let is_never = match step.direction {
                Direction::Forward => self.never_fires(t),
                Direction::Reverse => self.never_reverses(t),
            };
            if is_never {
                never.push(step);
            }
        }
        never
    }

    fn never_fires(&mut self, t: TransitionId) -> bool {
        matches!(self.route_to(t), Route::Never)
    }

    fn never_reverses(&mut self, t: TransitionId) -> bool {
        let histories = self.net.histories(self.mode);
        self.net.transition(t).irreversible
            || histories.transitions(histories.of(t)).all(|u| self.never_fires(u))
    }
}

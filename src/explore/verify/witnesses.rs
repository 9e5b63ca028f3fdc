//! What the stored states show of the reversing net: stuck and improper states, and new markings.

use super::new_marking::first_new_marking;
use super::report::{AllMarkings, Question, Report};
use super::stuck::first_stuck;
use crate::explore::proper::{first_improper, stays_proper};
use crate::explore::space::Space;
use crate::explore::{Map, Progress};
use crate::lockstep::Subject;
use crate::net::{Move, Step};

impl Report {
    /// Adds the witnesses in `space`, unless an earlier search has a shorter one. A question with
    /// no witness is decided only if the report is complete.
    pub(super) fn add_witnesses(
        &mut self,
        space: &Space,
        most_markings: usize,
        progress: &Progress,
    ) {
        let net = self.verdict.subject.net.clone();
        let mode = self.verdict.subject.mode;
        let is_complete = self.is_complete();
        let stuck = first_stuck(space, |_| false);
        keep_shorter(&mut self.stuck, stuck.map(|state| space.trace(state)));
        if self.stuck.is_some() || is_complete {
            self.decide(Question::Stuck);
        }
        if self.has_only_proper_states() {
            return;
        }

        if let Some(found) = first_improper(&net, mode, space, progress)
            && self.improper.as_ref().is_none_or(|known| found.trace.len() < known.trace.len())
        {
            self.improper = Some(found);
        }
        if self.improper.is_some() || (is_complete && !progress.is_overdue()) {
            self.decide(Question::Improper);
        }

        if let Ok(found) = first_new_marking(&net, space, most_markings, progress) {
            keep_shorter(&mut self.new_marking, found.map(|state| space.trace(state)));
            if self.new_marking.is_some() || is_complete {
                self.decide(Question::NewMarking);
            }
        }
    }

    fn has_only_proper_states(&self) -> bool {
        let Subject { net, mode, .. } = &self.verdict.subject;
        net.is_always_proper(*mode)
            || stays_proper(net, *mode, &Vec::from_iter(net.transitions.ids()))
    }

    /// Decides the questions that need no search. The last execution of a proper state can be
    /// reversed, unless that is forbidden, and leaves a proper state.
    pub(in crate::explore) fn decide_by_mode(&mut self) {
        if !self.has_only_proper_states() {
            return;
        }
        self.decide(Question::Improper);
        self.decide(Question::NewMarking);
        if self.verdict.subject.net.each_transition().all(|(_, t)| !t.irreversible) {
            self.decide(Question::Stuck);
        }
    }

    /// Adds what the map says of the markings that the search did not come to.
    pub(super) fn add_map(&mut self, map: &Map) {
        self.all_markings = match (map.exactly(), map.at_most()) {
            (Some(count), _) => AllMarkings::Exactly(count),
            (None, Some(count)) => AllMarkings::AtMost(count),
            (None, None) => AllMarkings::NotKnown,
        };
        if self.new_marking.is_none() {
            self.new_marking =
                map.trace_to_new_marking().map(|trace| trace.into_iter().map(Move::from).collect());
        }
        if self.new_marking.is_some() || map.exactly().is_some() {
            self.decide(Question::NewMarking);
        }
    }

    /// The untried and the impossible steps must be known by now.
    pub(in crate::explore) fn add_dead(&mut self) {
        let forward = self.impossible.iter().filter(|step| step.is_forward());
        self.dead = forward.map(|step| step.transition).collect();
        if !self.open_steps().any(Step::is_forward) {
            self.decide(Question::Dead);
        }
    }

    fn decide(&mut self, question: Question) {
        self.undecided.retain(|&open| open != question);
    }
}

fn keep_shorter(known: &mut Option<Vec<Move>>, found: Option<Vec<Move>>) {
    *known = known.take().into_iter().chain(found).min_by_key(Vec::len);
}

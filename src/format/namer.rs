//! Playing the lines of a scenario, to see which binding each of its steps means.

use crate::lockstep::Entry;
use crate::net::{Mode, Net, Step, StepName};
use crate::rpn::{Change, State};

pub struct Namer<'a> {
    net: &'a Net,
    mode: Mode,
    state: State,
    /// What each entry of the current line did, if it has a step that could be played.
    line: Vec<Option<Change>>,
}

impl<'a> Namer<'a> {
    pub fn new(net: &'a Net, mode: Mode) -> Self {
        Self { net, mode, state: State::initial(net, mode), line: Vec::new() }
    }

    /// Takes back all but the first `shares` entries.
    pub fn go_back_to(&mut self, shares: usize) {
        let shares = shares.min(self.line.len());
        for change in self.line.drain(shares..).rev().flatten() {
            self.state.undo(self.net, &change);
        }
    }

    /// Plays `entry`, and gives its steps the names of their bindings.
    pub fn name(&mut self, entry: &mut Entry) {
        if let Some(mode) = entry.mode {
            self.switch_to(mode);
        }
        let step = entry.step.as_mut().and_then(|name| self.bind(name));
        let change = step.and_then(|step| self.fire(step));
        self.line.push(change);
        if let Some(refused) = &mut entry.cue.refused {
            self.bind(refused);
        }
    }

    /// A step that several modes allow does the same in each, except out of causal order, or where
    /// bindings share a history.
    fn switch_to(&mut self, mode: Mode) {
        let effects = |mode: Mode| (mode.sends_to_last_places(), self.net.histories(mode).sharing);
        if effects(mode) == effects(self.mode) {
            self.mode = mode;
            return;
        }
        let line = std::mem::take(&mut self.line);
        *self = Self::new(self.net, mode);
        for change in line {
            let again = change.and_then(|change| self.fire(change.step));
            self.line.push(again);
        }
    }

    fn bind(&self, name: &mut StepName) -> Option<Step> {
        let bindings = self.net.named(&name.transition)?;
        let step = self.state.choose(self.net, self.mode, name.direction, &bindings)?;
        name.transition = self.net.transitions[step.transition].to_owned();
        Some(step)
    }

    fn fire(&mut self, step: Step) -> Option<Change> {
        self.state.fire(self.net, self.mode, step).ok()
    }
}

//! Both nets driven together, and compared after every step.

mod correspondence;
mod difference;
mod stepwise;
mod timeline;
mod tree;

use std::sync::Arc;

pub use correspondence::{Tokens, decode, decoding_terms};
pub use difference::Difference;
pub use timeline::{Halt, Refusal, Timeline};
pub use tree::{NodeId, Tree};

use crate::cpn::{self, Engine, Fault};
use crate::net::{Mode, Net, Step};
use crate::rpn::{self, Blocked};
use crate::translate::{Translation, Variant};

/// A reversing net and its translation, each with its own state.
#[derive(Clone, Debug)]
pub struct Lockstep {
    net: Arc<Net>,
    translation: Arc<Translation>,
    rpn: rpn::State,
    cpn: Engine,
    status: Status,
}

/// What the last step showed.
#[derive(Clone, Copy, Debug)]
struct Status {
    tokens_agree: bool,
    /// The coloured net could not follow that step.
    fault: Option<(Step, Fault)>,
}

/// What one step did to both nets.
#[derive(Clone, Debug)]
pub struct Change {
    pub rpn: rpn::Change,
    /// Empty if the coloured net could not follow.
    pub cpn: cpn::Change,
    before: Status,
}

/// The enabled steps of each net, sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Enabled {
    pub rpn: Vec<Step>,
    pub cpn: Vec<Step>,
    /// Guards that could not be evaluated.
    faults: Vec<(Step, Fault)>,
}

impl Lockstep {
    pub fn new(net: Arc<Net>, mode: Mode, variant: Variant) -> Self {
        let translation = Translation::new(&net, mode, variant);
        Self::with_translation(net, translation)
    }

    pub fn with_translation(net: Arc<Net>, translation: Translation) -> Self {
        let (rpn, cpn) = (rpn::State::initial(&net), Engine::new(translation.coloured.clone()));
        let tokens_agree =
            difference::of_tokens(&net, &rpn, Tokens(cpn.marking())).next().is_none();
        let status = Status { tokens_agree, fault: None };
        Self { net, translation: Arc::new(translation), rpn, cpn, status }
    }

    pub fn net(&self) -> &Arc<Net> {
        &self.net
    }

    pub fn translation(&self) -> &Translation {
        &self.translation
    }

    pub fn mode(&self) -> Mode {
        self.translation.mode
    }

    pub fn rpn(&self) -> &rpn::State {
        &self.rpn
    }

    pub fn engine(&self) -> &Engine {
        &self.cpn
    }

    pub fn tokens(&self) -> Tokens<'_> {
        Tokens(self.cpn.marking())
    }

    /// Asks each net for its own enabled steps.
    pub fn enabled(&mut self) -> Enabled {
        let mut enabled = Enabled::default();
        self.fill_enabled(&mut enabled);
        enabled
    }

    /// [`Lockstep::enabled`] into lists that a search reuses.
    pub fn fill_enabled(&mut self, enabled: &mut Enabled) {
        enabled.rpn.clear();
        enabled.cpn.clear();
        enabled.faults.clear();
        enabled.rpn.extend(self.rpn.enabled(&self.net, self.translation.mode));
        for (step, id) in self.translation.steps() {
            match self.cpn.is_enabled(id) {
                Ok(true) => enabled.cpn.push(step),
                Ok(false) => {}
                Err(error) => enabled.faults.push((step, error.into())),
            }
        }
    }

    /// Fires `step` on both nets, if the reversing net allows it. Where the coloured net cannot
    /// follow it stays as it is, and the two no longer correspond.
    pub fn fire(&mut self, step: Step) -> Result<Change, Blocked> {
        self.rpn.check(&self.net, self.mode(), step)?;
        Ok(self.fire_with(step, Engine::fire))
    }

    /// Fires a step that both nets have just listed as enabled.
    pub fn fire_enabled(&mut self, step: Step) -> Change {
        self.fire_with(step, Engine::fire_enabled)
    }

    fn fire_with(
        &mut self,
        step: Step,
        fire: fn(&mut Engine, cpn::TransitionId) -> Result<cpn::Change, Fault>,
    ) -> Change {
        let rpn = self.rpn.fire_enabled(&self.net, self.translation.mode, step);
        let id = self.translation.transition(step).ok_or(Fault::NotEnabled);
        let fired = id.and_then(|id| fire(&mut self.cpn, id));
        let fault = fired.as_ref().err().map(|&fault| (step, fault));
        let change = Change { rpn, cpn: fired.unwrap_or_default(), before: self.status };
        let tokens_agree = if self.status.tokens_agree {
            stepwise::still_agree(&self.net, &self.rpn, self.tokens(), &change)
        } else {
            difference::of_tokens(&self.net, &self.rpn, self.tokens()).next().is_none()
        };
        self.status = Status { tokens_agree, fault };
        change
    }

    /// Returns to the state before `change`, which must be the last one made.
    pub fn undo(&mut self, change: Change) {
        self.rpn.undo(&self.net, &change.rpn);
        self.cpn.undo(change.cpn);
        self.status = change.before;
    }

    /// The last step fired on both nets, and molecules and histories agree.
    pub fn tokens_agree(&self) -> bool {
        self.status.tokens_agree && self.status.fault.is_none()
    }

    /// The tokens agree, and so do the steps that were just listed as `enabled`.
    pub fn corresponds(&self, enabled: &Enabled) -> bool {
        self.tokens_agree() && enabled.rpn == enabled.cpn && enabled.faults.is_empty()
    }

    /// Every difference, found by comparing the whole of both states.
    pub fn differences<'a>(
        &'a self,
        enabled: &'a Enabled,
    ) -> impl Iterator<Item = Difference> + 'a {
        let faults = self.status.fault.iter().chain(&enabled.faults);
        faults
            .map(|&(step, fault)| Difference::Fault { step, fault })
            .chain(difference::of_tokens(&self.net, &self.rpn, self.tokens()))
            .chain(difference::of_steps(enabled))
    }
}

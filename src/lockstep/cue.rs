//! What a scenario does besides taking steps.

use crate::net::{Mode, StepName};

/// One item of a run: a step, a cue, or both. The mode comes first, then the step, then the cue.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// Every entry of a line that changes the mode has one. Other lines go along with the user's.
    pub mode: Option<Mode>,
    pub step: Option<StepName>,
    pub cue: Cue,
}

/// What a presenter says and shows in one state.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cue {
    pub note: Option<String>,
    /// A step that must be blocked here, to be shown with its reason.
    pub refused: Option<StepName>,
    pub view: Option<View>,
    /// Playing waits here for a key.
    pub pause: bool,
}

/// The views of the stepper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Step = 1,
    Diagram,
    Compare,
    Translation,
    Timeline,
    Map,
    Causes,
}

impl View {
    pub const ALL: [View; 7] = [
        View::Step,
        View::Diagram,
        View::Compare,
        View::Translation,
        View::Timeline,
        View::Map,
        View::Causes,
    ];

    /// The digit that shows it.
    pub fn number(self) -> i64 {
        self as i64
    }

    pub fn name(self) -> &'static str {
        match self {
            View::Step => "step",
            View::Diagram => "diagram",
            View::Compare => "compare",
            View::Translation => "translation",
            View::Timeline => "timeline",
            View::Map => "map",
            View::Causes => "causes",
        }
    }
}

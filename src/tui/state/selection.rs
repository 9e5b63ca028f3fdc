//! What is selected.

use crate::explore::Marked;
use crate::lockstep::NodeId;
use crate::net::{ExecutionId, Mode, Step, TransitionId};

/// Every pane that shows a move shows this one. A binding belongs to its step, so they change together.
#[derive(Clone, Copy, Default)]
pub(in crate::tui) struct Selection {
    step: Option<Step>,
    /// The position of the binding that is shown, among those of the step.
    binding: usize,
    reason: Reason,
}

/// Why that move is selected.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Reason {
    /// It is the likeliest next one.
    #[default]
    Offered,
    /// The user moved to it, so the panes follow it and not the last step.
    Chosen,
    /// It made the nets diverge, and the translation view shows how.
    Culprit,
}

impl Selection {
    pub fn offered(step: Option<Step>) -> Self {
        Self { step, binding: 0, reason: Reason::Offered }
    }

    pub fn chosen(step: Option<Step>) -> Self {
        Self { step, binding: 0, reason: Reason::Chosen }
    }

    pub fn culprit(step: Step) -> Self {
        Self { step: Some(step), binding: 0, reason: Reason::Culprit }
    }

    /// The same move, as it is in the current state.
    pub fn off_culprit(self) -> Self {
        if self.is_culprit() { Self { reason: Reason::Offered, ..self } } else { self }
    }

    pub fn with_binding(self, binding: usize) -> Self {
        Self { binding, ..self.off_culprit() }
    }

    pub fn step(self) -> Option<Step> {
        self.step
    }

    pub fn binding(self) -> usize {
        self.binding
    }

    pub fn is_chosen(self) -> bool {
        self.reason == Reason::Chosen
    }

    pub fn is_culprit(self) -> bool {
        self.reason == Reason::Culprit
    }
}

/// Where the user is in the panes that list something other than moves.
pub(in crate::tui) struct Cursors {
    /// The column of the compare view.
    pub mode: Mode,
    /// The row and column of the dependence matrix, once the user has moved there.
    pub cell: Option<(TransitionId, TransitionId)>,
    /// The row of the timeline view.
    pub node: NodeId,
    /// The box of the map, once the user has moved off the current marking.
    pub marking: Option<Marked>,
    /// The row of the causes, once the user has moved off the one that the state suggests.
    pub execution: Option<ExecutionId>,
    /// The first position of the lanes that is shown, once the user has scrolled them.
    pub lane: Option<usize>,
    /// The row among the listed places, once the user has moved there.
    pub place: Option<usize>,
    /// The page that is shown of a caption too long for the status.
    pub caption_page: usize,
}

impl Cursors {
    pub fn under(mode: Mode) -> Self {
        Self {
            mode,
            cell: None,
            node: NodeId::START,
            marking: None,
            execution: None,
            lane: None,
            place: None,
            caption_page: 0,
        }
    }
}

//! What several panes need to know about one frame, worked out once.

use ratatui::style::Style;
use ratatui::text::Span;

use crate::lockstep::{Difference, Firing, JointChange, Lockstep};
use crate::net::{Bond, Net, Step, TransitionId};
use crate::rpn::{self, Blocked};
use crate::translate::Role;
use crate::tui::draw::look::{ACCENT, CHANGED, PLAIN, REVERSAL, STRONG, WRONG};
use crate::tui::draw::text::span;
use crate::tui::state::app::App;
use crate::words::Notation;

pub struct Scene<'a> {
    pub app: &'a App,
    pub net: &'a Net,
    pub pair: &'a Lockstep,
    pub notation: Notation<'a>,
    pub last: Option<&'a JointChange>,
    /// What the coloured net did last, with the reversing net or alone.
    pub firing: Option<&'a Firing>,
    pub differences: &'a [Difference],
    pub selected: Option<Step>,
    /// What the selected move would do to the reversing net, or why it cannot.
    pub preview: Option<Result<(rpn::State, rpn::Change), Blocked>>,
    /// Whether the coloured net changed a place in the last step.
    touched: Option<Box<dyn Fn(Role) -> bool + 'a>>,
}

/// How the last step left something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    None,
    Gained,
    Lost,
    Changed,
    Differs,
}

impl Mark {
    pub fn symbol(self) -> char {
        match self {
            Mark::None => ' ',
            Mark::Gained => '+',
            Mark::Lost => '-',
            Mark::Changed => '~',
            Mark::Differs => '!',
        }
    }

    pub fn style(self) -> Style {
        match self {
            Mark::None => PLAIN,
            Mark::Gained | Mark::Changed => CHANGED,
            Mark::Lost => STRONG.patch(REVERSAL),
            Mark::Differs => WRONG,
        }
    }

    pub fn span(self) -> Span<'static> {
        span(self.symbol(), self.style())
    }
}

/// The mark of a row that the selected move would change.
pub fn previewed(would_change: bool) -> Span<'static> {
    span(if would_change { "›" } else { " " }, ACCENT)
}

impl<'a> Scene<'a> {
    pub fn of(app: &'a App) -> Self {
        let (session, selected) = (&app.session, app.selection.step);
        let (net, pair, last) = (session.net(), session.pair(), session.timeline.last_change());
        let trial = session.timeline.trials().last();
        let last = last.filter(|_| trial.is_none());
        let firing = trial.map(|trial| &trial.firing).or_else(|| last?.cpn.as_ref());
        let preview = selected.map(|step| {
            pair.rpn().check(net, pair.mode(), step)?;
            let mut state = pair.rpn().clone();
            let change = state.fire_enabled(net, pair.mode(), step);
            Ok((state, change))
        });
        let touched = firing.map(|firing| pair.side().touched(firing));
        let (notation, differences) = (session.notation(), session.timeline.differences());
        Self { app, net, pair, notation, last, firing, differences, selected, preview, touched }
    }

    pub fn last_step(&self) -> Option<Step> {
        self.last.map(|change| change.rpn.step)
    }

    /// The transition to keep in view: the last to fire, until the user selects another.
    pub fn followed(&self) -> Option<TransitionId> {
        let last = self.last_step().filter(|_| !self.app.selection.chosen);
        last.or(self.selected).map(|step| step.transition)
    }

    pub fn outcome(&self) -> Option<&(rpn::State, rpn::Change)> {
        self.preview.as_ref()?.as_ref().ok()
    }

    /// The bonds that the last step made, and those that it broke.
    pub fn bonds_changed(&self) -> (&'a [Bond], &'a [Bond]) {
        let Some(step) = self.last_step() else { return (&[], &[]) };
        self.net.transition(step.transition).bonds_changed(step.direction)
    }

    /// The transitions that get a row for their history. Of the bindings of a net with types, only
    /// those that have fired or that something is to be said of.
    pub fn with_history(&self) -> Vec<TransitionId> {
        let is_shown = |&t: &TransitionId| {
            !self.pair.rpn().history.of(t).is_empty()
                || self.last_step().is_some_and(|step| step.transition == t)
                || self.differs(Role::History(t))
        };
        self.net.transitions.ids().filter(|t| self.net.typed().is_none() || is_shown(t)).collect()
    }

    fn differs(&self, role: Role) -> bool {
        self.differences.iter().any(|difference| difference.role() == Some(role))
    }

    /// The marks of the two sides. Whether the coloured side has one is the coloured net's say.
    pub fn marks(&self, role: Role, rpn: Mark) -> [Mark; 2] {
        match (self.touched.as_ref().is_some_and(|touched| touched(role)), rpn) {
            _ if self.differs(role) => [Mark::Differs; 2],
            (false, _) => [rpn, Mark::None],
            (true, Mark::None) => [rpn, Mark::Changed],
            (true, _) => [rpn; 2],
        }
    }

    /// What to show in place of the generated net's token, if this is another net.
    pub fn own_tokens(&self, role: Role) -> Option<String> {
        let side = self.pair.side();
        if side.compares(role) { side.as_written(role) } else { Some("not compared".to_owned()) }
    }

    /// The mark of something that the last step raised if it was forward, and else lowered.
    pub fn by_direction(&self) -> Mark {
        self.last_step()
            .map_or(Mark::None, |step| if step.is_forward() { Mark::Gained } else { Mark::Lost })
    }
}

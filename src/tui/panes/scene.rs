//! What several panes need to know about one frame, worked out once.

use std::borrow::Cow;
use std::cell::OnceCell;

use ratatui::style::Style;
use ratatui::text::Span;

use crate::lockstep::{Difference, Firing, JointChange, Lockstep};
use crate::net::{BaseId, Bond, Histories, HistoryId, Molecule, Net, PlaceId, Step, TransitionId};
use crate::rpn::{self, Blocked, Lineage};
use crate::translate::Role;
use crate::tui::draw::look::{ACCENT, CHANGED, FAINT, PLAIN, REVERSAL, STRONG, WRONG};
use crate::tui::draw::text::span;
use crate::tui::state::app::App;
use crate::words::{Changed, Notation, join};

pub struct Scene<'a> {
    pub app: &'a App,
    pub net: &'a Net,
    pub pair: &'a Lockstep,
    pub histories: Histories<'a>,
    pub notation: Notation<'a>,
    /// The last step of both nets, unless the coloured net has gone on alone since.
    pub last: Option<&'a JointChange>,
    /// What the coloured net did last, with the reversing net or alone.
    pub firing: Option<&'a Firing>,
    pub differences: &'a [Difference],
    pub selected: Option<Step>,
    /// What the selected move would do to the reversing net, or why it cannot.
    pub preview: Option<Result<(rpn::State, rpn::Change), Blocked>>,
    /// Whether the coloured net changed a place in the last step.
    touched: Option<Box<dyn Fn(Role) -> bool + 'a>>,
    lineage: OnceCell<Option<Lineage>>,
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

    /// The style of a value with this mark. An empty one that nothing happened to is dimmed.
    pub fn value_style(self, is_empty: bool) -> Style {
        if is_empty && self == Mark::None { FAINT } else { self.style() }
    }

    pub fn span(self) -> Span<'static> {
        span(self.symbol(), self.style())
    }
}

/// How the last step left the same thing in each net.
#[derive(Clone, Copy)]
pub struct Marks {
    pub rpn: Mark,
    pub cpn: Mark,
}

/// The mark of a row that the selected move would change.
pub fn previewed(would_change: bool) -> Span<'static> {
    span(if would_change { "›" } else { " " }, ACCENT)
}

impl<'a> Scene<'a> {
    pub fn of(app: &'a App) -> Self {
        let session = &app.session;
        let net = session.net();
        let pair = session.pair();
        let trial = session.timeline().trials().last();
        let last = if trial.is_none() { session.timeline().last_change() } else { None };
        let firing = trial.map(|trial| &trial.firing).or_else(|| last?.cpn.as_ref());
        let selected = app.selection.step();
        let preview = selected.map(|step| {
            pair.rpn().check(net, pair.mode(), step)?;
            let mut state = pair.rpn().clone();
            let change = state.fire_enabled(net, pair.mode(), step);
            Ok((state, change))
        });
        let touched = firing.map(|firing| pair.side().touched(firing));
        let notation = session.notation();
        let differences = session.timeline().differences();
        Self {
            app,
            net,
            pair,
            histories: pair.histories(),
            notation,
            last,
            firing,
            differences,
            selected,
            preview,
            touched,
            lineage: OnceCell::new(),
        }
    }

    /// That of the selected execution, if any stands.
    pub fn lineage(&self) -> Option<&Lineage> {
        let find = || Some(Lineage::of(self.app.session.causes().ok()?, self.app.execution()?));
        self.lineage.get_or_init(find).as_ref()
    }

    pub fn last_step(&self) -> Option<Step> {
        self.last.map(|change| change.rpn.step)
    }

    /// The name of the transition that a history belongs to.
    pub fn owner(&self, history: HistoryId) -> Cow<'a, str> {
        self.notation.name(self.histories.name(history))
    }

    /// The history that the last step added to or took from.
    pub fn last_history(&self) -> Option<HistoryId> {
        self.last_step().map(|step| self.histories.of(step.transition))
    }

    /// The transition to keep in view: the last to fire, until the user selects another.
    pub fn followed(&self) -> Option<TransitionId> {
        let step = if self.app.selection.is_chosen() {
            self.selected
        } else {
            self.last_step().or(self.selected)
        };
        step.map(|step| step.transition)
    }

    /// The written transition of the selected move.
    pub fn selected_written(&self) -> Option<TransitionId> {
        self.selected.map(|step| self.net.written_as(step.transition))
    }

    /// What the selected move would do, if it is enabled.
    pub fn effect(&self) -> Option<&(rpn::State, rpn::Change)> {
        self.preview.as_ref()?.as_ref().ok()
    }

    /// The bonds that the last step made, and those that it broke.
    pub fn bonds_changed(&self) -> (&'a [Bond], &'a [Bond]) {
        let Some(step) = self.last_step() else { return (&[], &[]) };
        self.net.transition(step.transition).bonds_changed(step.direction)
    }

    /// The bases that the last step moved, each with the place that it left.
    pub fn taken(&self) -> &'a [(BaseId, PlaceId)] {
        self.last.map_or(&[], |last| &last.rpn.taken)
    }

    /// Whether the last step put a base in `place`.
    pub fn gained(&self, place: PlaceId) -> bool {
        self.taken().iter().any(|&(base, _)| self.pair.rpn().marking.place_of(base) == place)
    }

    /// The molecules in a place of the reversing net, each [`Scene::marked`].
    pub fn held(&self, place: PlaceId) -> String {
        let molecules = self.pair.rpn().marking.molecules(self.net, place);
        join(molecules.iter().map(|molecule| self.marked(molecule)), " ")
    }

    /// A molecule on one line, with marks for the bonds that the last step changed.
    pub fn marked(&self, molecule: &Molecule) -> String {
        let (made, broken) = self.bonds_changed();
        self.notation.marked(molecule, Changed { made, broken })
    }

    /// The histories that get a row. Of those of bindings, only the ones that are not empty or that
    /// something is to be said of.
    pub fn shown_histories(&self) -> Vec<HistoryId> {
        if !self.histories.are_of_bindings() {
            return self.histories.ids().collect();
        }
        let is_shown = |&i: &HistoryId| {
            !self.pair.rpn().history.indices(i).is_empty()
                || self.last_history() == Some(i)
                || self.differs(Role::History(i))
        };
        self.histories.ids().filter(is_shown).collect()
    }

    fn differs(&self, role: Role) -> bool {
        self.differences.iter().any(|difference| difference.role() == Some(role))
    }

    /// The marks of the two sides. Whether the coloured side has one is the coloured net's say.
    pub fn marks(&self, role: Role, rpn: Mark) -> Marks {
        if self.differs(role) {
            return Marks { rpn: Mark::Differs, cpn: Mark::Differs };
        }
        let is_touched = self.touched.as_ref().is_some_and(|touched| touched(role));
        let cpn = match rpn {
            _ if !is_touched => Mark::None,
            Mark::None => Mark::Changed,
            same => same,
        };
        Marks { rpn, cpn }
    }

    /// What to show in place of the generated net's token, if a user's net runs.
    pub fn user_tokens(&self, role: Role) -> Option<String> {
        let side = self.pair.side();
        if side.compares(role) { side.as_written(role) } else { Some("not compared".to_owned()) }
    }

    /// The mark of something that the last step raised if it was forward, and else lowered.
    pub fn by_direction(&self) -> Mark {
        match self.last_step() {
            None => Mark::None,
            Some(step) if step.is_forward() => Mark::Gained,
            Some(_) => Mark::Lost,
        }
    }
}

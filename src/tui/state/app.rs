//! The whole state of the stepper. It touches no terminal, so tests can drive all of it.

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use hashbrown::HashMap;
use ratatui::layout::Rect;

use super::atlas::Atlas;
use super::job::Job;
use super::layouts::Layouts;
use super::moves::{Detail, Family, Listed, Listing};
use super::player::Player;
use super::selection::{Cursors, Selection};
use super::session::Session;
use super::view::{Pane, Scroll, View};
use super::witness::Witness;
use crate::format::syntax::Syntax;
use crate::net::{ExecutionId, Step, TransitionId};
use crate::tui::draw::look::Look;
use crate::tui::widgets::dialog::Dialog;
use crate::tui::widgets::editor::Editor;
use crate::tui::widgets::picker::Picker;
use crate::tui::widgets::prompt::Prompt;

const PROGRESS_EVERY: Duration = Duration::from_millis(100);
/// Reading the files this often costs little, and unlike a file watcher it works on network drives.
const DISK_EVERY: Duration = Duration::from_millis(400);

/// What has the keys, in front of the views and the editor.
pub(in crate::tui) enum Overlay {
    Help(Topic, Scroll),
    /// What a search found, if that is too much for the status line.
    Findings(String, Vec<(String, String)>, Scroll),
    Picker(Box<Picker>),
    Prompt(Box<Prompt>),
    Dialog(Dialog),
}

/// What the help is about.
#[derive(Clone, Copy)]
pub(in crate::tui) enum Topic {
    Stepper,
    /// The editor, with a text in this syntax.
    Editor(Syntax),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::tui) enum Message {
    Info(String),
    Error(String),
}

/// What the app asks of the terminal that it runs in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    Repaint,
    Suspend,
    Quit,
    /// Quit, but keep the unsaved work for the next start.
    Interrupt,
}

/// What has become of the unsaved work, once the user has quit.
pub(in crate::tui) enum Parting {
    /// There was none.
    Nothing,
    Kept(PathBuf),
    Lost,
}

pub struct App {
    pub(in crate::tui) session: Session,
    pub(in crate::tui) look: Look,
    pub(in crate::tui) area: Rect,
    pub(in crate::tui) view: View,
    pub(in crate::tui) focus: Pane,
    pub(in crate::tui) zoomed: bool,
    pub(in crate::tui) scrolls: HashMap<Pane, Scroll>,
    pub(in crate::tui) selection: Selection,
    pub(in crate::tui) cursors: Cursors,
    pub(in crate::tui) opened: HashMap<Family, Detail>,
    pub(in crate::tui) overlay: Option<Overlay>,
    pub(in crate::tui) message: Option<Message>,
    /// It outlives being closed, and keeps its cursor and its undo history.
    pub(in crate::tui) editor: Option<Editor>,
    /// The editor of the other text.
    pub(in crate::tui) parked: Option<Editor>,
    pub(in crate::tui) editing: bool,
    pub(in crate::tui) player: Player,
    pub(in crate::tui) job: Option<Job>,
    pub(in crate::tui) witnesses: VecDeque<Witness>,
    pub(in crate::tui) command_history: Vec<String>,
    /// The diagram is laid out when it is first shown.
    pub(in crate::tui) layouts: OnceCell<Layouts>,
    /// The map that was made last, which may be of another net or mode.
    pub(in crate::tui) last_atlas: Option<Atlas>,
    /// The recovery file that this run took over.
    pub(in crate::tui) recovered: Option<PathBuf>,
    pub(in crate::tui) parting: Option<Parting>,
    /// When the files were last read to see whether one has changed.
    pub(in crate::tui) last_look: Instant,
    /// Where work is kept that would be lost.
    pub state_folder: Option<PathBuf>,
    pub request: Option<Request>,
}

impl App {
    pub fn new(session: Session, look: Look) -> Self {
        let mut app = Self {
            selection: Selection::default(),
            cursors: Cursors::under(session.bench.mode()),
            session,
            look,
            area: Rect::new(0, 0, 80, 24),
            view: View::Step,
            focus: Pane::Moves,
            zoomed: false,
            scrolls: HashMap::new(),
            opened: HashMap::new(),
            overlay: None,
            message: None,
            editor: None,
            parked: None,
            editing: false,
            player: Player::default(),
            job: None,
            witnesses: VecDeque::new(),
            command_history: Vec::new(),
            layouts: OnceCell::new(),
            last_atlas: None,
            recovered: None,
            parting: None,
            last_look: Instant::now(),
            state_folder: None,
            request: None,
        };
        app.reselect();
        app.mention_remarks();
        app
    }

    pub(in crate::tui) fn scroll(&mut self, pane: Pane) -> &mut Scroll {
        self.scrolls.entry(pane).or_default()
    }

    pub(in crate::tui) fn scroll_of(&self, pane: Pane) -> Scroll {
        self.scrolls.get(&pane).cloned().unwrap_or_default()
    }

    pub(in crate::tui) fn moves(&self) -> Vec<Listed> {
        let listing = Listing {
            session: &self.session,
            scroll: &self.scroll_of(Pane::Moves),
            opened: &self.opened,
            selected: self.selection.step(),
            every_reversal: self.view == View::Translation,
        };
        listing.rows()
    }

    /// The cursor of the dependence matrix, which has the written transitions. It starts in the selected move's row.
    pub(in crate::tui) fn cell(&self) -> Option<(TransitionId, TransitionId)> {
        let net = self.session.net();
        let written = &net.written().transitions;
        // An edit may have removed the transitions that the cursor was on.
        if let Some((t, u)) = self.cursors.cell
            && t.max(u).index() < written.len()
        {
            return Some((t, u));
        }
        let t = match self.selection.step() {
            Some(step) => net.written_as(step.transition),
            None => written.ids().next()?,
        };
        Some((t, written.ids().find(|&u| u != t).unwrap_or(t)))
    }

    /// The selected row of the causes. Until the user chooses one, it is that of a reversal which a cue
    /// calls refused, or else the last.
    pub(in crate::tui) fn execution(&self) -> Option<ExecutionId> {
        let last = self.session.causes().ok()?.executions().next_back()?;
        let refused = self.undone_by(self.session.timeline().refused_step());
        Some(self.chosen_execution().or(refused).unwrap_or(last).min(last))
    }

    /// Selecting a reversal in another view chooses its execution too.
    pub(in crate::tui) fn chosen_execution(&self) -> Option<ExecutionId> {
        let chosen_step = self.selection.step().filter(|_| self.selection.is_chosen());
        self.cursors.execution.or(self.undone_by(chosen_step))
    }

    fn undone_by(&self, step: Option<Step>) -> Option<ExecutionId> {
        let reversal = step.filter(|step| !step.is_forward())?;
        self.session.causes().ok()?.latest(reversal.transition)
    }

    pub(in crate::tui) fn inform(&mut self, text: impl Into<String>) {
        self.message = Some(Message::Info(text.into()));
    }

    pub(in crate::tui) fn complain(&mut self, text: impl ToString) {
        self.message = Some(Message::Error(text.to_string()));
    }

    /// Every pane goes back to following the selection.
    pub(in crate::tui) fn follow(&mut self) {
        for scroll in self.scrolls.values_mut() {
            scroll.free = false;
        }
    }

    /// How long nothing is due for, if no key comes.
    pub fn quiet_for(&self, now: Instant) -> Option<Duration> {
        let next_step = self.player.due().map(|due| due.saturating_duration_since(now));
        let next_count = self.job.is_some().then_some(PROGRESS_EVERY);
        let next_look = self.session.bench.has_files().then_some(DISK_EVERY);
        let next_check = self.editor.as_ref().and_then(|editor| editor.waits_for(now));
        [next_step, next_count, next_look, next_check].into_iter().flatten().min()
    }

    /// Does what is due. True if the screen may have changed.
    pub fn tick(&mut self, now: Instant) -> bool {
        let played = self.play_if_due(now);
        let searching = self.collect_search();
        let reloaded = self.look_at_disk(now);
        let mapping = self.map_if_wanted();
        let has_paused = self.editor.as_mut().is_some_and(|editor| editor.tick(now));
        self.tell_dropped_captions();
        played || searching || reloaded || mapping || has_paused
    }

    /// Keys come far more often than the files need be read. True if one had changed.
    fn look_at_disk(&mut self, now: Instant) -> bool {
        if now < self.last_look + DISK_EVERY {
            return false;
        }
        self.last_look = Instant::now();
        self.reload_if_changed()
    }
}

impl Request {
    pub(in crate::tui) fn ends(self) -> bool {
        matches!(self, Request::Quit | Request::Interrupt)
    }
}

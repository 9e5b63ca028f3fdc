//! Moving the selection, the focus and the scroll positions. Nothing here changes a net's state.

use super::Done;
use crate::net::{ExecutionId, Step};
use crate::tui::commands::Action;
use crate::tui::panes::{causes, compare, moves, places, timeline};
use crate::tui::state::app::App;
use crate::tui::state::moves::{Detail, Listed};
use crate::tui::state::player::Clock;
use crate::tui::state::selection::Selection;
use crate::tui::state::view::{Pane, STRIDE, View};
use crate::tui::widgets::prompt::Purpose;

/// The element `by` positions from `current`, stopping at the ends.
fn neighbour<T: Copy + PartialEq>(list: &[T], current: Option<T>, by: isize) -> Option<T> {
    let from = list.iter().position(|&item| Some(item) == current);
    let at = from.map_or(0, |from| from.saturating_add_signed(by));
    list.get(at).or(list.last()).copied()
}

impl App {
    pub(in crate::tui) fn move_in(&mut self, pane: Pane, by: isize) {
        let scroll = self.scroll_of(pane);
        let mut step = self.selection.step();
        match pane {
            Pane::Moves => {
                let steps: Vec<Step> = self.moves().into_iter().map(|row| row.step).collect();
                step = neighbour(&steps, step, by);
            }
            Pane::Compare => {
                let compare::Rows { rows, current } = compare::rows(self, &scroll);
                if let Some(t) = neighbour(&rows, current, by) {
                    step = Some(Step::reverse(t));
                }
            }
            Pane::Timeline => {
                let nodes: Vec<_> =
                    timeline::rows(self, &scroll).into_iter().map(|(node, _)| node).collect();
                if let Some(node) = neighbour(&nodes, Some(self.cursors.node), by) {
                    self.cursors.node = node;
                }
            }
            Pane::Map => return self.select_marking_by(by),
            Pane::Causes => return self.select_execution_by(by),
            Pane::Places if self.focus == pane => return self.select_place_by(by),
            Pane::Dependence => return self.move_cell(by, 0),
            _ => return self.scroll(pane).by(0, by),
        }
        self.selection = Selection::chosen(step);
        self.cursors.execution = None;
        self.follow();
    }

    fn select_execution_by(&mut self, by: isize) {
        let (Some(from), Ok(causes)) = (self.execution(), self.session.causes()) else { return };
        let position = from.index().saturating_add_signed(by).min(causes.count() - 1);
        self.select_execution(ExecutionId::new(position));
    }

    fn select_place_by(&mut self, by: isize) {
        self.cursors.place = places::row_after(self, by);
        self.scroll(Pane::Places).free = false;
    }

    /// Spells the selected move's bindings out further. A level that would look the same is passed
    /// over. False if there is none left.
    fn open_bindings(&mut self) -> bool {
        let rows = self.moves();
        let Some(Listed { family, detail, .. }) = self.selected_row(&rows) else { return false };
        self.follow();
        let further: &[Detail] = match detail {
            Detail::OneRow => &[Detail::Unalike, Detail::Each],
            Detail::Unalike => &[Detail::Each],
            Detail::Each => &[],
        };
        for &level in further {
            self.opened.insert(family, level);
            if self.moves().len() != rows.len() {
                return true;
            }
        }
        self.opened.insert(family, detail);
        false
    }

    /// Folds the selected move's bindings into one row. False if they were in one already.
    fn fold_bindings(&mut self) -> bool {
        let Some(row) = self.selected_row(&self.moves()) else { return false };
        self.follow();
        self.opened.insert(row.family, Detail::OneRow);
        row.detail != Detail::OneRow
    }

    fn selected_row(&self, rows: &[Listed]) -> Option<Listed> {
        rows.iter().copied().find(|row| Some(row.step) == self.selection.step())
    }

    fn move_cell(&mut self, down: isize, right: isize) {
        let names = &self.session.net().written().transitions;
        let scroll = self.scroll_of(Pane::Dependence);
        let columns: Vec<_> = names.ids().collect();
        let rows: Vec<_> = names.ids().filter(|&t| scroll.admits(|| &names[t])).collect();
        self.cursors.cell = self.cell().and_then(|(t, u)| {
            let row = neighbour(&rows, Some(t), down)?;
            let column = neighbour(&columns, Some(u), right)?;
            Some((row, column))
        });
        self.follow();
    }

    pub(super) fn move_across(&mut self, by: isize) {
        if self.focus == Pane::Moves {
            let is_done = if by > 0 { self.open_bindings() } else { self.fold_bindings() };
            if is_done {
                return;
            }
        }
        let columns = by * STRIDE as isize;
        match self.focus {
            Pane::Compare => {
                let modes = self.session.modes();
                self.cursors.mode =
                    neighbour(&modes, Some(self.cursors.mode), by).unwrap_or_default();
            }
            Pane::Dependence => self.move_cell(0, by),
            Pane::Map => self.select_marking_by(by),
            Pane::Causes => self.cursors.lane = causes::scrolled(self, columns),
            // A matrix scrolls by transitions.
            Pane::Counters => self.scroll(Pane::Counters).by(by, 0),
            Pane::Moves if self.view == View::Diagram => self.scroll(Pane::Diagram).by(columns, 0),
            pane => self.scroll(pane).by(columns, 0),
        }
    }

    /// A click selects a row, and a click on the selected row chooses it.
    pub(in crate::tui) fn click(&mut self, pane: Pane, row: u16) {
        let had_focus = self.focus == pane;
        self.focus = pane;
        let Some(item) = self.scroll_of(pane).item_at(row) else { return };
        let was_selected = match pane {
            Pane::Causes => {
                let before = self.execution();
                self.select_execution(ExecutionId::new(item));
                before == self.execution()
            }
            Pane::Places => {
                let before = places::row_after(self, 0);
                self.cursors.place = Some(item);
                had_focus && before == Some(item)
            }
            _ => self.click_on_move_or_node(pane, item),
        };
        if was_selected {
            self.perform(Action::Choose, "");
        }
    }

    /// Returns whether the row was selected already.
    fn click_on_move_or_node(&mut self, pane: Pane, item: usize) -> bool {
        let scroll = self.scroll_of(pane);
        let step_before = self.selection.step();
        let mut step = step_before;
        let node_before = self.cursors.node;
        match pane {
            Pane::Moves => {
                let Some(clicked) = moves::step_at(self, item) else { return false };
                step = Some(clicked);
            }
            Pane::Compare => {
                let rows = compare::rows(self, &scroll).rows;
                step = rows.get(item).copied().map(Step::reverse);
            }
            Pane::Timeline => {
                if let Some(&(node, _)) = timeline::rows(self, &scroll).get(item) {
                    self.cursors.node = node;
                }
            }
            _ => return false,
        }
        self.selection = Selection::chosen(step);
        self.follow();
        step == step_before && self.cursors.node == node_before
    }

    pub(super) fn show(&mut self, view: View) {
        if view == View::Map {
            self.forget_interrupted_map();
        }
        self.view = view;
        self.focus = view.first_pane();
        self.zoomed = false;
        self.select_culprit();
        self.keep_selection_listed();
    }

    fn keep_selection_listed(&mut self) {
        if self.selected_row(&self.moves()).is_none() {
            self.reselect();
        }
        self.follow();
    }

    pub(super) fn cycle_focus(&mut self, by: isize) {
        let panes = self.view_panes();
        let at = panes.iter().position(|&(pane, _)| pane == self.focus).unwrap_or(0);
        if let Some(next) = (at as isize + by).checked_rem_euclid(panes.len() as isize) {
            let (pane, _) = panes[next as usize];
            self.focus = pane;
        }
    }

    pub(super) fn start_filter(&mut self) -> Done {
        if !self.focus.can_filter() {
            return Err("This pane has no list to filter. Tab goes to the next.".to_owned());
        }
        let filter = self.scroll(self.focus).filter.clone();
        self.prompt(Purpose::Filter(self.focus), &filter);
        Ok(())
    }

    pub(in crate::tui) fn apply_filter(&mut self, purpose: Purpose, filter: String) {
        let Purpose::Filter(pane) = purpose else { return };
        let scroll = self.scroll(pane);
        scroll.filter = filter;
        scroll.top = 0;
        self.cursors.place = None;
        self.keep_selection_listed();
    }

    /// Ends the first of these that there is: a search, playing, the zoom, the filters, the view.
    pub(super) fn close(&mut self) {
        if let Some(job) = &self.job {
            job.stop();
        } else if self.player.clock != Clock::Paused {
            self.player.pause();
        } else if self.zoomed {
            self.zoomed = false;
        } else if self.scrolls.values().any(|scroll| !scroll.filter.is_empty()) {
            for scroll in self.scrolls.values_mut() {
                scroll.filter.clear();
            }
            self.keep_selection_listed();
        } else {
            self.show(View::Step);
        }
    }
}

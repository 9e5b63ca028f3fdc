//! A table with a row and a column for each transition or history, of which only a window is drawn.

use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::look::{PLAIN, STRONG};
use super::surface::{Fit, List, Row, Surface};
use super::text::{padded, shortened, span};
use crate::tui::state::view::Scroll;

pub struct Matrix<'a, Id> {
    pub title: &'a str,
    pub name: &'a dyn Fn(Id) -> String,
    /// The width of the longest name.
    pub name_width: usize,
    /// The rows and the columns are both in ascending order.
    pub rows: Vec<Id>,
    pub columns: Vec<Id>,
    /// The row and the column to keep in view.
    pub follow: Option<(Id, Id)>,
    /// The width of what `cell` makes.
    pub cell_width: usize,
    /// It starts one column left of the header's name, which leaves room for a mark.
    pub cell: &'a dyn Fn(Id, Id) -> Span<'static>,
}

const LONGEST_NAME: usize = 6;

/// The columns on screen that the parts of a row take.
#[derive(Clone, Copy)]
struct Widths {
    head: usize,
    column: usize,
}

impl<Id: Copy + Ord> Matrix<'_, Id> {
    pub fn draw(&self, surface: &mut Surface) {
        let widths = self.widths();
        let room = usize::from(surface.inner().width).saturating_sub(widths.head + 1);
        let fitting = (room / widths.column).max(1);
        let left = self.first_column(surface.scroll, fitting);
        let right = self.columns.len().min(left + fitting);
        let shown = &self.columns[left..right];
        self.frame(surface, shown, widths);

        let item = |at: usize| vec![self.row(self.rows[at], shown, widths)];
        let followed = self.follow.map(|(row, _)| nearest(&self.rows, row));
        let follow = followed.map(|at| at..=at);
        // Here `left` counts transitions, so the surface must not take it for columns on screen.
        surface.scroll.left = 0;
        let (above, below) =
            surface.rows(&List { count: self.rows.len(), fit: Fit::Table, follow, item: &item });
        surface.scroll.left = left;
        let beyond_right = self.columns.len() - right;
        surface.hidden(&[('←', left), ('→', beyond_right), ('↑', above), ('↓', below)]);
    }

    fn widths(&self) -> Widths {
        let name = self.name_width.min(LONGEST_NAME);
        Widths { head: name.max(self.title.width()) + 2, column: self.cell_width.max(name + 1) }
    }

    /// Scrolls as little as it takes to show the followed column, and never past the last.
    fn first_column(&self, scroll: &Scroll, fitting: usize) -> usize {
        let mut first = scroll.left;
        if !scroll.free
            && let Some((_, column)) = self.follow
        {
            let followed = nearest(&self.columns, column);
            first = first.clamp((followed + 1).saturating_sub(fitting), followed);
        }
        first.min(self.columns.len().saturating_sub(fitting))
    }

    fn frame(&self, surface: &mut Surface, shown: &[Id], widths: Widths) {
        let names: Vec<_> =
            shown.iter().map(|&t| shortened(&(self.name)(t), LONGEST_NAME)).collect();
        let offsets = (widths.head + 1..).step_by(widths.column);
        let headers: Vec<_> = offsets.zip(names.iter().map(String::as_str)).collect();
        surface.frame(self.title, &headers);
    }

    fn row(&self, t: Id, shown: &[Id], widths: Widths) -> Row {
        let is_followed = self.follow.is_some_and(|(row, _)| row == t);
        let name = format!(" {}", shortened(&(self.name)(t), widths.head - 2));
        let head = span(padded(&name, widths.head), if is_followed { STRONG } else { PLAIN });
        let mut cells = Vec::with_capacity(2 * shown.len());
        for &u in shown {
            let cell = (self.cell)(t, u);
            let gap = " ".repeat(widths.column.saturating_sub(cell.width()));
            cells.extend([cell, gap.into()]);
        }
        Row::new(head, cells)
    }
}

/// The position of `t` in a sorted list, or else of the next transition, or else of the last.
fn nearest<Id: Copy + Ord>(list: &[Id], t: Id) -> usize {
    list.partition_point(|&u| u < t).min(list.len().saturating_sub(1))
}

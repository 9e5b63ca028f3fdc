//! A bordered pane that scrolls, keeps its header, and says how much is hidden.

use std::ops::RangeInclusive;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use super::look::{ACCENT, FAINT, FOCUS, PLAIN, STRONG};
use super::text::{self, escaped, span};
use crate::tui::state::view::{STRIDE, Scroll};

pub struct Surface<'a> {
    pub buffer: &'a mut Buffer,
    pub area: Rect,
    pub focused: bool,
    pub zoomed: bool,
    pub scroll: &'a mut Scroll,
}

/// The head stays when the pane scrolls sideways, and the body wraps under itself.
#[derive(Default)]
pub struct Row {
    pub head: Line<'static>,
    pub body: Line<'static>,
}

impl Row {
    pub fn new(head: impl Into<Line<'static>>, body: impl Into<Line<'static>>) -> Self {
        Self { head: head.into(), body: body.into() }
    }

    pub fn text(text: impl Into<String>, style: Style) -> Self {
        Self::new(" ", span(text, style))
    }

    /// The columns that the head leaves for the body.
    fn room(&self, width: u16) -> usize {
        usize::from(width).saturating_sub(self.head.width())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// One row for each item, cut at the edge unless the pane is zoomed.
    Table,
    /// Any number of rows, cut at the edge.
    Drawing,
    /// Any number of rows, each wrapped.
    Prose,
}

/// A list of which only the visible items are ever made.
pub struct List<'a> {
    pub count: usize,
    pub fit: Fit,
    /// The items to keep in view, unless the user has scrolled away.
    pub follow: Option<RangeInclusive<usize>>,
    pub item: &'a dyn Fn(usize) -> Vec<Row>,
}

impl Surface<'_> {
    pub fn inner(&self) -> Rect {
        self.area.inner(Margin::new(1, 1))
    }

    fn border_style(&self) -> Style {
        if self.focused { ACCENT } else { FAINT }
    }

    /// Draws the border with `title`, and with `columns` at their offsets inside it.
    pub fn frame(&mut self, title: &str, columns: &[(usize, &str)]) {
        self.scroll.hidden = 0;
        Clear.render(self.area, self.buffer);
        Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(self.border_style())
            .render(self.area, self.buffer);
        let inner = self.inner();
        let title = if self.focused {
            escaped(&format!("[{title}]"), FOCUS)
        } else {
            escaped(&format!(" {title} "), STRONG)
        };
        text::put(self.buffer, inner.x, self.area.y, inner.width, &title.into());
        for &(offset, name) in columns {
            let offset = (offset.saturating_sub(1) as u16).min(inner.width);
            let name = Line::from(span(format!(" {name} "), PLAIN));
            text::put(self.buffer, inner.x + offset, self.area.y, inner.width - offset, &name);
        }
        if !self.scroll.filter.is_empty() {
            self.bottom_left(&[escaped(&format!("/{}", self.scroll.filter), FOCUS)]);
        }
    }

    /// Words in the bottom border, on the left, unless the filter stands there.
    pub fn legend(&mut self, spans: &[Span<'static>]) {
        if self.scroll.filter.is_empty() {
            self.bottom_left(spans);
        }
    }

    /// The first of `wordings` that leaves the count of what is hidden whole. That must be drawn
    /// before it.
    pub fn longest_legend(&mut self, wordings: &[String], style: Style) {
        let inner = self.inner();
        let y = self.area.bottom().saturating_sub(1);
        let is_free = |&x: &u16| self.buffer.cell((x, y)).is_some_and(|cell| cell.symbol() == "─");
        let room = (inner.x..inner.right()).take_while(is_free).count();
        let mut legends = wordings.iter().map(|wording| escaped(wording, style));
        if let Some(legend) = legends.find(|legend| legend.width() + "  ".len() <= room) {
            self.legend(&[legend]);
        }
    }

    fn bottom_left(&mut self, spans: &[Span<'static>]) {
        let line: Line = [&[" ".into()], spans, &[" ".into()]].concat().into();
        self.put_in_bottom_border(self.inner().x, &line);
    }

    fn put_in_bottom_border(&mut self, x: u16, line: &Line) {
        let y = self.area.bottom().saturating_sub(1);
        text::put(self.buffer, x, y, self.inner().width, line);
    }

    /// How much lies beyond each edge, as an arrow and a count.
    pub fn hidden(&mut self, beyond: &[(char, usize)]) {
        let vertical = beyond.iter().filter(|(arrow, _)| matches!(arrow, '↑' | '↓'));
        self.scroll.hidden = vertical.map(|(_, count)| count).sum();
        let counts: String = beyond
            .iter()
            .filter(|(_, count)| *count > 0)
            .map(|(arrow, count)| format!(" {arrow}{count}"))
            .collect();
        if !counts.is_empty() {
            let line = Line::from(span(format!("{counts} more "), ACCENT));
            let inner = self.inner();
            let x = inner.right().saturating_sub(line.width() as u16).max(inner.x);
            self.put_in_bottom_border(x, &line);
        }
    }

    pub fn notice(&mut self, notice: &str) {
        let area = self.inner().inner(Margin::new(1, 0));
        text::paragraph(self.buffer, area, &span(notice, FAINT).into());
    }

    /// Wraps rows that are few enough to be made beforehand.
    pub fn prose(&mut self, rows: Vec<Row>) {
        let item = |at: usize| vec![Row::new(rows[at].head.clone(), rows[at].body.clone())];
        self.list(&List { count: rows.len(), fit: Fit::Prose, follow: None, item: &item });
    }

    pub fn list(&mut self, list: &List) {
        let (above, below) = self.rows(list);
        self.hidden(&[('↑', above), ('↓', below)]);
    }

    /// Draws the list, and returns how many items are hidden above and below.
    pub fn rows(&mut self, list: &List) -> (usize, usize) {
        let inner = self.inner();
        let wraps = list.fit == Fit::Prose || (list.fit == Fit::Table && self.zoomed);
        let most_lines = if wraps { inner.height.into() } else { 1 };
        if !self.scroll.free {
            self.scroll.left = 0;
        }
        self.settle(list, most_lines);
        self.scroll.area = inner;
        self.scroll.items.clear();

        let mut y = inner.y;
        let mut widest = 0;
        let mut at = self.scroll.top;
        let mut first_hidden = at;
        while y < inner.bottom() && at < list.count {
            for row in (list.item)(at) {
                if self.scroll.left > 0 {
                    widest = widest.max(row.body.width());
                }
                y = self.row(&row, at, y, most_lines);
            }
            at += 1;
            let is_whole = y <= inner.bottom();
            if is_whole {
                first_hidden = at;
            }
        }
        // Scrolling sideways stops at the last stride that shows something.
        let last_stride = widest.saturating_sub(1) / STRIDE * STRIDE;
        self.scroll.left = self.scroll.left.min(last_stride);
        (self.scroll.top, list.count - first_hidden)
    }

    /// Draws what fits of a row of `item` from line `y` on. Returns the line after the whole row.
    fn row(&mut self, row: &Row, item: usize, mut y: u16, most_lines: usize) -> u16 {
        let inner = self.inner();
        let room = row.room(inner.width);
        if y < inner.bottom() {
            text::put(self.buffer, inner.x, y, inner.width, &row.head);
        }
        for glyphs in text::flow(&row.body, self.scroll.left, room, most_lines) {
            if y < inner.bottom() {
                text::paint(self.buffer, inner.right() - room as u16, y, &glyphs);
                self.scroll.items.push(item);
            }
            y = y.saturating_add(1);
        }
        y
    }

    /// Scrolls as little as it takes to show what is followed, and never past the end.
    fn settle(&mut self, list: &List, most_lines: usize) {
        let inner = self.inner();
        let left = self.scroll.left;
        let lines_of =
            |row: &Row| text::flow(&row.body, left, row.room(inner.width), most_lines).len();
        let height = |at: usize| match list.fit {
            Fit::Table if most_lines == 1 => 1,
            _ => (list.item)(at).iter().map(lines_of).sum(),
        };
        let least_top = |last: usize| top_showing(last, inner.height.into(), height);

        let mut top = self.scroll.top;
        if !self.scroll.free {
            match &list.follow {
                Some(follow) if *follow.end() < list.count => {
                    top = top.max(least_top(*follow.end())).min(*follow.start());
                }
                // With nothing to follow a table stays put, and other lists go back to their start.
                _ if list.fit == Fit::Table => {}
                _ => top = 0,
            }
        }
        self.scroll.top =
            if top == 0 || list.count == 0 { 0 } else { top.min(least_top(list.count - 1)) };
    }
}

/// The first item to draw so that `room` lines end with item `last`. No item is measured beyond
/// the first that does not fit.
pub(super) fn top_showing(last: usize, room: usize, height: impl Fn(usize) -> usize) -> usize {
    let mut top = last;
    let mut used = 0;
    for at in (0..=last).rev() {
        used += height(at);
        if used > room {
            break;
        }
        top = at;
    }
    top
}

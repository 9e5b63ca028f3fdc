//! Text and boxes on the part of a large drawing that a pane shows.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::StyledGrapheme;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::canvas::Canvas;
use super::text::{paint, shortened};
use crate::layout::{Cell, Frame, Wire};

/// Its functions take cells of the drawing, and leave out what lies beyond `area`.
pub struct Window<'a> {
    pub buffer: &'a mut Buffer,
    pub area: Rect,
    /// The cell of the drawing at the top left of `area`.
    pub corner: Cell,
}

/// The characters of a box.
pub struct Border {
    /// Top left, top right, bottom left and bottom right.
    corners: [&'static str; 4],
    across: &'static str,
    upright: &'static str,
}

pub const ROUND: Border =
    Border { corners: ["╭", "╮", "╰", "╯"], across: "─", upright: "│" };
pub const SQUARE: Border =
    Border { corners: ["┌", "┐", "└", "┘"], across: "─", upright: "│" };
pub const HEAVY: Border =
    Border { corners: ["┏", "┓", "┗", "┛"], across: "━", upright: "┃" };

impl Window<'_> {
    /// Whether any of this rectangle is in view.
    pub fn shows(&self, cell: Cell, width: i32, height: i32) -> bool {
        let (x, y) = self.offset(cell);
        x + width > 0 && y + height > 0 && x < self.area.width.into() && y < self.area.height.into()
    }

    /// How many frames reach past each edge. One that is past two counts for the first.
    pub fn beyond<N>(&self, frames: &[Frame<N>]) -> [(char, usize); 4] {
        let mut left = 0;
        let mut right = 0;
        let mut above = 0;
        let mut below = 0;
        for frame in frames {
            let (x, y) = self.offset(frame.corner);
            if x < 0 {
                left += 1;
            } else if x + frame.width > self.area.width.into() {
                right += 1;
            } else if y < 0 {
                above += 1;
            } else if y + frame.height > self.area.height.into() {
                below += 1;
            }
        }
        [('←', left), ('→', right), ('↑', above), ('↓', below)]
    }

    /// Fills the whole window with these paths, and with blanks between them.
    pub fn paths<'p>(&mut self, paths: impl Iterator<Item = (&'p [Cell], Style)>) {
        let area = self.area;
        let mut canvas = Canvas::new(self.corner, area.width.into(), area.height.into());
        for (points, style) in paths {
            canvas.path(points, style);
        }
        for at in area.positions() {
            let (glyph, style) = canvas.at((at.x - area.x).into(), (at.y - area.y).into());
            self.buffer[at].set_char(glyph).set_style(style);
        }
    }

    pub fn put(&mut self, (mut x, y): Cell, text: &str, style: Style) {
        for glyph in text.graphemes(true) {
            let width = glyph.width() as i32;
            let is_whole = self.shows((x, y), 1, 1) && self.shows((x + width - 1, y), 1, 1);
            if is_whole {
                let at = self.on_screen((x, y));
                paint(self.buffer, at.x, at.y, &[StyledGrapheme::new(glyph, style)]);
            }
            x += width;
        }
    }

    /// Draws a wire's arrowhead, and its joint with the box that it leaves.
    pub fn ends<L>(&mut self, wire: &Wire<L>, style: Style) {
        if let [.., (before, _), (x, y)] = wire.points[..] {
            if before < x {
                self.put((x - 1, y), "▸", style);
            } else {
                self.put((x + 1, y), "◂", style);
            }
        }
        if let [start, next, ..] = wire.points[..] {
            self.join(start, next);
        }
    }

    /// Turns the border at `start` into the start of a line that goes on to `next`.
    fn join(&mut self, start: Cell, next: Cell) {
        if !self.shows(start, 1, 1) {
            return;
        }
        let at = self.on_screen(start);
        let cell = &mut self.buffer[at];
        let (left, right) =
            if cell.symbol() == HEAVY.upright { ('┨', '┠') } else { ('┤', '├') };
        let (start_x, _) = start;
        let (next_x, _) = next;
        cell.set_char(if start_x < next_x { right } else { left });
    }

    /// Puts `text` in the middle of a row of `frame`, where row 0 is its top border.
    pub fn centre<N>(&mut self, frame: Frame<N>, row: i32, text: &str, style: Style) {
        let (left, top) = frame.corner;
        let text = shortened(text, frame.width as usize - 2);
        let indent = (frame.width - text.width() as i32) / 2;
        self.put((left + indent, top + row), &text, style);
    }

    pub fn outline<N>(&mut self, frame: Frame<N>, border: Border, style: Style) {
        let (left, top) = frame.corner;
        let right = left + frame.width - 1;
        let bottom = top + frame.height - 1;
        let [top_left, top_right, bottom_left, bottom_right] = border.corners;
        let across = border.across.repeat(frame.width as usize - 2);
        self.put((left, top), &format!("{top_left}{across}{top_right}"), style);
        self.put((left, bottom), &format!("{bottom_left}{across}{bottom_right}"), style);

        // A box may be far higher than the window, so only its visible rows are visited.
        let (_, first_visible) = self.corner;
        let first_hidden = first_visible + i32::from(self.area.height);
        for y in (top + 1).max(first_visible)..bottom.min(first_hidden) {
            self.put((left, y), border.upright, style);
            self.put((right, y), border.upright, style);
        }
    }

    /// How far `cell` is from the window's corner.
    fn offset(&self, (x, y): Cell) -> Cell {
        let (left, top) = self.corner;
        (x - left, y - top)
    }

    /// `cell` must be in view.
    fn on_screen(&self, cell: Cell) -> Position {
        let (x, y) = self.offset(cell);
        Position::new(self.area.x + x as u16, self.area.y + y as u16)
    }
}

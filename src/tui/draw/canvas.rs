//! Lines on a grid of cells, joined into box-drawing characters.

use ratatui::style::Style;

use crate::layout::Cell;

const LEFT: u8 = 1;
const RIGHT: u8 = 2;
const UP: u8 = 4;
const DOWN: u8 = 8;

/// The character for each sum of exits. Where two lines cross, the upright one passes over,
/// since `┼` would look like a junction.
const GLYPHS: [char; 16] =
    [' ', '─', '─', '─', '│', '╯', '╰', '┴', '│', '╮', '╭', '┬', '│', '┤', '├', '│'];

/// A window on a drawing of any size.
pub struct Canvas {
    corner: Cell,
    width: i32,
    height: i32,
    cells: Vec<Ink>,
}

#[derive(Clone, Copy, Default)]
struct Ink {
    /// The sum of the sides by which a line leaves the cell.
    exits: u8,
    style: Style,
}

impl Canvas {
    pub fn new(corner: Cell, width: i32, height: i32) -> Self {
        Self { corner, width, height, cells: vec![Ink::default(); (width * height) as usize] }
    }

    /// A path of horizontal and vertical stretches. A later one's style wins where they meet.
    pub fn path(&mut self, points: &[Cell], style: Style) {
        for pair in points.windows(2) {
            let start = self.in_window(pair[0].min(pair[1]));
            let end = self.in_window(pair[0].max(pair[1]));
            self.stretch(start, end, style);
        }
    }

    /// What is drawn at a position of the window.
    pub fn at(&self, x: i32, y: i32) -> (char, Style) {
        let ink = self.cells[(y * self.width + x) as usize];
        (GLYPHS[usize::from(ink.exits)], ink.style)
    }

    fn in_window(&self, (x, y): Cell) -> Cell {
        let (left, top) = self.corner;
        (x - left, y - top)
    }

    /// A straight line that runs rightwards or downwards.
    fn stretch(&mut self, (x1, y1): Cell, (x2, y2): Cell, style: Style) {
        let (back, onward) = if y1 == y2 { (LEFT, RIGHT) } else { (UP, DOWN) };
        for y in y1.max(0)..=y2.min(self.height - 1) {
            for x in x1.max(0)..=x2.min(self.width - 1) {
                let ink = &mut self.cells[(y * self.width + x) as usize];
                if (x, y) != (x1, y1) {
                    ink.exits |= back;
                }
                if (x, y) != (x2, y2) {
                    ink.exits |= onward;
                }
                ink.style = style;
            }
        }
    }
}

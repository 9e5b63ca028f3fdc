//! Lines on a grid of cells, joined into box-drawing characters.

use ratatui::style::Style;

use crate::layout::Cell;

const LEFT: u8 = 1;
const RIGHT: u8 = 2;
const UP: u8 = 4;
const DOWN: u8 = 8;

/// A window on a drawing of any size.
pub struct Canvas {
    corner: Cell,
    width: i32,
    height: i32,
    /// Which ways a line leaves each cell.
    cells: Vec<(u8, Style)>,
}

impl Canvas {
    pub fn new(corner: Cell, width: i32, height: i32) -> Self {
        Self { corner, width, height, cells: vec![Default::default(); (width * height) as usize] }
    }

    /// A path of horizontal and vertical stretches. A later one's style wins where they meet.
    pub fn path(&mut self, points: &[Cell], style: Style) {
        for pair in points.windows(2) {
            let [(x1, y1), (x2, y2)] = [pair[0].min(pair[1]), pair[0].max(pair[1])]
                .map(|(x, y)| (x - self.corner.0, y - self.corner.1));
            let (back, on) = if y1 == y2 { (LEFT, RIGHT) } else { (UP, DOWN) };
            for y in y1.max(0)..=y2.min(self.height - 1) {
                for x in x1.max(0)..=x2.min(self.width - 1) {
                    let cell = &mut self.cells[(y * self.width + x) as usize];
                    let ways = if (x, y) == (x1, y1) { 0 } else { back }
                        | if (x, y) == (x2, y2) { 0 } else { on };
                    *cell = (cell.0 | ways, style);
                }
            }
        }
    }

    /// What is drawn at a position of the window. Where two lines cross, the upright one
    /// passes over, since `┼` would look like a junction.
    pub fn at(&self, x: i32, y: i32) -> (char, Style) {
        let (ways, style) = self.cells[(y * self.width + x) as usize];
        (GLYPHS[usize::from(ways)], style)
    }
}

/// By the sum of the ways.
const GLYPHS: [char; 16] =
    [' ', '─', '─', '─', '│', '╯', '╰', '┴', '│', '╮', '╭', '┬', '│', '┤', '├', '│'];

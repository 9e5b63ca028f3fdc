//! Drawing a frame: the bars, the panes of the view, and whatever lies over them.

mod arrange;
pub mod canvas;
mod caption;
mod diagram_room;
mod editor;
mod field;
mod footer;
mod header;
mod help;
mod hints;
pub mod look;
pub mod matrix;
mod overlays;
mod split;
mod status;
pub mod surface;
pub mod text;
pub mod window;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use super::panes::{self, Scene};
use super::state::app::App;
use super::state::view::Pane;
use surface::Surface;

const LEAST_COLUMNS: u16 = 60;
const LEAST_ROWS: u16 = 16;

impl App {
    /// Draws into an empty buffer, and returns where the cursor belongs while text is typed.
    pub fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        self.area = buffer.area;
        let Rect { width, height, .. } = self.area;
        let cursor = if width < LEAST_COLUMNS || height < LEAST_ROWS {
            let notice = format!(
                "rpnstep needs {LEAST_COLUMNS}x{LEAST_ROWS}; this terminal is {width}x{height}. Keys still work; q quits."
            );
            text::paragraph(buffer, self.area, &Line::from(notice));
            None
        } else {
            self.draw_screen(buffer)
        };
        self.look.finish(buffer);
        cursor
    }

    fn draw_screen(&mut self, buffer: &mut Buffer) -> Option<Position> {
        let in_editor = if self.editing {
            self.draw_editor(buffer)
        } else {
            self.draw_view(buffer);
            None
        };
        header::draw(self, buffer);
        let in_footer = footer::draw(self, buffer);
        let body = self.body();
        match &mut self.overlay {
            Some(overlay) => overlays::draw(overlay, buffer, body).or(in_footer),
            None => in_editor,
        }
    }

    fn draw_editor(&mut self, buffer: &mut Buffer) -> Option<Position> {
        let (area, beside) = self.beside_editor();
        self.draw_panes(&beside, buffer);
        editor::draw(self.editor.as_mut()?, &self.session, buffer, area)
    }

    fn draw_view(&mut self, buffer: &mut Buffer) {
        let shown = self.shown_panes();
        if shown.iter().all(|&(pane, _)| pane != self.focus) {
            self.focus = self.view.first_pane();
        }
        self.draw_panes(&shown, buffer);
    }

    fn draw_panes(&mut self, shown: &[(Pane, Rect)], buffer: &mut Buffer) {
        // The scene borrows the whole app, so each pane scrolls a copy that is stored afterwards.
        let scene = Scene::of(self);
        let mut scrolls = Vec::with_capacity(shown.len());
        for &(pane, area) in shown {
            let mut scroll = self.scroll_of(pane);
            let focused = pane == self.focus && !self.editing;
            let zoomed = self.zoomed && !self.editing;
            let mut surface = Surface { buffer, area, focused, zoomed, scroll: &mut scroll };
            panes::draw(pane, &scene, &mut surface);
            scrolls.push((pane, scroll));
        }
        drop(scene);
        self.scrolls.extend(scrolls);
    }
}

//! Editable text. This is the only module that names `tui-textarea`, which has a successor.
//!
//! The crate does the editing and we do the drawing, because its widget cannot put errors
//! between lines, escape control characters, or leave the cursor to the terminal.

use std::ops::Range;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use tui_textarea::{CursorMove, TextArea};

/// A line, and a count of characters into it, both from 0. The order is that of the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct TextPosition {
    pub row: usize,
    pub character: usize,
}

impl From<(usize, usize)> for TextPosition {
    fn from((row, character): (usize, usize)) -> Self {
        Self { row, character }
    }
}

pub struct TextInput {
    area: TextArea<'static>,
    one_line: bool,
}

impl TextInput {
    pub fn many_lines(text: &str) -> Self {
        let mut area = TextArea::from(text.split('\n'));
        area.set_max_histories(10_000);
        Self { area, one_line: false }
    }

    /// The cursor starts at the end.
    pub fn one_line(text: &str) -> Self {
        let mut input = Self { area: TextArea::default(), one_line: true };
        input.paste(text);
        input
    }

    pub fn lines(&self) -> &[String] {
        self.area.lines()
    }

    pub fn text(&self) -> String {
        self.lines().join("\n")
    }

    pub fn cursor(&self) -> TextPosition {
        self.area.cursor().into()
    }

    pub fn selection(&self) -> Option<Range<TextPosition>> {
        let (start, end) = self.area.selection_range()?;
        Some(start.into()..end.into())
    }

    /// Whether the text changed. `page` is how many lines a page key moves.
    pub fn key(&mut self, key: KeyEvent, page: usize) -> bool {
        let control = key.modifiers.contains(KeyModifiers::CONTROL);
        let alt = key.modifiers.contains(KeyModifiers::ALT);
        let shift = key.modifiers & KeyModifiers::SHIFT;
        match key.code {
            // The crate moves by word only with Ctrl, and deletes by word only with Alt.
            KeyCode::Left | KeyCode::Right if alt || control => {
                self.area.input(KeyEvent::new(key.code, KeyModifiers::CONTROL | shift))
            }
            KeyCode::Backspace | KeyCode::Delete if alt || control => {
                self.area.input(KeyEvent::new(key.code, KeyModifiers::ALT))
            }
            KeyCode::Home if control => {
                self.leap([CursorMove::Top, CursorMove::Head], shift);
                false
            }
            KeyCode::End if control => {
                self.leap([CursorMove::Bottom, CursorMove::End], shift);
                false
            }
            KeyCode::PageUp | KeyCode::PageDown => {
                let from = self.cursor().row;
                let row = if key.code == KeyCode::PageUp {
                    from.saturating_sub(page)
                } else {
                    from + page
                };
                self.go_to(TextPosition { row, character: 0 });
                false
            }
            KeyCode::Enter | KeyCode::Tab if self.one_line => false,
            // Ctrl-U deletes back to the start, as in a shell.
            KeyCode::Char('u') if control && self.one_line => self.area.delete_line_by_head(),
            // It scrolls the crate's own viewport, which is never drawn.
            KeyCode::Char('v') if control || alt => false,
            _ => self.area.input(key),
        }
    }

    /// Moves the cursor, and with Shift selects on the way.
    fn leap(&mut self, moves: [CursorMove; 2], modifiers: KeyModifiers) {
        if !modifiers.contains(KeyModifiers::SHIFT) {
            self.area.cancel_selection();
        } else if !self.area.is_selecting() {
            self.area.start_selection();
        }
        for each in moves {
            self.area.move_cursor(each);
        }
    }

    /// Whether there was an edit to undo.
    pub fn undo(&mut self) -> bool {
        self.area.undo()
    }

    pub fn paste(&mut self, text: &str) {
        let text = text.replace("\r\n", "\n").replace('\r', "\n").replace('\0', "");
        if self.one_line {
            self.area.insert_str(text.trim_end_matches('\n').replace('\n', " "));
        } else {
            self.area.insert_str(text);
        }
    }

    pub fn go_to(&mut self, TextPosition { row, character }: TextPosition) {
        let short = |count: usize| u16::try_from(count).unwrap_or(u16::MAX);
        self.area.cancel_selection();
        self.area.move_cursor(CursorMove::Jump(short(row), short(character)));
        // A jump only reaches line 65,535.
        for _ in usize::from(u16::MAX)..row.min(self.lines().len()) {
            self.area.move_cursor(CursorMove::Down);
        }
    }
}

//! The whole app, driven by keys, without a terminal.

use std::path::Path;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use rpnstep::Variant;
use rpnstep::internals::format::document::Document;
use rpnstep::internals::tui::{App, Glyphs, Look, Session};
use rpnstep::internals::workbench::{Rules, Workbench};
use unicode_width::UnicodeWidthStr;

pub const FULL: Look = Look { colour: true, glyphs: Glyphs::Unicode, utf8: true };

pub struct Screen {
    pub app: App,
    pub buffer: Buffer,
    pub cursor: Option<Position>,
    pub state_folder: tempfile::TempDir,
}

impl Screen {
    /// `@name` or the text of a net, at 80x24.
    pub fn of(net: &str) -> Self {
        Self::new(super::document(net), FULL)
    }

    pub fn of_file(path: &Path) -> Self {
        Self::new(Document::open(&path.into()).unwrap(), FULL)
    }

    pub fn new(document: Document, look: Look) -> Self {
        let rules = Rules { choice: document.choice, variant: Variant::Corrected };
        let mut app = App::new(Session::new(Workbench::new(document, rules)), look);
        let state_folder = tempfile::tempdir().unwrap();
        app.state_folder = Some(state_folder.path().to_owned());
        Self { app, buffer: Buffer::default(), cursor: None, state_folder }.sized(80, 24)
    }

    /// Runs `text` from the file `mine.cpn.toml` in the folder that is returned.
    pub fn with_coloured(mut self, text: &str) -> (Self, tempfile::TempDir) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("mine.cpn.toml");
        std::fs::write(&path, text).unwrap();
        self.command(&format!("cpn {}", path.display()));
        (self, folder)
    }

    pub fn sized(mut self, width: u16, height: u16) -> Self {
        self.send(Event::Resize(width, height));
        self
    }

    pub fn send(&mut self, event: Event) -> &mut Self {
        let area = if let Event::Resize(width, height) = event {
            Rect::new(0, 0, width, height)
        } else {
            self.buffer.area
        };
        self.app.handle(event);
        self.buffer = Buffer::empty(area);
        self.cursor = self.app.draw(&mut self.buffer);
        self
    }

    /// Characters stand for themselves, and other keys are in angle brackets: `<Enter>`, `<C-s>`.
    pub fn keys(&mut self, mut keys: &str) -> &mut Self {
        while let Some(first) = keys.chars().next() {
            let (key, rest) = match keys.strip_prefix('<').and_then(|rest| rest.split_once('>')) {
                Some((name, rest)) => (named_key(name), rest),
                None => (KeyCode::Char(first).into(), &keys[first.len_utf8()..]),
            };
            self.send(Event::Key(key));
            keys = rest;
        }
        self
    }

    pub fn command(&mut self, line: &str) -> &mut Self {
        self.keys(":").paste(line).keys("<Enter>")
    }

    pub fn paste(&mut self, text: &str) -> &mut Self {
        self.send(Event::Paste(text.to_owned()))
    }

    /// Lets time pass, without waiting for it.
    pub fn after(&mut self, seconds: f64) -> &mut Self {
        self.app.tick(Instant::now() + Duration::from_secs_f64(seconds));
        self.send(Event::FocusGained)
    }

    /// Waits for the search in the background.
    pub fn finish_search(&mut self) -> &mut Self {
        while self.after(0.0).text().contains("Esc stops it.") {
            std::thread::sleep(Duration::from_millis(2));
        }
        self
    }

    /// Waits for a search whose progress another message hides.
    #[track_caller]
    pub fn comes_to_show(&mut self, text: &str) -> &mut Self {
        let deadline = Instant::now() + Duration::from_secs(60);
        while !self.after(0.0).has(text) && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(2));
        }
        self.shows(text)
    }

    pub fn text(&self) -> String {
        let line = |cells: &[ratatui::buffer::Cell]| {
            let (mut text, mut at) = (String::new(), 0);
            while let Some(cell) = cells.get(at) {
                text += cell.symbol();
                at += cell.symbol().width().max(1);
            }
            text.trim_end().to_owned() + "\n"
        };
        self.buffer.content.chunks(usize::from(self.buffer.area.width).max(1)).map(line).collect()
    }

    /// Whatever the spaces and line breaks between its words.
    pub fn has(&self, text: &str) -> bool {
        let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        words(&self.text()).contains(&words(text))
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        assert!(self.has(text), "`{text}` is not on the screen:\n{}", self.text());
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Self {
        assert!(!self.has(text), "`{text}` is on the screen:\n{}", self.text());
        self
    }
}

fn named_key(name: &str) -> KeyEvent {
    use KeyCode::*;
    for (prefix, modifier) in [("C-", KeyModifiers::CONTROL), ("M-", KeyModifiers::ALT)] {
        if let Some(key) = name.strip_prefix(prefix) {
            return KeyEvent::new(key.parse().map_or_else(|_| named_key(key).code, Char), modifier);
        }
    }
    if name == "F1" {
        return F(1).into();
    }
    let codes = [
        Enter, Esc, Up, Down, Left, Right, Home, End, Tab, BackTab, PageUp, PageDown, Backspace,
        Delete,
    ];
    codes.into_iter().find(|code| format!("{code:?}") == name).unwrap().into()
}

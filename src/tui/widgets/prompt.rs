//! The line at the bottom that takes a command or a filter.

use crossterm::event::{KeyCode, KeyEvent};

use super::completion::{self, Completion};
use super::text_input::TextInput;
use crate::tui::state::session::Session;
use crate::tui::state::view::Pane;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Command,
    Filter(Pane),
}

pub struct Prompt {
    pub purpose: Purpose,
    pub input: TextInput,
    pub cycle: Option<Cycle>,
    recall: Option<Recall>,
}

/// Tab is going through several candidates.
pub struct Cycle {
    pub completion: Completion,
    /// Which candidate is in the line.
    pub chosen: usize,
}

/// Up and Down are going through the history.
struct Recall {
    /// How many commands back the line is from.
    back: usize,
    /// The line as it was typed, to which Down returns.
    typed: String,
}

impl Prompt {
    pub fn new(purpose: Purpose, text: &str) -> Self {
        Self { purpose, input: TextInput::one_line(text), cycle: None, recall: None }
    }

    pub fn key(&mut self, key: KeyEvent, session: &Session, history: &[String]) {
        let cycle = self.cycle.take();
        match (key.code, self.purpose) {
            (KeyCode::Tab, Purpose::Command) => self.complete(cycle, 1, session),
            (KeyCode::BackTab, Purpose::Command) => self.complete(cycle, -1, session),
            (KeyCode::Up, Purpose::Command) => self.recall(1, history),
            (KeyCode::Down, Purpose::Command) => self.recall(-1, history),
            _ => {
                self.input.key(key, 0);
            }
        }
    }

    fn complete(&mut self, cycle: Option<Cycle>, by: isize, session: &Session) {
        let (completion, at) = match cycle {
            Some(Cycle { completion, chosen }) => (completion, chosen as isize + by),
            // Tab starts at the first candidate, and Shift-Tab at the last.
            None => (completion::of(&self.input.text(), session), by.min(0)),
        };
        let count = completion.candidates.len();
        if count == 0 {
            return;
        }
        let chosen = at.rem_euclid(count as isize) as usize;
        let candidate = &completion.candidates[chosen];
        let is_finished = count == 1 && !candidate.ends_with('/');
        let space = if is_finished { " " } else { "" };
        self.input = TextInput::one_line(&format!("{}{candidate}{space}", completion.kept));
        if count > 1 {
            self.cycle = Some(Cycle { completion, chosen });
        }
    }

    fn recall(&mut self, by: isize, history: &[String]) {
        let Recall { back, typed } =
            self.recall.take().unwrap_or_else(|| Recall { back: 0, typed: self.input.text() });
        let back = back.saturating_add_signed(by).min(history.len());
        if back == 0 {
            self.input = TextInput::one_line(&typed);
        } else {
            self.input = TextInput::one_line(&history[history.len() - back]);
            self.recall = Some(Recall { back, typed });
        }
    }
}

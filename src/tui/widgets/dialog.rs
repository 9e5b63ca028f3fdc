//! Questions that are asked before something is lost.

use std::io;
use std::path::PathBuf;

use crossterm::event::KeyCode;

use crate::file::Origin;
use crate::format::export::Target;
use crate::format::recovery::{Kept, Loss, Recovery};
use crate::tui::commands::{Hint, Key};
use crate::words::{counted, sentence};
use crate::workbench::Which;

/// Something that the user can have written to a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Text(Which),
    Run,
    Export(Target),
}

/// The coloured net to run from now on.
pub enum Replacement {
    Generated,
    Copy,
    File(Origin),
}

/// Something that leaves the unsaved work behind.
pub enum Leaving {
    Quit,
    /// Quitting with a second Ctrl-C, after which the work is offered until it is taken.
    Interrupt,
    Open(Origin),
    Coloured(Replacement),
    Revert,
    Recover(PathBuf, Box<Recovery>),
}

pub enum Dialog {
    Unsaved(Leaving),
    /// Why no copy of the unsaved work can be kept.
    NoCopy(Leaving, io::Error),
    /// A file with errors, and the first of them.
    Mend(Origin, String),
    /// Toggling this pair puts a list in the place of a rule. The net may be reloaded before the
    /// answer, so the two go by their names.
    WriteOutPairs(String, String),
    Overwrite(PathBuf, Output),
    ChangedOnDisk(PathBuf, Which),
    Recover(PathBuf, Box<Recovery>),
}

impl Dialog {
    pub fn question(&self) -> String {
        match self {
            Dialog::Unsaved(Leaving::Quit) => {
                "There are unsaved edits. Quit without saving them?".to_owned()
            }
            Dialog::Unsaved(Leaving::Open(origin)) => {
                format!("There are unsaved edits. Drop them and open {origin}?")
            }
            Dialog::Unsaved(Leaving::Coloured(_)) => {
                "Your coloured net has unsaved edits. Drop them?".to_owned()
            }
            Dialog::Unsaved(_) => "Drop the unsaved edits?".to_owned(),
            Dialog::NoCopy(_, error) => {
                format!("No copy of your unsaved work can be kept: {error}. Lose it?")
            }
            Dialog::Mend(_, error) => format!("{} Open its text in the editor?", sentence(error)),
            Dialog::WriteOutPairs(t, u) => format!(
                "Custom dependence is a rule here. To toggle {t} and {u}, a list of pairs for this net alone takes its place. Write the pairs out?"
            ),
            Dialog::Overwrite(path, _) => format!("{} exists. Overwrite it?", path.display()),
            Dialog::ChangedOnDisk(path, _) => {
                format!("{} has changed on disk. Overwrite that change?", path.display())
            }
            Dialog::Recover(path, kept) if Loss::of(path) == Loss::Dropped => {
                let what = if kept.net.has_edits() {
                    "edits to"
                } else if kept.cpn.as_ref().is_some_and(Kept::has_edits) {
                    "edits to the coloured net of"
                } else {
                    "captions for"
                };
                format!("You dropped {what} {}. Recover them?", kept.net.origin)
            }
            Dialog::Recover(_, kept) => {
                let edited = kept.net.has_edits() || kept.cpn.as_ref().is_some_and(Kept::has_edits);
                let edits = if edited { " and unsaved edits" } else { "" };
                let steps = counted(kept.run.step_count(), "step");
                format!(
                    "Work on {} was interrupted, with {steps}{edits}. Recover it?",
                    kept.net.origin
                )
            }
        }
    }

    fn answers(&self) -> &'static [(Answer, &'static str)] {
        use Answer::{Drop, No, Save, Yes};
        match self {
            Dialog::Unsaved(Leaving::Quit) => {
                &[(Save, "save"), (Drop, "drop them"), (No, "go back")]
            }
            Dialog::Unsaved(_) => &[(Drop, "drop them"), (No, "keep them")],
            Dialog::NoCopy(..) => &[(Drop, "lose it"), (No, "go back")],
            Dialog::Overwrite(..) | Dialog::ChangedOnDisk(..) => {
                &[(Yes, "overwrite"), (No, "leave it")]
            }
            Dialog::WriteOutPairs(..) => &[(Yes, "write them out"), (No, "keep the rule")],
            Dialog::Mend(..) => &[(Yes, "edit it"), (No, "stay here")],
            Dialog::Recover(..) => &[(Yes, "recover"), (No, "not now"), (Drop, "delete it")],
        }
    }

    pub fn hints(&self) -> impl Iterator<Item = Hint> {
        self.answers().iter().map(|&(answer, meaning)| Hint::new(answer.key().name(), meaning))
    }

    pub fn answer(&self, key: Key) -> Option<Answer> {
        if key == Key::Plain(KeyCode::Esc) {
            return Some(Answer::No);
        }
        self.answers().iter().map(|&(answer, _)| answer).find(|answer| answer.key() == key)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes,
    No,
    Save,
    Drop,
}

impl Answer {
    fn key(self) -> Key {
        match self {
            Answer::Yes => Key::Plain(KeyCode::Char('y')),
            Answer::No => Key::Plain(KeyCode::Char('n')),
            Answer::Save => Key::Plain(KeyCode::Char('s')),
            // A plain letter could be typed by accident, as the next one of a word.
            Answer::Drop => Key::Ctrl('d'),
        }
    }
}

//! What each key and command does.

mod answers;
mod coloured;
mod demo;
mod editing;
mod input;
mod inscriptions;
mod laws;
mod leaving;
mod mapping;
mod navigation;
mod opening;
mod recovering;
mod relation;
mod rollback;
mod saving;
mod searches;
mod stepping;
mod talks;
mod timeline;
mod why;
mod witnesses;

use clap::ValueEnum;

use crate::file::Origin;
use crate::lockstep::NodeId;
use crate::suggest::nearest;
use crate::tui::commands::{self, Action, Argument, Command};
use crate::tui::state::app::{App, Overlay, Request, Topic};
use crate::tui::state::view::Scroll;
use crate::tui::widgets::completion;
use crate::tui::widgets::dialog::{Answer, Dialog, Leaving, Output, Replacement};
use crate::tui::widgets::prompt::Purpose;
use crate::workbench::Which;

/// An error is a message for the status line.
pub type Done = Result<(), String>;

impl App {
    pub(super) fn command_line(&mut self, line: &str) {
        let line = line.trim().trim_start_matches(':');
        if line.is_empty() {
            return;
        }
        self.command_history.retain(|earlier| earlier != line);
        self.command_history.push(line.to_owned());
        let (word, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let argument = argument.trim();
        let Some(command) = Command::named(word) else {
            return self.complain(unknown_command(word));
        };
        let takes_one = command.argument != Argument::None;
        let needs_one = takes_one && !command.usage.contains('[');
        let fits = if argument.is_empty() { !needs_one } else { takes_one };
        if !fits {
            return self.complain(format!("Write :{} to {}.", command.usage, command.help));
        }
        self.perform(command.action, argument);
    }

    pub(super) fn perform(&mut self, action: Action, argument: &str) {
        if let Err(message) = self.attempt(action, argument) {
            self.complain(message);
        }
    }

    fn attempt(&mut self, action: Action, argument: &str) -> Done {
        let page = self.scroll(self.focus).area.height.max(2) as isize - 1;
        match action {
            Action::Up => self.move_in(self.focus, -1),
            Action::Down => self.move_in(self.focus, 1),
            Action::PageUp if self.pages_through_scenario() => self.undo()?,
            Action::PageDown if self.pages_through_scenario() => self.go_on()?,
            Action::PageUp => self.move_in(self.focus, -page),
            Action::PageDown => self.move_in(self.focus, page),
            Action::Left => self.move_across(-1),
            Action::Right => self.move_across(1),
            Action::Show(view) => self.show(view),
            Action::NextPane => self.cycle_focus(1),
            Action::PreviousPane => self.cycle_focus(-1),
            Action::Zoom => self.zoomed = !self.zoomed,
            Action::Filter => self.start_filter()?,
            Action::Close => self.close(),

            Action::Choose => self.choose()?,
            Action::Fire => self.fire_named(argument)?,
            Action::Rollback => self.roll_back_named(argument)?,
            Action::Why => self.why(argument)?,
            Action::Undo => self.undo()?,
            Action::Redo => self.go_on()?,
            Action::Start => self.go_to(NodeId::START)?,
            Action::End => self.go_to_depth(usize::MAX)?,
            Action::Goto => self.go_to_depth(number(argument)?.unwrap_or(0))?,
            Action::Note => self.set_note(argument)?,
            Action::Reset => self.reset(),
            Action::Semantics => self.set_semantics(named(argument)?)?,
            Action::Dependence => self.set_dependence(named(argument)?)?,
            Action::Variant => self.set_variant(named(argument)?)?,

            Action::Toggle => self.toggle_named(argument)?,
            Action::Rule => self.set_rule(argument)?,

            Action::Play => self.play_or_pause(),
            Action::Faster => self.change_speed(1),
            Action::Slower => self.change_speed(-1),
            Action::Scenario => self.load_named(argument)?,
            Action::Random => self.play_randomly(number(argument)?.unwrap_or(1)),
            Action::Verify => self.verify(argument)?,
            Action::Laws => self.judge(argument)?,
            Action::Analyse => self.analyse(number(argument)?),
            Action::Claims => self.check_claims()?,
            Action::Differ => self.differ(argument)?,
            Action::Witness => self.load_witness()?,
            Action::Reach => self.reach(argument)?,

            Action::Open => self.open_named(argument),
            Action::Load => self.load_run(&completion::path(argument))?,
            Action::Save => self.write_asking(completion::path(argument), Output::Run)?,
            Action::Export => self.export(argument)?,
            Action::Edit => self.edit(Which::Net),
            Action::Coloured if argument.is_empty() => {
                self.replace_coloured(Replacement::Generated)?
            }
            Action::Coloured => {
                let origin = completion::path(argument).as_path().into();
                self.replace_coloured(Replacement::File(origin))?
            }
            Action::Copy => self.replace_coloured(Replacement::Copy)?,
            Action::Inscription => self.edit_inscription()?,
            Action::Declaration => self.go_to_declaration()?,
            Action::Binding => self.next_binding()?,
            Action::Eval => self.evaluate(argument)?,
            Action::Apply => self.apply()?,
            Action::LeaveEditor => self.leave_editor()?,
            Action::NextError => {
                if let Some(editor) = &mut self.editor {
                    editor.go_to_next_error(&self.session);
                }
            }
            Action::Write => self.save_text(self.current_text(), argument)?,
            Action::Revert if self.session.bench.has_unsaved_edits() => {
                self.ask(Dialog::Unsaved(Leaving::Revert))
            }
            Action::Revert => self.revert()?,
            Action::Recover => self.offer_newest()?,
            Action::UndoEdit => self.undo_edit(),

            Action::CommandLine => self.prompt(Purpose::Command, ""),
            Action::Help => self.overlay = Some(Overlay::Help(Topic::Stepper, Scroll::default())),
            Action::EditorHelp => self.show_editor_help(),
            Action::Repaint => self.request = Some(Request::Repaint),
            Action::Suspend => self.request = Some(Request::Suspend),
            Action::Quit => self.quit()?,
        }
        Ok(())
    }

    fn ask(&mut self, dialog: Dialog) {
        self.player.pause();
        self.overlay = Some(Overlay::Dialog(dialog));
    }

    fn quit(&mut self) -> Done {
        match self.overlay {
            // A second Ctrl-C must get out, and need not lose anything to do so.
            Some(Overlay::Dialog(Dialog::Unsaved(Leaving::Quit))) => self.leave(Leaving::Interrupt),
            _ if self.session.bench.has_unsaved_edits() => {
                self.ask(Dialog::Unsaved(Leaving::Quit));
                Ok(())
            }
            _ => self.leave(Leaving::Quit),
        }
    }

    fn save_and_quit(&mut self) -> Done {
        let saved = self.save_edits();
        if self.session.bench.has_unsaved_edits() { saved } else { self.leave(Leaving::Quit) }
    }

    pub(super) fn answer(&mut self, dialog: Dialog, answer: Answer) {
        let done = match (dialog, answer) {
            (Dialog::Recover(path, _), Answer::No) => return self.decline(&path),
            (_, Answer::No) => return,
            (Dialog::Unsaved(_), Answer::Save) => self.save_and_quit(),
            (Dialog::Unsaved(leaving), _) => self.leave(leaving),
            (Dialog::NoCopy(leaving, _), _) => self.leave_losing(leaving),
            (Dialog::Mend(origin, _), _) => self.mend(&origin),
            (Dialog::WriteOutPairs(t, u), _) => self.toggle_in_spite_of_rule(&t, &u),
            (Dialog::Overwrite(path, output), _) => self.write(&path, output),
            (Dialog::ChangedOnDisk(path, which), _) => self.write(&path, Output::Text(which)),
            (Dialog::Recover(path, recovery), Answer::Yes) => {
                self.leave(Leaving::Recover(path, recovery))
            }
            (Dialog::Recover(path, _), _) => {
                std::fs::remove_file(path).map_err(|error| format!("It cannot be deleted: {error}"))
            }
        };
        if let Err(message) = done {
            self.complain(message);
        }
    }
}

fn unknown_command(word: &str) -> String {
    let words = commands::all().filter_map(Command::word);
    let starting: Vec<_> = words.clone().filter(|known| known.starts_with(word)).collect();
    if !starting.is_empty() {
        return format!("`{word}` could be :{}.", starting.join(" or :"));
    }
    match nearest(word, words) {
        Some(near) => format!("Unknown command `{word}`; did you mean :{near}?"),
        None => format!("Unknown command `{word}`. Press ? for the list."),
    }
}

/// A pipe would block the screen, and a device could be the screen.
fn plain_file(path: &std::path::Path) -> Done {
    match path.metadata() {
        Ok(found) if !found.is_file() && !found.is_dir() => {
            Err(format!("{} is not a plain file.", path.display()))
        }
        _ => Ok(()),
    }
}

/// Reading anything but a plain file could wait for ever, with the screen frozen.
fn readable(origin: &Origin) -> Done {
    match origin {
        Origin::Stdin => Err("Standard input is the keyboard here. Name a file.".to_owned()),
        _ => origin.path().map_or(Ok(()), plain_file),
    }
}

fn number<T: std::str::FromStr>(argument: &str) -> Result<Option<T>, String> {
    if argument.is_empty() {
        return Ok(None);
    }
    match argument.replace([',', '_'], "").parse() {
        Ok(count) => Ok(Some(count)),
        Err(_) => Err(format!("`{argument}` is not a count.")),
    }
}

fn named<T: ValueEnum>(argument: &str) -> Result<Option<T>, String> {
    if argument.is_empty() {
        return Ok(None);
    }
    match T::from_str(argument, true) {
        Ok(value) => Ok(Some(value)),
        Err(_) => Err(format!("`{argument}` is none of {}.", completion::names::<T>().join(", "))),
    }
}

//! Who gets a key, a paste or a click.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::{Position, Rect};

use crate::tui::commands::{Action, Command, Key, Scope};
use crate::tui::state::app::{App, Overlay};
use crate::tui::state::view::Pane;
use crate::tui::widgets::dialog::Dialog;
use crate::tui::widgets::picker::Picker;
use crate::tui::widgets::prompt::{Prompt, Purpose};

impl App {
    /// True if the screen may have changed.
    pub fn handle(&mut self, event: Event) -> bool {
        let has_changed = self.dispatch(event);
        self.tell_dropped_captions();
        has_changed
    }

    fn dispatch(&mut self, event: Event) -> bool {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.key(key),
            Event::Paste(text) => self.paste(&text),
            Event::Mouse(mouse) => return self.mouse(mouse),
            Event::Resize(width, height) => self.area = Rect::new(0, 0, width, height),
            _ => return false,
        }
        true
    }

    fn scope(&self) -> Scope {
        if self.overlay.is_some() {
            Scope::Everywhere
        } else if self.editing {
            Scope::Editor
        } else {
            Scope::Stepper
        }
    }

    fn is_typing(&self) -> bool {
        match self.overlay {
            Some(Overlay::Picker(_) | Overlay::Prompt(_)) => true,
            Some(Overlay::Help(..) | Overlay::Findings(..)) => false,
            Some(Overlay::Dialog(_)) | None => self.editing,
        }
    }

    fn key(&mut self, key: KeyEvent) {
        // Esc and the next key can arrive together, which reads as Alt. Where text is typed Alt
        // is itself, since a key that leaves the field turns the text after it into commands.
        let alt = key.modifiers.contains(KeyModifiers::ALT);
        if alt && !self.is_typing() {
            self.key(KeyCode::Esc.into());
            return self.key(KeyEvent::new(key.code, key.modifiers - KeyModifiers::ALT));
        }
        if alt && matches!(key.code, KeyCode::Enter | KeyCode::Esc) {
            return;
        }
        if self.request.is_some_and(|request| request.ends()) {
            return;
        }
        self.message = None;
        if let Some(action) = Command::bound(Key::of(key), self.scope()) {
            return self.perform(action, "");
        }
        let page = usize::from(self.area.height.saturating_sub(6)).max(1);
        // Each overlay is put back by the function that takes it, unless the key closes it.
        match self.overlay.take() {
            Some(text @ (Overlay::Help(..) | Overlay::Findings(..))) => {
                self.reading_key(text, key, page)
            }
            Some(Overlay::Picker(picker)) => self.picker_key(picker, key, page),
            Some(Overlay::Prompt(prompt)) => self.prompt_key(prompt, key),
            Some(Overlay::Dialog(dialog)) => self.dialog_key(dialog, key),
            None if self.editing => self.editor_key(key, page),
            None => {}
        }
    }

    fn editor_key(&mut self, key: KeyEvent, page: usize) {
        let Some(editor) = &mut self.editor else { return };
        let is_changed = editor.input.key(key, page);
        if is_changed {
            editor.changed(&mut self.session);
        }
    }

    /// A key in the help, or in the findings of a search.
    fn reading_key(&mut self, mut overlay: Overlay, key: KeyEvent, page: usize) {
        // The keys that open the editor's help close it too.
        if Command::bound(Key::of(key), Scope::Editor) == Some(Action::EditorHelp) {
            return;
        }
        let lines = match Command::bound(Key::of(key), Scope::Stepper) {
            Some(Action::Witness) if matches!(overlay, Overlay::Findings(..)) => {
                return self.perform(Action::Witness, "");
            }
            // Findings often name the command that shows more.
            Some(Action::CommandLine) if !self.editing => {
                return self.perform(Action::CommandLine, "");
            }
            Some(Action::Close | Action::Help | Action::Quit | Action::Choose) => return,
            // Space turns the page, as in a pager.
            Some(Action::Play) => page as isize,
            _ => lines_down(key, page).unwrap_or(0),
        };
        if let Overlay::Help(_, scroll) | Overlay::Findings(_, _, scroll) = &mut overlay {
            scroll.by(0, lines);
        }
        self.overlay = Some(overlay);
    }

    fn picker_key(&mut self, mut picker: Box<Picker>, key: KeyEvent, page: usize) {
        let is_letter = matches!(key.code, KeyCode::Char(_));
        match key.code {
            KeyCode::Esc => return,
            KeyCode::Enter => {
                if let Some(origin) = picker.choose() {
                    return self.open(origin);
                }
            }
            KeyCode::Tab => picker.complete(),
            _ if !is_letter && let Some(lines) = lines_down(key, page) => picker.select_by(lines),
            _ => {
                let is_changed = picker.input.key(key, 0);
                if is_changed {
                    picker.changed();
                }
            }
        }
        self.overlay = Some(Overlay::Picker(picker));
    }

    fn prompt_key(&mut self, mut prompt: Box<Prompt>, key: KeyEvent) {
        match key.code {
            KeyCode::Esc => self.apply_filter(prompt.purpose, String::new()),
            KeyCode::Backspace if key.modifiers.is_empty() && prompt.input.text().is_empty() => {}
            KeyCode::Enter if prompt.purpose == Purpose::Command => {
                self.command_line(&prompt.input.text());
            }
            // A filter was applied as it was typed.
            KeyCode::Enter => {}
            _ => {
                prompt.key(key, &self.session, &self.command_history);
                self.apply_filter(prompt.purpose, prompt.input.text());
                self.overlay = Some(Overlay::Prompt(prompt));
            }
        }
    }

    fn dialog_key(&mut self, dialog: Dialog, key: KeyEvent) {
        let alt = key.modifiers.contains(KeyModifiers::ALT);
        match dialog.answer(Key::of(key)) {
            Some(answer) if !alt => self.answer(dialog, answer),
            _ => self.overlay = Some(Overlay::Dialog(dialog)),
        }
    }

    pub(in crate::tui) fn prompt(&mut self, purpose: Purpose, text: &str) {
        self.overlay = Some(Overlay::Prompt(Box::new(Prompt::new(purpose, text))));
    }

    fn paste(&mut self, text: &str) {
        match (&mut self.overlay, &mut self.editor) {
            (Some(Overlay::Prompt(prompt)), _) => {
                prompt.input.paste(text);
                prompt.cycle = None;
                let purpose = prompt.purpose;
                let typed = prompt.input.text();
                self.apply_filter(purpose, typed);
            }
            (Some(Overlay::Picker(picker)), _) => {
                picker.input.paste(text);
                picker.changed();
            }
            (None, Some(editor)) if self.editing => {
                editor.input.paste(text);
                editor.changed(&mut self.session);
            }
            _ => self
                .inform("Pasted text is never taken as keys. Press : or e first, and paste again."),
        }
    }

    /// True if the screen may have changed.
    fn mouse(&mut self, mouse: MouseEvent) -> bool {
        match mouse.kind {
            MouseEventKind::ScrollUp => self.wheel(mouse, -1),
            MouseEventKind::ScrollDown => self.wheel(mouse, 1),
            MouseEventKind::Down(MouseButton::Left) => {
                let Some(pane) = self.pane_under(mouse) else { return false };
                self.click(pane, mouse.row);
            }
            _ => return false,
        }
        true
    }

    /// Away from the panes, the wheel acts as the arrow keys.
    fn wheel(&mut self, mouse: MouseEvent, down: isize) {
        match self.pane_under(mouse) {
            Some(pane) => self.move_in(pane, down),
            None if down < 0 => self.key(KeyCode::Up.into()),
            None => self.key(KeyCode::Down.into()),
        }
    }

    /// No pane takes the mouse while the editor or an overlay is open.
    fn pane_under(&self, mouse: MouseEvent) -> Option<Pane> {
        if self.scope() != Scope::Stepper {
            return None;
        }
        let at = Position::new(mouse.column, mouse.row);
        let (pane, _) = self.shown_panes().into_iter().find(|(_, area)| area.contains(at))?;
        Some(pane)
    }
}

/// How far down a list `key` goes, if it is one that goes up or down.
fn lines_down(key: KeyEvent, page: usize) -> Option<isize> {
    match Command::bound(Key::of(key), Scope::Stepper)? {
        Action::Up => Some(-1),
        Action::Down => Some(1),
        Action::PageUp => Some(-(page as isize)),
        Action::PageDown => Some(page as isize),
        _ => None,
    }
}

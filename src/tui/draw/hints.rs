//! The bottom bar: the keys that are of most use at the moment.

use ratatui::text::Line;

use super::look::{FOCUS, PLAIN};
use super::text::span;
use crate::tui::commands::{self, Action, Hint};
use crate::tui::state::app::{App, Overlay};
use crate::tui::state::view::{Pane, View};

/// One hint stands for the keys of all the views.
const VIEWS: Action = Action::Show(View::Step);
const GAP: &str = "  ";

/// As many hints as fit, in order of use. In a view, help and quit are always among them.
pub(super) fn line(app: &App, room: usize) -> Line<'static> {
    let mut hints = match &app.overlay {
        Some(overlay) => of_overlay(app, overlay),
        None if app.editing => of_editor(app),
        None => listed(app, actions_of_view(app)),
    };
    let is_in_view = app.overlay.is_none() && !app.editing;
    let always = if is_in_view { listed(app, &[Action::Help, Action::Quit]) } else { Vec::new() };
    // The first hint has no gap before it.
    while !hints.is_empty() && width(&hints) + width(&always) > room + GAP.len() {
        hints.pop();
    }
    hints.extend(always);

    let mut line = Line::default();
    for (at, Hint { key, meaning }) in hints.into_iter().enumerate() {
        if at > 0 {
            line.push_span(GAP);
        }
        line.push_span(span(key, FOCUS));
        line.push_span(span(format!(" {meaning}"), PLAIN));
    }
    line
}

/// The columns that `hints` take, with a gap before each.
fn width(hints: &[Hint]) -> usize {
    hints.iter().map(|hint| GAP.len() + hint.key.chars().count() + 1 + hint.meaning.len()).sum()
}

fn of_overlay(app: &App, overlay: &Overlay) -> Vec<Hint> {
    let hints: &[_] = match overlay {
        Overlay::Dialog(dialog) => return dialog.hints().collect(),
        Overlay::Picker(_) => {
            &[("↑↓", "select"), ("Enter", "open"), ("Tab", "complete"), ("Esc", "close")]
        }
        Overlay::Findings(..) if !app.witnesses.is_empty() => {
            &[("w", "witness"), ("↑↓", "scroll"), ("Esc", "close")]
        }
        _ => &[("↑↓", "scroll"), ("Esc", "close")],
    };
    hints.iter().map(|&(key, meaning)| Hint::new(key, meaning)).collect()
}

fn of_editor(app: &App) -> Vec<Hint> {
    use Action::{Apply, EditorHelp, LeaveEditor, NextError, UndoEdit, Write};
    listed(app, &[LeaveEditor, Write, EditorHelp, NextError, UndoEdit, Apply])
}

#[rustfmt::skip]
fn actions_of_view(app: &App) -> &'static [Action] {
    use Action::*;
    if app.player.due().is_some() {
        return &[Play, Faster, Slower, Undo, Redo, VIEWS];
    }
    if app.view == View::Map && is_in_talk(app) {
        return &[Undo, Redo, Down, Choose, VIEWS, Semantics, Dependence, Claims, NextPane, Zoom];
    }
    if app.view == View::Causes && is_in_talk(app) {
        return &[Undo, Redo, Down, Choose, VIEWS, Dependence, Semantics, NextPane, Zoom];
    }
    if app.focus == Pane::Dependence {
        return &[Down, Right, Choose, Dependence, NextPane, Zoom, VIEWS];
    }
    match app.view {
        View::Step => &[
            Choose, Undo, Redo, Semantics, Dependence, VIEWS, Open, Play, Edit, NextPane, Zoom,
            CommandLine,
        ],
        View::Diagram => &[
            Choose, Undo, Redo, Play, VIEWS, Zoom, NextPane, Semantics, Dependence, Edit, Open,
        ],
        View::Compare => &[Down, Right, Choose, Undo, Redo, VIEWS, Semantics, Dependence, Play],
        View::Translation if app.session.bench.user_net().is_some() => &[
            Down, Choose, Undo, Inscription, Binding, NextPane, Zoom, VIEWS, Redo, CommandLine,
        ],
        View::Translation => &[
            Down, Choose, Undo, NextPane, Zoom, VIEWS, Redo, Semantics, Dependence, CommandLine,
        ],
        View::Map => &[Down, Choose, Semantics, Dependence, VIEWS, Claims, Undo, Redo, NextPane, Zoom],
        View::Causes => &[Down, Choose, Semantics, Dependence, VIEWS, Undo, Redo, NextPane, Zoom],
        View::Timeline => &[Down, Choose, Undo, Redo, Reset, VIEWS, Filter, CommandLine],
    }
}

fn listed(app: &App, actions: &[Action]) -> Vec<Hint> {
    actions.iter().filter_map(|&action| hint(app, action)).collect()
}

/// The hint in the table of commands, unless the moment calls for another.
fn hint(app: &App, action: Action) -> Option<Hint> {
    let hint = match action {
        VIEWS => Hint::new("1-7", "view"),
        Action::Choose if app.focus == Pane::Places => Hint::new("Enter", "why"),
        Action::Choose if matches!(app.focus, Pane::Causes | Pane::Execution) => {
            Hint::new("Enter", "roll back")
        }
        Action::Choose if app.view == View::Timeline || app.focus == Pane::Map => {
            Hint::new("Enter", "go there")
        }
        Action::Choose if app.focus == Pane::Dependence => Hint::new("Enter", "toggle"),
        Action::Right if app.focus == Pane::Dependence => Hint::new("h l", "column"),
        Action::Right => Hint::new("h l", "mode"),
        Action::Play if app.player.due().is_some() => Hint::new("Space", "pause"),
        Action::Undo if is_in_talk(app) => Hint::new("←", "back"),
        Action::Redo if is_in_talk(app) => Hint::new("→", "next"),
        Action::Claims if !app.session.bench.document().claims.is_empty() => {
            Hint::new(":claims", "check")
        }
        Action::Down => Hint::new("↑↓", "select"),
        _ => commands::all()
            .filter(|command| command.action == action)
            .find_map(|command| command.hint())?,
    };
    Some(hint)
}

fn is_in_talk(app: &App) -> bool {
    let timeline = app.session.timeline();
    app.player.talk.as_ref().is_some_and(|talk| talk.passes(timeline.tree(), timeline.here()))
}

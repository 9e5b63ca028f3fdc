//! The status lines: the most pressing thing that there is to say, and the caption.

use ratatui::text::Line;

use super::caption;
use super::look::{ACCENT, FAINT, FOCUS, PLAIN, SELECTED};
use super::text::{complaint, escaped, flow, span};
use crate::tui::commands::{Action, Command};
use crate::tui::panes::execution::MOST_PREVIEWED;
use crate::tui::state::app::{App, Message, Overlay};
use crate::tui::state::session::Session;
use crate::tui::widgets::prompt::{Cycle, Prompt, Purpose};
use crate::words::counted;

const MOST_LINES: usize = 3;

pub(super) struct Status {
    pub line: Line<'static>,
    /// How many lines it may wrap to.
    most_lines: usize,
}

/// The paragraphs under the trace: news, then what the cue says, or else a word on the state.
pub(super) fn paragraphs(app: &App) -> Vec<Status> {
    let mut paragraphs = Vec::from_iter(Status::news(app));
    paragraphs.extend(caption::refusal(app).map(Status::wrapping));
    paragraphs.extend(caption::lines(app).into_iter().map(Status::one_line));
    if paragraphs.is_empty() {
        paragraphs.push(Status::of_state(&app.session));
    }
    paragraphs
}

impl Status {
    fn news(app: &App) -> Option<Self> {
        if let Some(message) = &app.message {
            return Some(Self::wrapping(message_line(message)));
        }
        if let Some(Overlay::Prompt(prompt)) = &app.overlay {
            return Some(match rollback_preview(app, prompt) {
                Some(preview) => Self::wrapping(span(preview, ACCENT)),
                None => Self::one_line(prompting(prompt)),
            });
        }
        if let Some(job) = &app.job {
            let states = counted(job.states(), "state");
            let text = format!("{}: {states} so far. Esc stops it.", job.what);
            return Some(Self::wrapping(span(text, FOCUS)));
        }
        let trials = app.session.timeline().trials();
        if trials.is_empty() {
            return None;
        }
        let steps: Vec<_> = trials.iter().map(|trial| trial.step).collect();
        let steps = app.session.notation().trace(&steps);
        let text = format!("Only the coloured net has played {steps}. ← takes that back.");
        Some(Self::wrapping(span(text, FOCUS)))
    }

    fn of_state(session: &Session) -> Self {
        if session.timeline().depth() == 0 {
            return Self::one_line(escaped(description(session).unwrap_or(""), FAINT));
        }
        Self::one_line(span(last_step(session).unwrap_or_default(), FAINT))
    }

    /// How many lines it takes in `room` columns.
    pub fn height(&self, room: u16) -> u16 {
        flow(&self.line, 0, room.into(), self.most_lines).len() as u16
    }

    fn one_line(line: impl Into<Line<'static>>) -> Self {
        Self { line: line.into(), most_lines: 1 }
    }

    fn wrapping(line: impl Into<Line<'static>>) -> Self {
        Self { line: line.into(), most_lines: MOST_LINES }
    }
}

fn message_line(message: &Message) -> Line<'static> {
    match message {
        Message::Error(text) => complaint(text),
        Message::Info(text) => escaped(text, ACCENT).into(),
    }
}

/// The description of the user's coloured net, or else that of the reversing net.
fn description(session: &Session) -> Option<&str> {
    let of_user = session.bench.running().and_then(|user| user.document.description.as_deref());
    of_user.or(session.bench.document().description.as_deref())
}

fn last_step(session: &Session) -> Option<String> {
    let did = session.notation().change(&session.timeline().last_change()?.rpn);
    Some(did + ".  Marks: + gained  - lost  ~ changed")
}

/// The candidates while Tab cycles, or else what the command being typed does.
fn prompting(prompt: &Prompt) -> Line<'static> {
    if let Some(cycle) = &prompt.cycle {
        return candidates(cycle);
    }
    let typed = prompt.input.text();
    let command = typed.split_whitespace().next().and_then(Command::named);
    let text = match (prompt.purpose, command) {
        (Purpose::Filter(_), _) => "Enter keeps the filter, and Esc drops it.".to_owned(),
        (Purpose::Command, Some(command)) => format!(":{}  {}", command.usage, command.help),
        (Purpose::Command, None) => "Tab completes, ↑ recalls, Esc cancels.".to_owned(),
    };
    span(text, FAINT).into()
}

/// What the command would play, if it is a whole `:rollback`.
fn rollback_preview(app: &App, prompt: &Prompt) -> Option<String> {
    if prompt.purpose != Purpose::Command || prompt.cycle.is_some() {
        return None;
    }
    let typed = prompt.input.text();
    let (word, target) = typed.trim().split_once(' ')?;
    Command::named(word).filter(|command| command.action == Action::Rollback)?;
    let k = app.execution_named(target.trim()).ok()?;
    let telling = app.session.telling().ok()?;
    Some(format!("Rollback of {}: {}", telling.execution(k), telling.rollback(k, MOST_PREVIEWED)))
}

/// The list starts just before the chosen candidate, which is then always in view.
fn candidates(cycle: &Cycle) -> Line<'static> {
    let first = cycle.chosen.saturating_sub(3);
    let mut line = Line::default();
    for (at, word) in cycle.completion.candidates.iter().enumerate().skip(first).take(100) {
        line.push_span(escaped(word, if at == cycle.chosen { SELECTED } else { PLAIN }));
        line.push_span("  ");
    }
    line
}

//! Every executed transition against each mode.

use hashbrown::HashSet;
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::Scene;
use crate::net::{Dependence, Mode, Step, TransitionId};
use crate::tui::draw::look::{CHANGED, FAINT, FOCUS, PLAIN, SELECTED, STRONG};
use crate::tui::draw::surface::{Fit, List, Row, Surface};
use crate::tui::draw::text::{padded, span};
use crate::tui::state::app::App;
use crate::tui::state::judge::Judge;
use crate::tui::state::view::Scroll;
use crate::words::set;

pub struct Rows {
    /// The transitions that have fired or can be reversed collectively, and one whose reversal a cue
    /// calls refused.
    pub rows: Vec<TransitionId>,
    /// The one under the cursor, if there is any row.
    pub current: Option<TransitionId>,
}

/// The executed transitions, and the selected one: the selected move's, or else the last to fire.
pub fn rows(app: &App, scroll: &Scroll) -> Rows {
    let net = app.session.net();
    let judge = Judge::of(app.session.timeline());
    let fired: HashSet<_> = judge.fired().iter().copied().collect();
    let refused = app.session.timeline().refused_step();
    let has_row = |&t: &TransitionId| {
        fired.contains(&t)
            || judge.reversal(Mode::Collective, t) == Some(Ok(()))
            || refused == Some(Step::reverse(t))
    };
    let executed = net.transitions.ids().filter(has_row);
    let rows: Vec<_> =
        executed.filter(|&t| scroll.admits(|| app.session.notation().transition(t))).collect();
    let selected =
        app.selection.step().filter(|step| !step.is_forward()).map(|step| step.transition);
    let latest = rows.iter().copied().max_by_key(|&t| judge.executions(t).last());
    let current = selected.filter(|t| rows.contains(t)).or(latest);
    Rows { rows, current }
}

/// The width of `[✓ yes]`.
const CELL_WIDTH: usize = 7;

struct Column {
    mode: Mode,
    heading: String,
    width: usize,
}

/// How the modes are spelled in the headings.
#[derive(Clone, Copy)]
enum Length {
    Full,
    Short,
    Shorter,
    Shortest,
}

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    let Rows { rows, current } = rows(scene.app, surface.scroll);
    let width = usize::from(surface.inner().width);
    let longest_name =
        rows.iter().map(|&t| scene.notation.transition(t).width()).max().unwrap_or(0);
    let columns = columns(scene, width, (longest_name + 6).max(10));
    let taken = columns.iter().map(|column| column.width).sum();
    let head_width = width.saturating_sub(taken).clamp(9, 28);
    frame(surface, &columns, head_width);
    if rows.is_empty() {
        return surface.notice(
            "There is nothing to reverse. Fire some steps in view 1, or press Space for a scenario.",
        );
    }
    let judge = Judge::of(scene.app.session.timeline());
    let item = |at: usize| {
        let is_current = Some(rows[at]) == current;
        let head = head(scene, &judge, rows[at], is_current, head_width);
        vec![Row::new(head, cells(scene, &judge, rows[at], is_current, &columns))]
    };
    surface.legend(&[span("● the mode in force", FAINT)]);
    let follow = rows.iter().position(|&t| Some(t) == current).map(|at| at..=at);
    surface.list(&List { count: rows.len(), fit: Fit::Table, follow, item: &item });
}

/// A column for each mode, with the longest headings that leave `wanted_head` columns of `width`.
fn columns(scene: &Scene, width: usize, wanted_head: usize) -> Vec<Column> {
    let modes = scene.app.session.modes();
    let least_width = |name: &str| (name.width() + 3).max(CELL_WIDTH);
    let needed = |length| modes.iter().map(|&mode| least_width(&name(mode, length))).sum::<usize>();
    let fits = |&length: &Length| needed(length) + wanted_head <= width;
    let length = [Length::Full, Length::Short, Length::Shorter]
        .into_iter()
        .find(fits)
        .unwrap_or(Length::Shortest);

    let spare = width.saturating_sub(needed(length) + 16) / modes.len();
    let padding = spare.min(1 + width.saturating_sub(80) / 10);
    let column = |&mode: &Mode| {
        let name = name(mode, length);
        let mark = if mode == scene.pair.mode() { "●" } else { "" };
        Column { mode, heading: format!("{mark}{name}"), width: least_width(&name) + padding }
    };
    modes.iter().map(column).collect()
}

fn name(mode: Mode, length: Length) -> String {
    match (mode, length) {
        (Mode::Backtracking, Length::Short | Length::Shorter | Length::Shortest) => {
            "back".to_owned()
        }
        (Mode::OutOfCausal, Length::Short) => "out-of-c.".to_owned(),
        (Mode::OutOfCausal, Length::Shorter | Length::Shortest) => "out".to_owned(),
        (Mode::Collective, Length::Short) => "collect.".to_owned(),
        (Mode::Collective, Length::Shorter) => "coll.".to_owned(),
        (Mode::Causal(Dependence::Structural), Length::Shorter) => "struct.".to_owned(),
        (_, Length::Shortest) => mode.short_name().chars().take(4).collect(),
        _ => mode.short_name(),
    }
}

fn frame(surface: &mut Surface, columns: &[Column], head_width: usize) {
    let mut headings = Vec::new();
    let mut offset = head_width + 1;
    for column in columns {
        headings.push((offset, column.heading.as_str()));
        offset += column.width;
    }
    surface.frame(if head_width < 14 { "Compare" } else { "Reversible?" }, &headings);
}

/// The name of `t`, and its executions.
fn head(
    scene: &Scene,
    judge: &Judge,
    t: TransitionId,
    is_current: bool,
    width: usize,
) -> Vec<Span<'static>> {
    let executions = judge.executions(t);
    let text = format!("{} {}", scene.notation.transition(t), set(executions.iter().take(width)));
    let (mark, style) = if is_current { ("▸ ", STRONG) } else { ("  ", PLAIN) };
    vec![span(mark, FOCUS), span(padded(&text, width - 2), style)]
}

fn cells(
    scene: &Scene,
    judge: &Judge,
    t: TransitionId,
    is_current: bool,
    columns: &[Column],
) -> Vec<Span<'static>> {
    let mut cells = Vec::new();
    for column in columns {
        let (text, style) = match judge.reversal(column.mode, t) {
            Some(Ok(())) => ("✓ yes", CHANGED),
            Some(Err(_)) => ("· no ", FAINT),
            None => ("  n/a", FAINT),
        };
        if is_current && column.mode == scene.app.cursors.mode {
            cells.push(span(format!("[{text}]"), SELECTED));
        } else {
            cells.push(span(format!(" {text} "), style));
        }
        cells.push(" ".repeat(column.width - CELL_WIDTH).into());
    }
    cells
}

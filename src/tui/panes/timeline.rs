//! Every state that was visited, with side branches indented under the state that they leave.

use super::Scene;
use crate::file::caption;
use crate::lockstep::{Entry, NodeId};
use crate::tui::draw::look::{ACCENT, CHANGED, FAINT, FOCUS, PLAIN, SELECTED};
use crate::tui::draw::surface::{Fit, List, Row, Surface};
use crate::tui::draw::text::{escaped, span};
use crate::tui::state::app::App;
use crate::tui::state::view::Scroll;

/// Deeper branches are indented no further.
const DEEPEST: usize = 6;

/// The step that leads to `node`, or in brackets what its cue does.
fn name(app: &App, node: NodeId) -> String {
    let tree = app.session.timeline().tree();
    let Some(parent) = tree.parent(node) else { return "start".to_owned() };
    let Entry { mode, step, cue } = tree.entry(node);
    let notation = app.session.notation();
    let new_mode = mode.filter(|&mode| Some(mode) != tree.mode(parent));
    match (step, &cue.refused, new_mode) {
        (Some(step), _, _) => notation.step_name(step),
        (None, Some(refused), _) => format!("({} refused)", notation.step_name(refused)),
        (None, None, Some(mode)) => format!("({})", mode.short_name()),
        (None, None, None) => "(cue)".to_owned(),
    }
}

/// Each node with its level of indentation.
pub fn rows(app: &App, scroll: &Scroll) -> Vec<(NodeId, usize)> {
    let tree = app.session.timeline().tree();
    let mut rows = tree.outline();
    rows.retain(|&(node, _)| {
        scroll.admits(|| format!("{} {}", name(app, node), tree.note(node).unwrap_or("")))
    });
    rows
}

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    let rows = rows(scene.app, surface.scroll);
    let digits = rows.len().max(1).ilog10() as usize + 1;
    let item = |at: usize| {
        let (node, level) = rows[at];
        vec![row(scene.app, node, level, digits)]
    };
    surface.frame("Timeline", &[]);
    surface.legend(&[span("●", CHANGED), span(" now", FAINT)]);
    let selected = rows.iter().position(|&(node, _)| node == scene.app.cursors.node);
    let follow = selected.map(|at| at..=at);
    surface.list(&List { count: rows.len(), fit: Fit::Table, follow, item: &item });
}

fn row(app: &App, node: NodeId, level: usize, digits: usize) -> Row {
    let timeline = app.session.timeline();
    let tree = timeline.tree();
    let is_selected = node == app.cursors.node;
    let branches_off = tree.parent(node).is_some_and(|parent| tree.children(parent)[0] != node);
    let level = level.min(DEEPEST);
    let indent =
        if branches_off { "│ ".repeat(level - 1) + "├─" } else { "│ ".repeat(level) };
    let head = vec![
        span(if is_selected { "▸" } else { " " }, FOCUS),
        span(if node == timeline.here() { "● " } else { "  " }, CHANGED),
        span(format!("{:>digits$} {indent}", tree.depth(node)), FAINT),
    ];
    let style = if is_selected {
        SELECTED
    } else if timeline.has_passed(node) {
        PLAIN
    } else {
        FAINT
    };
    let mut body = vec![escaped(&name(app, node), style)];
    if let Some(note) = tree.note(node) {
        body.push(span(format!("  {}", caption(note)), ACCENT));
    }
    Row::new(head, body)
}

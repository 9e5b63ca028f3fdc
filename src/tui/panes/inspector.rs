//! The coloured transition of the selected move: its guard, its binding and its arcs, with values.

use ratatui::text::Span;

use super::Scene;
use crate::tui::draw::look::{ACCENT, CHANGED, FAINT, PLAIN, STRONG, WRONG};
use crate::tui::draw::surface::{Fit, List, Row, Surface};
use crate::tui::draw::text::{escaped, span};
use crate::words::counted;
use crate::words::inspection::{Evaluated, Inspection, Line, Truth};

/// A guard shows only its false conjuncts if it would leave fewer lines for the arcs.
const LEAST_ARC_LINES: usize = 4;

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    let culprit = scene.app.shown_culprit();
    let inspection = match (scene.selected, culprit) {
        (None, _) => Err("No move is selected."),
        (Some(step), Some(culprit)) => Inspection::of_culprit(scene.notation, culprit, step),
        (Some(step), None) => {
            Inspection::of(scene.notation, scene.pair.side(), step, scene.app.selection.binding())
        }
    };
    let Inspection { title, count, line, true_conjuncts, arcs_start } = match inspection {
        Ok(inspection) => inspection,
        Err(why) => {
            surface.frame("CPN transition", &[]);
            return surface.notice(why);
        }
    };
    let text = |at: usize| match line(at) {
        Line::Heading(_) => surface.scroll.filter.clone(),
        line => {
            let row = row(line);
            format!("{}{}", row.head, row.body)
        }
    };
    let mut shown: Vec<_> = (0..count).filter(|&at| surface.scroll.admits(|| text(at))).collect();
    let hides_arcs = arcs_start + LEAST_ARC_LINES > surface.inner().height.into();
    let wants_whole_guard =
        surface.focused || !surface.scroll.filter.is_empty() || culprit.is_some();
    let folds_guard = hides_arcs && !wants_whole_guard && !true_conjuncts.is_empty();
    if folds_guard {
        shown.retain(|at| true_conjuncts.binary_search(at).is_err());
    }
    let earlier = culprit.filter(|culprit| culprit.depth < scene.app.session.timeline().depth());
    let when =
        earlier.map(|culprit| format!(", before step {}", culprit.depth + 1)).unwrap_or_default();
    surface.frame(&format!("CPN {title}{when}"), &[]);
    let item = |at: usize| vec![row(line(shown[at]))];
    surface.list(&List { count: shown.len(), fit: Fit::Prose, follow: None, item: &item });
    if folds_guard {
        let conjuncts = counted(true_conjuncts.len(), "true conjunct");
        surface.longest_legend(&[format!("Tab shows {conjuncts}"), "Tab: guard".to_owned()], FAINT);
    }
}

fn result(value: Evaluated) -> Span<'static> {
    match value {
        Ok(value) => escaped(&format!(" = {value}"), ACCENT),
        Err(error) => escaped(&format!(" = error: {error}"), WRONG),
    }
}

fn tick_or_cross(holds: Truth) -> Span<'static> {
    match holds {
        Truth::True => span("  ✓ ", CHANGED),
        Truth::False => span("  ✗ ", WRONG),
        Truth::Unknown => span("  ? ", FAINT),
    }
}

fn row(line: Line) -> Row {
    let plain = |text: &str| escaped(text, PLAIN);
    let with = |text: &str, rest: Option<Span<'static>>| {
        let mut spans = vec![plain(text)];
        spans.extend(rest);
        spans
    };
    let aside =
        |remark: Option<String>| remark.map(|remark| escaped(&format!("  {remark}"), ACCENT));
    match line {
        Line::Heading(text) => Row::new(" ", escaped(&text, STRONG)),
        Line::Purpose(text) => Row::new("  ", escaped(&text, FAINT)),
        Line::Blame(text) => Row::new(span(" ! ", WRONG), escaped(&text, WRONG)),
        Line::Conjunct { holds, text, remark } => {
            Row::new(tick_or_cross(holds), with(&text, aside(remark)))
        }
        Line::Input { found, place, text, remark } => Row::new(
            vec![tick_or_cross(found), plain(&place), span(" → ", FAINT)],
            with(&text, aside(remark)),
        ),
        Line::Variable { name, value } => Row::new(plain(&format!("   {name}")), result(value)),
        Line::Local { text, value } => Row::new("   ", with(&text, Some(result(value)))),
        Line::Output { place, text, value } => Row::new(
            vec![plain(&format!("   {place}")), span(" ← ", FAINT)],
            with(&text, value.map(result)),
        ),
        Line::Expected(text) => Row::new(span("   expected ", FAINT), escaped(&text, CHANGED)),
        Line::Declaration(text) => Row::new("   ", plain(&text)),
    }
}

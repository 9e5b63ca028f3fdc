//! The counters `h_ij`, with those in brackets that the selected reversal's guard reads.

use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::Scene;
use super::scene::Mark;
use crate::net::{HistoryId, Step, TransitionId};
use crate::translate::Role;
use crate::tui::draw::look::{FAINT, FOCUS, PLAIN};
use crate::tui::draw::matrix::Matrix;
use crate::tui::draw::surface::Surface;
use crate::tui::draw::text::span;
use crate::words::explain::counter_set;

const TITLE: &str = "CPN h_ij";

/// The counters that the guard of the selected reversal reads.
struct Reads {
    reversed: TransitionId,
    /// Its history, which is one of the two of each counter.
    history: HistoryId,
    /// The other, in ascending order.
    partners: Vec<HistoryId>,
}

impl Reads {
    fn of_selected(scene: &Scene) -> Option<Self> {
        let reversed = scene.selected.filter(|step| !step.is_forward())?.transition;
        let history = scene.histories.of(reversed);
        Some(Self { reversed, history, partners: scene.pair.side().consulted(reversed, history) })
    }

    fn includes(&self, i: HistoryId, j: HistoryId) -> bool {
        let is_partner = |other: HistoryId| self.partners.binary_search(&other).is_ok();
        (self.history == i && is_partner(j)) || (self.history == j && is_partner(i))
    }
}

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    let histories = scene.histories;
    if histories.count() < 2 {
        surface.frame(TITLE, &[]);
        return surface.notice("No pair of transitions, so no counter.");
    }
    let shown = shown(scene);
    if shown.len() < 2 {
        surface.frame(TITLE, &[]);
        return surface.notice("Counters are shown between bindings that have fired.");
    }
    // A binding's name is too long for a column, and the history gives its number.
    let name = |i: HistoryId| {
        if scene.net.typed().is_some() {
            format!("#{}", i.number())
        } else {
            histories.name(i).to_owned()
        }
    };
    let reads = Reads::of_selected(scene);
    let executions = scene.pair.rpn().history.order().len().max(1);
    // Only the upper triangle has counters, so the last transition has no row and the first no column.
    let rows = shown[..shown.len() - 1].iter().copied();
    let next = |i: HistoryId| HistoryId::new(i.index() + 1);
    let followed = scene.followed().map(|t| histories.of(t));
    let matrix = Matrix {
        title: TITLE,
        name: &name,
        name_width: shown.iter().map(|&i| name(i).width()).max().unwrap_or(0),
        rows: rows.filter(|&i| surface.scroll.admits(|| scene.owner(i))).collect(),
        columns: shown[1..].to_vec(),
        follow: followed.map(|i| (i, next(i))),
        cell_width: executions.ilog10() as usize + 5,
        cell: &|i, j| cell(scene, reads.as_ref(), i, j),
    };
    matrix.draw(surface);
    legend(scene, reads.as_ref(), surface);
}

/// The histories that have a row. To those of bindings it adds the selected one's, and the two of
/// any counter that differs.
fn shown(scene: &Scene) -> Vec<HistoryId> {
    let mut shown = scene.shown_histories();
    if !scene.histories.are_of_bindings() {
        return shown;
    }
    for difference in scene.differences {
        if let Some(Role::Counter(i, j)) = difference.role() {
            shown.extend([i, j]);
        }
    }
    if let Some(step) = scene.selected {
        shown.push(scene.histories.of(step.transition));
    }
    shown.sort_unstable();
    shown.dedup();
    shown
}

fn cell(scene: &Scene, reads: Option<&Reads>, i: HistoryId, j: HistoryId) -> Span<'static> {
    if i >= j {
        return span("", PLAIN);
    }
    let side = scene.pair.side();
    let role = Role::Counter(i, j);
    let Some(value) = side.counter(i, j) else {
        return if side.compares(role) {
            span(" ?!", Mark::Differs.style())
        } else {
            span(" ·", FAINT)
        };
    };
    let stepped = scene.last_history().is_some_and(|last| last == i || last == j);
    let expected = if stepped { scene.by_direction() } else { Mark::None };
    let mark = scene.marks(role, expected).cpn;
    let sign = mark.symbol();
    if reads.is_some_and(|reads| reads.includes(i, j)) {
        let style = if mark == Mark::Differs { mark.style() } else { FOCUS };
        span(format!("[{value}]{sign}"), style)
    } else if value == 0 && mark == Mark::None {
        span(" 0", FAINT)
    } else {
        span(format!(" {value}{sign}"), mark.style())
    }
}

fn legend(scene: &Scene, reads: Option<&Reads>, surface: &mut Surface) {
    let side = scene.pair.side();
    if let Some(Reads { reversed, partners, .. }) = reads {
        let step = scene.notation.step(Step::reverse(*reversed));
        let which = if partners.is_empty() { "none" } else { "[these]" };
        let mut wordings = Vec::new();
        if let Some(set) = side.counter_set() {
            wordings.push(format!("{step} tests {which} of {}", counter_set(set)));
        }
        wordings.push(format!("{step} tests {which}"));
        wordings.push(format!("it tests {which}"));
        surface.longest_legend(&wordings, FOCUS);
    } else if side.missing(scene.net).any(|role| matches!(role, Role::Counter(..))) {
        surface.legend(&[span("· not compared", FAINT)]);
    }
}

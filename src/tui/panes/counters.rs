//! The counters `h_ij`, with those in brackets that the selected reversal's guard reads.

use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::Scene;
use super::scene::Mark;
use crate::net::TransitionId;
use crate::translate::Role;
use crate::tui::draw::look::{FAINT, FOCUS, PLAIN};
use crate::tui::draw::matrix::Matrix;
use crate::tui::draw::surface::Surface;
use crate::tui::draw::text::span;

const TITLE: &str = "CPN h_ij";

/// The counters that the guard of the selected reversal reads.
struct Reads {
    reversed: TransitionId,
    /// The other transition of each counter, in ascending order.
    partners: Vec<TransitionId>,
}

impl Reads {
    fn of_selected(scene: &Scene) -> Option<Self> {
        let reversed = scene.selected.filter(|step| !step.is_forward())?.transition;
        Some(Self { reversed, partners: scene.pair.side().consulted(reversed) })
    }

    fn includes(&self, t: TransitionId, u: TransitionId) -> bool {
        let is_partner = |other: TransitionId| self.partners.binary_search(&other).is_ok();
        (self.reversed == t && is_partner(u)) || (self.reversed == u && is_partner(t))
    }
}

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    let net = scene.net;
    if net.transitions.len() < 2 {
        surface.frame(TITLE, &[]);
        return surface.notice("No pair of transitions, so no counter.");
    }
    let shown = shown(scene);
    if shown.len() < 2 {
        surface.frame(TITLE, &[]);
        return surface.notice("Counters are shown between bindings that have fired.");
    }
    // A binding's name is too long for a column, and the history gives its number.
    let name = |t: TransitionId| {
        if net.typed().is_some() {
            format!("#{}", t.number())
        } else {
            net.transitions[t].to_owned()
        }
    };
    let reads = Reads::of_selected(scene);
    let executions = scene.pair.rpn().history.order().len().max(1);
    // Only the upper triangle has counters, so the last transition has no row and the first no column.
    let rows = shown[..shown.len() - 1].iter().copied();
    let next = |t: TransitionId| TransitionId::new(t.index() + 1);
    let matrix = Matrix {
        title: TITLE,
        name: &name,
        name_width: shown.iter().map(|&t| name(t).width()).max().unwrap_or(0),
        rows: rows.filter(|&t| surface.scroll.admits(|| &net.transitions[t])).collect(),
        columns: shown[1..].to_vec(),
        follow: scene.followed().map(|t| (t, next(t))),
        cell_width: executions.ilog10() as usize + 5,
        cell: &|t, u| cell(scene, reads.as_ref(), t, u),
    };
    matrix.draw(surface);
    legend(scene, reads.as_ref(), surface);
}

/// The transitions with a history. A net with types adds the selected binding, and those of any
/// counter that differs.
fn shown(scene: &Scene) -> Vec<TransitionId> {
    let mut shown = scene.with_history();
    if scene.net.typed().is_none() {
        return shown;
    }
    for difference in scene.differences {
        if let Some(Role::Counter(t, u)) = difference.role() {
            shown.extend([t, u]);
        }
    }
    if let Some(step) = scene.selected {
        shown.push(step.transition);
    }
    shown.sort_unstable();
    shown.dedup();
    shown
}

fn cell(scene: &Scene, reads: Option<&Reads>, t: TransitionId, u: TransitionId) -> Span<'static> {
    if t >= u {
        return span("", PLAIN);
    }
    let side = scene.pair.side();
    let role = Role::Counter(t, u);
    let Some(value) = side.counter(t, u) else {
        return if side.compares(role) {
            span(" ?!", Mark::Differs.style())
        } else {
            span(" ·", FAINT)
        };
    };
    let stepped =
        scene.last_step().is_some_and(|step| step.transition == t || step.transition == u);
    let expected = if stepped { scene.by_direction() } else { Mark::None };
    let mark = scene.marks(role, expected).cpn;
    let sign = mark.symbol();
    if reads.is_some_and(|reads| reads.includes(t, u)) {
        let style = if mark == Mark::Differs { mark.style() } else { FOCUS };
        span(format!("[{value}]{sign}"), style)
    } else if value == 0 && mark == Mark::None {
        span(" 0", FAINT)
    } else {
        span(format!(" {value}{sign}"), mark.style())
    }
}

/// It is kept short, since the count of what is hidden has the right half of the border.
fn legend(scene: &Scene, reads: Option<&Reads>, surface: &mut Surface) {
    let side = scene.pair.side();
    if let Some(Reads { reversed, partners }) = reads {
        let set = side.counter_set().map(|name| format!(" of {name}")).unwrap_or_default();
        let which = if partners.is_empty() { "none" } else { "[these]" };
        surface.legend(&[span(format!("tr_{} tests {which}{set}", reversed.number()), FOCUS)]);
    } else if side.missing(scene.net).any(|role| matches!(role, Role::Counter(..))) {
        surface.legend(&[span("· not compared", FAINT)]);
    }
}

//! Where the two nets differ, with the expected and the actual value.

use super::Scene;
use crate::tui::draw::look::{FAINT, FOCUS, PLAIN, WRONG};
use crate::tui::draw::surface::{Fit, List, Row, Surface};
use crate::tui::draw::text::{escaped, span};
use crate::tui::state::view::View;
use crate::words::counted;

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    let shown: Vec<_> = scene
        .differences
        .iter()
        .filter(|each| {
            surface.scroll.admits(|| scene.notation.difference(scene.pair.mode(), each).subject)
        })
        .collect();
    let item = |at: usize| {
        let words = scene.notation.difference(scene.pair.mode(), shown[at]);
        let values = vec![
            span("expected ", FAINT),
            span(words.expected, PLAIN),
            span("  actual ", FAINT),
            escaped(&words.actual, WRONG),
        ];
        vec![Row::new(span(format!(" ! {}  ", words.subject), WRONG), values)]
    };
    surface.frame(&format!("RPN ≠ CPN: {}", counted(scene.differences.len(), "difference")), &[]);
    if scene.app.view != View::Translation && scene.app.session.timeline().trials().is_empty() {
        surface.legend(&[span("4", FOCUS), span(" shows the cause", FAINT)]);
    }
    surface.list(&List { count: shown.len(), fit: Fit::Table, follow: None, item: &item });
}

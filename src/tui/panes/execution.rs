//! The execution that is selected among the causes, and the reversals that would undo it.

use super::Scene;
use crate::tui::draw::look::{ACCENT, PLAIN};
use crate::tui::draw::surface::{Row, Surface};
use crate::tui::draw::text::{padded, span, wrapped};

/// Each key works the rollback out again, so a longer one is only found when it is played.
pub const MOST_PREVIEWED: usize = 100;
const HEADING_WIDTH: usize = 13;

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    let (Ok(telling), Some(lineage)) = (scene.app.session.telling(), scene.lineage()) else {
        return surface.frame("Execution", &[]);
    };
    surface.frame(&telling.heading(lineage.of), &[]);
    let findings = telling.findings(lineage, MOST_PREVIEWED);
    let room = usize::from(surface.inner().width).saturating_sub(HEADING_WIDTH + 1);
    let mut rows = Vec::new();
    for (at, (heading, text)) in findings.iter().enumerate() {
        // The rollback comes last, and must be seen before Enter plays it.
        let is_whole = surface.focused || at + 1 == findings.len();
        let text = if is_whole { text.clone() } else { wrapped(text, room, 1).concat() };
        let head = span(format!(" {}", padded(heading, HEADING_WIDTH)), ACCENT);
        rows.push(Row::new(head, span(text, PLAIN)));
    }
    surface.prose(rows);
}

//! The marking that is selected in the map, spelled out.

use super::Scene;
use crate::tui::draw::look::{FAINT, PLAIN, STRONG};
use crate::tui::draw::surface::{Row, Surface};
use crate::words::map::name;
use crate::words::{Notation, join};

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    let Some(atlas) = scene.app.atlas() else { return surface.frame("Marking", &[]) };
    let map = atlas.map();
    let marked = scene.app.selected_marking();
    let how = if map.is_forward(marked) {
        "a forward run reaches it"
    } else {
        "only reversing reaches it"
    };
    surface.frame(&format!("{}: {how}", name(marked)), &[]);

    let trace = map.trace(marked);
    let when = if trace.is_empty() {
        "the initial marking".to_owned()
    } else {
        format!("after {}", scene.notation.trace(&trace))
    };
    let mut rows = vec![
        Row::text(scene.notation.marking(&map.marking(marked)), STRONG),
        Row::text(when, PLAIN),
    ];
    let notation = Notation::plain(map.named_in());
    let edges = map.named_edges(marked).into_iter().filter(|&(_, to)| to != marked);
    let steps =
        join(edges.map(|(step, to)| format!("{} → {}", notation.step(step), name(to))), ", ");
    if !steps.is_empty() {
        rows.push(Row::text(format!("with some history: {steps}"), FAINT));
    }
    if scene.app.current_marking().is_none() {
        rows.push(Row::text("The current marking is not among those mapped.", FAINT));
    }
    surface.prose(rows);
}

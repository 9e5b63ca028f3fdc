//! Which transitions depend on which, in the current mode and marking.

use std::cell::RefCell;

use fixedbitset::FixedBitSet;
use unicode_width::UnicodeWidthStr;

use super::Scene;
use crate::net::TransitionId;
use crate::tui::draw::look::{FAINT, FOCUS, PLAIN, SELECTED};
use crate::tui::draw::matrix::Matrix;
use crate::tui::draw::surface::Surface;
use crate::tui::draw::text::span;

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    let names = &scene.net.written().transitions;
    let selected = scene.selected_written();
    let cursor = if surface.focused { scene.app.cell() } else { None };
    let relation = RowByRow { scene, last: RefCell::new(None) };
    let cell = |t: TransitionId, u: TransitionId| {
        // A transition is compared with itself only if it has several bindings.
        let is_blank = t == u && scene.net.bindings(t).nth(1).is_none();
        let depends = relation.depends(t, u);
        if cursor == Some((t, u)) {
            let sign = if depends { "[●]" } else { "[·]" };
            span(if is_blank { "[ ]" } else { sign }, SELECTED)
        } else if is_blank {
            span("", PLAIN)
        } else if depends {
            span(" ●", if selected == Some(t) { FOCUS } else { PLAIN })
        } else {
            span(" ·", FAINT)
        }
    };
    let matrix = Matrix {
        title: "Dep",
        name: &|t| names[t].to_owned(),
        name_width: names.iter().map(str::width).max().unwrap_or(0),
        rows: names.ids().filter(|&t| surface.scroll.admits(|| &names[t])).collect(),
        columns: names.ids().collect(),
        follow: cursor.or(selected.map(|t| (t, t))),
        cell_width: 3,
        cell: &cell,
    };
    matrix.draw(surface);
}

/// The relation between written transitions. Cells are asked for a row at a time, so keeping the
/// last row is enough to work out each visible row once.
struct RowByRow<'a> {
    scene: &'a Scene<'a>,
    last: RefCell<Option<Dependents>>,
}

struct Dependents {
    of: TransitionId,
    set: FixedBitSet,
}

impl RowByRow<'_> {
    /// Whether `u` depends on `t`.
    fn depends(&self, t: TransitionId, u: TransitionId) -> bool {
        let Scene { net, pair, .. } = self.scene;
        let row = match self.last.take() {
            Some(row) if row.of == t => row,
            _ => Dependents { of: t, set: pair.rpn().written_dependents(net, pair.mode(), t) },
        };
        let depends = row.set[u.index()];
        self.last.replace(Some(row));
        depends
    }
}

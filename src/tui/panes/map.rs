//! The map: a box for each marking, and an arrow for each step between two.

use ratatui::style::{Modifier, Style};

use super::Scene;
use crate::explore::{Arrow, ArrowKind, Marked, Tokens};
use crate::layout::{Frame, Wire};
use crate::tui::draw::look::{ACCENT, CHANGED, FAINT, PLAIN, REVERSAL, SELECTED, STRONG};
use crate::tui::draw::surface::Surface;
use crate::tui::draw::text::{shortened, span};
use crate::tui::draw::window::{HEAVY, ROUND, Window};
use crate::tui::state::atlas::{Atlas, Boxes, Picture};
use crate::words::map::name;
use crate::words::{counted, grouped};

const ONLY_BY_REVERSING: Style = REVERSAL.add_modifier(Modifier::BOLD);

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    let app = scene.app;
    let Some(atlas) = app.atlas() else {
        surface.frame("Map", &[]);
        return surface.notice("The map is being made. You can go on stepping meanwhile.");
    };
    let picture = atlas.picture(app.room_for_map(), app.selected_marking());
    let drawing = &picture.drawing;
    surface.frame(&title(atlas, &picture), &[]);
    let area = surface.inner();
    surface.scroll.area = area;
    let corner = (
        (drawing.width - i32::from(area.width)) / 2,
        (drawing.height - i32::from(area.height)).min(0) / 2,
    );
    let mut window = Window { buffer: surface.buffer, area, corner };

    // The reversals come last, so that they lie on top.
    let mut wires: Vec<_> = drawing.wires.iter().collect();
    wires.sort_by_key(|wire| wire.link.kind != ArrowKind::Forward);
    window.paths(wires.iter().map(|wire| (&wire.points[..], style_of(wire, PLAIN))));
    let current = app.current_marking();
    for &frame in &drawing.frames {
        let mark = if Some(frame.node) == current { "●" } else { "" };
        let style = match frame.node {
            marked if marked == app.selected_marking() => SELECTED,
            marked if Some(marked) == current => CHANGED,
            _ => STRONG,
        };
        marking(atlas, &mut window, frame, picture.boxes);
        let row = if picture.boxes == Boxes::Spelled { 0 } else { (frame.height - 1) / 2 };
        window.centre(frame, row, &format!("{mark}{}", name(frame.node)), style);
    }
    for wire in wires {
        window.ends(wire, style_of(wire, PLAIN));
        let label = shortened(&atlas.label(wire.link), wire.label_width as usize);
        window.put(wire.label, &label, style_of(wire, ACCENT));
    }

    let mut legend = vec![span("●", CHANGED), span(" now", FAINT)];
    if atlas.map().trace_to_new_marking().is_some() {
        legend.extend([span("  ┃", ONLY_BY_REVERSING), span(" only reversing reaches it", FAINT)]);
    }
    if drawing.wires.iter().any(|wire| wire.link.kind == ArrowKind::LoneReversal) {
        legend.extend([span("  !", ONLY_BY_REVERSING), span(" no forward step leads back", FAINT)]);
    } else {
        legend.push(span("  an arrow is a step and its reversal", FAINT));
    }
    surface.legend(&legend);
}

fn title(atlas: &Atlas, picture: &Picture) -> String {
    let shown = picture.drawing.frames.len();
    let map = atlas.map();
    let mut title = format!("Map: {}", counted(map.all().len(), "marking"));
    if map.tokens == Tokens::Alike {
        title += ", with tokens of a type alike";
    }
    if !map.is_complete() {
        title += ", incomplete";
    }
    if shown < map.all().len() {
        title += &format!("; showing the nearest {}", grouped(shown));
    }
    if picture.left_out > 0 {
        title += &format!("; {} not drawn", counted(picture.left_out, "reversal"));
    }
    title
}

fn style_of(wire: &Wire<Arrow>, usual: Style) -> Style {
    if wire.link.kind == ArrowKind::Forward { usual } else { ONLY_BY_REVERSING }
}

fn marking(atlas: &Atlas, window: &mut Window, frame: Frame<Marked>, boxes: Boxes) {
    if atlas.map().is_forward(frame.node) {
        window.outline(frame, ROUND, PLAIN);
    } else {
        window.outline(frame, HEAVY, ONLY_BY_REVERSING);
    }
    let (left, top) = frame.corner;
    for (y, line) in (top + 1..).zip(atlas.lines(frame.node, boxes)) {
        window.put((left + 1, y), &shortened(&line, frame.width as usize - 2), PLAIN);
    }
}

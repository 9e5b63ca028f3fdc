//! The net, drawn: round places with their molecules, square transitions with their history.

use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::Scene;
use crate::layout::{Cell, Drawing, Frame, Node, Wire};
use crate::net::{PlaceId, Step, TransitionId};
use crate::tui::draw::look::{
    ACCENT, CHANGED, FAINT, FOCUS, GOOD, PLAIN, REVERSAL, SELECTED, STRONG,
};
use crate::tui::draw::surface::Surface;
use crate::tui::draw::text::{paragraph, shortened, span, wrapped};
use crate::tui::draw::window::{HEAVY, ROUND, SQUARE, Window};
use crate::tui::state::layouts::label;
use crate::tui::state::view::Scroll;
use crate::words::{join, set};

const LONGEST_NAME: usize = 16;
const MOST_CAPTION_LINES: usize = 3;

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    let drawing = scene.app.drawing();
    surface.frame("Diagram", &[]);
    let area = caption(scene, &drawing, surface);
    surface.scroll.area = area;
    let corner = pan(scene, &drawing, surface.scroll, area);
    let mut window = Window { buffer: surface.buffer, area, corner };

    window.paths(wires(scene, &drawing).map(|(wire, style)| (&wire.points[..], style)));
    for &frame in &drawing.frames {
        if window.shows(frame.corner, frame.width, frame.height) {
            match frame.node {
                Node::Place(id) => place(scene, &mut window, frame, id),
                Node::Transition(t) => transition(scene, &mut window, frame, t),
            }
        }
    }
    for (wire, style) in wires(scene, &drawing) {
        window.ends(wire, style);
        put_label(scene, &mut window, wire, style);
    }
    let beyond = window.beyond(&drawing.frames);
    surface.legend(&[
        span("«", REVERSAL),
        span(" can reverse  ", FAINT),
        span("»", GOOD),
        span(" can fire  ", FAINT),
        span("┃", CHANGED),
        span(" just fired", FAINT),
    ]);
    surface.hidden(&beyond);
}

/// The wires of the selected transition come last, so that they lie on top.
fn wires<'a>(scene: &Scene, drawing: &'a Drawing) -> impl Iterator<Item = (&'a Wire, Style)> {
    let selected = scene.selected_written();
    let is_selected = move |wire: &Wire| Some(wire.link.transition) == selected;
    let below = drawing.wires.iter().filter(move |wire| !is_selected(wire));
    let on_top = drawing.wires.iter().filter(move |wire| is_selected(wire));
    below.map(|wire| (wire, PLAIN)).chain(on_top.map(|wire| (wire, FOCUS)))
}

/// Scrolls to the selected transition, with the one just fired if there is room for both. Returns
/// the cell at the window's corner.
fn pan(scene: &Scene, drawing: &Drawing, scroll: &mut Scroll, area: Rect) -> Cell {
    let across = Axis { room: area.width.into(), size: drawing.width, margin: 24 };
    let down = Axis { room: area.height.into(), size: drawing.height, margin: 4 };
    if !scroll.free
        && let Some(step) = scene.selected
    {
        let frame =
            |step: Step| drawing.frame(Node::Transition(scene.net.written_as(step.transition)));
        let selected = frame(step);
        let fired = scene.last_step().map_or(selected, frame);
        scroll.left = across.follow(scroll.left, Extent::across(selected), Extent::across(fired));
        scroll.top = down.follow(scroll.top, Extent::down(selected), Extent::down(fired));
    }
    scroll.left = scroll.left.min(across.last_start());
    scroll.top = scroll.top.min(down.last_start());
    (across.corner(scroll.left), down.corner(scroll.top))
}

/// One direction in which the window moves over the drawing.
struct Axis {
    /// The length of the window.
    room: i32,
    /// The length of the drawing.
    size: i32,
    /// How much is shown on each side of what is followed, if there is room.
    margin: i32,
}

impl Axis {
    /// The start nearest to `start` that shows `selected`, and `fired` too if both fit.
    fn follow(&self, start: usize, selected: Extent, fired: Extent) -> usize {
        let both = selected.with(fired);
        let wanted = if both.len() <= self.room { both } else { selected };
        let margin = self.margin.min((self.room - wanted.len()) / 2).max(0);
        let earliest = wanted.end + margin - self.room;
        let latest = wanted.start - margin;
        let start = start.min(self.size as usize) as i32;
        start.max(earliest).min(latest).max(0) as usize
    }

    fn last_start(&self) -> usize {
        (self.size - self.room).max(0) as usize
    }

    /// A drawing that fits is centred, so the window then starts before it.
    fn corner(&self, start: usize) -> i32 {
        if self.size < self.room { (self.size - self.room) / 2 } else { start as i32 }
    }
}

/// The cells that something takes along one axis, from `start` up to `end`.
#[derive(Clone, Copy)]
struct Extent {
    start: i32,
    end: i32,
}

impl Extent {
    fn across(frame: Frame) -> Self {
        let (left, _) = frame.corner;
        Self { start: left, end: left + frame.width }
    }

    fn down(frame: Frame) -> Self {
        let (_, top) = frame.corner;
        Self { start: top, end: top + frame.height }
    }

    fn with(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    fn len(self) -> i32 {
        self.end - self.start
    }
}

/// Spells out, at the foot of the pane, what the drawing shortens of the selected move. Returns
/// the rest of the pane.
fn caption(scene: &Scene, drawing: &Drawing, surface: &mut Surface) -> Rect {
    let area = surface.inner();
    let Some(t) = scene.selected_written() else { return area };
    let written = scene.net.written();
    let mut arcs = Vec::new();
    let mut is_shortened = false;
    for wire in drawing.wires.iter().filter(|wire| wire.link.transition == t) {
        let place = wire.link.place;
        let label = label(written, wire.link);
        let held = scene.held(place);
        let frame = drawing.frame(Node::Place(place));
        is_shortened |=
            label.width() as i32 > wire.label_width || inside(&held, frame).concat().ends_with('…');
        let held = if held.is_empty() { String::new() } else { format!(" ({held})") };
        let preposition = if wire.link.is_input { "from" } else { "to" };
        arcs.push(format!("{label} {preposition} {}{held}", &written.places[place]));
    }
    if !is_shortened || area.height < 6 {
        return area;
    }
    let text = format!("{}: {}", &written.transitions[t], arcs.join("; "));
    let lines = wrapped(&text, usize::from(area.width) - 2, MOST_CAPTION_LINES).len() as u16;
    let foot = Rect::new(area.x + 1, area.bottom() - lines, area.width - 2, lines);
    paragraph(surface.buffer, foot, &span(text, FOCUS).into());
    Rect { height: area.height - lines, ..area }
}

/// The lines of a place's molecules. The marks of a broken bond are the first thing to give up for room.
fn inside(molecules: &str, frame: Frame) -> Vec<String> {
    let rows = frame.height as usize - 2;
    let room = frame.width as usize - 2;
    if molecules.width() > room {
        wrapped(&molecules.replace('×', ""), room, rows)
    } else {
        wrapped(molecules, room, rows)
    }
}

fn put_label(scene: &Scene, window: &mut Window, wire: &Wire, style: Style) {
    if window.shows(wire.label, wire.label_width, 1) {
        let whole = label(scene.net.written(), wire.link);
        let fitted = wrapped(&whole, wire.label_width as usize, 1).concat();
        window.put(wire.label, &fitted, if style == PLAIN { ACCENT } else { style });
    }
}

fn place(scene: &Scene, window: &mut Window, frame: Frame, place: PlaceId) {
    let held = scene.held(place);
    window.outline(frame, ROUND, if held.is_empty() { FAINT } else { PLAIN });
    window.centre(frame, 0, &scene.net.places[place], PLAIN);
    let lines = inside(&held, frame);
    let blank_rows = frame.height - 2 - lines.len() as i32;
    let style = if scene.gained(place) { CHANGED } else { STRONG };
    for (row, line) in (1 + blank_rows / 2..).zip(&lines) {
        window.centre(frame, row, line, style);
    }
}

/// `t` is a written transition, and stands for all of its bindings.
fn transition(scene: &Scene, window: &mut Window, frame: Frame, t: TransitionId) {
    let net = scene.net;
    let is_selected = scene.selected_written() == Some(t);
    let just_fired = scene.last_step().is_some_and(|step| net.written_as(step.transition) == t);
    if just_fired {
        window.outline(frame, HEAVY, scene.by_direction().style());
    } else {
        window.outline(frame, SQUARE, if is_selected { FOCUS } else { PLAIN });
    }
    if let Some(history) = history(&scene.pair.rpn().executions(net, t), frame.width - 2) {
        window.centre(frame, 0, &history, STRONG);
    }
    let middle = (frame.height - 1) / 2;
    let name = shortened(&net.written().transitions[t], LONGEST_NAME);
    window.centre(frame, middle, &name, if is_selected { SELECTED } else { STRONG });

    // A box that is only as wide as the name has the marks in its lower border.
    let has_room = name.width() as i32 + 4 <= frame.width;
    let (left, top) = frame.corner;
    let y = if has_room { top + middle } else { top + frame.height - 1 };
    let is_enabled =
        |step: Step| scene.app.session.timeline().enabled().rpn.binary_search(&step).is_ok();
    if net.bindings(t).map(Step::reverse).any(is_enabled) {
        window.put((left + 1, y), "«", STRONG.patch(REVERSAL));
    }
    if net.bindings(t).map(Step::forward).any(is_enabled) {
        window.put((left + frame.width - 2, y), "»", CHANGED);
    }
}

/// The fullest spelling of the executions that fits in `room`, or else only the latest.
fn history(executions: &[usize], room: i32) -> Option<String> {
    let latest = executions.last()?;
    let recent = &executions[executions.len().saturating_sub(LONGEST_NAME)..];
    let forms = [set(recent), join(recent, ","), format!("…,{latest}")];
    let fitting = forms.into_iter().find(|form| form.width() as i32 <= room);
    Some(fitting.unwrap_or_else(|| latest.to_string()))
}

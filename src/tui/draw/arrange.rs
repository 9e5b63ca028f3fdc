//! Which panes a view has at this size, and where.

use std::rc::Rc;

use ratatui::layout::{Rect, Size};

use super::footer;
use super::split::{BORDER, LEAST_HEIGHT, split_left, split_top, stack};
use crate::layout::{Drawing, Room};
use crate::tui::state::app::App;
use crate::tui::state::layouts::Layouts;
use crate::tui::state::view::{Pane, View};

type Panes = Vec<(Pane, Rect)>;

/// From this width on there is room for a third column.
const WIDE: u16 = 120;
/// A net with more transitions gets a column for its moves in the diagram view.
const MOST_MOVES_BELOW: usize = 12;
/// With fewer lines to spare, the diagram is not put above the other panes.
const LEAST_DIAGRAM_ROOM: u16 = 8;
/// A diagram of which less shows is not laid out again for a few more lines, since that takes time.
const LEAST_SHARE_FOR_TALL: f32 = 0.4;

/// What the diagram view keeps for its other panes.
struct AroundDiagram {
    /// The width of the moves' column, or 0 if they lie below the diagram.
    left: u16,
    /// The least height of the panes below the diagram.
    below: u16,
}

impl AroundDiagram {
    /// One move less is a fair price for seeing the net whole, if enough are left.
    fn spare_line(&self) -> u16 {
        u16::from(self.below > 5)
    }
}

impl App {
    /// What the header and the footer leave.
    pub(super) fn body(&self) -> Rect {
        let (_header, rest) = split_top(self.area, 1);
        let (body, _footer) = split_top(rest, rest.height.saturating_sub(footer::height(self)));
        body
    }

    /// The view's panes, or the one that is zoomed.
    pub(in crate::tui) fn shown_panes(&self) -> Panes {
        let mut panes = self.view_panes();
        panes.retain(|(_, area)| !area.is_empty());
        let has_focused = panes.iter().any(|&(pane, _)| pane == self.focus);
        if !(self.zoomed && has_focused) {
            return panes;
        }
        let pane = match (self.view, self.focus) {
            // In this view the diagram is what one wants larger, with the keys still choosing moves.
            (View::Diagram, Pane::Moves) => Pane::Diagram,
            (_, focused) => focused,
        };
        vec![(pane, self.body())]
    }

    /// The view's panes, in the order that Tab takes. One with no area gets some once it has the keys.
    pub(in crate::tui) fn view_panes(&self) -> Panes {
        let body = self.body();
        let differences = self.session.timeline.differences().len();
        let alarm_lines = differences.min(usize::from(body.height / 6)) as u16;
        let alarm_height = if alarm_lines > 0 { alarm_lines + BORDER } else { 0 };
        let (alarm, body) = split_top(body, alarm_height);
        let mut panes = match self.view {
            View::Step => self.step_view(body),
            View::Diagram => self.diagram_view(body),
            View::Compare => self.compare_view(body),
            View::Translation => self.translation_view(body),
            View::Timeline => self.timeline_view(body),
            View::Map => map_view(body),
        };
        if alarm_lines > 0 {
            panes.push((Pane::Differences, alarm));
        }
        panes
    }

    /// The editor's area, and on a wide terminal the running net beside it.
    pub(super) fn beside_editor(&self) -> (Rect, Panes) {
        let body = self.body();
        let editor_width = if body.width >= WIDE { body.width / 2 } else { body.width };
        let (editor, right) = split_left(body, editor_width);
        if right.is_empty() {
            return (editor, Vec::new());
        }
        let places = self.session.net().places.len().min(usize::from(body.height / 3));
        (editor, stack(right, [(Pane::Diagram, 0), (Pane::Places, places)]).to_vec())
    }

    /// The diagram. It is laid out for the usual body, so that no message moves it.
    pub(in crate::tui) fn drawing(&self) -> Rc<Drawing> {
        self.tall_drawing()
            .unwrap_or_else(|| self.drawing_for(self.diagram_size(self.usual_body())))
    }

    fn drawing_for(&self, size: Size) -> Rc<Drawing> {
        let net = self.session.net();
        self.layouts.get_or_init(|| Layouts::of(net)).drawing(net, inside(size))
    }

    /// The diagram for all of its view but a line, if it shows whole there and in no less.
    fn tall_drawing(&self) -> Option<Rc<Drawing>> {
        if self.view != View::Diagram || self.editing || self.zoomed {
            return None;
        }
        let body = self.usual_body();
        let usual = self.diagram_size(body);
        let spared = self.around_diagram(body).spare_line();
        let room = inside(Size { height: usual.height + spared, ..usual });
        let shown = self.drawing_for(usual).share_shown(room);
        if shown == 1.0 || shown < LEAST_SHARE_FOR_TALL {
            return None;
        }
        let tall = Size::new(body.width, body.height.saturating_sub(1));
        let drawing = self.drawing_for(tall);
        (drawing.share_shown(inside(tall)) == 1.0).then_some(drawing)
    }

    pub(in crate::tui) fn shows_whole_diagram(&self) -> bool {
        let drawing = self.drawing();
        let holds_it = |&(pane, area): &(Pane, Rect)| {
            pane == Pane::Diagram
                && drawing.width + i32::from(BORDER) <= area.width.into()
                && drawing.height + i32::from(BORDER) <= area.height.into()
        };
        self.shown_panes().iter().any(holds_it)
    }

    /// The room within the map's pane. Like the diagram, the map is laid out for the usual body.
    pub(in crate::tui) fn room_for_map(&self) -> Room {
        let body = self.usual_body();
        let below = if self.zoomed { 0 } else { below_map(body) };
        inside(Size::new(body.width, body.height.saturating_sub(below)))
    }

    fn step_view(&self, body: Rect) -> Panes {
        let (diagram, body) = self.split_off_diagram(body);
        let (left, rest) = split_left(body, self.moves_width(body));
        let preview_height = (left.height / 3 + 1).clamp(5, 10);
        let (moves, preview) = split_top(left, left.height.saturating_sub(preview_height));

        let [places, history, counters] = self.state_panes();
        let mut panes = vec![(Pane::Moves, moves)];
        if body.width >= WIDE && diagram.is_none() {
            let (middle, right) = split_left(rest, rest.width * 11 / 20);
            panes.extend(stack(middle, [places, history, counters]));
            panes.push((Pane::Diagram, right));
        } else if body.width >= WIDE && !self.fits_stacked() {
            let (middle, right) = split_left(rest, rest.width * 9 / 20);
            panes.push((Pane::Places, middle));
            panes.extend(stack(right, [history, counters]));
        } else {
            panes.extend(stack(rest, [places, history, counters]));
        }
        panes.push((Pane::Preview, preview));
        panes.extend(diagram);
        panes
    }

    fn diagram_view(&self, body: Rect) -> Panes {
        let is_about_diagram = matches!(self.focus, Pane::Moves | Pane::Diagram);
        if is_about_diagram && self.tall_drawing().is_some() {
            let (diagram, line) = split_top(body, body.height.saturating_sub(1));
            return vec![
                (Pane::Moves, line),
                (Pane::Diagram, diagram),
                (Pane::Molecules, Rect::ZERO),
            ];
        }
        let around = self.around_diagram(body);
        let (column, right) = split_left(body, around.left);
        let most_height = right.height.saturating_sub(LEAST_HEIGHT);
        let (diagram, bottom) = split_top(right, self.height_above(&around).min(most_height));
        let (moves, rest) = if around.left > 0 {
            (column, bottom)
        } else {
            split_left(bottom, (self.longest_name() * 2 + 28).clamp(34, 44))
        };
        let molecules_width = if body.width >= WIDE { rest.width / 2 } else { rest.width };
        let (molecules, history) = split_left(rest, molecules_width);
        let panes = [
            (Pane::Moves, moves),
            (Pane::Diagram, diagram),
            (Pane::Molecules, molecules),
            (Pane::History, history),
        ];
        panes.into_iter().filter(|(_, area)| !area.is_empty()).collect()
    }

    fn compare_view(&self, body: Rect) -> Panes {
        let (diagram, body) = self.split_off_diagram(body);
        let mut panes = stack(body, [(Pane::Compare, 0), (Pane::Reason, 4)]).to_vec();
        panes.extend(diagram);
        panes
    }

    fn translation_view(&self, body: Rect) -> Panes {
        let transitions = self.session.net().written().transitions.len();
        let (left, right) = split_left(body, if body.width >= WIDE { 44 } else { 26 });
        let [moves, dependence] = stack(left, [(Pane::Moves, 8), (Pane::Dependence, transitions)]);
        // The culprit stood in an earlier state than the decoding shows, and needs the room.
        if self.shown_culprit().is_some() {
            return vec![moves, (Pane::Inspector, right), dependence];
        }
        let decoding_lines = usize::from(body.height / 8).max(3);
        let [inspector, decoding] =
            stack(right, [(Pane::Inspector, 0), (Pane::Decoding, decoding_lines)]);
        vec![moves, inspector, decoding, dependence]
    }

    fn timeline_view(&self, body: Rect) -> Panes {
        let (left, right) = split_left(body, body.width * 2 / 5);
        let mut panes = vec![(Pane::Timeline, left)];
        panes.extend(stack(right, self.state_panes()));
        panes
    }

    /// The panes that show the state, with the lines that each wants.
    fn state_panes(&self) -> [(Pane, usize); 3] {
        let net = self.session.net();
        let pair = self.session.pair();
        let places = net.places.len() + pair.side().unmatched().count();
        let most_fired = pair.rpn().history.order().len().min(pair.histories().count());
        let transitions = net.written().transitions.len().max(most_fired);
        [
            (Pane::Places, places),
            (Pane::History, transitions),
            (Pane::Counters, transitions.saturating_sub(1)),
        ]
    }

    /// Whether those panes show whole, one above the other. No step and no message changes the
    /// answer, so none moves a pane.
    fn fits_stacked(&self) -> bool {
        let net = self.session.net();
        let transitions = net.written().transitions.len();
        let lines = net.places.len() + transitions + transitions.saturating_sub(1);
        let (_, room) = self.split_off_diagram(self.usual_body());
        lines + 3 * usize::from(BORDER) <= room.height.into()
    }

    /// The width of the step view's first column.
    fn moves_width(&self, body: Rect) -> u16 {
        let net = self.session.net();
        if body.width >= 100 {
            let most = (body.width / 3).max(34);
            (self.longest_name() * 2 + 10).clamp(34, most)
        } else if net.typed().is_some() {
            32
        } else if net.transitions.len() > 6 {
            // Six triples in a row need two more columns at a width of 80.
            26
        } else {
            28
        }
    }

    fn longest_name(&self) -> u16 {
        let names = self.session.net().transitions.iter();
        names.map(|name| name.chars().take(60).count() as u16).max().unwrap_or(0)
    }

    /// The diagram at the top of `body` if there is room for it, and the rest.
    fn split_off_diagram(&self, body: Rect) -> (Option<(Pane, Rect)>, Rect) {
        let room = self.room_for_diagram(body);
        if room < LEAST_DIAGRAM_ROOM {
            return (None, body);
        }
        let (top, rest) = split_top(body, room.min(self.whole_diagram_height().max(5)));
        (Some((Pane::Diagram, top)), rest)
    }

    /// The lines that the panes of the step and compare views can spare above them.
    fn room_for_diagram(&self, body: Rect) -> u16 {
        let needed = if body.width >= WIDE && self.view == View::Step {
            // With a column of their own for the places, a small net needs fewer.
            let net = self.session.net();
            let lines = net.places.len() + net.written().transitions.len() + 4;
            lines.clamp(16, 20) as u16
        } else {
            20
        };
        body.height.saturating_sub(needed.max(body.height / 2))
    }

    fn around_diagram(&self, body: Rect) -> AroundDiagram {
        let transitions = self.session.net().written().transitions.len();
        if body.width >= WIDE && transitions > MOST_MOVES_BELOW {
            return AroundDiagram { left: 34, below: 5 };
        }
        let wanted = transitions.min(MOST_MOVES_BELOW) as u16 + BORDER;
        let most = (body.height / 3 + 1).max(4);
        AroundDiagram { left: 0, below: wanted.clamp(4, most) }
    }

    /// The height of the diagram in its view.
    fn height_above(&self, around: &AroundDiagram) -> u16 {
        let wanted = self.whole_diagram_height();
        let usual = self.usual_body().height;
        let mut least_below = around.below;
        let lacks_one_line = wanted.saturating_add(least_below) == usual + 1;
        if lacks_one_line {
            least_below -= around.spare_line();
        }
        let most_below = (usual * 2 / 5).max(least_below);
        let below = usual.saturating_sub(wanted).clamp(least_below, most_below);
        usual.saturating_sub(below)
    }

    /// The height of a pane that shows the diagram without scrolling.
    fn whole_diagram_height(&self) -> u16 {
        u16::try_from(self.drawing().height + i32::from(BORDER)).unwrap_or(u16::MAX)
    }

    /// The width and the height that the diagram's pane can count on.
    fn diagram_size(&self, body: Rect) -> Size {
        if self.editing {
            return Size::new(body.width / 2, body.height * 2 / 3);
        }
        if self.zoomed {
            return body.as_size();
        }
        if self.view == View::Diagram {
            let around = self.around_diagram(body);
            return Size::new(body.width - around.left, body.height.saturating_sub(around.below));
        }
        let room = self.room_for_diagram(body);
        if room < LEAST_DIAGRAM_ROOM {
            Size::new(body.width / 3, body.height)
        } else {
            Size::new(body.width, room)
        }
    }

    /// The room for the panes while the status takes one line.
    fn usual_body(&self) -> Rect {
        Rect { height: self.area.height.saturating_sub(4), ..self.area }
    }
}

/// The room within the border of a pane.
fn inside(pane: Size) -> Room {
    (i32::from(pane.width) - i32::from(BORDER), i32::from(pane.height) - i32::from(BORDER))
}

fn map_view(body: Rect) -> Panes {
    let (map, bottom) = split_top(body, body.height.saturating_sub(below_map(body)));
    let (marking, moves) = split_left(bottom, bottom.width * 3 / 5);
    vec![(Pane::Map, map), (Pane::Moves, moves), (Pane::Marking, marking)]
}

fn below_map(body: Rect) -> u16 {
    (body.height / 6).clamp(5, 10)
}

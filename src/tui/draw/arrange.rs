//! Which panes a view has at this size, and where.

use ratatui::layout::{Rect, Size};

use super::footer;
use super::split::{BORDER, LEAST_HEIGHT, WIDE, inside, split_left, split_top, stack};
use crate::layout::Room;
use crate::tui::state::app::App;
use crate::tui::state::view::{Pane, View};

type Panes = Vec<(Pane, Rect)>;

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
        let differences = self.session.timeline().differences().len();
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
            View::Causes => causes_view(body),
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
        let mut panes = stack(body, [(Pane::Compare, 0), (Pane::Reason, 5)]).to_vec();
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
}

fn map_view(body: Rect) -> Panes {
    let (map, bottom) = split_top(body, body.height.saturating_sub(below_map(body)));
    let (marking, moves) = split_left(bottom, bottom.width * 3 / 5);
    vec![(Pane::Map, map), (Pane::Moves, moves), (Pane::Marking, marking)]
}

/// The places come beside the causes only where they take nothing from a row of those.
fn causes_view(body: Rect) -> Panes {
    let width = if body.width >= WIDE + 20 { body.width * 7 / 10 } else { body.width };
    let (left, places) = split_left(body, width);
    let below = (body.height / 3 + 1).clamp(6, 9);
    let (causes, execution) = split_top(left, left.height.saturating_sub(below));
    let panes = [(Pane::Causes, causes), (Pane::Execution, execution), (Pane::Places, places)];
    panes.into_iter().filter(|(_, area)| !area.is_empty()).collect()
}

fn below_map(body: Rect) -> u16 {
    (body.height / 6).clamp(5, 10)
}

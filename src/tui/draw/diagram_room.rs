//! How much room the diagram gets in each view, and the drawing that is made for that room.

use std::rc::Rc;

use ratatui::layout::{Rect, Size};

use super::split::{BORDER, WIDE, inside, split_top};
use crate::layout::Drawing;
use crate::tui::state::app::App;
use crate::tui::state::layouts::Layouts;
use crate::tui::state::view::{Pane, View};

/// A net with more transitions gets a column for its moves in the diagram view.
const MOST_MOVES_BELOW: usize = 12;
/// With fewer lines to spare, the diagram is not put above the other panes.
const LEAST_DIAGRAM_ROOM: u16 = 8;
/// A diagram of which less shows is not laid out again for a few more lines, since that takes time.
const LEAST_SHARE_FOR_TALL: f32 = 0.4;

/// What the diagram view keeps for its other panes.
pub(super) struct AroundDiagram {
    /// The width of the moves' column, or 0 if they lie below the diagram.
    pub left: u16,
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
    pub(super) fn tall_drawing(&self) -> Option<Rc<Drawing>> {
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

    /// The diagram at the top of `body` if there is room for it, and the rest.
    pub(super) fn split_off_diagram(&self, body: Rect) -> (Option<(Pane, Rect)>, Rect) {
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

    pub(super) fn around_diagram(&self, body: Rect) -> AroundDiagram {
        let transitions = self.session.net().written().transitions.len();
        if body.width >= WIDE && transitions > MOST_MOVES_BELOW {
            return AroundDiagram { left: 34, below: 5 };
        }
        let wanted = transitions.min(MOST_MOVES_BELOW) as u16 + BORDER;
        let most = (body.height / 3 + 1).max(4);
        AroundDiagram { left: 0, below: wanted.clamp(4, most) }
    }

    /// The height of the diagram in its view.
    pub(super) fn height_above(&self, around: &AroundDiagram) -> u16 {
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
    pub(super) fn usual_body(&self) -> Rect {
        Rect { height: self.area.height.saturating_sub(4), ..self.area }
    }
}

//! Dividing an area among panes.

use ratatui::layout::{Rect, Size};

use crate::layout::Room;
use crate::tui::state::view::Pane;

/// From this width on there is room for a third column.
pub(super) const WIDE: u16 = 120;
/// The lines, or the columns, that a pane's border takes.
pub(super) const BORDER: u16 = 2;
/// A pane with one line inside its border.
pub(super) const LEAST_HEIGHT: u16 = BORDER + 1;

/// The room within the border of a pane.
pub(super) fn inside(pane: Size) -> Room {
    (i32::from(pane.width) - i32::from(BORDER), i32::from(pane.height) - i32::from(BORDER))
}

/// The first `width` columns, and the rest.
pub(super) fn split_left(area: Rect, width: u16) -> (Rect, Rect) {
    let width = width.min(area.width);
    let left = Rect { width, ..area };
    let right = Rect { x: area.x + width, width: area.width - width, ..area };
    (left, right)
}

/// The first `height` lines, and the rest.
pub(super) fn split_top(area: Rect, height: u16) -> (Rect, Rect) {
    let height = height.min(area.height);
    let top = Rect { height, ..area };
    let bottom = Rect { y: area.y + height, height: area.height - height, ..area };
    (top, bottom)
}

/// Stacks panes that want this many lines each. When space is short they grow in turn, so the
/// small ones are whole; what is left over goes to the first.
pub(super) fn stack<const N: usize>(area: Rect, wanted: [(Pane, usize); N]) -> [(Pane, Rect); N] {
    let panes = wanted.map(|(pane, _)| pane);
    let full_heights = wanted.map(|(_, lines)| lines + usize::from(BORDER));
    let mut heights = [LEAST_HEIGHT; N];
    while heights.iter().sum::<u16>() < area.height {
        let too_short = (0..N).filter(|&at| usize::from(heights[at]) < full_heights[at]);
        let growing = too_short.min_by_key(|&at| heights[at]).unwrap_or(0);
        heights[growing] += 1;
    }
    std::array::from_fn(|at| {
        let (_, rest) = split_top(area, heights[..at].iter().sum());
        let (top, _) = split_top(rest, heights[at]);
        (panes[at], top)
    })
}

//! The views, their panes, and where each pane is scrolled to.

use ratatui::layout::Rect;

pub use crate::lockstep::View;

/// How many columns one key scrolls sideways.
pub const STRIDE: usize = 8;

impl View {
    /// The pane that has the keys when the view opens.
    pub fn first_pane(self) -> Pane {
        match self {
            View::Compare => Pane::Compare,
            View::Timeline => Pane::Timeline,
            View::Map => Pane::Map,
            View::Causes => Pane::Causes,
            _ => Pane::Moves,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pane {
    Moves,
    Preview,
    Places,
    History,
    Counters,
    Differences,
    Diagram,
    Molecules,
    Compare,
    Reason,
    Inspector,
    Decoding,
    Dependence,
    Timeline,
    Map,
    Marking,
    Causes,
    Execution,
}

impl Pane {
    pub fn can_filter(self) -> bool {
        !matches!(
            self,
            Pane::Preview
                | Pane::Diagram
                | Pane::Reason
                | Pane::Decoding
                | Pane::Map
                | Pane::Marking
                | Pane::Causes
                | Pane::Execution
        )
    }
}

#[derive(Clone, Debug, Default)]
pub struct Scroll {
    pub top: usize,
    pub left: usize,
    /// The user has scrolled, so it stays put until the next step or selection.
    pub free: bool,
    pub filter: String,
    /// Where the pane's content was last drawn.
    pub area: Rect,
    /// The item on each line of `area`, for a click to find.
    pub items: Vec<usize>,
    /// How many rows lay above and below the pane when it was last drawn.
    pub hidden: usize,
}

impl Scroll {
    pub fn by(&mut self, right: isize, down: isize) {
        self.left = self.left.saturating_add_signed(right);
        self.top = self.top.saturating_add_signed(down);
        self.free = true;
    }

    /// The item that was last drawn on line `y` of the screen.
    pub fn item_at(&self, y: u16) -> Option<usize> {
        let line = y.checked_sub(self.area.y)?;
        self.items.get(usize::from(line)).copied()
    }

    /// Whether the filter lets an item through. Its `text` is only worked out if there is a filter.
    pub fn admits<T: AsRef<str>>(&self, text: impl FnOnce() -> T) -> bool {
        self.filter.is_empty()
            || text().as_ref().to_lowercase().contains(&self.filter.to_lowercase())
    }
}

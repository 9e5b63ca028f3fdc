//! The two ends of a stretch of an arc, and the two sides of a vertex.

use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Left, Side::Right];

    pub fn opposite(self) -> Side {
        match self {
            Side::Left => Side::Right,
            Side::Right => Side::Left,
        }
    }

    /// Sweeps over the columns start from the left and from the right in turn.
    pub fn of_sweep(sweep: usize) -> Side {
        Side::BOTH[sweep % 2]
    }

    /// The indices of `count` columns, starting from this side.
    pub fn columns(self, count: usize) -> impl Iterator<Item = usize> {
        (0..count).map(move |at| match self {
            Side::Left => at,
            Side::Right => count - 1 - at,
        })
    }
}

/// One value for each side.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sides<T> {
    pub left: T,
    pub right: T,
}

impl<T> Sides<T> {
    pub fn map<U>(self, convert: impl Fn(T) -> U) -> Sides<U> {
        Sides { left: convert(self.left), right: convert(self.right) }
    }
}

impl<T> Index<Side> for Sides<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        match side {
            Side::Left => &self.left,
            Side::Right => &self.right,
        }
    }
}

impl<T> IndexMut<Side> for Sides<T> {
    fn index_mut(&mut self, side: Side) -> &mut T {
        match side {
            Side::Left => &mut self.left,
            Side::Right => &mut self.right,
        }
    }
}

//! Folding a wide drawing onto further rows. Every other band is turned half round, so the arcs
//! from one band to the next are nested turns that do not cross.

use super::drawing::{Cell, Drawing, Frame, Room, Wire};
use super::sides::Side;

/// `drawing` as it is or folded at some of `cuts`, whichever suits the room. A cut is a column at
/// whose left edge there are only straight lines.
pub(super) fn fitted<N: Copy + Ord, L: Copy>(
    drawing: Drawing<N, L>,
    cuts: &[i32],
    room: Room,
) -> Drawing<N, L> {
    let (room_width, _) = room;
    if drawing.width <= room_width {
        return drawing;
    }
    let widths = (room_width / 2..room_width).rev().step_by(3);
    let mut choices: Vec<_> = widths.map(|width| starts(drawing.width, cuts, width)).collect();
    choices.dedup();
    choices.retain(|starts| starts.len() > 1);
    let folded = choices.iter().map(|starts| Bands::of(&drawing, starts).apply(&drawing));
    let best =
        folded.reduce(
            |best, next| {
                if Worth::of(&next, room) > Worth::of(&best, room) { next } else { best }
            },
        );
    match best {
        Some(best) if best.is_better_than(&drawing, room) => best,
        _ => drawing,
    }
}

/// How well a folded drawing suits the room. The fields count in their order.
#[derive(PartialEq, PartialOrd)]
struct Worth {
    fits_sideways: bool,
    share_shown: f32,
    flatness: i32,
}

impl Worth {
    fn of<N: Copy + Ord, L>(drawing: &Drawing<N, L>, room: Room) -> Self {
        let (room_width, _) = room;
        Self {
            fits_sideways: drawing.width <= room_width,
            share_shown: drawing.share_shown(room),
            flatness: -drawing.height,
        }
    }
}

/// Where each band starts, if they are as wide as they can be within `most`.
fn starts(width: i32, cuts: &[i32], most: i32) -> Vec<i32> {
    let mut starts = vec![0];
    let mut start = 0;
    for (at, &cut) in cuts.iter().enumerate() {
        let next_cut = cuts.get(at + 1).copied().unwrap_or(width);
        if next_cut - start > most {
            start = cut;
            starts.push(start);
        }
    }
    starts
}

/// The columns of a drawing from `start` up to the next band's.
struct Band {
    start: i32,
    /// The rows that it uses in the unfolded drawing.
    first_row: i32,
    last_row: i32,
    /// The row that it moves to.
    top: i32,
    /// The rows of the lines that leave it for the next, ascending.
    leaving: Vec<i32>,
}

impl Band {
    fn starting_at(start: i32) -> Self {
        Self { start, first_row: i32::MAX, last_row: 0, top: 0, leaving: Vec::new() }
    }

    fn height(&self) -> i32 {
        self.last_row - self.first_row + 1
    }
}

/// The side on which lines leave the band `at`. A band that ends on the left is turned half round.
fn exit(at: usize) -> Side {
    if at.is_multiple_of(2) { Side::Right } else { Side::Left }
}

struct Bands {
    all: Vec<Band>,
    /// The width of the widest.
    width: i32,
    /// The columns kept free for the turns on the left.
    margin: i32,
}

impl Bands {
    fn of<N, L>(drawing: &Drawing<N, L>, starts: &[i32]) -> Self {
        let ends = starts.iter().skip(1).chain([&drawing.width]);
        let width = starts.iter().zip(ends).map(|(start, end)| end - start).max().unwrap_or(0);
        let all = starts.iter().copied().map(Band::starting_at).collect();
        let mut bands = Self { all, width, margin: 0 };
        for frame in &drawing.frames {
            let (left, top) = frame.corner;
            bands.cover((left, top), (left, top + frame.height - 1));
        }
        for wire in &drawing.wires {
            for pair in wire.points.windows(2) {
                bands.cover(pair[0].min(pair[1]), pair[0].max(pair[1]));
            }
        }
        let mut top = 0;
        for band in &mut bands.all {
            band.leaving.sort_unstable();
            band.top = top;
            top += band.height();
        }
        bands.margin = bands.widest_turn(Side::Left);
        bands
    }

    /// Makes room for a straight line in each band that it passes.
    fn cover(&mut self, (left, top): Cell, (right, bottom): Cell) {
        let first = self.at(left);
        let last = self.at(right);
        for at in first..=last {
            let band = &mut self.all[at];
            band.first_row = band.first_row.min(top);
            band.last_row = band.last_row.max(bottom);
            if at < last {
                band.leaving.push(top);
            }
        }
    }

    /// The most lines in one turn on this side.
    fn widest_turn(&self, side: Side) -> i32 {
        let turning = self.all.iter().enumerate().filter(|&(at, _)| exit(at) == side);
        turning.map(|(_, band)| band.leaving.len() as i32).max().unwrap_or(0)
    }

    /// The band that holds column `x`.
    fn at(&self, x: i32) -> usize {
        self.all.partition_point(|band| band.start <= x) - 1
    }

    fn moved_within(&self, at: usize, (x, y): Cell) -> Cell {
        let Band { start, first_row, last_row, top, .. } = self.all[at];
        match exit(at) {
            Side::Right => (self.margin + x - start, top + y - first_row),
            Side::Left => (self.margin + self.width - 1 - (x - start), top + last_row - y),
        }
    }

    /// The new top left corner of a rectangle.
    fn corner(&self, (x, y): Cell, width: i32, height: i32) -> Cell {
        let at = self.at(x);
        let old_corner = match exit(at) {
            Side::Right => (x, y),
            Side::Left => (x + width - 1, y + height - 1),
        };
        self.moved_within(at, old_corner)
    }

    /// The two corners of the line in row `y`, from the band `at` to the next.
    fn turn(&self, at: usize, y: i32) -> [Cell; 2] {
        let leaving = &self.all[at].leaving;
        let above = leaving.partition_point(|&row| row < y) as i32;
        let x = match exit(at) {
            Side::Right => self.margin + self.width + leaving.len() as i32 - 1 - above,
            Side::Left => self.margin - 1 - above,
        };
        [at, at + 1].map(|band| {
            let (_, row) = self.moved_within(band, (0, y));
            (x, row)
        })
    }

    fn wire<L: Copy>(&self, wire: &Wire<L>) -> Wire<L> {
        let (first_x, _) = wire.points[0];
        let mut last = self.at(first_x);
        let mut points = Vec::new();
        for &(x, y) in &wire.points {
            let next = self.at(x);
            if last < next {
                points.extend((last..next).flat_map(|at| self.turn(at, y)));
            } else {
                points.extend((next..last).flat_map(|at| self.turn(at, y)).rev());
            }
            points.push(self.moved_within(next, (x, y)));
            last = next;
        }
        Wire { points, label: self.corner(wire.label, wire.label_width, 1), ..*wire }
    }

    fn apply<N: Copy, L: Copy>(&self, drawing: &Drawing<N, L>) -> Drawing<N, L> {
        let frame = |frame: &Frame<N>| Frame {
            corner: self.corner(frame.corner, frame.width, frame.height),
            ..*frame
        };
        Drawing {
            frames: drawing.frames.iter().map(frame).collect(),
            wires: drawing.wires.iter().map(|wire| self.wire(wire)).collect(),
            width: self.margin + self.width + self.widest_turn(Side::Right),
            height: self.all.iter().map(Band::height).sum(),
        }
    }
}

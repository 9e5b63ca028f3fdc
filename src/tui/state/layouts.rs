//! Choosing how to draw the net for a pane of some size.

use std::cell::RefCell;
use std::rc::Rc;

use unicode_width::UnicodeWidthStr;

use crate::layout::{Drawing, Link, Node, Parts, Room, Sizes, Spacing};
use crate::net::{Net, Sharing};
use crate::words::Notation;

/// How many columns there are for each kind of text.
#[derive(Clone, Copy)]
struct Limits {
    name: usize,
    molecules: usize,
    label: usize,
}

const LONG: Limits = Limits { name: 24, molecules: 31, label: 24 };
const WHOLE: Limits = Limits { name: 16, molecules: 15, label: 16 };
const SHORT: Limits = Limits { name: 10, molecules: 7, label: 7 };

/// One way to draw a net.
#[derive(Clone, Copy)]
struct Style {
    spacing: Spacing,
    limits: Limits,
    may_fold: bool,
}

/// They are tried in this order, from the plainest on. Folding comes before shortening, since it
/// hides nothing.
const STYLES: [Style; 9] = [
    Style { spacing: Spacing::Roomy, limits: LONG, may_fold: false },
    Style { spacing: Spacing::Close, limits: LONG, may_fold: false },
    Style { spacing: Spacing::Roomy, limits: WHOLE, may_fold: false },
    Style { spacing: Spacing::Close, limits: WHOLE, may_fold: false },
    Style { spacing: Spacing::Tight, limits: WHOLE, may_fold: false },
    Style { spacing: Spacing::Close, limits: WHOLE, may_fold: true },
    Style { spacing: Spacing::Tight, limits: WHOLE, may_fold: true },
    Style { spacing: Spacing::Tight, limits: SHORT, may_fold: false },
    Style { spacing: Spacing::Tight, limits: SHORT, may_fold: true },
];

/// This many drawings are kept, which is enough for each view, zoomed and not.
const MOST_KEPT: usize = 6;

pub struct Layouts {
    parts: Parts,
    /// For each place, the width of all the bases that could come to lie in it.
    molecules: Vec<usize>,
    /// The drawings made last, the newest first, each with the room that it was made for.
    kept: RefCell<Vec<(Room, Rc<Drawing>)>>,
}

/// An arc's label. Its bonds are hyphens, which stand out from the line that it lies on.
pub fn label(written: &Net, link: Link) -> String {
    Notation::plain(written).arc(link.arc(written))
}

/// A base that comes to a place may bring all of its kin, so each place gets room for the kin of
/// the bases that start in it or that an arc puts there.
fn room_for_molecules(net: &Net) -> Vec<usize> {
    let kin = net.kin(Sharing::Apart);
    let mut members = vec![Vec::new(); net.bases.len()];
    for base in net.bases.ids() {
        members[kin[base.index()].index()].push(base);
    }
    let room_for = |bases: Vec<_>| Notation::drawn(net).room_for(bases.into_iter());
    let kin_widths: Vec<_> = members.into_iter().map(room_for).collect();

    let initial = net.places.ids().map(|place| (place, net.initial(place)));
    let outputs = net.each_transition().flat_map(|(_, t)| &t.outputs);
    let arriving = outputs.map(|arc| (arc.place, &arc.label));
    let mut visitors = Vec::new();
    for (place, label) in initial.chain(arriving) {
        visitors.extend(label.bases.iter().map(|base| (place, kin[base.index()])));
    }
    visitors.sort_unstable();
    visitors.dedup();

    let mut room = vec![0; net.places.len()];
    for (place, visitor) in visitors {
        room[place.index()] += kin_widths[visitor.index()];
    }
    // The last base has no separator after it.
    room.into_iter().map(|width| width.saturating_sub(1)).collect()
}

impl Layouts {
    pub fn of(net: &Net) -> Self {
        Self {
            parts: Parts::of(net.written()),
            molecules: room_for_molecules(net),
            kept: RefCell::default(),
        }
    }

    pub fn drawing(&self, net: &Net, room: Room) -> Rc<Drawing> {
        let mut kept = self.kept.borrow_mut();
        if let Some((_, known)) = kept.iter().find(|(made_for, _)| *made_for == room) {
            return known.clone();
        }
        let best = Rc::new(self.best(net.written(), room));
        kept.truncate(MOST_KEPT - 1);
        kept.insert(0, (room, best.clone()));
        best
    }

    fn best(&self, written: &Net, room: Room) -> Drawing {
        // A caption of two lines takes a row from the pane, so one is left over if it can be.
        let (width, height) = room;
        let lower = (width, height - 1);
        let mut best = self.styled(written, STYLES[0], lower);
        for &style in &STYLES[1..] {
            if best.share_shown(lower) == 1.0 {
                break;
            }
            let next = self.styled(written, style, lower);
            let only_next_fits = next.share_shown(room) == 1.0 && best.share_shown(room) < 1.0;
            let shows_as_much = next.share_shown(room) >= best.share_shown(room);
            if only_next_fits || (shows_as_much && next.is_better_than(&best, lower)) {
                best = next;
            }
        }
        best
    }

    fn styled(&self, written: &Net, style: Style, room: Room) -> Drawing {
        let Style { spacing, limits, may_fold } = style;
        // Tight boxes have their marks in the border.
        let marks = if spacing == Spacing::Tight { 0 } else { 2 };
        let inside = |node| match node {
            Node::Place(place) => {
                let name = written.places[place].width().min(limits.name);
                let molecules = self.molecules[place.index()].min(limits.molecules);
                name.max(molecules).max(3) as i32
            }
            Node::Transition(t) => {
                let name = written.transitions[t].width().clamp(2, limits.name);
                (name + marks) as i32
            }
        };
        let label = |link| label(written, link).width().min(limits.label) as i32;
        self.parts.draw(
            &Sizes { spacing, inside: &inside, lines: &|_| 1, label: &label },
            room,
            may_fold,
        )
    }
}

//! A map, with what it takes to show it.

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::HashSet;
use unicode_width::UnicodeWidthStr;

use crate::explore::{Arrow, ArrowKind, Map, MapIndex, Marked, Progress};
use crate::layout::{Columns, Drawing, Graph, Parts, Room, Sizes, Spacing};
use crate::lockstep::Limit;
use crate::words::Notation;
use crate::words::map::name;

/// No screen has room for more boxes or arrows than these.
const MOST_BOXES: usize = 64;
const MOST_ARROWS: usize = 160;
/// A folded picture of more boxes than this is harder to read than one that only names them.
const MOST_FOLDED: usize = 10;
const LONGEST_LINE: usize = 32;
const LONGEST_LABEL: usize = 16;

/// What is made in the background.
pub struct Charted {
    pub map: Map,
    pub index: MapIndex,
    /// The arrows that leave or reach each marking.
    arrows: Vec<Vec<Arrow>>,
}

impl Charted {
    pub fn new(mut map: Map, progress: &Progress) -> Self {
        let index = MapIndex::of(&map, progress);
        let mut arrows = vec![Vec::new(); map.all().len()];
        for arrow in map.arrows().take_while(|_| !progress.is_overdue()) {
            arrows[arrow.from.0].push(arrow);
            arrows[arrow.to.0].push(arrow);
        }
        if progress.is_overdue() {
            // The map itself may be whole, but the index or the arrows are not.
            map.limit = Some(Limit::Interruption);
        }
        Self { map, index, arrows }
    }

    /// The main arrows connect the map. A lone reversal is one only if it is the first way to a
    /// marking that needs reversing.
    fn is_main(&self, arrow: &Arrow) -> bool {
        if arrow.kind != ArrowKind::LoneReversal {
            return true;
        }
        let leads_out = |other: &&Arrow| {
            other.to == arrow.to && self.map.leads_beyond_forward(other.from, other.to)
        };
        self.arrows[arrow.to.0].iter().find(leads_out) == Some(arrow)
    }

    /// Up to `most` markings, from `centre` outwards along the main arrows.
    fn around(&self, centre: Marked, most: usize) -> Vec<Marked> {
        let mut near = vec![centre];
        let mut at = 0;
        while let Some(&marked) = near.get(at) {
            for arrow in self.arrows[marked.0].iter().filter(|arrow| self.is_main(arrow)) {
                let other = if arrow.from == marked { arrow.to } else { arrow.from };
                if near.len() < most && !near.contains(&other) {
                    near.push(other);
                }
            }
            at += 1;
        }
        near
    }
}

pub struct Atlas {
    pub charted: Charted,
    kept: RefCell<Option<Rc<Picture>>>,
}

pub struct Picture {
    pub drawing: Drawing<Marked, Arrow>,
    pub boxes: Boxes,
    /// How many lone reversals among its markings have no arrow.
    pub left_out: usize,
    room: Room,
    /// The marking whose neighbourhood it is. `None` if it is the whole map.
    centre: Option<Marked>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Boxes {
    /// Each has a line for each place that holds something.
    Spelled,
    Named,
}

/// One way to draw a map.
#[derive(Clone, Copy)]
struct Style {
    boxes: Boxes,
    spacing: Spacing,
    may_fold: bool,
}

const PLAINEST: Style = Style { boxes: Boxes::Named, spacing: Spacing::Roomy, may_fold: false };

/// They are tried in this order.
const STYLES: [Style; 7] = [
    Style { boxes: Boxes::Spelled, spacing: Spacing::Roomy, may_fold: false },
    Style { boxes: Boxes::Spelled, spacing: Spacing::Close, may_fold: false },
    Style { boxes: Boxes::Spelled, spacing: Spacing::Close, may_fold: true },
    PLAINEST,
    Style { boxes: Boxes::Named, spacing: Spacing::Close, may_fold: false },
    Style { boxes: Boxes::Named, spacing: Spacing::Tight, may_fold: false },
    Style { boxes: Boxes::Named, spacing: Spacing::Tight, may_fold: true },
];

impl Atlas {
    pub fn new(charted: Charted) -> Self {
        Self { charted, kept: RefCell::default() }
    }

    pub fn map(&self) -> &Map {
        &self.charted.map
    }

    /// The whole map if that fits in `room`, and otherwise as much around `focus` as does.
    pub fn picture(&self, room: Room, focus: Marked) -> Rc<Picture> {
        let mut kept = self.kept.borrow_mut();
        kept.take_if(|known| {
            known.room != room || known.centre.is_some_and(|centre| centre != focus)
        });
        kept.get_or_insert_with(|| Rc::new(self.largest(room, focus))).clone()
    }

    fn largest(&self, room: Room, focus: Marked) -> Picture {
        let all = self.map().all();
        if all.len() <= MOST_BOXES
            && let Some(whole) = self.fitting(all.clone().collect(), room)
        {
            return whole;
        }
        let near = self.charted.around(focus, all.len().min(MOST_BOXES / 2));
        let mut count = near.len();
        while count > 1 {
            if let Some(part) = self.fitting(near[..count].to_vec(), room) {
                return Picture { centre: Some(focus), ..part };
            }
            count -= count.div_ceil(6);
        }
        let alone = Parts::of(&Excerpt { markings: vec![focus], arrows: Vec::new() });
        Picture { centre: Some(focus), ..self.styled(&alone, PLAINEST, room) }
    }

    fn fitting(&self, mut markings: Vec<Marked>, room: Room) -> Option<Picture> {
        markings.sort_unstable();
        let shown: HashSet<_> = markings.iter().copied().collect();
        let mut arrows = Vec::new();
        for &from in &markings {
            let leaving = self.charted.arrows[from.0].iter().filter(|arrow| arrow.from == from);
            arrows.extend(leaving.filter(|arrow| shown.contains(&arrow.to)));
        }
        // Out of causal order there are often so many lone reversals that they would hide the rest.
        let all = arrows.len();
        let is_lone = |arrow: &Arrow| arrow.kind == ArrowKind::LoneReversal;
        if arrows.iter().filter(|arrow| is_lone(arrow)).count() > markings.len().div_ceil(2) {
            arrows.retain(|arrow| self.charted.is_main(arrow));
        }
        let left_out = all - arrows.len();
        if arrows.len() > MOST_ARROWS {
            return None;
        }
        let is_small = markings.len() <= MOST_FOLDED;
        let parts = Parts::of(&Excerpt { markings, arrows });
        let styles = STYLES
            .iter()
            .filter(|style| is_small || !style.may_fold || style.boxes == Boxes::Named);
        let mut pictures = styles.map(|&style| self.styled(&parts, style, room));
        let fitting = pictures.find(|picture| picture.drawing.share_shown(room) == 1.0)?;
        Some(Picture { left_out, ..fitting })
    }

    fn styled(&self, parts: &Parts<Marked, Arrow>, style: Style, room: Room) -> Picture {
        let Style { boxes, spacing, may_fold } = style;
        let inside = |marked| {
            // One more column is for the mark of the current marking.
            let title = name(marked).len() + 1;
            let lines = self.lines(marked, boxes);
            lines.iter().map(|line| line.width().min(LONGEST_LINE)).fold(title, usize::max) as i32
        };
        let lines = |marked| self.lines(marked, boxes).len().max(1) as i32;
        let label = |arrow| self.label(arrow).width().min(LONGEST_LABEL) as i32;
        let sizes = Sizes { spacing, inside: &inside, lines: &lines, label: &label };
        Picture {
            drawing: parts.draw(&sizes, room, may_fold),
            boxes,
            left_out: 0,
            room,
            centre: None,
        }
    }

    /// What a box has within its border, besides its name.
    pub fn lines(&self, marked: Marked, boxes: Boxes) -> Vec<String> {
        match boxes {
            Boxes::Spelled => {
                Notation::drawn(&self.map().net).filled_places(&self.map().marking(marked))
            }
            Boxes::Named => Vec::new(),
        }
    }

    pub fn label(&self, arrow: Arrow) -> String {
        let mark = if arrow.kind == ArrowKind::LoneReversal { "!" } else { "" };
        Notation::plain(self.map().named_in()).step(arrow.step) + mark
    }
}

/// Some markings of a map, sorted, with the arrows among them.
struct Excerpt {
    markings: Vec<Marked>,
    arrows: Vec<Arrow>,
}

impl Graph for Excerpt {
    type Node = Marked;
    type Link = Arrow;

    const COLUMNS: Columns = Columns::ByDistance;

    fn nodes(&self) -> Vec<Marked> {
        self.markings.clone()
    }

    fn links(&self) -> Vec<Arrow> {
        self.arrows.clone()
    }

    fn ends(arrow: Arrow) -> [Marked; 2] {
        [arrow.from, arrow.to]
    }

    fn is_root(&self, marked: Marked) -> bool {
        marked == Marked::INITIAL
    }
}

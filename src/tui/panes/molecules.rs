//! Molecules drawn bond by bond: the bases in a row, and a line for each bond. A bond between
//! neighbours joins them directly, and any other is an arc underneath.
//!
//! ```text
//! a──b──c  d
//! ╰──│──╯  │
//!    ╰─────╯
//! ```

use hashbrown::{HashMap, HashSet};
use petgraph::graph::UnGraph;
use petgraph::visit::Dfs;
use ratatui::style::Style;
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::Scene;
use crate::net::{BaseId, Bond, Item, Label};
use crate::tui::draw::canvas::Canvas;
use crate::tui::draw::look::{CHANGED, FAINT, PLAIN, REVERSAL, STRONG};
use crate::tui::draw::surface::{Fit, List, Row, Surface};
use crate::tui::draw::text::{padded, span};

/// With more arcs than this a drawing is no easier to read than the formula.
const MOST_ARCS: usize = 24;

/// Where a base stands in the row.
#[derive(Clone, Copy)]
struct Spot {
    /// How many bases come before it.
    rank: usize,
    column: i32,
}

/// A bond between bases that are not neighbours in the row.
struct Arc {
    bond: Bond,
    left: i32,
    right: i32,
    /// How many lines lie between it and the row.
    depth: i32,
}

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    let mut shown = molecules(scene);
    shown.retain(|molecule| {
        let text = || format!("{} {}", places(scene, molecule), scene.notation.molecule(molecule));
        surface.scroll.admits(text)
    });
    let widest_head = usize::from(surface.inner().width / 2).max(16);
    let item = |at: usize| rows(scene, &shown[at], widest_head);
    surface.frame("Molecules", &[]);
    if shown.is_empty() {
        return surface.notice("No base is bonded.");
    }
    surface.legend(&[
        span("═", CHANGED),
        span(" made  ", FAINT),
        span("╌", STRONG.patch(REVERSAL)),
        span(" broken", FAINT),
    ]);
    surface.list(&List { count: shown.len(), fit: Fit::Drawing, follow: None, item: &item });
}

/// The molecules that have a bond, with those that the last step moved first. The pieces of a bond
/// just broken come before all, as one molecule, so that the gap between them is drawn.
fn molecules(scene: &Scene) -> Vec<Label> {
    let net = scene.net;
    let marking = &scene.pair.rpn().marking;
    let (_, broken) = scene.bonds_changed();
    let pieces = marking.molecules_with(net, broken.iter().flat_map(|bond| bond.ends()));
    let gaps = broken.iter().copied().map(Item::Bond);
    let parted: Label = pieces.iter().flat_map(Label::items).chain(gaps).collect();

    let bondable = net.bases.ids().filter(|&base| !net.partners(base).is_empty());
    let mut molecules = marking.molecules_with(net, bondable.filter(|&base| !parted.names(base)));
    molecules.retain(|molecule| !molecule.bonds.is_empty());
    let just_moved =
        |molecule: &Label| scene.taken().iter().any(|&(base, _)| base == molecule.bases[0]);
    molecules.sort_by_cached_key(|molecule| !just_moved(molecule));
    if !parted.is_empty() {
        molecules.insert(0, parted);
    }
    molecules
}

/// The names of the places that hold its bases, in the order in which they are drawn.
fn places(scene: &Scene, molecule: &Label) -> String {
    let mut seen = HashSet::new();
    let mut names = Vec::new();
    for base in depth_first(molecule) {
        let place = scene.pair.rpn().marking.place_of(base);
        if seen.insert(place) {
            names.push(&scene.net.places[place]);
        }
    }
    names.join(", ")
}

fn rows(scene: &Scene, molecule: &Label, widest_head: usize) -> Vec<Row> {
    let places = places(scene, molecule);
    let width = places.width().clamp(6, widest_head);
    let row = |(number, line): (usize, Vec<Span<'static>>)| {
        let head = if number == 0 { &places } else { "" };
        Row::new(format!(" {} ", padded(head, width)), line)
    };
    lines(scene, molecule).into_iter().enumerate().map(row).collect()
}

/// The character and the style that a bond is drawn with.
fn stroke(scene: &Scene, bond: Bond) -> (char, Style) {
    let (made, broken) = scene.bonds_changed();
    if made.binary_search(&bond).is_ok() {
        ('═', CHANGED)
    } else if broken.binary_search(&bond).is_ok() {
        ('╌', STRONG.patch(REVERSAL))
    } else {
        ('─', PLAIN)
    }
}

/// The bases from a loose end on, an order in which most bonds join neighbours.
fn depth_first(molecule: &Label) -> Vec<BaseId> {
    let node = |base: BaseId| molecule.bases.partition_point(|&other| other < base) as u32;
    let edges = molecule.bonds.iter().map(|bond| bond.ends()).map(|[a, b]| (node(a), node(b)));
    let graph = UnGraph::<(), ()>::from_edges(edges);
    let mut starts: Vec<_> = graph.node_indices().collect();
    // Loose ends, which have no second neighbour, come first.
    starts.sort_by_key(|&node| graph.neighbors(node).nth(1).is_some());
    let mut walk = Dfs::empty(&graph);
    let mut order = Vec::new();
    for start in starts {
        walk.move_to(start);
        while let Some(node) = walk.next(&graph) {
            order.push(molecule.bases[node.index()]);
        }
    }
    order
}

/// The row of bases, and the lines of the arcs under it.
fn lines(scene: &Scene, molecule: &Label) -> Vec<Vec<Span<'static>>> {
    let order = depth_first(molecule);
    let mut row = Vec::new();
    let mut spots = HashMap::new();
    let mut width = 0;
    for (rank, &base) in order.iter().enumerate() {
        if rank > 0 {
            let bond = Bond::new(order[rank - 1], base);
            let (glyph, style) = if molecule.contains(Item::Bond(bond)) {
                stroke(scene, bond)
            } else {
                (' ', PLAIN)
            };
            row.push(span(glyph.to_string().repeat(2), style));
            width += 2;
        }
        spots.insert(base, Spot { rank, column: width });
        let name = scene.notation.base(base);
        width += name.width() as i32;
        row.push(span(name, STRONG));
    }

    let mut arcs = arcs(molecule, &spots);
    if arcs.len() > MOST_ARCS {
        return vec![vec![span(scene.marked(molecule), STRONG)]];
    }
    nest(&mut arcs);
    let mut lines = vec![row];
    lines.extend(arc_lines(scene, &arcs, width));
    lines
}

/// They are all at depth 0 until [`nest`] moves them apart.
fn arcs(molecule: &Label, spots: &HashMap<BaseId, Spot>) -> Vec<Arc> {
    let mut arcs = Vec::new();
    for &bond in &molecule.bonds {
        let [a, b] = bond.ends().map(|base| spots[&base]);
        if a.rank.abs_diff(b.rank) > 1 {
            let left = a.column.min(b.column);
            let right = a.column.max(b.column);
            arcs.push(Arc { bond, left, right, depth: 0 });
        }
    }
    arcs
}

/// Puts each arc below the shorter ones that it overlaps.
fn nest(arcs: &mut [Arc]) {
    arcs.sort_by_key(|arc| arc.right - arc.left);
    for at in 0..arcs.len() {
        let Arc { left, right, .. } = arcs[at];
        let overlapped =
            arcs[..at].iter().filter(|other| other.left <= right && left <= other.right);
        arcs[at].depth = overlapped.map(|other| other.depth + 1).max().unwrap_or(0);
    }
}

fn arc_lines(scene: &Scene, arcs: &[Arc], width: i32) -> Vec<Vec<Span<'static>>> {
    let height = arcs.iter().map(|arc| arc.depth + 1).max().unwrap_or(0);
    let mut canvas = Canvas::new((0, 0), width, height);
    for &Arc { bond, left, right, depth } in arcs {
        let (_, style) = stroke(scene, bond);
        canvas.path(&[(left, -1), (left, depth), (right, depth), (right, -1)], style);
    }
    // The canvas has only plain lines, so each arc's level stretch gets its bond's character here.
    let cell = |column: i32, depth: i32| {
        let (glyph, style) = canvas.at(column, depth);
        let passes = |arc: &&Arc| arc.depth == depth && (arc.left..arc.right).contains(&column);
        match arcs.iter().find(passes) {
            Some(arc) if glyph == '─' => {
                let (glyph, _) = stroke(scene, arc.bond);
                span(glyph, style)
            }
            _ => span(glyph, style),
        }
    };
    let line = |depth: i32| (0..width).map(|column| cell(column, depth)).collect();
    (0..height).map(line).collect()
}

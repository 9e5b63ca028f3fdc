//! Each place with its molecules, in the reversing net and in the coloured one.

use std::ops::RangeInclusive;

use hashbrown::HashSet;
use unicode_width::UnicodeWidthStr;

use super::Scene;
use super::scene::{Mark, Marks, previewed};
use crate::file::escape;
use crate::net::PlaceId;
use crate::translate::Role;
use crate::tui::draw::look::{FAINT, FOCUS, PLAIN};
use crate::tui::draw::surface::{Fit, List, Row, Surface};
use crate::tui::draw::text::{padded, span, wrapped};
use crate::tui::state::app::App;
use crate::tui::state::view::{Pane, Scroll};

/// One place gets no more lines than this, unless the pane is zoomed or has lines to spare.
const MOST_LINES: usize = 3;

/// The widths of the three columns, and the lines that one place may take.
struct Sizes {
    names: usize,
    molecules: usize,
    tokens: usize,
    most_lines: usize,
}

/// Those of the reversing net that the filter lets through.
fn listed(scene: &Scene, scroll: &Scroll) -> Vec<PlaceId> {
    let names = &scene.net.places;
    let is_admitted =
        |&place: &PlaceId| scroll.admits(|| format!("{} {}", &names[place], scene.held(place)));
    names.ids().filter(is_admitted).collect()
}

/// The selection starts on the first place that the last step filled, or else the first with a molecule.
fn selected_row(scene: &Scene, places: &[PlaceId]) -> usize {
    let marking = &scene.pair.rpn().marking;
    let row_of = |base| places.binary_search(&marking.place_of(base)).ok();
    let just_filled = || scene.taken().iter().filter_map(|&(base, _)| row_of(base)).min();
    let filled = || scene.net.bases.ids().filter_map(row_of).min();
    scene.app.cursors.place.or_else(just_filled).or_else(filled).unwrap_or(0)
}

/// The row that far from the selected one, stopping at the ends.
pub fn row_after(app: &App, by: isize) -> Option<usize> {
    let scene = Scene::of(app);
    let scroll = app.scroll_of(Pane::Places);
    let places = listed(&scene, &scroll);
    let unmatched = scene.pair.side().unmatched().filter(|place| scroll.admits(|| place.name));
    let last = (places.len() + unmatched.count()).checked_sub(1)?;
    Some(selected_row(&scene, &places).min(last).saturating_add_signed(by).min(last))
}

/// It is `None` on a place of the coloured net alone.
pub fn selected_place(app: &App) -> Option<PlaceId> {
    listed(&Scene::of(app), &app.scroll_of(Pane::Places)).get(row_after(app, 0)?).copied()
}

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    let places = listed(scene, surface.scroll);
    let side = scene.pair.side();
    let unmatched: Vec<_> =
        side.unmatched().filter(|place| surface.scroll.admits(|| place.name)).collect();
    let sizes = sizes(scene, surface, unmatched.iter().map(|place| place.name));
    let previews =
        scene.effect().map(|(after, change)| change.places(&after.marking)).unwrap_or_default();

    // The places of a user's net that stand for nothing come after those of the reversing net.
    let unselected = |at: usize| match places.get(at) {
        Some(&place) => rows(scene, &sizes, place, previews.contains(&place)),
        None => {
            let place = &unmatched[at - places.len()];
            let is_changed = scene.firing.is_some_and(|firing| firing.changed(place.id));
            let mark = if is_changed { Mark::Changed } else { Mark::None };
            unmatched_rows(&sizes, place.name, &place.tokens(), mark)
        }
    };
    let count = places.len() + unmatched.len();
    let last = count.checked_sub(1).filter(|_| surface.focused);
    let selected = last.map(|last| selected_row(scene, &places).min(last));
    let item = |at: usize| {
        let mut rows = unselected(at);
        if selected == Some(at)
            && let Some(first) = rows.first_mut()
        {
            first.head.spans[0] = span("▸", FOCUS);
        }
        rows
    };
    let rpn_column = sizes.names + 3;
    let cpn_column = sizes.names + sizes.molecules + 4;
    surface.frame("Places", &[(rpn_column, "RPN"), (cpn_column, "CPN")]);
    let lines = |at: usize| item(at).len();
    let follow = match selected {
        Some(at) => Some(at..=at),
        None => followed(scene, &places, &previews, &lines, surface.inner().height.into()),
    };
    surface.list(&List { count, fit: Fit::Drawing, follow, item: &item });
}

fn sizes<'a>(
    scene: &Scene<'a>,
    surface: &Surface,
    unmatched: impl ExactSizeIterator<Item = &'a str>,
) -> Sizes {
    let net = scene.net;
    let width = usize::from(surface.inner().width);
    let height = usize::from(surface.inner().height);
    let count = net.places.len() + unmatched.len();

    let longest = net.places.iter().chain(unmatched).map(str::width).max().unwrap_or(0);
    let names = longest.clamp(7, (width / 4).max(7));
    // This column is as wide as the net could need, so that it stays put between steps.
    let all_bases = scene.notation.room_for(net.bases.ids());
    let molecules = (all_bases + 2).clamp(6, (width * 2 / 7).max(6));
    let tokens = width.saturating_sub(names + molecules + 4);

    // An empty place takes one line, and the filled ones share the rest.
    let marking = &scene.pair.rpn().marking;
    let filled: HashSet<_> = net.bases.ids().map(|base| marking.place_of(base)).collect();
    let share = (height + filled.len()).saturating_sub(count) / filled.len().max(1);
    let most_lines = if surface.zoomed { height } else { share.max(MOST_LINES).min(height) };
    Sizes { names, molecules, tokens, most_lines }
}

/// The name and the marks stand only in a place's first row.
fn rows(scene: &Scene, sizes: &Sizes, place: PlaceId, would_change: bool) -> Vec<Row> {
    let role = Role::Molecules(place);
    let marks = scene.marks(role, mark(scene, place));

    let held = scene.held(place);
    let rpn_text = if held.is_empty() { "·" } else { &held };
    let rpn_lines = wrapped(rpn_text, sizes.molecules, sizes.most_lines);
    let rpn_style = marks.rpn.value_style(held.is_empty());

    let token = scene.pair.side().molecules(place).unwrap_or_default();
    let cpn_text = scene.user_tokens(role).unwrap_or_else(|| scene.notation.token(&token));
    let cpn_lines = wrapped(&cpn_text, sizes.tokens, sizes.most_lines);
    let cpn_style = marks.cpn.value_style(token.is_empty());

    let row = |number: usize| {
        let is_first = number == 0;
        let name = if is_first { &scene.net.places[place] } else { "" };
        let marks = if is_first { marks } else { Marks { rpn: Mark::None, cpn: Mark::None } };
        let rpn_line = rpn_lines.get(number).map_or("", String::as_str);
        let cpn_line = cpn_lines.get(number).map_or("", String::as_str);
        let head = vec![
            previewed(is_first && would_change),
            span(padded(name, sizes.names) + " ", PLAIN),
            marks.rpn.span(),
            span(padded(rpn_line, sizes.molecules), rpn_style),
            marks.cpn.span(),
        ];
        Row::new(head, span(cpn_line, cpn_style))
    };
    (0..rpn_lines.len().max(cpn_lines.len())).map(row).collect()
}

fn unmatched_rows(sizes: &Sizes, name: &str, tokens: &str, mark: Mark) -> Vec<Row> {
    let head = |name: &str, molecules: &str, mark: Mark| {
        let text = format!("{}  {}", padded(name, sizes.names), padded(molecules, sizes.molecules));
        vec![previewed(false), span(text, FAINT), mark.span()]
    };
    let row = |(number, line): (usize, String)| {
        let head =
            if number == 0 { head(&escape(name), "none", mark) } else { head("", "", Mark::None) };
        Row::new(head, span(line, mark.style()))
    };
    wrapped(tokens, sizes.tokens, sizes.most_lines).into_iter().enumerate().map(row).collect()
}

/// The rows that the last step changed, or once the user has selected a move, those that it would.
fn followed(
    scene: &Scene,
    places: &[PlaceId],
    previews: &[PlaceId],
    lines: &dyn Fn(usize) -> usize,
    height: usize,
) -> Option<RangeInclusive<usize>> {
    let changed = match scene.last {
        Some(last) if !scene.app.selection.is_chosen() => {
            &last.rpn.places(&scene.pair.rpn().marking)
        }
        _ => previews,
    };
    let mut rows: Vec<_> =
        changed.iter().filter_map(|place| places.binary_search(place).ok()).collect();
    // If they do not all fit, show where the molecules are now.
    let spanned = (*rows.first()?..=*rows.last()?).take(height + 1);
    if spanned.map(lines).sum::<usize>() > height {
        rows.retain(|&at| mark(scene, places[at]) != Mark::Lost);
    }
    Some(*rows.first()?..=*rows.last()?)
}

fn mark(scene: &Scene, place: PlaceId) -> Mark {
    let lost = scene.taken().iter().any(|&(_, from)| from == place);
    match (lost, scene.gained(place)) {
        (false, false) => Mark::None,
        (false, true) => Mark::Gained,
        (true, false) => Mark::Lost,
        (true, true) => Mark::Changed,
    }
}

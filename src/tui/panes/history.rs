//! `H(t)` beside the triples of `h_i`.

use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::Scene;
use super::scene::{Mark, Marks, previewed};
use crate::lockstep::Difference;
use crate::net::HistoryId;
use crate::translate::Role;
use crate::tui::draw::look::{PLAIN, WRONG};
use crate::tui::draw::surface::{Fit, List, Row, Surface};
use crate::tui::draw::text::{padded, span};
use crate::words::{self, set};

/// The shortest that a triple can be.
const TRIPLE: usize = "(1,2,1)".len();
/// A column of names must be this wide for the other headers to stand over their columns.
const TITLE_ROOM: usize = 8;

/// How the rows are spaced.
struct Sizes {
    /// The width of the names.
    names: usize,
    /// The width of `H(t)`.
    indices: usize,
    /// The most that one index takes, with its comma.
    per_index: usize,
    /// What stands between two triples.
    gap: &'static str,
    /// No more triples of a row than these can be in view.
    most_triples: usize,
}

/// The widths of the longest name, without its number and with it.
struct Longest {
    name: usize,
    numbered: usize,
}

impl Longest {
    fn among(scene: &Scene, rows: &[HistoryId]) -> Self {
        if rows.is_empty() {
            return Self { name: TITLE_ROOM, numbered: 0 };
        }
        let mut longest = Self { name: 0, numbered: 0 };
        for &i in rows {
            let name = name(scene, i);
            longest.name = longest.name.max(name.width());
            longest.numbered = longest.numbered.max(numbered(name, i).width());
        }
        longest
    }
}

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    let histories = scene.histories;
    let mut rows = scene.shown_histories();
    let longest = Longest::among(scene, &rows);
    rows.retain(|&i| surface.scroll.admits(|| scene.owner(i)));
    let sizes = sizes(scene, surface, longest);
    if sizes.names >= TITLE_ROOM {
        let rpn_column = sizes.names + 3;
        let cpn_column = sizes.names + sizes.indices + 4;
        surface.frame("History", &[(rpn_column, "RPN H"), (cpn_column, "CPN h_i")]);
    } else {
        surface.frame("History: RPN H, CPN h_i", &[]);
    }
    if rows.is_empty() && scene.net.typed().is_some() {
        return surface.notice("A binding gets a row once it has fired.");
    }
    let item = |at: usize| vec![row(scene, &sizes, rows[at])];
    let followed = scene.followed().map(|t| histories.of(t));
    let follow = followed.and_then(|i| rows.binary_search(&i).ok()).map(|at| at..=at);
    surface.list(&List { count: rows.len(), fit: Fit::Table, follow, item: &item });
}

fn sizes(scene: &Scene, surface: &Surface, longest: Longest) -> Sizes {
    let histories = scene.histories;
    let history = &scene.pair.rpn().history;
    let width = usize::from(surface.inner().width);
    let room_for_triples = |names: usize, indices: usize| width.saturating_sub(names + indices + 4);

    let most_for_names =
        if surface.zoomed || histories.are_of_bindings() { width / 2 } else { width / 4 };
    let mut names = longest.name.min(most_for_names);
    let per_index = history.order().len().max(1).ilog10() as usize + 2;
    let executions = histories.ids().map(|i| history.indices(i).len()).max().unwrap_or(0);
    let mut indices = (executions * per_index + 2).clamp(4, (width / 4).max(4));

    // The headers need more room than short names do, but the triples come first.
    let triples = histories.count().saturating_sub(1) * executions.max(1);
    let packed = triples * TRIPLE;
    let spare = room_for_triples(names, indices).saturating_sub(packed);
    if names >= TITLE_ROOM || spare > TITLE_ROOM - names {
        names = names.max(TITLE_ROOM);
        indices = indices.max(6);
    }

    let spaced = packed + triples.saturating_sub(1);
    if spaced <= room_for_triples(longest.numbered, indices) {
        names = names.max(longest.numbered);
    }

    let room = room_for_triples(names, indices);
    let fits_only_packed = packed <= room && spaced > room;
    let gap = if fits_only_packed { "" } else { " " };

    let lines = if surface.zoomed { usize::from(surface.inner().height) } else { 1 };
    let most_triples = (surface.scroll.left + width * lines) / TRIPLE + 2;
    Sizes { names, indices, per_index, gap, most_triples }
}

fn row(scene: &Scene, sizes: &Sizes, i: HistoryId) -> Row {
    let executions = scene.pair.rpn().history.indices(i);
    let Marks { rpn, cpn } = scene.marks(Role::History(i), mark(scene, i));
    let would_change =
        scene.effect().is_some_and(|(after, _)| after.history.indices(i) != executions);
    let bare = name(scene, i);
    let whole = numbered(bare.clone(), i);
    let name = if whole.width() <= sizes.names { whole } else { bare };
    let indices = indices(executions, sizes);
    let head = vec![
        previewed(would_change),
        span(padded(&name, sizes.names) + " ", PLAIN),
        rpn.span(),
        span(padded(&indices, sizes.indices), rpn.value_style(executions.is_empty())),
        cpn.span(),
    ];
    Row::new(head, triples(scene, sizes, i, cpn))
}

fn name(scene: &Scene, i: HistoryId) -> String {
    let name = scene.owner(i);
    if scene.net.typed().is_some() { format!("#{} {name}", i.number()) } else { name.into_owned() }
}

/// Triples name transitions by number, so that is added where the name hides it.
fn numbered(name: String, i: HistoryId) -> String {
    let number = i.number().to_string();
    let shows_number = name.starts_with('#') || (name.starts_with('t') && name.ends_with(&number));
    if shows_number { name } else { format!("{name} #{number}") }
}

/// `H(t)`. A long history shows only its latest executions.
fn indices(executions: &[usize], sizes: &Sizes) -> String {
    let fitting = (sizes.indices.saturating_sub(4) / sizes.per_index).max(1);
    let all_fit = executions.len() * sizes.per_index < sizes.indices;
    if all_fit || executions.len() <= fitting {
        return set(executions);
    }
    set(&executions[executions.len() - fitting..]).replacen('{', "{…,", 1)
}

fn mark(scene: &Scene, i: HistoryId) -> Mark {
    match scene.last.map(|last| &last.rpn) {
        Some(change) if scene.histories.of(change.step.transition) == i => scene.by_direction(),
        Some(change) if scene.pair.rpn().history.indices(i).last() >= Some(&change.index) => {
            Mark::Changed
        }
        _ => Mark::None,
    }
}

/// The triples of `h_i` that can be in view. Where the list is wrong, those at fault stand out.
fn triples(scene: &Scene, sizes: &Sizes, i: HistoryId, mark: Mark) -> Vec<Span<'static>> {
    let list = scene.pair.side().triples(i).unwrap_or_default();
    let style = mark.value_style(list.is_empty());
    if let Some(text) = scene.user_tokens(Role::History(i)) {
        return vec![span(text, style)];
    }
    if list.is_empty() {
        return vec![span("[]", style)];
    }
    let expected = scene.differences.iter().find_map(|difference| match difference {
        Difference::Triples { history, expected, .. } if *history == i => Some(expected),
        _ => None,
    });
    let mut spans = Vec::new();
    for triple in list.into_iter().take(sizes.most_triples) {
        if !spans.is_empty() {
            spans.push(sizes.gap.into());
        }
        let style = match expected {
            None => style,
            Some(expected) if expected.contains(&triple) => PLAIN,
            Some(_) => WRONG,
        };
        spans.push(span(words::triples([triple]), style));
    }
    spans
}

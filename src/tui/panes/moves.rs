//! The moves: enabled ones with what they do, blocked ones with the reason.

use ratatui::style::Style;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::Scene;
use crate::lockstep::Difference;
use crate::net::Step;
use crate::tui::draw::look::{FAINT, FOCUS, GOOD, PLAIN, REVERSAL, SELECTED, STRONG, WRONG};
use crate::tui::draw::surface::{Fit, List, Row, Surface};
use crate::tui::draw::text::{self, escaped, shortened, span};
use crate::tui::state::app::App;
use crate::tui::state::moves::{Detail, Family, Group, Listed};
use crate::tui::state::view::View;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    Heading(Group),
    /// The heading of a group that has no move.
    Empty(Group),
    /// The name over the bindings of a written transition that is opened.
    Opened(Family),
    Move(Listed),
}

impl Entry {
    fn listed(self) -> Option<Listed> {
        if let Entry::Move(listed) = self { Some(listed) } else { None }
    }
}

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    if surface.inner().is_empty() {
        return draw_line(scene, surface);
    }
    let entries = entries(scene.app);
    let name_width = name_width(scene, &entries, surface.inner().width.into());
    let heading = |group: Group| span(format!(" {group:?}"), STRONG);
    let item = |at: usize| {
        vec![match entries[at] {
            Entry::Heading(group) => Row::new(heading(group), ""),
            Entry::Empty(group) => Row::new(heading(group), span("  none", FAINT)),
            Entry::Opened(family) => Row::new("  ", span(written_name(scene, family), PLAIN)),
            Entry::Move(listed) => row(scene, listed, name_width),
        }]
    };
    let is_selected = |listed: Listed| Some(listed.step) == scene.selected;
    let selected = entries.iter().position(|entry| entry.listed().is_some_and(is_selected));
    surface.frame("Moves", &[]);
    if let Some(keys) = selected.and_then(|at| entries[at].listed()).and_then(folding_keys) {
        surface.legend(&[span(keys, FAINT)]);
    }
    // The line above is often the move's heading, so it is followed too if there is room for both.
    let above = usize::from(surface.inner().height > 1);
    let follow = selected.map(|at| at.saturating_sub(above)..=at);
    surface.list(&List { count: entries.len(), fit: Fit::Table, follow, item: &item });
}

/// Where a diagram needs the room: the selected move, and the names of the others that are enabled.
fn draw_line(scene: &Scene, surface: &mut Surface) {
    let area = surface.area;
    let mut line = Line::default();
    let mut others = Vec::new();
    for listed in scene.app.moves() {
        if Some(listed.step) == scene.selected {
            let Row { head, body } = row(scene, listed, name(scene, listed).width());
            line.extend(head.spans.into_iter().chain(body.spans));
        } else if listed.family.group != Group::Blocked {
            others.push(name(scene, listed));
        }
    }
    if !others.is_empty() {
        line.push_span(span(format!("   ↑↓ {}", others.join(" ")), FAINT));
    }
    let hint = Line::from(match surface.scroll.filter.as_str() {
        "" => span("  Shift-Tab: molecules ", FAINT),
        filter => escaped(&format!("  /{filter} "), FOCUS),
    });
    let room = area.width.saturating_sub(1);
    text::put(surface.buffer, area.x + 1, area.y, room, &line);
    if line.width() + hint.width() <= room.into() {
        let width = hint.width() as u16;
        text::put(surface.buffer, area.right() - width, area.y, width, &hint);
    }
    surface.scroll.items.clear();
}

/// The move on a line of the list, unless that is a heading.
pub fn step_at(app: &App, item: usize) -> Option<Step> {
    let listed = entries(app).get(item)?.listed()?;
    Some(listed.step)
}

fn entries(app: &App) -> Vec<Entry> {
    let moves = app.moves();
    let mut entries = Vec::new();
    for group in [Group::Forward, Group::Reverse, Group::Blocked] {
        let members: Vec<_> =
            moves.iter().copied().filter(|row| row.family.group == group).collect();
        let has_heading = match group {
            Group::Blocked => !members.is_empty(),
            // Under the diagram each line counts, and `_` tells a reversal.
            Group::Forward | Group::Reverse => app.view != View::Diagram,
        };
        if has_heading {
            entries.push(if members.is_empty() {
                Entry::Empty(group)
            } else {
                Entry::Heading(group)
            });
        }
        for rows in members.chunk_by(|a, b| a.family == b.family) {
            if rows[0].detail != Detail::OneRow {
                entries.push(Entry::Opened(rows[0].family));
            }
            entries.extend(rows.iter().copied().map(Entry::Move));
        }
    }
    entries
}

/// The keys that would open or fold the bindings of this row.
fn folding_keys(listed: Listed) -> Option<&'static str> {
    let can_open = listed.count > 1;
    let can_fold = listed.detail != Detail::OneRow;
    match (can_open, can_fold) {
        (true, false) => Some("l opens"),
        (true, true) => Some("h l fold"),
        (false, true) => Some("h folds"),
        (false, false) => None,
    }
}

fn name_width(scene: &Scene, entries: &[Entry], pane_width: usize) -> usize {
    if scene.net.typed().is_some() {
        let moves = entries.iter().filter_map(|entry| entry.listed());
        let longest = moves.map(|listed| name(scene, listed).width()).max().unwrap_or(0);
        longest.min(pane_width * 3 / 4)
    } else {
        let longest = scene.net.transitions.iter().map(str::width).max().unwrap_or(0);
        // One more column holds the `_` of a reversal.
        longest.min(pane_width * 9 / 20) + 1
    }
}

fn written_name(scene: &Scene, family: Family) -> String {
    scene.notation.written().step(Step { direction: family.direction, transition: family.written })
}

fn name(scene: &Scene, listed: Listed) -> String {
    let written = written_name(scene, listed.family);
    let is_folded = listed.detail == Detail::OneRow;
    let name = if is_folded {
        written
    } else {
        // Under its transition's name, a binding is only its tokens.
        let whole = scene.notation.step(listed.step);
        format!(" {}", &whole[written.len()..])
    };
    let is_one_reason = is_folded && listed.family.group == Group::Blocked;
    if listed.count > 1 && !is_one_reason { format!("{name} ×{}", listed.count) } else { name }
}

fn row(scene: &Scene, listed: Listed, name_width: usize) -> Row {
    let is_selected = scene.selected == Some(listed.step);
    let disagreement = disagreement(scene, listed.step);
    let (text, style) = match disagreement {
        Some(text) => (text.to_owned(), WRONG),
        None => remark(scene, listed),
    };
    let name_style = match listed.family.group {
        _ if is_selected => SELECTED,
        Group::Forward => GOOD,
        Group::Reverse => REVERSAL,
        Group::Blocked => FAINT,
    };
    let name = shortened(&name(scene, listed), name_width);
    let gap = " ".repeat(name_width + 1 - name.width());
    let head = vec![
        span(if is_selected { "▸" } else { " " }, FOCUS),
        span(if disagreement.is_some() { "!" } else { " " }, WRONG),
        span(name, name_style),
        gap.into(),
    ];
    Row::new(head, span(text, if is_selected && style == FAINT { PLAIN } else { style }))
}

/// What each net says of `step`, if only one of them enables it.
fn disagreement(scene: &Scene, step: Step) -> Option<&'static str> {
    scene.differences.iter().find_map(|difference| match *difference {
        Difference::Enabled { step: differing, expected } if differing == step => {
            Some(if expected { "RPN yes, CPN no" } else { "RPN no, CPN yes" })
        }
        _ => None,
    })
}

/// What the move does, or why it is blocked.
fn remark(scene: &Scene, Listed { step, detail, .. }: Listed) -> (String, Style) {
    match scene.pair.rpn().check(scene.net, scene.pair.mode(), step) {
        Ok(()) => (summary(scene, step), PLAIN),
        Err(reason) if detail == Detail::OneRow => {
            (scene.notation.blocked_as_written(scene.pair.mode(), step, reason), FAINT)
        }
        Err(reason) => (scene.notation.blocked_briefly(reason), FAINT),
    }
}

fn summary(scene: &Scene, step: Step) -> String {
    let bases = scene.net.transition(step.transition).post.bases.iter().copied();
    let carried = || scene.pair.rpn().marking.molecules_with(scene.net, bases);
    scene.notation.deed(scene.pair.mode(), step, carried)
}

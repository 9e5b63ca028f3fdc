//! The standing executions, oldest first, with a lane for each molecule that they hand on.

use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::Scene;
use crate::format::chart::{Chart, Pen};
use crate::net::ExecutionId;
use crate::rpn::{Bearing, Judgement, Lineage};
use crate::tui::draw::look::{
    ACCENT, FAINT, FOCUS, GOOD, Glyphs, PLAIN, REVERSAL, SELECTED, STRONG, WRONG,
};
use crate::tui::draw::surface::{Fit, List, Row, Surface};
use crate::tui::draw::text::{padded, shortened, span, wrapped};
use crate::tui::state::app::App;
use crate::tui::state::view::Pane;
use crate::words::as_sentence;
use crate::words::causes::Telling;

/// The mark, and the gaps between the columns.
const GAPS: usize = 9;
/// The shortest wording of every judgement fits in this.
const LEAST_JUDGEMENT: usize = 20;
/// The longest wording takes this, and the name of a transition.
const LONGEST_JUDGEMENT: usize = 37;
/// Less of a deed than this would say nothing.
const LEAST_DEED: usize = 8;
/// What an absence adds to a deed, about.
const ABSENCE: usize = ", after t1 took a".len();

/// The widths of the columns. No mode changes them, and a deed gives way to the names and judgements.
struct Columns {
    lanes: Range<usize>,
    digits: usize,
    names: usize,
    deeds: usize,
    judgements: usize,
}

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    surface.frame("Causes", &[]);
    let chart = match scene.app.session.chart() {
        Ok(chart) => chart,
        Err(why) => {
            return surface.notice(&format!("{} s changes the semantics.", as_sentence(why)));
        }
    };
    let Some(lineage) = scene.lineage() else {
        return surface.notice(
            "No execution stands. Fire some steps in view 1, or press Space for a scenario.",
        );
    };
    let telling = Telling { causes: chart.causes(), notation: scene.notation };
    let columns = columns(scene, chart, surface.inner().width.into());
    let pen = if scene.app.look.glyphs == Glyphs::Ascii { Pen::Ascii } else { Pen::Unicode };
    let item = |at: usize| {
        let k = ExecutionId::new(at);
        let lanes = lanes(chart, k, &columns.lanes, pen);
        vec![row(telling, &columns, lineage, k, lanes)]
    };
    let follow = Some(lineage.of.index()..=lineage.of.index());
    let list = List { count: chart.causes().count(), fit: Fit::Drawing, follow, item: &item };
    let (above, below) = surface.rows(&list);
    let left = columns.lanes.start / 2;
    let right = (chart.lanes().width() - columns.lanes.end) / 2;
    surface.hidden(&[('←', left), ('↑', above), ('↓', below), ('→', right)]);

    let marks = "↑ cause  ↓ consequence";
    let mut legends = vec![marks.to_owned()];
    if chart.causes().has_absence() {
        legends.insert(0, format!("{marks}  ○ has a cause by absence"));
    }
    surface.longest_legend(&legends, FAINT);
}

fn columns(scene: &Scene, chart: &Chart, width: usize) -> Columns {
    let Scene { net, notation, .. } = *scene;
    let lanes = shown_lanes(scene.app, chart, width);
    let digits = chart.causes().count().to_string().len();
    let fired = net.transitions.ids().filter(|&t| chart.causes().latest(t).is_some());
    let longest_name = fired.map(|t| notation.transition(t).width()).max().unwrap_or(0);
    let room = width.saturating_sub(GAPS + lanes.len() + digits);
    let names = longest_name.min(room.saturating_sub(LEAST_JUDGEMENT));
    let room = room - names;

    let longest_place = net.places.iter().map(str::width).max().unwrap_or(0);
    let mut wanted = "move  to ".len() + notation.room_for(net.bases.ids()) + longest_place;
    if net.breaks_bonds() {
        // The pieces may go to several places.
        wanted += 2 * longest_place;
    }
    if chart.causes().has_absence() {
        wanted += ABSENCE;
    }
    let share = (room / 2).max(room.saturating_sub(LONGEST_JUDGEMENT + names));
    let fitting = wanted.min(share).min(room.saturating_sub(LEAST_JUDGEMENT));
    let deeds = if fitting < LEAST_DEED { 0 } else { fitting };
    Columns { lanes, digits, names, deeds, judgements: room - deeds }
}

/// The lanes get a quarter of the pane. They keep the selected execution in sight until the user
/// scrolls them.
fn shown_lanes(app: &App, chart: &Chart, pane_width: usize) -> Range<usize> {
    let lanes = chart.lanes();
    let room = lanes.width().min((pane_width / 4) | 1);
    let selected = app.execution().map_or(0, |k| lanes.position_of(k));
    let around_selected = if selected < room { 0 } else { selected - room / 2 };
    let first = app.cursors.lane.unwrap_or(around_selected).min(lanes.width() - room);
    let on_a_lane = first - first % 2;
    on_a_lane..on_a_lane + room
}

/// The first position of the lanes after scrolling them that far.
pub fn scrolled(app: &App, by: isize) -> Option<usize> {
    let width = app.scroll_of(Pane::Causes).area.width;
    let shown = shown_lanes(app, app.session.chart().ok()?, width.into());
    Some(shown.start.saturating_add_signed(by))
}

/// A mark at either end points to an execution whose lane is out of sight.
fn lanes(chart: &Chart, k: ExecutionId, shown: &Range<usize>, pen: Pen) -> String {
    let position = chart.lanes().position_of(k);
    let before = if position < shown.start { '«' } else { ' ' };
    let after = if position >= shown.end { '»' } else { ' ' };
    format!("{before}{}{after}", chart.row(k, shown.clone(), pen))
}

fn row(
    telling: Telling,
    columns: &Columns,
    lineage: &Lineage,
    k: ExecutionId,
    lanes: String,
) -> Row {
    let (mark, name_style, deed_style) = match lineage.bearing(k) {
        Bearing::Itself => ("▸", SELECTED, PLAIN),
        Bearing::Cause => ("↑", STRONG, PLAIN),
        Bearing::Consequence => ("↓", STRONG, PLAIN),
        Bearing::Unrelated => (" ", PLAIN, FAINT),
    };
    let name = shortened(&telling.transition(k), columns.names);
    let gap = " ".repeat(columns.names - name.width() + 2);
    let deed = wrapped(&telling.deed(k), columns.deeds, 1).concat();
    let head = vec![
        span(mark, FOCUS),
        span(lanes, ACCENT),
        span(format!(" {:>1$} ", k.number(), columns.digits), FAINT),
        span(name, name_style),
        gap.into(),
        span(padded(&deed, columns.deeds) + "  ", deed_style),
    ];
    Row::new(head, judgement(telling, k, columns.judgements))
}

fn judgement(telling: Telling, k: ExecutionId, room: usize) -> Span<'static> {
    let judgement = telling.causes.judge(telling.causes.mode(), k);
    let wordings = telling.wordings(judgement);
    let fitting = wordings.iter().find(|wording| wording.width() <= room).or(wordings.last());
    span(fitting.cloned().unwrap_or_default(), style_of(judgement))
}

/// The two that go against the causes stand out.
pub(super) fn style_of(judgement: Judgement) -> Style {
    match judgement {
        Judgement::Free => GOOD,
        Judgement::Waits | Judgement::Irreversible => FAINT,
        Judgement::InSpite => WRONG,
        Judgement::HeldBack(_) => STRONG.patch(REVERSAL),
    }
}

//! One state of both nets, in columns side by side.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use crate::file::escape;
use crate::lockstep::{Enabled, Lockstep, Side};
use crate::net::Step;
use crate::translate::Role;
use crate::words::explain::{counter_name, history_name};
use crate::words::{Notation, set, triples};

/// A cell that is wider than this does not pad the other rows.
const WIDEST_CELL: usize = 40;

struct Row {
    name: String,
    rpn: String,
    cpn: String,
}

impl Row {
    fn new(name: impl Into<String>, rpn: impl Into<String>, cpn: impl Into<String>) -> Self {
        Self { name: name.into(), rpn: rpn.into(), cpn: cpn.into() }
    }
}

pub fn print(out: &mut dyn Write, pair: &Lockstep, enabled: &Enabled) -> io::Result<()> {
    let notation = Notation::plain(pair.net());
    let listed =
        |steps: &[Step]| if steps.is_empty() { "none".to_owned() } else { notation.trace(steps) };
    let mut rows = vec![Row::new("", "RPN", "CPN")];
    rows.extend(places(pair));
    rows.extend(histories(pair));
    rows.extend(counters(pair));
    for place in pair.side().unmatched() {
        rows.push(Row::new(escape(place.name), "", place.tokens()));
    }
    rows.push(Row::new("enabled", listed(&enabled.rpn), listed(&enabled.cpn)));

    let name_width = column_width(rows.iter().map(|row| &row.name));
    let rpn_width = column_width(rows.iter().map(|row| &row.rpn));
    for Row { name, rpn, cpn } in &rows {
        writeln!(out, "  {}{}{cpn}", padded(name, name_width), padded(rpn, rpn_width))?;
    }
    Ok(())
}

/// A place that is empty in both nets has no row.
fn places(pair: &Lockstep) -> Vec<Row> {
    let net = pair.net();
    let side = pair.side();
    let notation = Notation::plain(net);
    let mut rows = Vec::new();
    for (place, molecules) in net.places.ids().zip(pair.rpn().marking.by_place(net)) {
        let role = Role::Molecules(place);
        let held = side.molecules(place);
        let cpn_has_some = side.compares(role) && held != Some(Vec::new());
        if !molecules.is_empty() || cpn_has_some {
            let token = tokens(side, role, || notation.token(&held.unwrap_or_default()));
            rows.push(Row::new(&net.places[place], notation.molecules(&molecules, ", "), token));
        }
    }
    rows
}

fn histories(pair: &Lockstep) -> Vec<Row> {
    let histories = pair.histories();
    let side = pair.side();
    let mut rows = Vec::new();
    for i in histories.ids() {
        let role = Role::History(i);
        let executions = pair.rpn().history.indices(i);
        let held = side.triples(i);
        let cpn_has_some = side.compares(role) && held != Some(Vec::new());
        if !executions.is_empty() || cpn_has_some {
            let token = tokens(side, role, || triples(held.unwrap_or_default()));
            let name = format!("H({})", histories.name(i));
            rows.push(Row::new(name, set(executions), format!("{} = {token}", history_name(i))));
        }
    }
    rows
}

/// The counters that are not 0 share one row.
fn counters(pair: &Lockstep) -> Option<Row> {
    let mut raised = Vec::new();
    for (i, j) in pair.histories().pairs() {
        if let Some(value) = pair.side().counter(i, j)
            && value != 0
        {
            raised.push(format!("{}={value}", counter_name(i, j)));
        }
    }
    if raised.is_empty() { None } else { Some(Row::new("counters", "", raised.join(" "))) }
}

/// A user's tokens are shown as they are written, and others in `our` notation.
fn tokens(side: &Side, role: Role, our: impl FnOnce() -> String) -> String {
    if !side.compares(role) {
        return "(not compared)".to_owned();
    }
    side.as_written(role).unwrap_or_else(our)
}

fn column_width<'a>(cells: impl Iterator<Item = &'a String>) -> usize {
    cells.map(|cell| cell.width()).filter(|&width| width <= WIDEST_CELL).max().unwrap_or(0)
}

/// The cell with the gap that follows it.
pub fn padded(cell: &str, width: usize) -> String {
    format!("{cell}{}", " ".repeat(width.saturating_sub(cell.width()) + 2))
}

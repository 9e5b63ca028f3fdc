//! The histories of a slide: `H(t)` from the reversing net, and `h_i` and `h_ij` from the coloured one.

use hashbrown::HashMap;

use crate::file::escape;
use crate::format::picture::{Mark, Text};
use crate::lockstep::{Difference, JointChange, Moment, Side};
use crate::net::{HistoryId, Step};
use crate::translate::Role;
use crate::words::{abridged, latest, triples};

const MOST_ROWS: usize = 8;
/// How many of its latest executions a transition shows, in its row and in the picture.
pub(super) const MOST_EXECUTIONS: usize = 3;
const MOST_TRIPLES: usize = 12;
/// Tokens that are no triples and no counter are shown as they are written, up to this length.
const MOST_LETTERS: usize = 60;

pub struct Table {
    pub rows: Vec<Row>,
    /// How many transitions the net has. A large one has rows for only some.
    pub transitions: usize,
}

pub struct Row {
    pub name: Text,
    /// The `i` of `h_i`.
    pub number: usize,
    pub executions: Cell,
    pub triples: Cell,
    /// `h_ij` for the `j` of each later row.
    pub counters: Vec<Cell>,
}

pub struct Cell {
    pub text: String,
    pub tone: Tone,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    /// The step has changed it, by its own net's record.
    Changed(Mark),
    Differs,
}

/// The text of each place that a slide has shown and the coloured net has not changed since. An
/// `h_i` grows with the run, so reading every one for every slide would take quadratic time.
#[derive(Default)]
pub struct Spelled(HashMap<Role, String>);

impl Table {
    pub fn new(
        moment: &Moment,
        refused: Option<Step>,
        differences: &[Difference],
        Spelled(spelled): &mut Spelled,
    ) -> Self {
        let histories = moment.pair.histories();
        let side = moment.pair.side();
        let differing: Vec<_> = differences.iter().filter_map(Difference::role).collect();
        let firing = moment.effect.change.as_ref().and_then(|change| change.cpn.as_ref());
        let touched = firing.map(|firing| side.touched(firing));
        if moment.effect.changed_mode {
            spelled.clear();
        }
        if let Some(touched) = &touched {
            spelled.retain(|&role, _| !touched(role));
        }
        let mut cell = |role: Role| {
            let tone = if differing.contains(&role) {
                Tone::Differs
            } else if let (Some(step), Some(touched)) = (moment.step(), &touched)
                && touched(role)
            {
                Tone::Changed(Mark::of(step))
            } else {
                Tone::Plain
            };
            let text = spelled.entry(role).or_insert_with(|| tokens(side, role));
            Cell { text: text.clone(), tone }
        };

        let shown = shown(moment, refused, &differing);
        let mut rows = Vec::new();
        for (at, &i) in shown.iter().enumerate() {
            rows.push(Row {
                name: Text::transition(histories.net, histories.name(i)),
                number: i.number(),
                executions: executions(moment, i),
                triples: cell(Role::History(i)),
                counters: shown[at + 1..].iter().map(|&j| cell(Role::Counter(i, j))).collect(),
            });
        }
        Self { rows, transitions: histories.count() }
    }

    /// Says that rows are left out, if any are.
    pub fn remark(&self) -> Option<String> {
        let shown = self.rows.len();
        let all = self.transitions;
        (shown < all).then(|| format!("The tables show {shown} of {all} transitions."))
    }
}

/// Every transition of a small net. Of a large one, those that the slide is about and then those
/// that fired last, and then the first.
fn shown(moment: &Moment, refused: Option<Step>, differing: &[Role]) -> Vec<HistoryId> {
    let histories = moment.pair.histories();
    if histories.count() <= MOST_ROWS {
        return histories.ids().collect();
    }
    let mut wanted: Vec<_> = moment
        .step()
        .into_iter()
        .chain(refused)
        .map(|step| histories.of(step.transition))
        .collect();
    for &role in differing {
        match role {
            Role::History(i) => wanted.push(i),
            Role::Counter(i, j) => wanted.extend([i, j]),
            Role::Molecules(_) => {}
        }
    }
    let latest_first = moment.pair.rpn().history.ids().rev();
    // Of bindings, which are many and have long names, only those that have fired are worth a row.
    let others = histories.ids().filter(|_| !histories.are_of_bindings());
    let mut shown = Vec::new();
    for i in wanted.into_iter().chain(latest_first).chain(others) {
        if !shown.contains(&i) {
            shown.push(i);
        }
        if shown.len() == MOST_ROWS {
            break;
        }
    }
    shown.sort();
    shown
}

fn executions(moment: &Moment, i: HistoryId) -> Cell {
    let history = &moment.pair.rpn().history;
    let all = history.indices(i);
    let mut tone = Tone::Plain;
    if let Some(JointChange { rpn: change, .. }) = &moment.effect.change {
        // A reversal lowers the executions above the one that it removes.
        let is_lowered = all.last().is_some_and(|&last| last >= change.index);
        if history.id(change.step.transition) == i || is_lowered {
            tone = Tone::Changed(Mark::of(change.step));
        }
    }
    Cell { text: format!("{{{}}}", latest(all, MOST_EXECUTIONS)), tone }
}

fn tokens(side: &Side, role: Role) -> String {
    if !side.compares(role) {
        let is_counter = matches!(role, Role::Counter(..));
        return if is_counter { "?" } else { "(not compared)" }.to_owned();
    }
    let read = match role {
        Role::History(i) => side.triples(i).map(|all| match all.len() {
            ..=MOST_TRIPLES => triples(all),
            count => {
                let first = triples(all.into_iter().take(MOST_TRIPLES / 2));
                format!("{first} and {} more", count - MOST_TRIPLES / 2)
            }
        }),
        Role::Counter(i, j) => side.counter(i, j).map(|value| value.to_string()),
        Role::Molecules(_) => None,
    };
    let as_written = || abridged(&escape(&side.as_written(role).unwrap_or_default()), MOST_LETTERS);
    read.unwrap_or_else(as_written)
}

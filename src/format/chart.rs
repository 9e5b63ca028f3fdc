//! The causes of a run with their lanes, as characters for a terminal.

use std::ops::Range;
use std::sync::Arc;

use crate::layout::{Lanes, Stroke};
use crate::net::{ExecutionId, Mode, Net, Step};
use crate::rpn::{Causes, NoPast, Via};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pen {
    Unicode,
    Ascii,
}

pub struct Chart {
    causes: Causes,
    lanes: Lanes,
}

impl Chart {
    /// That of the run with no step.
    pub fn new(net: Arc<Net>, mode: Mode) -> Result<Self, NoPast> {
        Causes::new(net, mode).map(Self::of)
    }

    pub fn of(causes: Causes) -> Self {
        let mut chart = Self { causes, lanes: Lanes::default() };
        chart.lay_out_from(ExecutionId::new(0));
        chart
    }

    /// Makes it that of `run`, which the mode allows. Only what differs from the last is done again.
    pub fn follow(&mut self, run: impl Iterator<Item = Step> + Clone) {
        let both = self.causes.trace().zip(run.clone());
        let shared = both.take_while(|(old, new)| old == new).count();
        if let Some(touched) = self.causes.follow(shared, run.skip(shared)) {
            self.lay_out_from(touched);
        }
    }

    fn lay_out_from(&mut self, touched: ExecutionId) {
        let kept = self.lanes.take_back(touched);
        let mut takers = Vec::new();
        for k in (kept..self.causes.count()).map(ExecutionId::new) {
            list_takers(&self.causes, k, &mut takers);
            self.lanes.push(&takers);
        }
    }

    pub fn causes(&self) -> &Causes {
        &self.causes
    }

    pub fn lanes(&self) -> &Lanes {
        &self.lanes
    }

    /// The characters at these positions in the row of `k`.
    pub fn row(&self, k: ExecutionId, positions: Range<usize>, pen: Pen) -> String {
        let mut row = String::new();
        for x in positions {
            let (drawn, plain) = match self.lanes.stroke(k, x) {
                Stroke::Execution if self.causes.absences(k).next().is_some() => ('○', 'o'),
                Stroke::Execution => ('●', '*'),
                Stroke::Lines { up, down, left, right } => match (up, down, left, right) {
                    (false, false, false, false) => (' ', ' '),
                    (false, false, _, _) => ('─', '-'),
                    (_, _, false, false) => ('│', '|'),
                    (true, false, true, false) => ('╯', '\''),
                    (true, false, false, true) => ('╰', '\''),
                    (true, false, true, true) => ('┴', '\''),
                    (false, true, true, false) => ('╮', '.'),
                    (false, true, false, true) => ('╭', '.'),
                    (false, true, true, true) => ('┬', '.'),
                    (true, true, true, false) => ('┤', '+'),
                    (true, true, false, true) => ('├', '+'),
                    (true, true, true, true) => ('┼', '+'),
                },
            };
            row.push(if pen == Pen::Unicode { drawn } else { plain });
        }
        row
    }
}

/// Who took each molecule that `k` put out, oldest first. One has several takers if a reversal has
/// split it since.
fn list_takers(causes: &Causes, k: ExecutionId, takers: &mut Vec<Option<ExecutionId>>) {
    takers.clear();
    for tie in causes.consequences(k) {
        if matches!(tie.via, Via::Molecule(_)) {
            takers.push(Some(tie.other));
        }
    }
    for number in (0..).take(causes.outputs(k).len()) {
        if !causes.consequences(k).any(|tie| tie.via == Via::Molecule(number)) {
            takers.push(None);
        }
    }
}

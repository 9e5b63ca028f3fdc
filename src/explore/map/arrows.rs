//! The edges of a map as a picture has them.

use super::product::{Map, Marked, Tokens};
use crate::net::{Net, Step};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arrow {
    pub from: Marked,
    /// It is a step of [`Map::named_in`].
    pub step: Step,
    pub to: Marked,
    pub kind: ArrowKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArrowKind {
    /// It stands for the reversal that leads back too.
    Forward,
    /// It stands for the forward step that leads back too. The pair is drawn this way round because
    /// its reversal is the way to a marking that only reversing reaches.
    Reversal,
    /// No forward step of that transition leads the other way.
    LoneReversal,
}

impl Map {
    /// The net that names the steps. Between markings that stand for several, a binding means nothing.
    pub fn named_in(&self) -> &Net {
        if self.tokens == Tokens::Alike { self.net.written() } else { &self.net }
    }

    /// The edges from `marked`, with steps of [`Map::named_in`].
    pub fn named_edges(&self, marked: Marked) -> Vec<(Step, Marked)> {
        let mut edges = self.edges_from(marked);
        if self.tokens == Tokens::Alike {
            for (step, _) in &mut edges {
                step.transition = self.net.written_as(step.transition);
            }
        }
        edges
    }

    /// Steps that keep the marking are left out.
    pub fn arrows(&self) -> impl Iterator<Item = Arrow> {
        self.all().flat_map(move |from| {
            self.named_edges(from)
                .into_iter()
                .filter_map(move |(step, to)| self.arrow(from, step, to))
        })
    }

    /// `None` if the edge is not drawn, or the arrow of its twin stands for it.
    fn arrow(&self, from: Marked, step: Step, to: Marked) -> Option<Arrow> {
        if from == to {
            return None;
        }
        let has_twin = |twin: Step| self.named_edges(to).contains(&(twin, from));
        let kind = if step.is_forward() {
            if self.leads_beyond_forward(to, from) && has_twin(Step::reverse(step.transition)) {
                return None;
            }
            ArrowKind::Forward
        } else if !has_twin(Step::forward(step.transition)) {
            ArrowKind::LoneReversal
        } else if self.leads_beyond_forward(from, to) {
            ArrowKind::Reversal
        } else {
            return None;
        };
        Some(Arrow { from, step, to, kind })
    }
}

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
        let arrow = move |from, (step, to): (Step, Marked)| {
            let kind = if step.is_forward() { ArrowKind::Forward } else { ArrowKind::LoneReversal };
            let twin = (Step::forward(step.transition), from);
            let is_left_out =
                from == to || (!step.is_forward() && self.named_edges(to).contains(&twin));
            if is_left_out { None } else { Some(Arrow { from, step, to, kind }) }
        };
        self.all().flat_map(move |from| {
            self.named_edges(from).into_iter().filter_map(move |edge| arrow(from, edge))
        })
    }
}

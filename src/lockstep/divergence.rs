//! A trace after which the two nets differ.

use super::{Culprit, Difference, Lockstep, Spot};
use crate::net::Move;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Divergence {
    pub trace: Vec<Move>,
    pub differences: Vec<Difference>,
    /// True only if no shorter trace diverges, which takes a breadth-first search to tell.
    pub shortest: bool,
    /// Where the culprit is written, if someone wrote the coloured net.
    pub spot: Option<Spot>,
}

impl Divergence {
    /// Plays `trace` from `start` to see what differs at its end. The trace has been played from
    /// there before, so no step of it is blocked.
    pub fn at(start: &Lockstep, trace: Vec<Move>, shortest: bool) -> Self {
        let mut pair = start.clone();
        let mut trail = Vec::new();
        for &step in &trace {
            trail.extend(pair.fire(step).ok());
        }
        let enabled = pair.enabled();
        let differences = pair.differences(&enabled).collect();
        let spot = Culprit::find(&pair, &enabled, trail.iter()).and_then(|culprit| culprit.spot());
        Self { trace, differences, shortest, spot }
    }
}

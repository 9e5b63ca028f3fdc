//! Every marking that a mode reaches, bounded from both sides. The map is the product of those of
//! the net's independent parts, and its markings are spelled out only on request.

mod arrows;
mod below;
mod comparison;
mod index;
mod mapper;
mod part;
mod product;

use std::sync::Arc;

pub use arrows::{Arrow, ArrowKind};
pub use comparison::{Comparison, Differs, compare, differ};
pub use index::MapIndex;
pub use product::{Map, Marked, Tokens};

use super::Progress;
use super::markings::Folding;
use super::reach::{independent_parts, parts_with_types_whole};
use crate::net::{Mode, Net};
use mapper::{Mapper, Turn, plan};

/// `most` limits the markings, and the states of each search.
pub fn map(net: &Arc<Net>, mode: Mode, tokens: Tokens, most: usize, progress: &Progress) -> Map {
    let tokens = if Folding::has_swaps(net) { tokens } else { Tokens::Apart };
    let all = match tokens {
        Tokens::Alike => parts_with_types_whole(net.histories(mode)),
        Tokens::Apart => independent_parts(net.histories(mode)),
    };
    let mut mappers: Vec<_> = all
        .iter()
        .map(|transitions| Mapper::new(net, mode, transitions, tokens, progress))
        .collect();
    // Every part has its cheap phases before any has a costly one.
    for Turn { phase, limit } in plan(most) {
        let mut left = most;
        for mapper in &mut mappers {
            mapper.run(phase, left.min(limit));
            // The initial marking is in every part, and counts once.
            left = left.saturating_sub(mapper.markings_found() - 1).max(1);
        }
    }
    let parts = mappers.into_iter().map(Mapper::finish).collect();
    Map::of(net.clone(), mode, tokens, parts, most, progress.limit())
}

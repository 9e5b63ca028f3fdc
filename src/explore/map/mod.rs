//! Every marking that a mode reaches, bounded from both sides. The map is the product of those of
//! the net's independent parts, and its markings are spelled out only on request.

mod arrows;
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
use mapper::Mapper;

/// `most` limits the markings, and the states of each search.
pub fn map(net: &Arc<Net>, mode: Mode, tokens: Tokens, most: usize, progress: &Progress) -> Map {
    let folding = if tokens == Tokens::Alike { Folding::of(net) } else { None };
    let histories = net.histories(mode);
    let all = if folding.is_some() {
        parts_with_types_whole(histories)
    } else {
        independent_parts(histories)
    };
    let mut parts = Vec::new();
    let mut left = most;
    for transitions in &all {
        let mapper =
            Mapper { net, mode, transitions, folding: folding.as_ref(), most: left, progress };
        let part = mapper.map();
        // The initial marking is in every part, and counts once.
        left = left.saturating_sub(part.markings.len() - 1).max(1);
        parts.push(part);
    }
    let tokens = if folding.is_some() { Tokens::Alike } else { Tokens::Apart };
    Map::of(net.clone(), mode, tokens, parts, most, progress.limit())
}

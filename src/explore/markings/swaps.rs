//! Where swapping tokens of one type changes nothing that a reversal can do.

use hashbrown::HashSet;

use crate::net::{BaseId, Mode, Net, TransitionId};

/// Whether markings that are alike have reversals that are alike, if no history holds them back.
pub fn reversals_are_alike(net: &Net, mode: Mode) -> bool {
    let Some(typed) = net.typed() else { return false };
    if !mode.sends_to_last_places() {
        // Otherwise the net lacks the bindings that would restore a bond between other tokens.
        return net.admits(Mode::Collective).is_ok();
    }
    // A token can go back to its own initial place.
    typed.types.ids().all(|of| {
        let swapping = typed.tokens(of).iter().filter(|&&token| typed.anonymous(token).is_some());
        swapping.map(|&token| net.initial_place(token)).collect::<HashSet<_>>().len() <= 1
    })
}

/// The `transitions`, and each binding that a swap makes of one. They are in file order.
pub fn with_swaps(net: &Net, transitions: &[TransitionId]) -> Vec<TransitionId> {
    let kinds: HashSet<_> = transitions.iter().map(|&t| Kind::of(net, t)).collect();
    net.transitions.ids().filter(|&t| kinds.contains(&Kind::of(net, t))).collect()
}

/// What no swap changes in a binding.
#[derive(PartialEq, Eq, Hash)]
struct Kind {
    written: TransitionId,
    /// Each token that cannot swap, after the first variable that is like its own. They are sorted.
    named: Vec<(usize, BaseId)>,
}

impl Kind {
    fn of(net: &Net, t: TransitionId) -> Self {
        let mut named = Vec::new();
        if let Some(typed) = net.typed() {
            let fixed = typed.binding(t).filter(|&(_, token)| typed.anonymous(token).is_none());
            named.extend(fixed.map(|(variable, token)| (variable.like, token)));
        }
        named.sort_unstable();
        Self { written: net.written_as(t), named }
    }
}

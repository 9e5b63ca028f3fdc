//! The forward marking graph of a user's coloured net.

use super::product::analyse_parts;
use super::{Analysis, Conflict, Fired};
use crate::explore::Progress;
use crate::explore::markings::{System, TransitionIndex};
use crate::lockstep::{BindingFault, Piece, PieceMarking, Standalone};

/// The graph has an edge for each enabled binding.
pub fn analyse_coloured(
    net: &Standalone,
    max_states: usize,
    progress: &Progress,
) -> Result<Analysis, Box<BindingFault>> {
    let mut analysis =
        analyse_parts(&net.pieces(), net.transition_names().len(), max_states, progress)?;
    if let Some(trace) = &mut analysis.deadlock {
        name_choices(net, trace)?;
    }
    if let Some(Conflict { trace, fired, .. }) = &mut analysis.conflict {
        name_choices(net, trace.iter_mut().chain([fired]))?;
    }
    Ok(analysis)
}

/// The graph keeps no bindings, so the trace is played again to learn them.
fn name_choices<'a>(
    net: &Standalone,
    trace: impl IntoIterator<Item = &'a mut Fired>,
) -> Result<(), Box<BindingFault>> {
    let mut marking = net.initial();
    for fired in trace {
        fired.choice = marking.play(fired.index(), fired.outcome)?;
    }
    Ok(())
}

impl System for Piece<'_> {
    /// An engine's marking changes only by firing, so it cannot be restored from a key.
    type Context = PieceMarking;
    type FiringError = Box<BindingFault>;

    fn transitions(&self) -> impl Iterator<Item = TransitionIndex> {
        Piece::transitions(self).map(TransitionIndex::new)
    }

    fn initial(&self, key: &mut Vec<u8>) -> PieceMarking {
        let marking = Piece::initial(self);
        self.write_key(&marking, key);
        marking
    }

    fn follow(
        &self,
        _key: &[u8],
        marking: PieceMarking,
        buffer: &mut Vec<u8>,
        mut edge: impl FnMut(TransitionIndex, &[u8], PieceMarking),
    ) -> Result<(), Box<BindingFault>> {
        Piece::follow(self, &marking, |t, next| {
            self.write_key(&next, buffer);
            edge(TransitionIndex::new(t), buffer, next);
        })
    }
}

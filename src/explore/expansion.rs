//! What a walker found from its states, on its way into the store.

use super::origins::Origin;
use super::space::{Space, StateId, write_state_key};
use crate::net::Move;

/// The edges from a run of states.
#[derive(Default)]
pub(super) struct Expansion {
    pub first: StateId,
    pub edges: Vec<(Move, Target)>,
    /// Where each state's entries in `edges` end.
    pub ends: Vec<usize>,
    /// What the descriptions among the targets point into.
    pub bytes: Vec<u8>,
    /// Whether the bound on executions kept a step from firing.
    pub has_held_back: bool,
    /// The first of its states that is looked for.
    pub found_in: Option<StateId>,
    /// The first of its edges that leads to a state that is looked for.
    pub found_after: Option<Origin<Move>>,
}

pub(super) enum Target {
    Known(StateId),
    Described(Description),
}

/// A state that may not be stored yet. Its three parts lie end to end in the expansion's bytes.
pub(super) struct Description {
    /// The marking's id, if the space had it. The packed marking is then left empty.
    pub marking: Option<u32>,
    pub packed_start: u32,
    pub history_start: u32,
    pub coloured_start: u32,
    pub end: u32,
}

impl Description {
    fn packed_marking<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        &bytes[self.packed_start as usize..self.history_start as usize]
    }

    fn history_key<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        &bytes[self.history_start as usize..self.coloured_start as usize]
    }

    fn coloured_key<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        &bytes[self.coloured_start as usize..self.end as usize]
    }
}

/// The space has as many states as it may.
pub(super) struct Full;

impl Expansion {
    /// Looks the targets up. Each look-up waits for memory, and in a row those waits overlap.
    pub fn recognise(&mut self, space: &Space) {
        let mut key = Vec::new();
        for (_, target) in &mut self.edges {
            let Target::Described(described) = target else { continue };
            let Some(marking) = described.marking else { continue };
            write_state_key(&mut key, marking, described.history_key(&self.bytes));
            if let Some(state) = space.find(&mut key, described.coloured_key(&self.bytes)) {
                *target = Target::Known(state);
            }
        }
    }

    /// Adds its edges to the space, up to the first that needs more than `most_states`.
    pub fn merge_into(&self, space: &mut Space, most_states: usize) -> Result<(), Full> {
        let mut key = Vec::new();
        let mut start = 0;
        space.has_held_back |= self.has_held_back;
        for (parent, &end) in (self.first..).zip(&self.ends) {
            for (chosen, target) in &self.edges[start..end] {
                let to = match target {
                    Target::Known(state) => *state,
                    Target::Described(described) => {
                        let origin = Origin { parent, step: *chosen };
                        self.find_or_add(described, origin, space, most_states, &mut key)?
                    }
                };
                space.add_edge(parent, chosen.step, to);
            }
            space.close_state();
            start = end;
        }
        Ok(())
    }

    /// An earlier edge may have added the state, or its marking, since it was described.
    fn find_or_add(
        &self,
        described: &Description,
        origin: Origin<Move>,
        space: &mut Space,
        most_states: usize,
        key: &mut Vec<u8>,
    ) -> Result<StateId, Full> {
        let packed = described.packed_marking(&self.bytes);
        let coloured_key = described.coloured_key(&self.bytes);
        let known_marking = described.marking.or_else(|| space.markings.find(packed));
        let marking = known_marking.unwrap_or(space.markings.len() as u32);
        write_state_key(key, marking, described.history_key(&self.bytes));
        if let Some(state) = space.find(key, coloured_key) {
            return Ok(state);
        }
        if space.states.len() >= most_states {
            return Err(Full);
        }
        let state = space.add(Some(origin), key, coloured_key);
        if known_marking.is_none() {
            space.add_marking(packed, state);
        }
        Ok(state)
    }
}

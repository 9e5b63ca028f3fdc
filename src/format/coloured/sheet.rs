//! A coloured net as text, on its way into either file form.

use crate::user_cpn::{Draft, DraftPlace, DraftTransition, Text};

/// The transitions are spelled one at a time: all of a generated net's can take gigabytes.
pub struct Sheet<'a> {
    pub declarations: Vec<Text>,
    pub places: Vec<DraftPlace>,
    /// The number of transitions.
    pub count: usize,
    /// Spells the transition at a position.
    pub transition: Box<dyn Fn(usize) -> DraftTransition + 'a>,
}

impl Sheet<'_> {
    pub fn transitions(&self) -> impl Iterator<Item = DraftTransition> + '_ {
        (0..self.count).map(&self.transition)
    }
}

impl<'a> From<&'a Draft> for Sheet<'a> {
    fn from(draft: &'a Draft) -> Self {
        Self {
            declarations: draft.declarations.clone(),
            places: draft.places.clone(),
            count: draft.transitions.len(),
            transition: Box::new(|at| draft.transitions[at].clone()),
        }
    }
}

//! Enabledness and firing.

use std::sync::Arc;

use super::eval::{Scope, as_edit};
use super::marking::Edit;
use super::{
    Binding, Change, Colour, ColouredNet, EvalError, Expr, Indices, Marking, Place, TransitionId,
};

/// Why a transition did not fire. The marking is then unchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    NotEnabled,
    /// The place would receive this number, which its colour set does not have.
    OutOfColour(Place, i32),
    Eval(EvalError),
}

impl From<EvalError> for Fault {
    fn from(error: EvalError) -> Self {
        Fault::Eval(error)
    }
}

/// A coloured net with a marking.
#[derive(Clone, Debug)]
pub struct Engine {
    net: Arc<ColouredNet>,
    marking: Marking,
    /// For each guard, the conjunct and index that last made it false. That one is tried
    /// first: it mostly still does, and a long guard then costs one evaluation.
    culprits: Vec<Option<(usize, i32)>>,
}

impl Engine {
    pub fn new(net: Arc<ColouredNet>) -> Self {
        Self { marking: Marking::initial(&net), culprits: vec![None; net.transitions.len()], net }
    }

    pub fn marking(&self) -> &Marking {
        &self.marking
    }

    pub fn binding(&self, t: TransitionId) -> Binding<'_> {
        Binding::new(&self.net, &self.marking, self.net.transition(t))
    }

    pub fn is_enabled(&mut self, t: TransitionId) -> Result<bool, EvalError> {
        let transition = self.net.transition(t);
        let binding = Binding::new(&self.net, &self.marking, transition);
        if let Some((conjunct, index)) = self.culprits[t.0]
            && !binding.holds(&transition.guard[conjunct].test, index)?
        {
            return Ok(false);
        }
        for (at, conjunct) in transition.guard.iter().enumerate() {
            for index in Indices::or_once(&conjunct.each) {
                if !binding.holds(&conjunct.test, index)? {
                    self.culprits[t.0] = Some((at, index));
                    return Ok(false);
                }
            }
        }
        self.culprits[t.0] = None;
        Ok(true)
    }

    pub fn fire(&mut self, t: TransitionId) -> Result<Change, Fault> {
        if self.is_enabled(t)? { self.fire_enabled(t) } else { Err(Fault::NotEnabled) }
    }

    /// Fires a transition whose guard the caller has found true in this marking.
    pub fn fire_enabled(&mut self, t: TransitionId) -> Result<Change, Fault> {
        let edits = self.edits(t)?;
        Ok(self.marking.apply(edits))
    }

    pub fn undo(&mut self, change: Change) {
        self.marking.undo(change);
    }

    /// What the output arcs put back, all evaluated before any is applied.
    fn edits(&self, t: TransitionId) -> Result<Vec<(Place, Edit)>, Fault> {
        let binding = self.binding(t);
        let mut edits = Vec::with_capacity(32);
        for arc in &self.net.transition(t).arcs {
            let colour = &self.net.family(arc.place.family).colour;
            for scope in Indices::or_once(&arc.each).map(Scope::at) {
                let place = binding.place(&arc.place, scope)?;
                match colour {
                    Colour::Int(bounds) => {
                        self.marking.int(place).ok_or(EvalError::Range)?;
                        let value = binding.int(&arc.output, scope)?;
                        if bounds.as_ref().is_some_and(|bounds| !bounds.contains(&value)) {
                            return Err(Fault::OutOfColour(place, value));
                        }
                        edits.push((place, Edit::Int(value)));
                    }
                    Colour::Graphs => {
                        let before = self.marking.graphs(place).ok_or(EvalError::Range)?;
                        let value = binding.graphs(&arc.output, scope)?;
                        if *value != *before {
                            edits.push((place, Edit::Graphs(value.into_owned())));
                        }
                    }
                    Colour::Triples(keys) => {
                        let largest =
                            self.edit_triples(&binding, place, &arc.output, scope, &mut edits)?;
                        if largest > *keys {
                            return Err(Fault::OutOfColour(place, largest));
                        }
                    }
                }
            }
        }
        Ok(edits)
    }

    /// An inscription that edits the place's own list becomes patches to it; any other
    /// replaces it. Returns the largest key written.
    #[inline]
    fn edit_triples(
        &self,
        binding: &Binding,
        place: Place,
        output: &Expr,
        scope: Scope,
        edits: &mut Vec<(Place, Edit)>,
    ) -> Result<i32, EvalError> {
        let before = self.marking.triples(place).ok_or(EvalError::Range)?;
        let mut largest = 0;
        match (output, as_edit(output)) {
            (Expr::Token(from), _) if binding.place(from, scope)? == place => {}
            (_, Some((fun, others, Expr::Token(from)))) if binding.place(from, scope)? == place => {
                binding.patches(fun, others, before, scope, |key, patch| {
                    largest = largest.max(key);
                    edits.push((place, Edit::Patch(key, patch)));
                })?;
            }
            _ => {
                let value = binding.triples(output, scope)?.into_owned();
                largest = value.groups().last().map_or(0, |(key, _)| key);
                edits.push((place, Edit::Triples(Box::new(value))));
            }
        }
        Ok(largest)
    }
}
